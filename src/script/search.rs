//! Finds a way to a requirement among more states than can be listed.
//!
//! This is best-first width search (Lipovetzky and Geffner, 2017). A state is *novel* if it shows a
//! [leaf](super::novelty) that none has shown at its vertex and its distance, and the moves of novel states come first.
//! Several queues take turns, each with its own order, so that none can trap the search.
//! A move is made only when its turn comes, and an edge that keeps leading nowhere waits longer.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::answer::Gate;
use super::keys::family;
use super::novelty::{Leaves, hash};
use super::objectives::{Objectives, Point, Walk};
use super::store::ValueId;
use super::target::Target;
use super::world::{State, World};
use crate::Result;
use crate::criteria::{Memory, RequirementId};
use crate::model::EdgeId;

/// A slot that has taken no more values than this is a mode, such as a flag or a user.
const FEW: u32 = 4;
/// The delay of a state that is novel only since a change of mode.
const IN_CONTEXT: u32 = 8;
/// The delay of an edge that is a [rival](super::keys::Kin::is_rival).
const RIVAL: u32 = 12;

pub(super) enum Sought<'s> {
    /// Any requirement whose flag is set.
    Any(&'s [bool]),
    One(&'s Target),
}

pub(super) enum Ending {
    Found(Walk),
    /// Every state within reach was seen.
    Exhausted,
    OutOfPatience,
    /// The states ran out while the search was still coming nearer.
    CutShort,
}

pub(super) struct Search<'s> {
    pub from: &'s Point,
    pub sought: Sought<'s>,
    /// How much work to do without coming to a new vertex, or nearer to the target.
    pub patience: u64,
    pub max_states: usize,
    /// Decides between moves that are as good.
    pub seed: u64,
}

/// A move not yet made. The lowest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    key: [u64; 3],
    route: u32,
    depth: u32,
    lot: u32,
    /// The position of the point that the move leaves.
    from: u32,
    edge: EdgeId,
    family: u64,
    /// The part of its delay that comes from the failures of its family.
    failures: u32,
}

struct Visit {
    /// The position of the point before it, and the edge.
    link: Option<(u32, EdgeId)>,
    memory: Memory,
    depth: u32,
    /// The bits of a number that is not negative, which sort as it does.
    distance: u64,
    is_new_place: bool,
    /// The last change of mode on the way here. Everything is novel again after one.
    context: Option<ValueId>,
}

#[derive(Default)]
struct Frontier {
    visited: IndexMap<Point, Visit, FxBuildHasher>,
    /// Breadth first, most novel first, nearest first, and then nearest first within each context.
    queues: Vec<BinaryHeap<Reverse<Candidate>>>,
    contexts: IndexSet<Option<ValueId>, FxBuildHasher>,
    turn: usize,
    places: FxHashSet<u64>,
    /// The least depth at which each leaf has been shown in each place.
    shown: FxHashMap<u64, u32>,
    failures: FxHashMap<u64, u32>,
    /// For each slot, how many values it has taken, and how many states it has made novel.
    counts: Vec<(u32, u32)>,
}

impl Search<'_> {
    pub fn run(&self, world: &mut World, objectives: &Objectives, leaves: &mut Leaves) -> Result<Ending> {
        let mut frontier = Frontier { counts: vec![(0, 0); self.from.0.values.len()], ..Frontier::default() };
        let (mut point, mut link) = (self.from.clone(), None::<(u32, EdgeId)>);
        let (mut nearest, mut weight) = (u64::MAX, 0);
        let (mut deadline, mut last_gain) = (0, 0);
        loop {
            if let Some(last) = self.finish(world, objectives, &point)? {
                let links = std::iter::successors(link, |&(before, _)| frontier.visited[before as usize].link);
                let mut way: Walk = links.map(|(_, edge)| edge).collect();
                way.reverse();
                return Ok(Ending::Found([way, last].concat()));
            }
            weight += point.0.weight();
            let (distance, is_new_place) = self.visit(world, objectives, leaves, &mut frontier, &point, link);
            if distance < nearest || (distance == nearest && is_new_place) {
                last_gain = if distance < nearest { weight } else { last_gain };
                (nearest, deadline) = (distance, world.work().saturating_add(self.patience));
            }
            if weight > self.max_states {
                return Ok(if last_gain > weight / 2 { Ending::CutShort } else { Ending::OutOfPatience });
            }
            link = loop {
                world.control.check()?;
                if world.work() > deadline {
                    return Ok(Ending::OutOfPatience);
                }
                let Some(next) = frontier.next() else {
                    return Ok(Ending::Exhausted);
                };
                world.charge(12);
                let ((state, _), visit) = frontier.visited.get_index(next.from as usize).expect("it has been visited");
                let is_open = world.take(state, next.edge, &mut point.0)? != Gate::Shut;
                let memory = objectives.advance(visit.memory, next.edge, &mut |_| ());
                point.1 = self.remembered(memory);
                if is_open && !frontier.visited.contains_key(&point) {
                    point.1 = memory;
                    break Some((next.from, next.edge));
                }
            };
        }
    }

    /// A target is tried whole from each state, so the way there need not tell two points apart.
    fn remembered(&self, memory: Memory) -> Memory {
        if let Sought::Any(_) = self.sought { memory } else { Memory::default() }
    }

    /// The edges that cover what is sought from this very point, if there are any.
    fn finish(&self, world: &mut World, objectives: &Objectives, point: &Point) -> Result<Option<Walk>> {
        let is_sought = |found: RequirementId| match self.sought {
            Sought::Any(flags) => flags[found.index()],
            Sought::One(target) => found == target.requirement,
        };
        let mut to = State::default();
        world.charge(world.exits(&point.0).len());
        for &edge in world.exits(&point.0) {
            let mut covers = false;
            objectives.advance(point.1, edge, &mut |found| covers |= is_sought(found));
            if covers && world.take(&point.0, edge, &mut to)? != Gate::Shut {
                return Ok(Some(vec![edge]));
            }
        }
        if let Sought::One(target) = self.sought { target.try_from(world, objectives, point) } else { Ok(None) }
    }

    /// Queues the point's moves. Returns its distance, and whether its vertex is new at that distance.
    fn visit(
        &self,
        world: &mut World,
        objectives: &Objectives,
        leaves: &mut Leaves,
        frontier: &mut Frontier,
        (state, memory): &Point,
        link: Option<(u32, EdgeId)>,
    ) -> (u64, bool) {
        let target = if let Sought::One(target) = self.sought { Some(target) } else { None };
        let distance = target.map_or(0.0, |target| target.distance(world, state).abs()).to_bits();
        let before = link.map(|(before, _)| &frontier.visited[before as usize]);
        let (depth, was_nearer) = before.map_or((0, false), |before| (before.depth + 1, before.distance < distance));
        let was_new_place = before.is_some_and(|before| before.is_new_place);
        let mut context = before.and_then(|before| before.context);
        let old =
            link.and_then(|(before, _)| frontier.visited.get_index(before as usize)).map(|((old, _), _)| &old.values);
        for slot in (0..state.values.len()).filter(|&slot| old.is_some_and(|old| old[slot] != state.values[slot])) {
            frontier.counts[slot].0 += u32::from(frontier.places.insert(hash(state.values[slot])));
            context = if frontier.counts[slot].0 <= FEW { Some(state.values[slot]) } else { context };
        }
        // What a shorter way shows is novel again, or the order of the search would decide which way is taken.
        let mut shows = |fact| {
            let least = frontier.shown.entry(fact).or_insert(u32::MAX);
            std::mem::replace(least, depth.min(*least)) > depth
        };
        let is_new_place =
            frontier.places.insert(hash((objectives.vertex_rank(state.vertex), distance, self.remembered(*memory))));
        let mut rank = is_new_place.then_some(0);
        let mut work = 16 + state.values.len();
        for (context, base) in [(None, 0)].into_iter().chain(context.map(|_| (context, IN_CONTEXT))) {
            let place = hash((objectives.vertex_rank(state.vertex), distance, context));
            let mut least = frontier.places.insert(place).then_some(0);
            for (slot, &value) in state.values.iter().enumerate() {
                if shows(hash((place, value))) {
                    let leaves = leaves.of(value, &world.interpreter.store);
                    work += 3 * leaves.len();
                    if leaves.iter().filter(|&&leaf| shows(hash((place, leaf)))).count() > 0 && least != Some(0) {
                        frontier.counts[slot].1 += 1;
                        let is_aside = target.is_some_and(|target| !target.is_relevant[slot]);
                        let own = 1 + frontier.counts[slot].1.ilog2() / 2 + if is_aside { 2 } else { 0 };
                        least = Some(least.map_or(own, |least| least.min(own)));
                    }
                }
            }
            rank = rank.or(least.map(|least| base + least));
            if rank.is_some() {
                break;
            }
        }
        if let Some((_, edge)) = link {
            let failures = frontier.failures.entry(hash((family(world, edge), was_new_place))).or_default();
            let has_failed = rank.is_none_or(|rank| rank >= IN_CONTEXT) || was_nearer;
            *failures = if has_failed { *failures + 1 } else { *failures / 2 };
        }
        let (from, is_stale) = (frontier.visited.len() as u32, u64::from(rank.is_none()));
        let own = 3 + frontier.contexts.insert_full(context).0;
        frontier.queues.resize_with(frontier.queues.len().max(own + 1), BinaryHeap::new);
        let queues = &[0, 1, 2, own][..if target.is_some() { 4 } else { 1 }];
        let width = is_stale + u64::from(rank.is_none_or(|rank| rank >= IN_CONTEXT));
        for &edge in world.exits(state) {
            let Some(route) = target.map_or(Some(0), |target| target.cost_from(world.graph.target(edge))) else {
                continue;
            };
            let family = family(world, edge);
            let rivalry = if target.is_some_and(|target| target.kin.is_rival(edge, family)) { RIVAL } else { 0 };
            let family = hash((family, is_new_place));
            let (failures, lot) = (frontier.failures_of(family), hash((self.seed, from, objectives.rank(edge))) as u32);
            let delay = u64::from(rank.unwrap_or(0) + rivalry + failures);
            let keys = [
                [is_stale, delay + u64::from(depth), 0],
                [is_stale, delay, distance],
                [width, distance, delay],
                [is_stale, distance, delay],
            ];
            for (queue, key) in queues.iter().zip(keys) {
                frontier.queues[*queue].push(Reverse(Candidate {
                    key,
                    route,
                    depth,
                    lot,
                    from,
                    edge,
                    family,
                    failures,
                }));
                work += 2;
            }
        }
        world.charge(work);
        frontier.visited.insert(
            (state.clone(), self.remembered(*memory)),
            Visit { link, memory: *memory, depth, distance, is_new_place, context },
        );
        (distance, is_new_place)
    }
}

impl Frontier {
    /// On a logarithmic scale, so that a move is put back only a few times.
    fn failures_of(&self, family: u64) -> u32 {
        self.failures.get(&family).map_or(0, |failures| 2 * (failures + 1).ilog2().min(6))
    }

    /// Every move is in the first queue, so none is left when that is empty.
    fn next(&mut self) -> Option<Candidate> {
        self.turn += 1;
        let context = if self.turn % 4 == 3 { self.turn / 4 % self.contexts.len() } else { 0 };
        self.pop(self.turn % 4 + context).or_else(|| self.pop(0))
    }

    fn pop(&mut self, queue: usize) -> Option<Candidate> {
        loop {
            let Reverse(mut next) = self.queues[queue].pop()?;
            let failures = self.failures_of(next.family);
            if failures <= next.failures {
                return Some(next);
            }
            next.key[if queue < 2 { 1 } else { 2 }] += u64::from(failures - next.failures);
            self.queues[queue].push(Reverse(Candidate { failures, ..next }));
        }
    }
}
