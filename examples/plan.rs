//! Prints the suite that covers a model, one test a line.
//!
//! ```sh
//! cargo run --example plan -- examples/shop.json edge-pair
//! ```

use std::error::Error;
use std::process::ExitCode;

use djplus::{Control, Criterion, Request, plan, read};

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [model, criterion] = &arguments[..] else { return Err("usage: plan MODEL CRITERION".into()) };
    let machine = read::files([model])?;
    let criterion: Criterion = criterion.parse()?;

    let plan = plan(&Request::new(&machine, criterion), &Control::default())?;
    for test in &plan.tests {
        let names: Vec<&str> = test.steps.iter().map(|&step| machine.identify(step).2).collect();
        println!("{}", names.join(" "));
    }
    for gap in &plan.gaps {
        eprintln!("{}", gap.explain(&machine));
    }
    eprintln!("{}", plan.summary(&machine));
    Ok(())
}
