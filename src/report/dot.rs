//! The model and the paper's graphs in Graphviz's DOT.

use std::collections::BTreeSet;
use std::fmt::{self, Write as _};
use std::io::{self, Write};

use super::label;
use crate::{Diagram, Graph, NodeKind, Requirements, Step};

/// Graphviz refuses a very long string.
const LONGEST_LINE: usize = 200;
const REQUIREMENTS_LISTED: usize = 8;

/// The multigraph, with the copies of a shared vertex as one. What no test can reach is dashed.
pub fn model(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    let machine = graph.machine();
    let dashes = |step| if graph.is_reachable(step) { "" } else { ", style=dashed" };
    digraph(out, "model", |out| {
        entry(out, graph)?;
        for vertex in machine.vertex_ids().filter(|&vertex| graph.copies(graph.node(vertex))[0] == vertex) {
            let step = Step::Vertex(vertex);
            writeln!(out, "  n{} [label={}{}]", graph.node(vertex).0, Quoted([label(machine, step)]), dashes(step))?;
        }
        for edge in machine.edge_ids() {
            let step = Step::Edge(edge);
            let guard = machine[edge].guard.as_ref().map(|guard| format!("[{}]", guard.trim()));
            let text = Quoted(std::iter::once(label(machine, step)).chain(guard).collect::<Vec<_>>());
            let from = match graph.source(edge) {
                Some(source) => format!("n{}", source.0),
                None if graph.starts().contains(&step) => "entry".to_owned(),
                None => writeln!(out, "  {step} [shape=point]").map(|()| step.to_string())?,
            };
            writeln!(out, "  {from} -> n{} [label={text}{}]", graph.target(edge).0, dashes(step))?;
        }
        Ok(())
    })
}

/// The simple graph: the reachable nodes, with parallel edges as one.
pub fn simple(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    digraph(out, "simple", |out| {
        entry(out, graph)?;
        for edge in graph.starts().iter().filter_map(|start| start.edge()).filter(|&edge| graph.source(edge).is_none())
        {
            writeln!(out, "  entry -> n{}", graph.target(edge).0)?;
        }
        for node in graph.nodes() {
            let name = label(graph.machine(), Step::Vertex(graph.copies(node)[0]));
            writeln!(out, "  n{} [label={}]", node.0, Quoted([name]))?;
            let targets: BTreeSet<_> = graph.out(node).iter().map(|&edge| graph.target(edge)).collect();
            targets.iter().try_for_each(|target| writeln!(out, "  n{} -> n{}", node.0, target.0))?;
        }
        Ok(())
    })
}

/// The line graph: each reachable edge is a vertex, joined to the edges that can follow it.
pub fn line(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    digraph(out, "line", |out| {
        writeln!(out, "  entry [shape=point]")?;
        let first = graph.starts().iter().flat_map(|start| match start {
            Step::Edge(edge) => std::slice::from_ref(edge),
            Step::Vertex(vertex) => graph.out(graph.node(*vertex)),
        });
        BTreeSet::from_iter(first).iter().try_for_each(|edge| writeln!(out, "  entry -> e{}", edge.0))?;
        for edge in graph.edges() {
            writeln!(out, "  e{} [label={}]", edge.0, Quoted([label(graph.machine(), Step::Edge(edge))]))?;
            graph.out(graph.target(edge)).iter().try_for_each(|next| writeln!(out, "  e{} -> e{}", edge.0, next.0))?;
        }
        Ok(())
    })
}

/// A splice graph, a hypergraph or a flow. Each node lists its requirements, and each arc has its flow.
pub fn diagram(out: &mut dyn Write, graph: &Graph, requirements: &Requirements, diagram: &Diagram) -> io::Result<()> {
    let path = |&requirement| {
        let steps = requirements.steps(graph, requirement).into_iter();
        steps.map(|step| label(graph.machine(), step)).collect::<Vec<_>>().join(" > ")
    };
    digraph(out, "requirements", |out| {
        for (number, node) in diagram.nodes.iter().enumerate() {
            let mut lines = vec![node.label.clone() + &node.flow.map_or(String::new(), |flow| format!(" ×{flow}"))];
            lines.extend(node.requirements.iter().take(REQUIREMENTS_LISTED).map(path));
            let more = node.requirements.len().saturating_sub(REQUIREMENTS_LISTED);
            lines.extend((more > 0).then(|| format!("and {more} more")));
            let shape = match node.kind {
                NodeKind::Entry | NodeKind::Sink => ", shape=ellipse",
                NodeKind::Requirement => "",
                NodeKind::Hypervertex => ", peripheries=2",
            };
            writeln!(out, "  n{number} [label={}{shape}]", Quoted(lines))?;
        }
        diagram.arcs.iter().try_for_each(|arc| {
            let flow = arc.flow.map_or(String::new(), |flow| format!(" [label={flow}]"));
            writeln!(out, "  n{} -> n{}{flow}", arc.from, arc.to)
        })
    })
}

fn digraph(out: &mut dyn Write, name: &str, body: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    writeln!(out, "digraph {name} {{\n  node [shape=box, style=rounded]")?;
    body(out)?;
    writeln!(out, "}}")
}

/// The entry, and an arc for each start element but an edge with no source.
fn entry(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    writeln!(out, "  entry [shape=point]")?;
    graph.starts().iter().try_for_each(|&start| match start {
        Step::Edge(edge) if graph.source(edge).is_none() => Ok(()),
        start => writeln!(out, "  entry -> n{}", graph.node(graph.machine().arrival(start)).0),
    })
}

/// Lines of text as one DOT string, in which Graphviz finds no escape and no entity.
struct Quoted<T>(T);

impl<T: AsRef<[String]>> fmt::Display for Quoted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for (number, line) in self.0.as_ref().iter().enumerate() {
            f.write_str(if number > 0 { "\\n" } else { "" })?;
            for letter in line.chars().take(LONGEST_LINE) {
                match letter {
                    '"' | '\\' => write!(f, "\\{letter}")?,
                    '&' => f.write_str("&amp;")?,
                    _ => f.write_char(if letter.is_control() { ' ' } else { letter })?,
                }
            }
            f.write_str(if line.chars().nth(LONGEST_LINE).is_some() { "…" } else { "" })?;
        }
        f.write_char('"')
    }
}
