//! The test objectives: the requirements, as a search through the states sees them.

use super::keys::Keys;
use super::world::{State, World};
use crate::criteria::{Matcher, Memory, RequirementId, Requirements, Symbol};
use crate::ids::Lists;
use crate::model::{EdgeId, Graph, NodeId, Step, VertexId};

/// A state, with what the requirements remember of the way there.
pub(super) type Point = (State, Memory);

/// The edges of a test after its start element, or after the steps that the run has taken.
pub(crate) type Walk = Vec<EdgeId>;

pub(super) struct Objectives<'a> {
    graph: &'a Graph<'a>,
    requirements: &'a Requirements,
    matcher: &'a Matcher<'a>,
    /// The edges into each node.
    entries: Lists<EdgeId>,
    pub keys: Keys<'a>,
    /// For each edge, and last for all, how many before it are not blocked. Blocked edges must not change a plan.
    ranks: Vec<u32>,
    vertex_ranks: Vec<u32>,
    /// For each requirement, whether it is wanted and the origins have not covered it.
    pub wanted: Vec<bool>,
    /// Where the first test stands: the one under way, if there is one.
    pub first: Point,
    /// Where a new test begins.
    pub start: Point,
}

impl<'a> Objectives<'a> {
    pub fn new(
        world: &World<'a>,
        (requirements, matcher): (&'a Requirements, &'a Matcher<'a>),
        wanted: &[bool],
    ) -> Self {
        let graph = world.graph;
        let mut wanted = wanted.to_vec();
        let mut cover = |found: RequirementId| wanted[found.index()] = false;
        let start = (world.start.clone(), matcher.begin(graph.start(), &mut cover));
        let resume = world.resume.clone().zip(world.progress.current().map(|steps| matcher.read(steps, &mut |_| ())));
        let entries = graph.edges().filter(|&edge| graph.source(edge).is_some());
        let entries = Lists::group(graph.node_count(), entries.map(|edge| (graph.target(edge).index(), edge)));
        let vertex_ranks = ranks(graph, graph.machine().vertex_ids().map(Step::Vertex));
        let ranks = ranks(graph, graph.machine().edge_ids().map(Step::Edge));
        let first = resume.unwrap_or_else(|| start.clone());
        let objectives = Self {
            graph,
            requirements,
            matcher,
            entries,
            keys: Keys::new(world),
            ranks,
            vertex_ranks,
            wanted: Vec::new(),
            first,
            start,
        };
        [&objectives.first, &objectives.start]
            .iter()
            .for_each(|(state, _)| objectives.touch_copies(state.vertex, &mut cover));
        Self { wanted, ..objectives }
    }

    pub fn all(&self) -> Vec<RequirementId> {
        flagged(&self.wanted).collect()
    }

    /// Where the suite's walk of this number begins.
    pub fn origin(&self, walk: usize) -> &Point {
        if walk == 0 { &self.first } else { &self.start }
    }

    pub fn rank(&self, edge: EdgeId) -> u32 {
        self.ranks[edge.index()]
    }

    pub fn vertex_rank(&self, vertex: VertexId) -> u32 {
        self.vertex_ranks[vertex.index()]
    }

    /// The edges that are not blocked.
    pub fn edge_count(&self) -> usize {
        self.ranks[self.ranks.len() - 1] as usize
    }

    pub fn entries(&self, node: NodeId) -> &[EdgeId] {
        &self.entries[node.index()]
    }

    /// Takes an edge, and reports what that covers.
    pub fn advance(&self, memory: Memory, edge: EdgeId, found: &mut impl FnMut(RequirementId)) -> Memory {
        self.touch_copies(self.graph.machine()[edge].target, found);
        self.matcher.advance(memory, edge, found)
    }

    /// A test can end with a jump to any copy.
    fn touch_copies(&self, vertex: VertexId, found: &mut impl FnMut(RequirementId)) {
        if !self.requirements.marks().is_empty() {
            let copies = self.graph.copies(self.graph.node(vertex));
            copies.iter().for_each(|&copy| self.matcher.touch(Step::Vertex(copy), found));
        }
    }

    /// The steps that cover the requirement, each as the edges of which any one will do.
    pub fn hops(&self, requirement: RequirementId) -> Vec<Vec<EdgeId>> {
        let graph = self.graph;
        let into = |symbol| match symbol {
            Symbol::Edge(edge) => Vec::from_iter(graph.source(edge).map(|_| edge)),
            Symbol::Node(node) => self.entries(node).to_vec(),
        };
        let mut hops = match (self.requirements.marks().get(&requirement), self.requirements.path(requirement)) {
            (Some(mark), _) => {
                vec![Vec::from_iter(mark.elements.iter().flat_map(|&step| into(symbol_of(graph, step))))]
            }
            (_, path @ [Symbol::Node(_), _, ..]) => {
                let leaves = |from, edge: &EdgeId| graph.source(*edge).map(Symbol::Node) == Some(from);
                path.windows(2).map(|pair| into(pair[1]).into_iter().filter(|e| leaves(pair[0], e)).collect()).collect()
            }
            (_, path) => path.iter().copied().map(into).collect(),
        };
        hops.retain(|hop: &Vec<EdgeId>| !hop.is_empty());
        hops
    }

    /// The weight of the walks' edges.
    pub fn weight(&self, walks: &[Walk]) -> i64 {
        let machine = self.graph.machine();
        let weight = |(number, walk): (usize, &Walk)| -> i64 {
            let before =
                [self.origin(number).0.vertex].into_iter().chain(walk.iter().map(|&edge| machine[edge].target));
            before.zip(walk).map(|(from, &edge)| self.graph.weight(Some(from), Step::Edge(edge))).sum()
        };
        walks.iter().enumerate().map(weight).sum()
    }
}

fn ranks(graph: &Graph, elements: impl Iterator<Item = Step>) -> Vec<u32> {
    let mut ranks = vec![0];
    elements.for_each(|step| ranks.push(ranks[ranks.len() - 1] + u32::from(!graph.is_blocked(step))));
    ranks
}

fn symbol_of(graph: &Graph, step: Step) -> Symbol {
    match step {
        Step::Vertex(vertex) => Symbol::Node(graph.node(vertex)),
        Step::Edge(edge) => Symbol::Edge(edge),
    }
}

/// The requirements whose flag is set.
pub(super) fn flagged(flags: &[bool]) -> impl Iterator<Item = RequirementId> {
    (0..flags.len()).filter(|&requirement| flags[requirement]).map(RequirementId::new)
}
