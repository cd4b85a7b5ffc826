//! A suite as one row of steps with the state after each, which tells quickly what a change to it would do.
//!
//! A changed suite is a list of [`Part`]s. Its price is worked out at the joints alone. Its guards are checked by
//! carrying along the few values that differ from the old ones, past every step that does not touch them.

use super::answer::Gate;
use super::objectives::{Objectives, Walk};
use super::program::Owner;
use super::store::ValueId;
use super::world::{State, World};
use crate::Result;
use crate::criteria::{Memory, RequirementId};
use crate::model::{EdgeId, NodeId, Step, VertexId};

#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    /// The steps from the first number up to the second, which may be none.
    Old(usize, usize),
    New(EdgeId),
}

/// What a change costs.
#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    pub lost: i64,
    pub tests: i64,
    pub weight: i64,
}

#[derive(Clone, Default)]
struct Stop {
    /// The step that leads here. `None` begins a test.
    edge: Option<EdgeId>,
    memory: Memory,
    state: State,
}

pub(super) struct Trace {
    stops: Vec<Stop>,
    /// For each stop, its node, and a bit for each slot that its step may read or change. Slots share the bits.
    marks: Vec<(NodeId, u128)>,
    /// Those bits for each edge.
    touched: Vec<u128>,
    /// For each requirement, how often it is covered; if it is not to be kept, many times more.
    counts: Vec<i32>,
    /// The changes to the counts that are still to be taken back.
    pending: Vec<(RequirementId, i32)>,
    /// How many requirements are to be kept but are not covered.
    pub lost: i64,
    /// The tests and their weight.
    pub size: (usize, i64),
    scratch: State,
}

fn bit(slot: usize) -> u128 {
    1 << (slot % 128)
}

impl Trace {
    /// What the walks cover is to be kept.
    pub fn new(world: &mut World, objectives: &Objectives, walks: &[Walk]) -> Result<Self> {
        world.charge(objectives.edge_count() * 4 + objectives.wanted.len() / 8);
        let touched = world.graph.machine().edge_ids().map(|edge| touched(world, edge)).collect();
        let (state, memory) = objectives.first.clone();
        let marks = vec![(world.graph.node(state.vertex), u128::MAX)];
        let (stops, counts) = (vec![Stop { edge: None, memory, state }], vec![0; objectives.wanted.len()]);
        let size = (walks.len(), objectives.weight(walks));
        let mut trace =
            Self { stops, marks, touched, counts, pending: Vec::new(), lost: 0, size, scratch: State::default() };
        for edge in walks.iter().flat_map(|walk| [None].into_iter().chain(walk.iter().copied().map(Some))).skip(1) {
            trace.stops.push(Stop { edge, ..Stop::default() });
            trace.marks.push(trace.mark(world, edge));
            trace.refresh(world, objectives, trace.len() - 1)?;
            let memory = trace.stops[trace.len() - 2].memory;
            edge.map(|edge| objectives.advance(memory, edge, &mut |found| trace.counts[found.index()] += 1));
        }
        let counts = trace.counts.iter_mut().zip(&objectives.wanted);
        counts.filter(|(count, wanted)| **count == 0 || !**wanted).for_each(|(count, _)| *count += i32::MAX / 2);
        Ok(trace)
    }

    /// The number of stops. The steps are numbered from 1, as the stops that they lead to.
    pub fn len(&self) -> usize {
        self.stops.len()
    }

    pub fn node(&self, stop: usize) -> NodeId {
        self.marks[stop].0
    }

    /// Whether the step can come after a visit to the node. The end of a test can come after any.
    pub fn can_follow(&self, node: NodeId, step: usize) -> bool {
        self.node(step - 1) == node || self.stops.get(step).is_none_or(|stop| stop.edge.is_none())
    }

    /// Whether the step covers something that no other does.
    pub fn is_needed(&self, objectives: &Objectives, step: usize) -> bool {
        let mut is_needed = false;
        if let Some(edge) = self.stops.get(step).and_then(|stop| stop.edge) {
            let memory = self.stops[step - 1].memory;
            objectives.advance(memory, edge, &mut |found| is_needed |= self.counts[found.index()] == 1);
        }
        is_needed
    }

    /// A requirement that is to be kept but is not covered.
    pub fn first_lost(&self) -> Option<RequirementId> {
        self.counts.iter().position(|&count| count == 0).map(RequirementId::new)
    }

    pub fn walks(&self) -> Vec<Walk> {
        self.stops[1..]
            .split(|stop| stop.edge.is_none())
            .map(|test| test.iter().filter_map(|stop| stop.edge).collect())
            .collect()
    }

    /// Removes the test that loses least, but never the first.
    pub fn drop_test(&mut self, world: &mut World, objectives: &Objectives) -> Result<()> {
        let mut starts = Vec::from_iter((1..self.len()).filter(|&stop| self.stops[stop].edge.is_none()));
        starts.push(self.len());
        let without =
            starts.windows(2).map(|test| [Part::Old(1, test[0]), Part::Old(test[1], starts[starts.len() - 1])]);
        let best = without.min_by_key(|parts| self.quote(world, objectives, parts, i64::MAX).map(|price| price.lost));
        best.map_or(Ok(()), |parts| self.apply(world, objectives, &parts))
    }

    /// `None` if the parts do not join up, or lose more requirements than `most_lost`.
    pub fn quote(
        &mut self,
        world: &mut World,
        objectives: &Objectives,
        parts: &[Part],
        most_lost: i64,
    ) -> Option<Price> {
        let price = self.price(world, objectives, parts, most_lost);
        self.take_back();
        price
    }

    /// Changes the counts. `None` if the parts do not join up, or lose too much.
    fn price(&mut self, world: &mut World, objectives: &Objectives, parts: &[Part], most_lost: i64) -> Option<Price> {
        let mut price = Price::default();
        // The steps that have the same past as before, as far as the price can tell.
        let mut kept = Vec::with_capacity(parts.len());
        let mut last = (self.stops[0].state.vertex, self.stops[0].memory);
        for &part in parts {
            match part {
                Part::New(edge) => last = self.count(world, objectives, last, Some(edge), 1, &mut price)?,
                Part::Old(mut first, end) => {
                    while first < end && last != self.past(world, first) {
                        last = self.count(world, objectives, last, self.stops[first].edge, 1, &mut price)?;
                        first += 1;
                    }
                    if first < end {
                        kept.push((first, end));
                        last = self.past(world, end);
                    }
                }
            }
        }
        kept.sort_unstable();
        let mut next = 1;
        for (first, end) in kept.into_iter().chain([(self.len(), self.len())]) {
            for step in std::mem::replace(&mut next, end)..first {
                self.count(world, objectives, self.past(world, step), self.stops[step].edge, -1, &mut price);
                if price.lost > most_lost {
                    return None;
                }
            }
        }
        (price.lost <= most_lost).then_some(price)
    }

    /// The vertex that the walk stands on before the step, and what the requirements remember there.
    fn past(&self, world: &World, step: usize) -> (VertexId, Memory) {
        let Stop { edge, memory, state } = &self.stops[step - 1];
        (edge.map_or(state.vertex, |edge| world.graph.machine()[edge].target), *memory)
    }

    /// Adds or removes a step. Returns the past of the next, or `None` if the step cannot be taken here.
    fn count(
        &mut self,
        world: &mut World,
        objectives: &Objectives,
        (vertex, memory): (VertexId, Memory),
        edge: Option<EdgeId>,
        sign: i32,
        price: &mut Price,
    ) -> Option<(VertexId, Memory)> {
        world.charge(2);
        let Some(edge) = edge else {
            price.tests += i64::from(sign);
            return Some((objectives.start.0.vertex, objectives.start.1));
        };
        let graph = world.graph;
        graph.source(edge).filter(|&source| source == graph.node(vertex))?;
        price.weight += i64::from(sign) * graph.weight(Some(vertex), Step::Edge(edge));
        let memory = objectives.advance(memory, edge, &mut |found| {
            let count = &mut self.counts[found.index()];
            price.lost += i64::from(*count + sign == 0) - i64::from(*count == 0);
            *count += sign;
            self.pending.push((found, sign));
        });
        Some((graph.machine()[edge].target, memory))
    }

    fn take_back(&mut self) {
        self.pending.drain(..).for_each(|(requirement, sign)| self.counts[requirement.index()] -= sign);
    }

    /// The part, and in an old part the step, whose guard would be the first to be shut.
    pub fn first_shut(&self, world: &mut World, parts: &[Part]) -> Result<Option<(usize, usize)>> {
        let (mut state, mut to) = (self.stops[0].state.clone(), State::default());
        let mut differing = Vec::new();
        for (number, &part) in parts.iter().enumerate() {
            let (mut step, end) = match part {
                Part::New(edge) if world.take(&state, edge, &mut to)? == Gate::Shut => return Ok(Some((number, 0))),
                Part::New(_) => {
                    std::mem::swap(&mut state, &mut to);
                    continue;
                }
                Part::Old(first, end) => (first, end),
            };
            while step < end {
                if !take(world, &state, self.stops[step].edge, &mut to)? {
                    return Ok(Some((number, step)));
                }
                differences(&to, &self.stops[step].state, &mut differing);
                step = self.next_touching(world, &differing, step + 1, end);
                state.clone_from(&self.stops[step - 1].state);
                differing.iter().for_each(|&(slot, value)| state.values[slot] = value);
            }
        }
        Ok(None)
    }

    /// The first step before `end` that touches one of the slots, or else `end`.
    fn next_touching(&self, world: &mut World, differing: &[(usize, ValueId)], first: usize, end: usize) -> usize {
        let bits = differing.iter().fold(0, |bits, &(slot, _)| bits | bit(slot));
        if bits == 0 {
            return end;
        }
        let next = (first..end).find(|&step| self.marks[step].1 & bits != 0).unwrap_or(end);
        world.charge(2 + (self.scratch.values.len() + next - first) / 16);
        next
    }

    /// Whether no test would have more edges than the limit, or than the longest has now.
    pub fn fits(&self, world: &mut World, parts: &[Part], limit: usize) -> bool {
        world.charge(self.len() / 2);
        let longest = |parts: &[Part]| {
            let edges = Vec::from_iter(self.edges(parts));
            edges.split(Option::is_none).enumerate().map(|(number, test)| world.edges_before(number) + test.len()).max()
        };
        longest(parts) <= longest(&[Part::Old(1, self.len())]).max(Some(limit))
    }

    fn edges(&self, parts: &[Part]) -> impl Iterator<Item = Option<EdgeId>> {
        parts.iter().flat_map(|&part| {
            let (old, new) = match part {
                Part::Old(first, end) => (&self.stops[first..end], None),
                Part::New(edge) => (&[][..], Some(Some(edge))),
            };
            old.iter().map(|stop| stop.edge).chain(new)
        })
    }

    /// Makes a change whose guards are open. Its first and last parts must be the suite's own ends.
    pub fn apply(&mut self, world: &mut World, objectives: &Objectives, parts: &[Part]) -> Result<()> {
        let price = self.price(world, objectives, parts, i64::MAX).expect("the parts join up");
        self.pending.clear();
        self.lost += price.lost;
        self.size = (self.size.0.saturating_add_signed(price.tests as isize), self.size.1 + price.weight);
        let &[Part::Old(_, first), ref middle @ .., Part::Old(end, _)] = parts else { unreachable!("it has two ends") };
        let edges = Vec::from_iter(self.edges(middle));
        let marks = Vec::from_iter(edges.iter().map(|&edge| self.mark(world, edge)));
        self.marks.splice(first..end, marks);
        // The old stops lend their memory to the new ones.
        let common = edges.len().min(end - first);
        self.stops.splice(first + common..end, vec![Stop::default(); edges.len() - common]);
        self.stops[first..].iter_mut().zip(&edges).for_each(|(stop, &edge)| stop.edge = edge);
        world.charge(8 + if edges.len() == end - first { 0 } else { (self.len() - first) / 16 });
        let (mut stop, mut differing) = (first, Vec::new());
        while stop < self.len() {
            let has_old_memory = self.refresh(world, objectives, stop)?;
            stop += 1;
            if has_old_memory && stop > first + edges.len() {
                differences(&self.stops[stop - 1].state, &self.scratch, &mut differing);
                let next = self.next_touching(world, &differing, stop, self.len());
                for &(slot, value) in &differing {
                    self.stops[stop..next].iter_mut().for_each(|passed| passed.state.values[slot] = value);
                    world.charge((next - stop) / 8);
                }
                stop = next;
            }
        }
        Ok(())
    }

    /// Works the stop out from the one before. Leaves its old state in `scratch`, and says whether its memory is as it was.
    fn refresh(&mut self, world: &mut World, objectives: &Objectives, stop: usize) -> Result<bool> {
        let [before, stop] = self.stops.get_disjoint_mut([stop - 1, stop]).expect("they are two stops");
        let memory = stop.edge.map_or(objectives.start.1, |edge| objectives.advance(before.memory, edge, &mut |_| ()));
        take(world, &before.state, stop.edge, &mut self.scratch)?;
        world.charge(2);
        std::mem::swap(&mut stop.state, &mut self.scratch);
        Ok(std::mem::replace(&mut stop.memory, memory) == memory)
    }

    fn mark(&self, world: &World, edge: Option<EdgeId>) -> (NodeId, u128) {
        let start = (world.graph.node(world.start.vertex), u128::MAX);
        edge.map_or(start, |edge| (world.graph.target(edge), self.touched[edge.index()]))
    }
}

/// Lists the slots in which the states differ, with their new values.
fn differences(new: &State, old: &State, list: &mut Vec<(usize, ValueId)>) {
    list.clear();
    list.extend(new.values.iter().copied().enumerate().filter(|&(slot, value)| value != old.values[slot]));
}

/// Takes an edge or begins a test. Says whether that is open.
fn take(world: &mut World, from: &State, edge: Option<EdgeId>, to: &mut State) -> Result<bool> {
    let Some(edge) = edge else {
        to.clone_from(&world.start);
        return Ok(true);
    };
    Ok(world.take(from, edge, to)? != Gate::Shut)
}

fn touched(world: &World, edge: EdgeId) -> u128 {
    let (ends, interpreter) = (&world.graph.machine()[edge], &world.interpreter);
    let jump = ends.source.filter(|&source| world.graph.copies(world.graph.node(source)).len() > 1);
    let steps = jump.map(Step::Vertex).into_iter().chain([Step::Edge(edge), Step::Vertex(ends.target)]);
    let actions = steps.flat_map(|step| interpreter.actions(Owner::Element(step)));
    let slots = actions.flat_map(|&piece| interpreter.slice.slots_of(piece)).copied();
    slots.chain(interpreter.slots_of_guard(edge)).fold(0, |bits, slot| bits | bit(slot))
}
