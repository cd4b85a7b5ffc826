//! The hypergraph: the splice graph with its cycles contracted, shortest first, until none is left.
//!
//! The paper keeps a copy of the graph for each contraction. Here the contractions form a forest, and
//! the requirements are numbered so that those inside any hypervertex are a range. Whether two
//! vertices are joined, at whatever stage, is then a binary search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::splice::{Node, Splice, SpliceGraph, Stop};
use super::work::{Budgeted, Work};
use crate::components::Components;
use crate::ids::Lists;

#[derive(Debug)]
pub(super) struct Hypergraph {
    pub splice: SpliceGraph,
    pub incoming: Lists<Splice>,
    /// The vertices of the last, acyclic, graph.
    pub outermost: Vec<Node>,
    /// Each hypervertex's cycle, in the order of creation.
    cycles: Lists<Node>,
    /// The vertices of the splice graph that each node holds.
    spans: Vec<Range<u32>>,
}

impl Hypergraph {
    /// At worst one breadth-first search for each hypervertex.
    pub fn new(splice: &SpliceGraph, work: &mut Work) -> Budgeted<Self> {
        work.control.enter("contracting the cycles")?;
        let plain = splice.stops.len();
        let (found, outermost) = Contraction::new(splice).finish(work)?;

        let mut sizes = vec![1; plain];
        for cycle in 0..found.len() {
            sizes.push(found[cycle].iter().map(|member| sizes[member.index()]).sum());
        }
        let mut spans = vec![0..0; sizes.len()];
        let lay_out = |spans: &mut [Range<u32>], nodes: &[Node], mut start: u32| {
            for node in nodes {
                spans[node.index()] = start..start + sizes[node.index()];
                start += sizes[node.index()];
            }
        };
        lay_out(&mut spans, &outermost, 0);
        for cycle in (0..found.len()).rev() {
            let start = spans[plain + cycle].start;
            lay_out(&mut spans, &found[cycle], start);
        }

        let rename = |node: Node| if node.index() < plain { Node(spans[node.index()].start) } else { node };
        let mut order: Vec<Node> = splice.nodes().collect();
        order.sort_unstable_by_key(|&node| rename(node));
        let splice = splice.reordered(&order, rename);
        let mut cycles = Lists::default();
        (0..found.len()).for_each(|cycle| cycles.push(found[cycle].iter().copied().map(rename)));
        let outermost = outermost.into_iter().map(rename).collect();
        spans[..plain].sort_unstable_by_key(|span| span.start);
        Ok(Self { incoming: splice.incoming(), splice, outermost, cycles, spans })
    }

    /// The vertices of the splice graph and the hypervertices.
    pub fn node_count(&self) -> usize {
        self.spans.len()
    }

    /// In the order of their creation, so each comes after those inside it.
    pub fn hypervertices(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        (self.splice.stops.len()..self.node_count()).map(Node::new)
    }

    pub fn is_hypervertex(&self, node: Node) -> bool {
        node.index() >= self.splice.stops.len()
    }

    pub fn is_entry(&self, node: Node) -> bool {
        matches!(self.splice.stops.get(node.index()), Some(Stop::Entry(_)))
    }

    /// The members of a hypervertex. Each is joined to the next, and the last to the first.
    pub fn cycle(&self, hypervertex: Node) -> &[Node] {
        &self.cycles[hypervertex.index() - self.splice.stops.len()]
    }

    /// The vertices of the splice graph that the node is, or holds.
    pub fn inside(&self, node: Node) -> impl ExactSizeIterator<Item = Node> + use<> {
        self.spans[node.index()].clone().map(Node)
    }

    /// Which of a row of nodes, such as a cycle or [`Self::outermost`], holds this vertex of the splice graph.
    pub fn holder(&self, row: &[Node], vertex: Node) -> Option<usize> {
        let at = row.partition_point(|node| self.spans[node.index()].end <= vertex.0);
        row.get(at).filter(|node| self.spans[node.index()].contains(&vertex.0)).map(|_| at)
    }

    /// The length of some arc from inside one node to inside another. Adds the work done to `looks`.
    pub fn arc(&self, from: Node, to: Node, looks: &mut usize) -> Option<u32> {
        let (from, to) = (&self.spans[from.index()], &self.spans[to.index()]);
        let (near, far, lists) =
            if from.len() <= to.len() { (from, to, &self.splice.out) } else { (to, from, &self.incoming) };
        near.clone().find_map(|vertex| {
            *looks += 1;
            let arcs = &lists[vertex as usize];
            let first = arcs.get(arcs.partition_point(|splice| splice.node.0 < far.start));
            first.filter(|splice| splice.node.0 < far.end).map(|splice| splice.length)
        })
    }

    /// The arcs of the last graph, as positions in [`Self::outermost`].
    pub fn outer_arcs(&self) -> Vec<(usize, usize)> {
        let mut place = vec![0; self.splice.stops.len()];
        for (at, &node) in self.outermost.iter().enumerate() {
            self.inside(node).for_each(|vertex| place[vertex.index()] = at);
        }
        let ends = self.splice.arcs().map(|(from, to)| (place[from.index()], place[to.node.index()]));
        let mut arcs: Vec<_> = ends.filter(|(from, to)| from != to).collect();
        arcs.sort_unstable();
        arcs.dedup();
        arcs
    }
}

const AHEAD: usize = 0;
const BEHIND: usize = 1;

/// The graph while its cycles are being contracted.
struct Contraction {
    /// Leads from a node to the hypervertex that now holds it.
    parent: Vec<Node>,
    /// Each node's successors and predecessors in its strong component, perhaps under their old names.
    neighbours: Vec<[Vec<Node>; 2]>,
    /// For each side of the search in hand, the node from which it reached this one.
    via: Vec<[Option<Node>; 2]>,
    listed: Vec<bool>,
}

impl Contraction {
    fn new(splice: &SpliceGraph) -> Self {
        let count = splice.stops.len();
        let components = Components::new(count, splice.arcs().map(|(from, to)| (from.0, to.node.0)));
        let mut neighbours = vec![[Vec::new(), Vec::new()]; count];
        for (from, to) in splice.arcs().filter(|(from, to)| components.of(from.0) == components.of(to.node.0)) {
            neighbours[from.index()][AHEAD].push(to.node);
            neighbours[to.node.index()][BEHIND].push(from);
        }
        Self { parent: splice.nodes().collect(), neighbours, via: vec![[None; 2]; count], listed: vec![false; count] }
    }

    /// Returns the cycles in the order of their contraction, and the nodes that are in none.
    ///
    /// A cycle belongs to its newest node. No contraction adds to a node's cycles, so a length once
    /// measured stays a lower bound, and a queue of those bounds gives the shortest cycle of all.
    fn finish(mut self, work: &mut Work) -> Budgeted<(Lists<Node>, Vec<Node>)> {
        let mut cycles = Lists::default();
        let mut queue: BinaryHeap<_> = self.parent.iter().map(|&node| Reverse((2, node))).collect();
        while let Some(Reverse((bound, node))) = queue.pop() {
            if self.parent[node.index()] != node {
                continue;
            }
            match self.shortest_cycle(node, work)? {
                Some(cycle) if cycle.len() > bound => queue.push(Reverse((cycle.len(), node))),
                Some(cycle) => {
                    queue.push(Reverse((2, self.contract(&cycle))));
                    cycles.push(cycle);
                }
                None => {}
            }
        }
        let nodes = (0..self.parent.len()).map(Node::new);
        Ok((cycles, nodes.filter(|&node| self.parent[node.index()] == node).collect()))
    }

    /// The shortest cycle in which `root` is the newest node, by a breadth-first search in both directions.
    fn shortest_cycle(&mut self, root: Node, work: &mut Work) -> Budgeted<Option<Vec<Node>>> {
        self.via[root.index()] = [Some(root); 2];
        let mut reached = [vec![root], vec![root]];
        let (mut done, mut spent) = ([0; 2], [0; 2]);
        let meeting = 'search: loop {
            let side = usize::from(spent[BEHIND] < spent[AHEAD]);
            let level = done[side]..reached[side].len();
            if level.is_empty() {
                break None;
            }
            done[side] = level.end;
            for at in level {
                let node = reached[side][at];
                let cost = 1 + self.neighbours[node.index()][side].len();
                spent[side] += cost;
                work.spend(cost)?;
                self.update_neighbours(node, side);
                for &next in self.neighbours[node.index()][side].iter().filter(|&&next| next <= root) {
                    let via = &mut self.via[next.index()];
                    if via[1 - side].is_some() {
                        break 'search Some(if side == AHEAD { [node, next] } else { [next, node] });
                    } else if via[side].is_none() {
                        via[side] = Some(node);
                        reached[side].push(next);
                    }
                }
            }
        };
        let cycle = meeting.map(|ends| {
            let trail = |side: usize| {
                let nodes = std::iter::successors(Some(ends[side]), |node| self.via[node.index()][side]);
                nodes.take_while(|&node| node != root).collect::<Vec<_>>()
            };
            std::iter::once(root).chain(trail(AHEAD).into_iter().rev()).chain(trail(BEHIND)).collect()
        });
        reached.iter().flatten().for_each(|node| self.via[node.index()] = [None; 2]);
        Ok(cycle)
    }

    /// Lists each neighbour once, under its present name.
    fn update_neighbours(&mut self, node: Node, side: usize) {
        let Self { parent, listed, neighbours, .. } = self;
        let list = &mut neighbours[node.index()][side];
        list.retain_mut(|other| {
            while parent[other.index()] != *other {
                parent[other.index()] = parent[parent[other.index()].index()];
                *other = parent[other.index()];
            }
            *other != node && !std::mem::replace(&mut listed[other.index()], true)
        });
        list.iter().for_each(|other| listed[other.index()] = false);
    }

    /// Replaces the cycle with a new hypervertex, which takes over its members' arcs.
    fn contract(&mut self, cycle: &[Node]) -> Node {
        let hypervertex = Node::new(self.parent.len());
        let mut merged = [Vec::new(), Vec::new()];
        for member in cycle {
            self.parent[member.index()] = hypervertex;
            for (all, mut own) in merged.iter_mut().zip(std::mem::take(&mut self.neighbours[member.index()])) {
                if own.len() > all.len() {
                    std::mem::swap(all, &mut own);
                }
                all.append(&mut own);
            }
        }
        self.parent.push(hypervertex);
        self.neighbours.push(merged);
        self.via.push([None; 2]);
        self.listed.push(false);
        hypervertex
    }
}
