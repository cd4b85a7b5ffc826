//! The report: one HTML file that needs no network.
//!
//! Rust works out the figures and the places. The page's script draws them, and puts users' text only into text nodes.

mod suites;

use serde::Serialize;

pub use self::suites::Walked;
use self::suites::{Suite, Suites};
use super::label;
use super::layout::{Frame, Layout, MAX_EDGES, MAX_VERTICES, vertex_size};
use crate::plan::graph_of;
use crate::shrink::Finding;
use crate::{Control, Graph, Machine, Request, Result, Step};

#[derive(Serialize)]
struct Page<'a> {
    title: String,
    criterion: String,
    total: usize,
    models: Vec<&'a str>,
    /// Empty if the model is not drawn.
    frames: Vec<Frame>,
    /// Every vertex, then every edge. A step is a position in this list.
    elements: Vec<Element<'a>>,
    starts: Vec<usize>,
    suites: Vec<Suite>,
    findings: Vec<FindingEntry>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct FindingEntry {
    summary: String,
    steps: Vec<usize>,
    avoid: Vec<String>,
}

impl FindingEntry {
    fn new(machine: &Machine, finding: &Finding) -> Self {
        Self {
            summary: finding.summary(machine),
            steps: finding.steps.iter().map(|&step| index(machine, step)).collect(),
            avoid: finding.avoid.iter().map(|pattern| pattern.text(machine)).collect(),
        }
    }
}

#[derive(Default, Serialize)]
struct Element<'a> {
    label: String,
    id: &'a str,
    model: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    shared: Option<&'a str>,
    /// A vertex's centre, width and height.
    #[serde(skip_serializing_if = "Option::is_none")]
    shape: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guard: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    actions: &'a [String],
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    blocked: bool,
}

/// The report of some walks beside the plans of each method. It opens on the first walk, or else on the request's plan.
///
/// The request must have one condition: a criterion, or paths.
pub fn html(request: &Request, walks: &[Walked], control: &Control) -> Result<String> {
    html_with_findings(request, walks, &[], control)
}

/// The same report, which also marks each finding on the drawing, and opens on the short walk of the first.
pub fn html_with_findings(
    request: &Request,
    walks: &[Walked],
    findings: &[Finding],
    control: &Control,
) -> Result<String> {
    let machine = request.machine;
    findings.iter().try_for_each(|finding| finding.check(machine))?;
    let (graph, _) = graph_of(request)?;
    let Suites { criterion, total, suites, mut notes } = Suites::new(request, &graph, walks, findings, control)?;
    let mut layout = Layout::default();
    if Layout::fits(machine) {
        layout = Layout::new(machine, control)?;
        notes.extend(layout.overruled.iter().map(|&model| {
            format!(
                "The vertices of {:?} overlap where the file puts them, so they are laid out anew.",
                machine[model].name
            )
        }));
    } else {
        notes.push(format!("A model of over {MAX_VERTICES} vertices or {MAX_EDGES} edges is not drawn."));
    }
    let name = &machine[machine.identify(graph.start()).0].name;
    let page = Page {
        title: if name.is_empty() { "Unnamed model".into() } else { name.clone() },
        criterion,
        total,
        models: machine.models.iter().map(|model| &model.name[..]).collect(),
        elements: machine.elements().map(|step| element(&graph, &layout, step)).collect(),
        frames: layout.frames,
        starts: graph.starts().iter().map(|&start| index(machine, start)).collect(),
        suites,
        findings: findings.iter().map(|finding| FindingEntry::new(machine, finding)).collect(),
        notes,
    };
    // With no `<` in the data, nothing in it can end the element that holds it.
    let data =
        serde_json::to_string(&page).expect("a page holds only strings, numbers and lists").replace('<', "\\u003c");
    let script =
        [include_str!("dom.js"), include_str!("drawing.js"), include_str!("chart.js"), include_str!("page.js")];
    Ok(format!(include_str!("page.html"), style = include_str!("page.css"), data = data, script = script.join("\n")))
}

fn element<'a>(graph: &Graph<'a>, layout: &Layout, step: Step) -> Element<'a> {
    let machine = graph.machine();
    let (model, id, _) = machine.identify(step);
    let (label, blocked) = (label(machine, step), graph.is_blocked(step));
    let common = Element { label, id, model: model.index(), blocked, ..Element::default() };
    match step {
        Step::Vertex(vertex) => {
            let [width, height] = vertex_size(&common.label);
            let shape = layout.centres.get(vertex.index()).map(|&[x, y]| [x, y, width, height]);
            let vertex = &machine[vertex];
            Element { shape, shared: vertex.shared_state.as_deref(), actions: &vertex.actions, ..common }
        }
        Step::Edge(edge) => {
            let edge = &machine[edge];
            let (from, to) = (edge.source.map(|source| source.index()), Some(edge.target.index()));
            Element { from, to, guard: edge.guard.as_deref(), actions: &edge.actions, ..common }
        }
    }
}

fn index(machine: &Machine, step: Step) -> usize {
    match step {
        Step::Vertex(vertex) => vertex.index(),
        Step::Edge(edge) => machine.vertices.len() + edge.index(),
    }
}
