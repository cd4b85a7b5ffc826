//! The `djplus` command.

mod arguments;
mod cleanup;
mod export;
mod failure;
mod input;
mod measure;
mod output;
mod plan;
mod runner;
mod shrink;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use self::failure::Failure;
use self::terminal::Terminal;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let terminal = Terminal::new(arguments.quiet);
    let outcome = match &arguments.command {
        Command::Plan(arguments) => plan::run(arguments, &terminal),
        Command::Shrink(arguments) => shrink::run(arguments, &terminal),
        Command::Measure(arguments) => measure::run(arguments, &terminal),
        Command::Requirements(arguments) => export::requirements(arguments, &terminal),
        Command::Unify(arguments) => export::unify(arguments, &terminal),
        Command::Graph(arguments) => export::graph(arguments, &terminal),
        Command::Report(arguments) => export::report(arguments, &terminal),
    };
    outcome.map_or_else(|failure: Failure| failure.report(), |()| ExitCode::SUCCESS)
}
