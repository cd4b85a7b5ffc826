//! Why a requirement cannot be covered.

use std::collections::VecDeque;

use super::{Gap, Verdict};
use crate::criteria::{RequirementId, Requirements, Symbol};
use crate::ids::Lists;
use crate::model::{EdgeId, Graph, Move, NodeId, StateId, Step};
use crate::script::Unfolded;

/// Knows where new tests get to, and which guard keeps them from the rest.
pub(super) struct Diagnosis<'a> {
    graph: &'a Graph<'a>,
    unfolded: &'a Unfolded,
    /// The states on each node.
    states: Lists<StateId>,
    /// Whether each edge is open in some state.
    is_taken: Vec<bool>,
    /// For each node without states, the nearest edge on the way there that never opens.
    barrier: Vec<Option<EdgeId>>,
}

impl<'a> Diagnosis<'a> {
    pub fn new(graph: &'a Graph<'a>, unfolded: &'a Unfolded) -> Self {
        let space = &unfolded.space;
        let mut is_seen = vec![false; space.vertices.len()];
        let mut is_taken = vec![false; graph.machine().edges.len()];
        let (mut stack, mut seen) = (vec![space.start], Vec::new());
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut is_seen[state.index()], true) {
                seen.push((graph.node(space.vertices[state.index()]).index(), state));
                space.moves[state.index()].iter().for_each(|next| is_taken[next.edge.index()] = true);
                stack.extend(space.moves[state.index()].iter().map(|next| next.to));
            }
        }
        let states = Lists::group(graph.node_count(), seen.into_iter());

        let is_visited = |node: NodeId| !states[node.index()].is_empty();
        let mut shut: Vec<EdgeId> = graph.edges().filter(|&edge| graph.source(edge).is_some_and(is_visited)).collect();
        shut.sort_by_key(|&edge| graph.machine()[edge].guard.is_none());
        let mut queue: VecDeque<(EdgeId, EdgeId)> = shut.into_iter().map(|edge| (edge, edge)).collect();
        let mut barrier = vec![None; graph.node_count()];
        while let Some((edge, guard)) = queue.pop_front() {
            let node = graph.target(edge);
            if !is_visited(node) && barrier[node.index()].is_none() {
                barrier[node.index()] = Some(guard);
                queue.extend(graph.out(node).iter().map(|&next| (next, guard)));
            }
        }
        Self { graph, unfolded, states, is_taken, barrier }
    }

    /// The guarded edges that no new test finds open.
    pub fn never_open(&self) -> Vec<EdgeId> {
        let is_shut = |&edge: &EdgeId| !self.is_taken[edge.index()] && self.graph.machine()[edge].guard.is_some();
        let is_tried =
            |edge: &EdgeId| self.unfolded.stayed_shut.contains(edge) || Step::Edge(*edge) == self.graph.start();
        self.graph.edges().filter(is_shut).filter(|edge| !is_tried(edge)).collect()
    }

    pub fn gap(&self, requirements: &Requirements, requirement: RequirementId) -> Gap {
        let (steps, label, guard) = match requirements.marks().get(&requirement) {
            Some(mark) => {
                let symbol = |&step| match step {
                    Step::Vertex(vertex) => Symbol::Node(self.graph.node(vertex)),
                    Step::Edge(edge) => Symbol::Edge(edge),
                };
                let guard = mark.elements.iter().find_map(|step| self.blame(&[symbol(step)]));
                (mark.elements.clone(), Some(mark.label.clone()), guard)
            }
            None => (requirements.steps(self.graph, requirement), None, self.blame(requirements.path(requirement))),
        };
        let verdict = match guard {
            None => Verdict::Unreachable,
            Some(guard) if self.unfolded.stayed_shut.contains(&guard) => Verdict::StayedShut { guard },
            Some(guard) if self.unfolded.complete || self.unfolded.infeasible.binary_search(&requirement).is_ok() => {
                Verdict::Infeasible { guard }
            }
            Some(guard) => Verdict::NotFound { guard },
        };
        Gap { steps, label, verdict, is_cut_short: self.unfolded.cut_short.contains(&requirement) }
    }

    /// Follows the path from every state where it could begin, and returns the edge that stops the last of them.
    fn blame(&self, path: &[Symbol]) -> Option<EdgeId> {
        let (graph, space) = (self.graph, &self.unfolded.space);
        let (mut node, mut states, rest) = match path[0] {
            Symbol::Node(node) => (node, self.states[node.index()].to_vec(), &path[1..]),
            Symbol::Edge(edge) => match graph.source(edge).filter(|node| !self.states[node.index()].is_empty()) {
                Some(node) => (node, self.states[node.index()].to_vec(), path),
                None if Step::Edge(edge) == graph.start() => (graph.target(edge), vec![space.start], &path[1..]),
                None => return self.barrier[graph.source(edge)?.index()],
            },
        };
        if states.is_empty() {
            return self.barrier[node.index()];
        }
        let mut last_guarded = None;
        for &symbol in rest {
            let fits = |edge: EdgeId| symbol == Symbol::Edge(edge) || symbol == Symbol::Node(graph.target(edge));
            let edge = graph.out(node).iter().copied().find(|&edge| fits(edge))?;
            let moves = states.iter().flat_map(|state| &space.moves[state.index()]);
            states = moves.filter(|next| fits(next.edge)).map(|next: &Move| next.to).collect();
            states.sort_unstable();
            states.dedup();
            last_guarded = graph.machine()[edge].guard.as_ref().map(|_| edge).or(last_guarded);
            if states.is_empty() {
                // An edge without a guard is missing if it was refused, or if the space ends here.
                return last_guarded.filter(|_| !self.unfolded.stayed_shut.contains(&edge)).or(Some(edge));
            }
            node = graph.target(edge);
        }
        None
    }
}
