//! Unrolling, the last stage of DJPlus: each hypervertex becomes its cycle twice over, which is acyclic,
//! and the flow is minimised again.
//!
//! The sequences are the paper's requirement flow graph without its empty arcs. Replacing a hypervertex
//! leaves the rest of that graph as it was, so only the units of flow through the hypervertex are routed
//! anew, each by a shortest path in the doubled cycle. Together they must visit every member; no one of
//! them has to. That is the piecemeal traversal which DJ lacks.

use super::hypergraph::Hypergraph;
use super::sequences::Sequences;
use super::splice::Node;
use super::work::{Budgeted, Work};

/// The cost of an arc that is not there. Sums of a few do not overflow.
const NO_ARC: i64 = i64::MAX / 8;
/// The work of routing one unit past one member, apart from looking for arcs.
const MEMBER_WORK: usize = 4;

/// Leaves paths of the splice graph that visit every requirement. A requirement's later occurrences are
/// the paper's decorated vertices. Takes the sum, over the hypervertices, of their members times their flow.
pub(super) fn unroll(hypergraph: &Hypergraph, sequences: &mut Sequences, work: &mut Work) -> Budgeted<()> {
    work.control.enter("unrolling")?;
    for hypervertex in hypergraph.hypervertices().rev() {
        let places = sequences.take(hypervertex);
        let units: Vec<_> = places.iter().map(|&place| sequences.neighbours(place)).collect();
        let cycle = hypergraph.cycle(hypervertex);
        let passes = DoubledCycle::new(hypergraph, cycle).minimise_flow(&units, work)?;
        for (place, pass) in places.into_iter().zip(passes) {
            sequences.replace(place, pass.members(cycle.len()).map(|member| cycle[member]));
            work.hold(sequences.len(), "visits to requirements")?;
        }
    }
    Ok(())
}

/// A unit of flow through a hypervertex: the vertex that it comes from, and the one it goes to unless that is the sink.
type Unit = (Node, Option<Node>);

/// A unit's way along the doubled cycle, on which position `n` is member `n` modulo the cycle's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pass {
    cost: i64,
    first: usize,
    last: usize,
}

impl Pass {
    fn members(self, count: usize) -> impl Iterator<Item = usize> {
        (self.first..=self.last).map(move |position| position % count)
    }
}

struct DoubledCycle<'a> {
    hypergraph: &'a Hypergraph,
    cycle: &'a [Node],
    /// The cost from the first position to each position, over two turns.
    along: Vec<i64>,
    /// For the unit in hand, the cost of its arc into each member.
    way_in: Vec<i64>,
    /// For the unit in hand, the least cost of leaving from each member, and how many members further on that is.
    way_out: Vec<(i64, usize)>,
    looks: usize,
}

impl<'a> DoubledCycle<'a> {
    fn new(hypergraph: &'a Hypergraph, cycle: &'a [Node]) -> Self {
        let count = cycle.len();
        let (way_in, way_out) = (vec![0; count], vec![(0, 0); count]);
        let mut doubled = Self { hypergraph, cycle, along: vec![0], way_in, way_out, looks: 0 };
        for position in 0..2 * count {
            let hop = doubled.cost(cycle[position % count], cycle[(position + 1) % count]);
            doubled.along.push(doubled.along[position] + hop);
        }
        doubled
    }

    /// Every unit takes its cheapest pass. If that leaves members out, the unit for which it costs least visits them.
    fn minimise_flow(&mut self, units: &[Unit], work: &mut Work) -> Budgeted<Vec<Pass>> {
        let count = self.cycle.len();
        let mut visits = vec![0u32; count];
        let mut passes = Vec::with_capacity(units.len());
        for &unit in units {
            let pass = self.cheapest_pass(unit, |_| false, work)?;
            pass.members(count).for_each(|member| visits[member] += 1);
            passes.push(pass);
        }
        if !visits.contains(&0) {
            return Ok(passes);
        }
        let mut detours = Vec::with_capacity(units.len());
        for (number, (&unit, pass)) in units.iter().zip(&passes).enumerate() {
            pass.members(count).for_each(|member| visits[member] -= 1);
            let detour = self.cheapest_pass(unit, |member| visits[member] == 0, work)?;
            pass.members(count).for_each(|member| visits[member] += 1);
            detours.push((detour.cost - pass.cost, number, detour));
        }
        let (_, number, detour) = detours.into_iter().min().expect("the flow visits every hypervertex");
        passes[number] = detour;
        Ok(passes)
    }

    /// The cheapest pass that visits the members that are `needed`. Linear in the cycle's length.
    fn cheapest_pass(&mut self, unit: Unit, needed: impl Fn(usize) -> bool, work: &mut Work) -> Budgeted<Pass> {
        self.reconstruct_arcs(unit);
        let count = self.cycle.len();
        work.spend(MEMBER_WORK * count + std::mem::take(&mut self.looks))?;
        // The last position that a pass must reach is the needed member just before its first, one turn on.
        let mut farthest = (0..count).rfind(|&member| needed(member));
        let passes = (0..count).map(|first| {
            let reach = farthest.unwrap_or(first);
            if needed(first) {
                farthest = Some(first + count);
            }
            let (leaving, further) = self.way_out[reach % count];
            let cost = self.way_in[first] + self.along[reach] - self.along[first] + leaving;
            Pass { cost, first, last: reach + further }
        });
        Ok(passes.min().expect("a cycle has members"))
    }

    /// Finds the arcs between the unit's neighbours and the members.
    fn reconstruct_arcs(&mut self, (before, after): Unit) {
        let count = self.cycle.len();
        for (at, &member) in self.cycle.iter().enumerate() {
            self.way_in[at] = self.cost(before, member);
            self.way_out[at] = (after.map_or(0, |after| self.cost(member, after)), 0);
        }
        for at in (0..count).rev().chain((0..count).rev()) {
            let (cost, further) = self.way_out[if at + 1 == count { 0 } else { at + 1 }];
            self.way_out[at] = self.way_out[at].min((self.along[at + 1] - self.along[at] + cost, further + 1));
        }
    }

    fn cost(&mut self, from: Node, to: Node) -> i64 {
        self.hypergraph.arc(from, to, &mut self.looks).map_or(NO_ARC, i64::from)
    }
}
