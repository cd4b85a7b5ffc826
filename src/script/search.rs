//! Finds a way to a requirement among more states than can be listed.
//!
//! This is best-first width search (Lipovetzky and Geffner, 2017). A state is *novel* if it shows a
//! [leaf](super::novelty) that none has shown at its vertex and its distance, and the moves of novel states come first.
//! Several queues take turns, each with its own order, so that none can trap the search.
//! A move is made only when its turn comes, and an edge that keeps leading nowhere waits longer.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::answer::Gate;
use super::keys::family;
use super::novelty::{IN_CONTEXT, Leaves, Novelty, Sighting, hash};
use super::objectives::{Objectives, Point, Walk};
use super::store::ValueId;
use super::target::Target;
use super::world::{State, World};
use crate::Result;
use crate::criteria::{Memory, RequirementId};
use crate::model::EdgeId;

/// The delay of an edge that is a [rival](super::keys::Kin::is_rival).
const RIVAL: u32 = 12;
/// The most times that one search begins anew.
const MAX_FRESH_STARTS: usize = 16;

/// The position of the point before another, and the edge between them.
type Link = Option<(u32, EdgeId)>;

#[derive(Clone, Copy)]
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
    link: Link,
    memory: Memory,
    depth: u32,
    /// The bits of a number that is not negative, which sort as it does.
    distance: u64,
    is_new_place: bool,
    context: Option<ValueId>,
}

#[derive(Default)]
struct Frontier {
    visited: IndexMap<Point, Visit, FxBuildHasher>,
    /// Breadth first, most novel first, nearest first, and then nearest first within each context.
    queues: Vec<BinaryHeap<Reverse<Candidate>>>,
    contexts: IndexSet<Option<ValueId>, FxBuildHasher>,
    turn: usize,
    novelty: Novelty,
    failures: FxHashMap<u64, u32>,
}

impl Search<'_> {
    /// A search that comes nearer and then sticks begins anew from its nearest point, where everything is novel again.
    pub fn run(&self, world: &mut World, objectives: &Objectives, leaves: &mut Leaves) -> Result<Ending> {
        let mut frontier = Frontier::new(self.from);
        let ending = self.explore(world, objectives, leaves, &mut frontier)?;
        if !matches!(ending, Ending::OutOfPatience) {
            return Ok(ending);
        }
        let mut way = Walk::new();
        for _ in 0..MAX_FRESH_STARTS {
            let Some((lead, from)) = frontier.nearest() else { break };
            way.extend(lead);
            frontier = Frontier::new(&from);
            let search = Search { from: &from, patience: self.patience / 2, ..*self };
            match search.explore(world, objectives, leaves, &mut frontier)? {
                Ending::Found(rest) => return Ok(Ending::Found([way, rest].concat())),
                Ending::OutOfPatience => {}
                Ending::Exhausted | Ending::CutShort => break,
            }
        }
        Ok(ending)
    }

    fn explore(
        &self,
        world: &mut World,
        objectives: &Objectives,
        leaves: &mut Leaves,
        frontier: &mut Frontier,
    ) -> Result<Ending> {
        let (mut point, mut link) = (self.from.clone(), None);
        let (mut nearest, mut weight) = (u64::MAX, 0);
        let (mut deadline, mut last_gain) = (0, 0);
        loop {
            if let Some(last) = self.finish(world, objectives, &point)? {
                return Ok(Ending::Found([frontier.way(link), last].concat()));
            }
            weight += point.0.weight();
            let (distance, is_new_place) = self.visit(world, objectives, leaves, frontier, &point, link);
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
        self.target().map_or(Ok(None), |target| target.try_from(world, objectives, point))
    }

    fn target(&self) -> Option<&Target> {
        if let Sought::One(target) = self.sought { Some(target) } else { None }
    }

    /// Queues the point's moves. Returns its distance, and whether its vertex is new at that distance.
    fn visit(
        &self,
        world: &mut World,
        objectives: &Objectives,
        leaves: &mut Leaves,
        frontier: &mut Frontier,
        (state, memory): &Point,
        link: Link,
    ) -> (u64, bool) {
        let distance = self.target().map_or(0.0, |target| target.distance(world, state).abs()).to_bits();
        let before = link.and_then(|(before, _)| frontier.visited.get_index(before as usize));
        let depth = before.map_or(0, |(_, before)| before.depth + 1);
        let context = before.and_then(|((old, _), before)| frontier.novelty.new_mode(old, state).or(before.context));
        let place = (objectives.vertex_rank(state.vertex), distance);
        let is_new_place = frontier.novelty.is_new((place.0, place.1, self.remembered(*memory)));
        let sighting =
            Sighting { state, place, depth, context, relevant: self.target().map(|target| &target.is_relevant[..]) };
        let rank = frontier.novelty.rank(world, leaves, &sighting, is_new_place);
        if let Some(((_, before), (_, edge))) = before.zip(link) {
            let failures = frontier.failures.entry(hash((family(world, edge), before.is_new_place))).or_default();
            let has_failed = rank.is_none_or(|rank| rank >= IN_CONTEXT) || before.distance < distance;
            *failures = if has_failed { *failures + 1 } else { *failures / 2 };
        }
        let visit = Visit { link, memory: *memory, depth, distance, is_new_place, context };
        self.queue_moves(world, objectives, frontier, state, &visit, rank);
        frontier.visited.insert((state.clone(), self.remembered(*memory)), visit);
        (distance, is_new_place)
    }

    fn queue_moves(
        &self,
        world: &mut World,
        objectives: &Objectives,
        frontier: &mut Frontier,
        state: &State,
        &Visit { depth, distance, is_new_place, context, .. }: &Visit,
        rank: Option<u32>,
    ) {
        let (target, from, is_stale) = (self.target(), frontier.visited.len() as u32, u64::from(rank.is_none()));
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
                let candidate = Candidate { key, route, depth, lot, from, edge, family, failures };
                frontier.queues[*queue].push(Reverse(candidate));
            }
            world.charge(2 * queues.len());
        }
    }
}

impl Frontier {
    fn new(from: &Point) -> Self {
        Self { novelty: Novelty::new(&from.0), ..Self::default() }
    }

    /// The edges from the first point, of which the link's is the last.
    fn way(&self, link: Link) -> Walk {
        let links = std::iter::successors(link, |&(before, _)| self.visited[before as usize].link);
        let mut way: Walk = links.map(|(_, edge)| edge).collect();
        way.reverse();
        way
    }

    /// The point nearest to the target and the way there, unless that is the first point.
    fn nearest(&self) -> Option<(Walk, Point)> {
        let ((state, _), visit) = self.visited.iter().min_by_key(|(_, visit)| (visit.distance, visit.depth))?;
        visit.link.map(|_| (self.way(visit.link), (state.clone(), visit.memory)))
    }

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
