//! `djplus plan`.

use std::io::{self, Write};
use std::path::Path;

use djplus::report::steps::Steps;
use djplus::report::{Unified, json};
use djplus::{Condition, Graph, Plan, Step};

use crate::arguments::{self, PlanFormat};
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::output::Destination;
use crate::terminal::Terminal;

pub fn run(arguments: &arguments::Plan, terminal: &Terminal) -> Result {
    if arguments.restart_step.is_some() && ![PlanFormat::Steps, PlanFormat::Altwalker].contains(&arguments.format) {
        return Err(Failure::Input("--restart-step is for a row of steps: give --format steps or altwalker".into()));
    }
    let input = Input::new(&arguments.models.files, &arguments.common, terminal)?;
    let machine = input.machine();
    let mut request = input.request(&arguments.target, &arguments.planning)?;
    request.settings.strict |= arguments.strict;
    let goal = &mut request.goals[0].condition;
    if let Some(condition) = &arguments.condition {
        goal.clone_from(condition);
    }
    if let Some(edges) = arguments.budget {
        // Each edge is followed by its vertex.
        *goal = Condition::Any(vec![goal.clone(), Condition::Length((edges as usize).saturating_mul(2))]);
    }
    if !arguments.after.is_empty() {
        request.progress.count_earlier(input.earlier_tests(&arguments.after)?);
    }
    let plan = terminal.watch(|control| djplus::plan(&request, control))?;
    if plan.more {
        return Err(Failure::Input(
            "only a run can meet this condition, by time_duration or never: add `or length(N)`, or give --budget"
                .into(),
        ));
    }

    let destination = input.destination(arguments.output.as_deref());
    let export = Export { plan: &plan, destination: &destination, terminal };
    let restart = arguments.restart_step.as_deref();
    match arguments.format {
        PlanFormat::Summary => return destination.write(|out| summary(out, &plan, &input)),
        PlanFormat::Json => destination.write(|out| json::plan(out, machine, &plan)),
        PlanFormat::Steps => export.steps(&Steps::graphwalker(machine).with_restart(restart), "jsonl"),
        PlanFormat::Altwalker => export.steps(&Steps::altwalker(machine).with_restart(restart), "json"),
        PlanFormat::Predefined => {
            export.predefined(&Unified::new(&input.models, &Graph::with_starts(machine, &first_steps(&plan))?)?)
        }
    }?;
    terminal.warn(plan.warnings(machine));
    Ok(())
}

fn first_steps(plan: &Plan) -> Vec<Step> {
    plan.tests.iter().map(|test| test.steps[0]).collect()
}

fn summary(out: &mut dyn Write, plan: &Plan, input: &Input) -> io::Result<()> {
    writeln!(out, "{}", plan.summary(input.machine()))?;
    let lengths = plan.tests.iter().map(|test| test.edges());
    if let (2.., Some(shortest), Some(longest)) = (plan.tests.len(), lengths.clone().min(), lengths.max()) {
        writeln!(out, "edges in a test: {shortest} to {longest}")?;
    }
    plan.warnings(input.machine()).iter().try_for_each(|line| writeln!(out, "{line}"))
}

struct Export<'a> {
    plan: &'a Plan,
    destination: &'a Destination,
    terminal: &'a Terminal,
}

impl Export<'_> {
    fn steps(&self, steps: &Steps, extension: &str) -> Result {
        let tests = &self.plan.tests;
        match self.destination.folder() {
            Some(folder) => self.each(folder, extension, |out, at| steps.write(out, &tests[at..=at], at + 1)),
            None => self.destination.write(|out| steps.write(out, tests, 1)),
        }
    }

    /// A path is a folder unless it looks like the file for a single test.
    fn predefined(&self, unified: &Unified) -> Result {
        let tests = &self.plan.tests;
        let is_file = |path: &Path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        match (self.destination.folder().or(self.destination.path().filter(|path| !is_file(path))), &tests[..]) {
            (Some(folder), _) => self.each(folder, "json", |out, at| unified.write_test(out, &tests[at].steps)),
            (None, [test]) => self.destination.write(|out| unified.write_test(out, &test.steps)),
            (None, _) => Err(Failure::Input(format!(
                "the suite has {} tests, and each is a model file of its own: give --output FOLDER",
                tests.len()
            ))),
        }
    }

    fn each(&self, folder: &Path, extension: &str, test: impl Fn(&mut dyn Write, usize) -> io::Result<()>) -> Result {
        let stale = self.destination.write_tests(folder, (self.plan.tests.len(), extension), test)?;
        self.terminal.warn(stale.iter().min().map(|name| {
            let (folder, count) = (folder.display(), stale.len());
            format!("{folder} still holds tests of another plan ({count}, from {name} on): remove them")
        }));
        Ok(())
    }
}
