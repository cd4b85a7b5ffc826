//! `djplus measure`.

use std::io::{self, Write};

use djplus::report::json::{self, Elements};
use djplus::report::path_name;
use djplus::{Criterion, Error, Graph, Machine, Redundancy, Requirements, Step};
use serde::Serialize;

use crate::arguments::{self, MeasureFormat};
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::terminal::Terminal;

/// Unless others are named, what is missing is listed for these.
const LISTED: [Criterion; 3] = [Criterion::Vertex, Criterion::EDGE, Criterion::EDGE_PAIR];
const MISSING_SHOWN: usize = 10;

#[derive(Serialize)]
struct Measurements<'a> {
    walks: Vec<Measured<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Measured<'a> {
    name: String,
    tests: usize,
    edges: usize,
    pairs: usize,
    distinct_pairs: usize,
    redundancy_factor: Option<f64>,
    /// Over the last walk.
    relative_redundancy: Option<f64>,
    coverage: Vec<Coverage<'a>>,
    /// The criteria that have too many requirements.
    not_measured: Vec<Criterion>,
}

#[derive(Serialize)]
struct Coverage<'a> {
    name: String,
    covered: usize,
    total: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    missing: Option<Vec<Elements<'a, Vec<Step>>>>,
    #[serde(skip)]
    must_pass: bool,
}

pub fn run(arguments: &arguments::Measure, terminal: &Terminal) -> Result {
    let files: Vec<_> = std::iter::once(&arguments.model).chain(&arguments.linked).cloned().collect();
    let input = Input::new(&files, &arguments.common, terminal)?;
    let graph = input.graph_or_warn()?;
    let mut suites = arguments.walks.iter().map(|file| input.walk(file, &graph)).collect::<Result<Vec<_>>>()?;
    if arguments.together && suites.len() > 1 {
        suites = vec![(format!("{} walks", suites.len()), suites.into_iter().flat_map(|(_, tests)| tests).collect())];
    }
    let last = suites.last().filter(|_| suites.len() > 1).map(|(_, tests)| Redundancy::of(tests));
    let mut walks: Vec<_> = suites.iter().map(|(name, tests)| Measured::new(name, tests, last)).collect();
    let mut add = |name: String, requirements: &Requirements, is_listed: bool, must_pass: bool| {
        for (walk, (_, tests)) in walks.iter_mut().zip(&suites) {
            walk.coverage.push(Coverage { must_pass, ..Coverage::new(&name, requirements, &graph, tests, is_listed) });
        }
    };

    if let Some(file) = &arguments.requirements {
        add("path".into(), &Requirements::from_paths(&graph, &input.paths(file, &graph)?)?, true, true);
    }
    let is_named = !arguments.criterion.is_empty() || arguments.requirements.is_some();
    let criteria = if is_named { arguments.criterion.clone() } else { Criterion::NAMED.map(|(_, each)| each).to_vec() };
    let mut not_measured = Vec::new();
    for criterion in criteria {
        let (is_listed, must_pass) =
            (is_named || LISTED.contains(&criterion), is_named || criterion == Criterion::EDGE);
        match terminal.watch(|control| criterion.requirements(&graph, &input.settings, control)) {
            Err(Error::TooManyRequirements { .. }) if !must_pass => not_measured.push(criterion),
            requirements => add(criterion.to_string(), &requirements?, is_listed, must_pass),
        }
    }
    walks.iter_mut().for_each(|walk| walk.not_measured.clone_from(&not_measured));

    let measurements = Measurements { walks };
    input.destination(arguments.output.file.as_deref()).write(|out| match arguments.format {
        MeasureFormat::Summary => measurements.summary(out, input.machine()),
        MeasureFormat::Json => json::write(out, "djplus-measurements", 6, &measurements),
    })?;
    arguments.fail_under.map_or(Ok(()), |percent| measurements.demand(percent))
}

impl Measured<'_> {
    fn new(name: &str, tests: &[Vec<Step>], last: Option<Redundancy>) -> Self {
        let redundancy = Redundancy::of(tests);
        Self {
            name: name.to_owned(),
            tests: tests.len(),
            edges: tests.iter().flatten().filter_map(|step| step.edge()).count(),
            pairs: redundancy.pairs,
            distinct_pairs: redundancy.distinct,
            redundancy_factor: redundancy.factor(),
            relative_redundancy: last.and_then(|last| redundancy.relative_to(last)),
            coverage: Vec::new(),
            not_measured: Vec::new(),
        }
    }
}

impl<'a> Coverage<'a> {
    fn new(name: &str, requirements: &Requirements, graph: &Graph<'a>, tests: &[Vec<Step>], is_listed: bool) -> Self {
        let times = requirements.measure(graph, tests);
        let missing = requirements.ids().filter(|requirement| times[requirement.index()] == 0);
        let steps = |requirement| Elements(graph.machine(), requirements.steps(graph, requirement));
        Self {
            name: name.to_owned(),
            covered: requirements.len() - missing.clone().count(),
            total: requirements.len(),
            missing: is_listed.then(|| missing.map(steps).collect()),
            must_pass: false,
        }
    }

    /// Rounded down, so that 100% means all.
    fn percent(&self) -> f64 {
        (1000 * self.covered).checked_div(self.total).unwrap_or(1000) as f64 / 10.0
    }
}

impl Measurements<'_> {
    fn summary(&self, out: &mut dyn Write, machine: &Machine) -> io::Result<()> {
        let number = |number: Option<f64>| number.map_or("undefined".into(), |number| format!("{number:.4}"));
        let plural = |count| if count == 1 { "" } else { "s" };
        for (index, walk) in self.walks.iter().enumerate() {
            let Measured { name, tests, edges, pairs, distinct_pairs, .. } = walk;
            let gap = if index > 0 { "\n" } else { "" };
            writeln!(out, "{gap}{name}: {tests} test{}, {edges} edge{}", plural(*tests), plural(*edges))?;
            let width = walk.coverage.iter().map(|row| row.total.to_string().len()).max().unwrap_or(0);
            for row @ Coverage { name, covered, total, .. } in &walk.coverage {
                writeln!(out, "  {name:16} {covered:width$} of {total:<width$} {:6.1}%", row.percent())?;
            }
            for criterion in &walk.not_measured {
                writeln!(out, "  {criterion:16} not measured: more than maxRequirements allows")?;
            }
            let factor = number(walk.redundancy_factor);
            writeln!(out, "  redundancy factor: {factor} ({pairs} edge pairs walked, {distinct_pairs} different)")?;
            if let [_, .., last] = &self.walks[index..] {
                writeln!(out, "  relative redundancy over {}: {}", last.name, number(walk.relative_redundancy))?;
            }
            for Coverage { name, missing, .. } in &walk.coverage {
                let missing = missing.as_deref().unwrap_or_default();
                for Elements(_, steps) in missing.iter().take(MISSING_SHOWN) {
                    writeln!(out, "  missing: {}", path_name(machine, steps))?;
                }
                if missing.len() > MISSING_SHOWN {
                    let more = missing.len() - MISSING_SHOWN;
                    writeln!(out, "  missing: {more} more for {name} coverage; --format json lists them all")?;
                }
            }
        }
        Ok(())
    }

    fn demand(&self, percent: f64) -> Result {
        let mut rows = self.walks.iter().flat_map(|walk| walk.coverage.iter().map(move |row| (walk, row)));
        match rows.find(|(_, row)| row.must_pass && 100.0 * row.covered as f64 / (row.total as f64) < percent) {
            Some((walk, row)) => Err(Failure::Unmet(format!(
                "{} has {}% {} coverage ({} of {}), which is under {percent}%",
                walk.name,
                row.percent(),
                row.name,
                row.covered,
                row.total
            ))),
            None => Ok(()),
        }
    }
}
