//! Linked models as one GraphWalker model, with or without a predefined path.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Map, Value};

use super::json;
use super::layout::Layout;
use super::scopes::Renaming;
use crate::read::{Details, Models};
use crate::{Control, Graph, ModelId, NodeId, Result, Step, VertexId};

/// A jump between two copies of a shared vertex, which becomes an unnamed edge.
type Jump = (VertexId, VertexId);

/// The models that are linked to the start element, ready to be written as one.
pub struct Unified<'a> {
    models: &'a Models,
    graph: &'a Graph<'a>,
    linked: Vec<ModelId>,
    /// Unique, and as in the file where it is unique there.
    ids: BTreeMap<Step, String>,
    taken: FxHashSet<String>,
    /// Where the vertices go if the models must be moved apart, as each has its own origin.
    layout: Layout,
    renaming: Renaming,
}

impl<'a> Unified<'a> {
    /// One model has one scope, so a variable `n` that an earlier model has too becomes `n_2` in the second model.
    /// Fails if that model may reach it without naming it.
    pub fn new(models: &'a Models, graph: &'a Graph<'a>) -> Result<Self> {
        let (machine, linked) = (graph.machine(), graph.linked_models());
        let renaming = Renaming::new(machine, &linked)?;
        let is_moved = linked.len() > 1 && Layout::fits(machine);
        let layout = if is_moved { Layout::new(machine, &Control::default())? } else { Layout::default() };
        let mut unified =
            Self { models, graph, linked, layout, renaming, ids: BTreeMap::new(), taken: FxHashSet::default() };
        let is_linked = |&step: &Step| unified.linked.binary_search(&machine.identify(step).0).is_ok();
        let mut renamed = Vec::new();
        for step in machine.elements().filter(is_linked) {
            let id = machine.identify(step).1;
            if !id.is_empty() && unified.taken.insert(id.to_owned()) {
                unified.ids.insert(step, id.to_owned());
            } else {
                renamed.push(step);
            }
        }
        for step in renamed {
            let id = match machine.identify(step) {
                (_, "", _) => unified.unused(step.to_string()),
                (model, id, _) => unified.unused(format!("{}.{id}", model.0 + 1)),
            };
            unified.taken.insert(id.clone());
            unified.ids.insert(step, id);
        }
        Ok(unified)
    }

    /// Writes the model with the copies of each shared vertex merged. Returns the vertices whose copies stay apart.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<Vec<VertexId>> {
        let nodes = (0..self.graph.node_count()).map(NodeId::new);
        let apart = nodes.filter(|&node| !self.can_merge(node)).map(|node| self.graph.copies(node));
        let apart: Vec<_> = apart.filter(|copies| self.ids.contains_key(&Step::Vertex(copies[0]))).collect();
        let pairs = apart.iter().flat_map(|&copies| copies.iter().flat_map(|&a| copies.iter().map(move |&b| (a, b))));
        let jumps = pairs.filter(|(from, to)| from != to).collect();
        let model = self.model(self.graph.start(), &jumps, |node| self.can_merge(node));
        json::write_plain(out, 4, File { models: [model] })?;
        Ok(apart.iter().map(|copies| copies[0]).collect())
    }

    /// Writes the model so that GraphWalker's own `predefined_path` generator walks this test.
    pub fn write_test(&self, out: &mut dyn Write, test: &[Step]) -> io::Result<()> {
        let jump = |pair: &[Step]| match *pair {
            [Step::Vertex(from), Step::Vertex(to)] => Some((from, to)),
            _ => None,
        };
        let mut model = self.model(
            test.first().copied().unwrap_or(self.graph.start()),
            &test.windows(2).filter_map(jump).collect(),
            |_| false,
        );
        // GraphWalker takes the start element by itself, even if it is an edge.
        let id = |pair: &[Step]| match jump(pair) {
            Some(jump) => Some(self.jump_id(jump)),
            None => pair[1].edge().map(|_| self.ids[&pair[1]].clone()),
        };
        model.predefined_path_edge_ids = Some(test.windows(2).filter_map(id).collect());
        model.generator = "predefined_path(predefined_path)";
        json::write_plain(out, 4, File { models: [model] })
    }

    /// A jump runs the actions of the copy that it lands on, and pays its cost, so such a jump must remain a step.
    fn can_merge(&self, node: NodeId) -> bool {
        let copies = self.graph.copies(node);
        let mut vertices = copies.iter().map(|&copy| &self.graph.machine()[copy]);
        copies.len() == 1 || vertices.all(|copy| copy.actions.is_empty() && copy.cost.is_none_or(|cost| cost == 0.0))
    }

    fn unused(&self, mut id: String) -> String {
        while self.taken.contains(&id) {
            id.push('_');
        }
        id
    }

    fn jump_id(&self, (from, to): Jump) -> String {
        self.unused(format!("jump-{}-{}", from.0, to.0))
    }

    fn model(&self, start: Step, jumps: &BTreeSet<Jump>, merges: impl Fn(NodeId) -> bool) -> ModelEntry<'_> {
        let (graph, machine) = (self.graph, self.graph.machine());
        let merged: Vec<bool> = (0..graph.node_count()).map(NodeId::new).map(merges).collect();
        let copies = |vertex: VertexId| merged[graph.node(vertex).index()].then(|| graph.copies(graph.node(vertex)));
        let id_of = |vertex| &self.ids[&Step::Vertex(copies(vertex).map_or(vertex, |copies| copies[0]))][..];
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        for (&step, id) in &self.ids {
            match step {
                Step::Vertex(vertex) if id_of(vertex) != id => {}
                Step::Vertex(vertex) => vertices.push(self.vertex(id, copies(vertex).unwrap_or(&[vertex]))),
                Step::Edge(index) => {
                    let (edge, details) = (&machine[index], &self.models.edge_details[index.index()]);
                    edges.push(Entry {
                        id: id.clone(),
                        name: Some(&edge.name[..]).filter(|name| !name.is_empty()),
                        source_vertex_id: edge.source.map(id_of),
                        target_vertex_id: Some(id_of(edge.target)),
                        guard: edge.guard.as_deref().map(|guard| self.renaming.script(edge.model, guard)),
                        actions: self.actions(edge.model, &edge.actions),
                        requirements: edge.requirements.iter().collect(),
                        weight: details.weight,
                        dependency: Some(edge.dependency as i64).filter(|&dependency| dependency != 0),
                        properties: properties(details, edge.blocked),
                    });
                }
            }
        }
        edges.extend(jumps.iter().map(|&(from, to)| Entry {
            id: self.jump_id((from, to)),
            source_vertex_id: Some(id_of(from)),
            target_vertex_id: Some(id_of(to)),
            ..Entry::default()
        }));
        let first = machine.identify(start).0;
        let details = &self.models.model_details[first.index()];
        let own = self.ids.iter().filter(|&(step, _)| step.edge().is_some_and(|edge| machine[edge].model == first));
        let own: BTreeMap<&str, &String> = own.rev().map(|(&step, id)| (machine.identify(step).1, id)).collect();
        let renamed = |id: &String| own.get(&id[..]).map_or(id, |id| id).clone();
        ModelEntry {
            name: &machine[first].name,
            generator: details.generator.as_deref().unwrap_or("random(edge_coverage(100))"),
            start_element_id: match start {
                Step::Vertex(vertex) => id_of(vertex),
                edge => &self.ids[&edge],
            },
            actions: self.linked.iter().flat_map(|&model| self.actions(model, &machine[model].actions)).collect(),
            requirements: self.linked.iter().flat_map(|&model| &machine[model].requirements).collect(),
            properties: properties(details, false),
            vertices,
            edges,
            predefined_path_edge_ids: Some(details.predefined_path.iter().map(renamed).collect())
                .filter(|ids: &Vec<_>| !ids.is_empty()),
        }
    }

    fn actions(&self, model: ModelId, actions: &'a [String]) -> Vec<&str> {
        actions.iter().map(|action| self.renaming.script(model, action)).collect()
    }

    fn vertex(&self, id: &str, copies: &[VertexId]) -> Entry<'_> {
        let machine = self.graph.machine();
        let first = &machine[copies[0]];
        let mut properties = properties(&self.models.vertex_details[copies[0].index()], first.blocked);
        if let Some((x, y)) = self.layout.centres.get(copies[0].index()).map(|&[x, y]| (x, y)).or(first.position) {
            properties.extend([("x".to_owned(), x.into()), ("y".to_owned(), y.into())]);
        }
        Entry {
            id: id.to_owned(),
            name: copies.iter().map(|&copy| &machine[copy].name[..]).find(|name| !name.is_empty()),
            actions: self.actions(first.model, &first.actions),
            requirements: copies.iter().flat_map(|&copy| &machine[copy].requirements).collect(),
            properties,
            ..Entry::default()
        }
    }
}

/// GraphWalker fails on a `blocked` that is not a boolean, and yEd has it in the label.
fn properties(details: &Details, blocked: bool) -> Map<String, Value> {
    let given = details.properties.as_ref().and_then(|json| serde_json::from_str(json.get()).ok());
    let mut properties: Map<String, Value> = given.unwrap_or_default();
    properties.remove("blocked");
    properties.extend(blocked.then(|| ("blocked".to_owned(), true.into())));
    properties
}

#[derive(Serialize)]
struct File<'a> {
    models: [ModelEntry<'a>; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ModelEntry<'a> {
    name: &'a str,
    generator: &'a str,
    start_element_id: &'a str,
    actions: Vec<&'a str>,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    requirements: BTreeSet<&'a String>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    properties: Map<String, Value>,
    vertices: Vec<Entry<'a>>,
    edges: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    predefined_path_edge_ids: Option<Vec<String>>,
}

/// A vertex or an edge.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'a> {
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source_vertex_id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target_vertex_id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guard: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    actions: Vec<&'a str>,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    requirements: BTreeSet<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dependency: Option<i64>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    properties: Map<String, Value>,
}
