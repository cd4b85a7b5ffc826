//! `djplus requirements`, `unify`, `graph` and `report`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use djplus::report::{Unified, Walked, dot, html_with_findings, json};
use djplus::shrink::{self, Finding};
use djplus::{Diagram, Graph, ModelId, Step};

use crate::arguments::{self, Stage};
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::terminal::Terminal;

pub fn requirements(arguments: &arguments::Requirements, terminal: &Terminal) -> Result {
    let input = Input::new(&arguments.models.files, &arguments.common, terminal)?;
    let graph = input.graph_or_warn()?;
    let requirements = input.requirements(&arguments.target, &graph)?;
    input.destination(arguments.output.file.as_deref()).write(|out| json::requirements(out, &graph, &requirements))
}

pub fn unify(arguments: &arguments::Unify, terminal: &Terminal) -> Result {
    let input = Input::new(&arguments.models.files, &arguments.common, terminal)?;
    let graph = Graph::new(input.machine())?;
    let linked = graph.linked_models();
    let unlinked = (0..input.machine().models.len()).map(ModelId::new).filter(|model| !linked.contains(model));
    input.warn_of_left_out(unlinked, "no shared state links it to the start element");
    let unified = Unified::new(&input.models, &graph)?;
    input.destination(arguments.output.file.as_deref()).write(|out| {
        terminal.warn(unified.write(out)?.into_iter().map(|vertex| {
            let vertex = input.machine().describe(Step::Vertex(vertex));
            format!("{vertex} and its copies have actions or costs, so they stay apart, joined by unnamed edges")
        }));
        Ok(())
    })
}

pub fn graph(arguments: &arguments::Graph, terminal: &Terminal) -> Result {
    let input = Input::new(&arguments.models.files, &arguments.common, terminal)?;
    let graph = input.graph_or_warn()?;
    let destination = || input.destination(arguments.output.file.as_deref());
    let stage = match arguments.stage {
        Stage::Model => return destination().write(|out| dot::model(out, &graph)),
        Stage::Simple => return destination().write(|out| dot::simple(out, &graph)),
        Stage::Line => return destination().write(|out| dot::line(out, &graph)),
        Stage::Splice => djplus::Stage::Splice,
        Stage::Hypergraph => djplus::Stage::Hypergraph,
        Stage::Flow => djplus::Stage::Flow,
    };
    // The paper's graphs have one start.
    let graph = Graph::new(input.machine())?;
    let requirements = input.requirements(&arguments.target, &graph)?;
    let diagram = terminal.watch(|control| Diagram::new(&graph, &requirements, stage, control))?;
    destination().write(|out| dot::diagram(out, &graph, &requirements, &diagram))
}

pub fn report(arguments: &arguments::Report, terminal: &Terminal) -> Result {
    if arguments.output.file.is_none() && io::stdout().is_terminal() {
        return Err(Failure::Input("the report is a web page: give --output report.html".into()));
    }
    let input = Input::new(&arguments.models.files, &arguments.common, terminal)?;
    let graph = input.graph()?;
    let request = input.request(&arguments.target, &arguments.planning)?;
    let walks = arguments.walk.iter().map(|file| input.walk(file, &graph).map(|(name, tests)| Walked { name, tests }));
    let walks = walks.collect::<Result<Vec<_>>>()?;
    let finding = |file: &PathBuf| Ok(Finding::new(shrink::Failure::new(input.failing_walk(file, &graph)?, "")));
    let findings = arguments.finding.iter().map(finding).collect::<Result<Vec<_>>>()?;
    let page = terminal.watch(|control| html_with_findings(&request, &walks, &findings, control))?;
    input.destination(arguments.output.file.as_deref()).write(|out| out.write_all(page.as_bytes()))
}
