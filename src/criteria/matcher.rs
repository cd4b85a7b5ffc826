//! Reads a test step by step, and says which requirements each step completes.

use rustc_hash::FxHashMap;

use super::{RequirementId, Requirements, Symbol, Trie};
use crate::model::{EdgeId, Graph, Step, VertexId};

/// All that a test's past means for the requirements that it may still complete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Memory {
    nodes: u32,
    edges: u32,
}

/// The automaton that matches a list of requirements.
#[derive(Debug)]
pub(crate) struct Matcher<'a> {
    graph: &'a Graph<'a>,
    pub over_nodes: Trie,
    pub over_edges: Trie,
    marks: FxHashMap<Step, Vec<RequirementId>>,
}

impl<'a> Matcher<'a> {
    pub fn new(graph: &'a Graph<'a>, requirements: &Requirements) -> Self {
        let trie = |over_edges: bool| {
            let is_mine = |symbol: &Symbol| matches!(symbol, Symbol::Edge(_)) == over_edges;
            let paths = requirements.ids().filter(|&path| requirements.path(path).first().is_some_and(is_mine));
            Trie::new(paths.collect(), |path, depth| {
                requirements.path(path).get(depth).map(|&symbol| match symbol {
                    Symbol::Node(node) => node.0,
                    Symbol::Edge(edge) => edge.0,
                })
            })
        };
        let mut marks = FxHashMap::<_, Vec<_>>::default();
        for (&requirement, mark) in requirements.marks() {
            mark.elements.iter().for_each(|&element| marks.entry(element).or_default().push(requirement));
        }
        Self { graph, over_nodes: trie(false), over_edges: trie(true), marks }
    }

    /// Takes a test's first step and, if that is an edge, visits its target.
    pub fn begin(&self, first: Step, found: &mut impl FnMut(RequirementId)) -> Memory {
        match first {
            Step::Vertex(vertex) => self.arrive(Memory::default(), vertex, found),
            Step::Edge(edge) => self.cross(Memory::default(), edge, found),
        }
    }

    /// Takes an edge from its source, which the test may have jumped to, and visits its target.
    pub fn advance(&self, memory: Memory, edge: EdgeId, found: &mut impl FnMut(RequirementId)) -> Memory {
        if let Some(source) = self.graph.machine()[edge].source {
            self.touch(Step::Vertex(source), found);
        }
        self.cross(memory, edge, found)
    }

    /// Reads a whole test, and returns the memory at its end.
    pub fn read(&self, test: &[Step], found: &mut impl FnMut(RequirementId)) -> Memory {
        let Some(&first) = test.first() else { return Memory::default() };
        self.read_on(self.begin(first, found), &test[1..], found)
    }

    /// Reads a test that is over. If it ends on an edge, it has not visited the edge's target.
    pub fn read_ended(&self, test: &[Step], found: &mut impl FnMut(RequirementId)) {
        match test.split_last() {
            Some((&Step::Edge(edge), before)) => self.enter(self.read(before, found), edge, found),
            _ => self.read(test, found),
        };
    }

    /// Takes an edge, and stops short of its target.
    pub fn enter(&self, memory: Memory, edge: EdgeId, found: &mut impl FnMut(RequirementId)) -> Memory {
        self.touch(Step::Edge(edge), found);
        Memory { edges: self.over_edges.advance(memory.edges, edge.0, found), ..memory }
    }

    /// Reads further steps of a test.
    pub fn read_on(&self, memory: Memory, steps: &[Step], found: &mut impl FnMut(RequirementId)) -> Memory {
        steps.iter().fold(memory, |memory, &step| match step {
            Step::Edge(edge) => self.cross(memory, edge, found),
            Step::Vertex(_) => {
                self.touch(step, found);
                memory
            }
        })
    }

    /// Reports the marks on one element.
    pub fn touch(&self, element: Step, found: &mut impl FnMut(RequirementId)) {
        if !self.marks.is_empty() {
            self.marks.get(&element).into_iter().flatten().copied().for_each(found);
        }
    }

    fn cross(&self, memory: Memory, edge: EdgeId, found: &mut impl FnMut(RequirementId)) -> Memory {
        self.arrive(self.enter(memory, edge, found), self.graph.machine()[edge].target, found)
    }

    fn arrive(&self, memory: Memory, vertex: VertexId, found: &mut impl FnMut(RequirementId)) -> Memory {
        self.touch(Step::Vertex(vertex), found);
        Memory { nodes: self.over_nodes.advance(memory.nodes, self.graph.node(vertex).0, found), ..memory }
    }
}

impl Requirements {
    /// For each requirement, how many times the tests cover it. Linear in the tests and the requirements.
    pub fn measure<T: AsRef<[Step]>>(&self, graph: &Graph, tests: &[T]) -> Vec<usize> {
        let matcher = Matcher::new(graph, self);
        let mut times = vec![0; self.len()];
        for test in tests {
            matcher.read_ended(test.as_ref(), &mut |requirement| times[requirement.index()] += 1);
        }
        times
    }
}
