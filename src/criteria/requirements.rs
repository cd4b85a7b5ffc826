//! A list of test requirements.

use std::collections::BTreeMap;

use crate::ids::{Lists, id};
use crate::model::{EdgeId, Graph, NodeId, Step};
use crate::{Error, Result};

id! {
    /// A position in a list of [`Requirements`].
    RequirementId
}

/// One element of a required path. A path is all nodes or all edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A visit to any copy of the node.
    Node(NodeId),
    /// The edge.
    Edge(EdgeId),
}

impl Symbol {
    fn step(self, graph: &Graph) -> Step {
        match self {
            Self::Node(node) => Step::Vertex(graph.copies(node)[0]),
            Self::Edge(edge) => Step::Edge(edge),
        }
    }
}

/// A requirement that a visit to any one of some elements meets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    pub label: String,
    pub elements: Vec<Step>,
}

/// Paths that a suite must hold, each whole inside one test.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Requirements {
    /// A mark's path is empty.
    paths: Lists<Symbol>,
    marks: BTreeMap<RequirementId, Mark>,
}

impl Requirements {
    /// A user's own paths. Each is a row of vertices, a row of edges, or edges with the vertices at their ends.
    pub fn from_paths(graph: &Graph, paths: &[Vec<Step>]) -> Result<Self> {
        let mut requirements = Self::default();
        for (number, path) in (1..).zip(paths) {
            let fault = |problem: String| Error::Request(format!("required path {number} {problem}"));
            if let Some(step) = path.iter().find(|&&step| !graph.machine().contains(step)) {
                return Err(fault(format!("holds the step {step}, which the models do not have")));
            }
            let symbols = symbols(graph, path).map_err(|[before, step]| {
                let [before, step] = [before, step].map(|step| graph.machine().describe(step));
                fault(format!("is no path: {step} cannot follow {before}; add the steps between them"))
            })?;
            if symbols.is_empty() {
                return Err(fault("is empty: give it a step, or remove it".to_owned()));
            }
            requirements.push_path(symbols);
        }
        Ok(requirements)
    }

    /// The number of requirements.
    pub fn len(&self) -> usize {
        self.paths.len()
    }

    /// Whether there is nothing to cover.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every requirement's id, in order.
    pub fn ids(&self) -> impl Iterator<Item = RequirementId> + Clone + use<> {
        (0..self.len()).map(RequirementId::new)
    }

    /// The required path.
    pub fn path(&self, requirement: RequirementId) -> &[Symbol] {
        &self.paths[requirement.index()]
    }

    /// The required path as elements, with each node's first copy standing for it.
    pub fn steps(&self, graph: &Graph, requirement: RequirementId) -> Vec<Step> {
        self.path(requirement).iter().map(|symbol| symbol.step(graph)).collect()
    }

    /// Whether a test can get to the requirement if every guard is open.
    pub(crate) fn is_reachable(&self, graph: &Graph, requirement: RequirementId) -> bool {
        match self.marks.get(&requirement) {
            Some(mark) => mark.elements.iter().any(|&step| graph.is_reachable(step)),
            None => self.path(requirement).iter().all(|&symbol| graph.is_reachable(symbol.step(graph))),
        }
    }

    pub(crate) fn push_path(&mut self, path: impl IntoIterator<Item = Symbol>) -> RequirementId {
        self.paths.push(path);
        RequirementId::new(self.len() - 1)
    }

    pub(crate) fn push_mark(&mut self, label: String, elements: Vec<Step>) -> RequirementId {
        let requirement = self.push_path([]);
        self.marks.insert(requirement, Mark { label, elements });
        requirement
    }

    pub(crate) fn marks(&self) -> &BTreeMap<RequirementId, Mark> {
        &self.marks
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.paths.items().len()
    }
}

/// The path's edges, or its nodes if it has no edge. Fails with two steps that do not join.
fn symbols(graph: &Graph, path: &[Step]) -> Result<Vec<Symbol>, [Step; 2]> {
    let over_edges = path.iter().any(|step| step.edge().is_some());
    for pair in path.windows(2) {
        let here = graph.node(graph.machine().arrival(pair[0]));
        let joined = match pair[1] {
            Step::Edge(edge) => graph.source(edge) == Some(here),
            Step::Vertex(vertex) if over_edges => graph.node(vertex) == here,
            Step::Vertex(vertex) => graph.out(here).iter().any(|&edge| graph.target(edge) == graph.node(vertex)),
        };
        if !joined {
            return Err([pair[0], pair[1]]);
        }
    }
    let symbol = |&step| match step {
        Step::Edge(edge) => Some(Symbol::Edge(edge)),
        Step::Vertex(vertex) => (!over_edges).then(|| Symbol::Node(graph.node(vertex))),
    };
    Ok(path.iter().filter_map(symbol).collect())
}
