//! Shortens a suite by simulated annealing, against the real scripts.
//!
//! There are two kinds of change. One leaves the walk for a few random edges, or none, and rejoins it further on. The
//! other exchanges two stretches that have the same ends, which also moves a closed one. A change that shuts a guard
//! gets a few more changes of the first kind there, so that a deposit and its withdrawal can go together.

use fastrand::Rng;

use super::goals::{Goals, Walk};
use super::trace::{Part, Price, Trace};
use super::world::World;
use crate::Result;
use crate::model::NodeId;

const MAX_REPAIRS: usize = 3;
/// The most values that the states of a suite may hold in all.
const MAX_VALUES: usize = 20_000_000;
/// At first, one change in so many may lengthen the suite by an edge. In the end none may.
const HEAT: u64 = 12;
/// While a test is being saved, one change in so many may lose a requirement.
const SLACK: u32 = 64;

pub(super) struct Annealer<'t, 'a> {
    world: &'t mut World<'a>,
    goals: &'t Goals<'t>,
    trace: Trace,
    max_length: Option<usize>,
    random: Rng,
    parts: Vec<Part>,
}

impl<'t, 'a> Annealer<'t, 'a> {
    /// `None` if the suite is too large for so much work to change it.
    pub fn new(
        world: &'t mut World<'a>,
        goals: &'t Goals<'t>,
        walks: &[Walk],
        max_length: Option<usize>,
        work: u64,
    ) -> Result<Option<Self>> {
        let steps: usize = walks.iter().map(Vec::len).sum();
        if steps == 0 || steps * world.start.values.len() > MAX_VALUES || steps as u64 * 100 > work {
            return Ok(None);
        }
        let (trace, seed) = (Trace::new(world, goals, walks)?, world.work());
        Ok(Some(Self { world, goals, trace, max_length, random: Rng::with_seed(seed), parts: Vec::new() }))
    }

    /// The smallest suite found that covers as much. No suite is smaller than `bound`.
    pub fn run(mut self, bound: (usize, i64), work: u64) -> Result<Vec<Walk>> {
        let end = self.world.work() + work;
        let mut best = self.trace.walks();
        while best.len() > bound.0.max(1) && self.max_length.is_none() {
            self.trace.drop_test(self.world, self.goals)?;
            match self.anneal(None, (end.saturating_sub(self.world.work())) / 2)? {
                Some(fewer) => best = fewer,
                None => break,
            }
        }
        self.trace = Trace::new(self.world, self.goals, &best)?;
        Ok(self.anneal(Some(bound), end.saturating_sub(self.world.work()))?.unwrap_or(best))
    }

    /// With a bound, returns the smallest suite found. Without, the first that has regained all that was lost.
    fn anneal(&mut self, bound: Option<(usize, i64)>, work: u64) -> Result<Option<Vec<Walk>>> {
        let end = self.world.work() + work;
        let unit = (self.trace.size.1 / self.trace.len() as i64).max(1);
        let mut best = (self.trace.size, None);
        while let Some(left) = end.checked_sub(self.world.work()).filter(|&left| left > 0) {
            self.world.control.check()?;
            if bound.map_or(self.trace.lost == 0, |bound| self.trace.size <= bound) {
                return Ok(Some(self.trace.walks()));
            }
            // Integers, so that every machine agrees.
            let mut allowed =
                Price { lost: i64::from(bound.is_none() && self.random.u32(..SLACK) == 0), tests: 0, weight: 0 };
            if self.random.u64(..work * HEAT) < left {
                allowed.weight = unit * i64::from(1 + self.random.u32(..).trailing_zeros());
            }
            if self.try_change(allowed)? && bound.is_some() && self.trace.size < best.0 {
                self.world.charge(self.trace.len() / 8);
                best = (self.trace.size, Some(self.trace.walks()));
            }
        }
        Ok(best.1)
    }

    fn try_change(&mut self, allowed: Price) -> Result<bool> {
        self.world.charge(6);
        self.parts.clear();
        self.parts.push(Part::Old(1, self.trace.len()));
        let at = 1 + self.below(self.trace.len());
        let mut is_proposed = if self.random.bool() { self.reroute(0, at, at) } else { self.exchange(at) };
        for _ in 0..=MAX_REPAIRS {
            if !is_proposed || !self.trace.is_affordable(self.world, self.goals, &self.parts, allowed) {
                break;
            }
            let Some((part, shut)) = self.trace.first_shut(self.world, &self.parts)? else {
                let fits = self.max_length.is_none_or(|limit| self.trace.fits(self.world, &self.parts, limit));
                if fits {
                    self.trace.apply(self.world, self.goals, &self.parts)?;
                }
                return Ok(fits);
            };
            let Part::Old(first, _) = self.parts[part] else { break };
            let back = self.below(3);
            is_proposed = self.reroute(part, shut.saturating_sub(back).max(first), shut + 1);
        }
        Ok(false)
    }

    /// Leaves an old part before its step `at`, and rejoins it no earlier than at the step `past`.
    fn reroute(&mut self, part: usize, at: usize, past: usize) -> bool {
        let (Part::Old(first, end), graph) = (self.parts[part], self.world.graph) else { return false };
        let (mut node, mut place) = (self.trace.node(at - 1), part + 1);
        for _ in 0..[0, 0, 1, 1, 1, 2, 2, 3, 3, 4][self.below(10)] {
            let exits = graph.out(node);
            let Some(&edge) = exits.get(self.below(exits.len().max(1))) else { break };
            self.parts.insert(place, Part::New(edge));
            (node, place) = (graph.target(edge), place + 1);
        }
        let skipped =
            if self.random.u32(..4) == 0 { self.stride() } else { usize::from(place == part + 1 && at == past) };
        let Some(rejoin) = self.find(node, past + skipped, end) else { return false };
        self.parts[part] = Part::Old(first, at);
        self.parts.insert(place, Part::Old(rejoin, end));
        true
    }

    /// Exchanges the steps `a..b` with the later steps `c..d`. Either may be none.
    fn exchange(&mut self, a: usize) -> bool {
        let (end, gap) = (self.trace.len(), 1 + self.stride());
        let Some(c) = self.find(self.trace.node(a - 1), a + gap, end) else { return false };
        let (short, long) = (self.stride().min(c - a), if self.random.bool() { 0 } else { self.stride() });
        let (b, d) = match self.below(3) {
            0 => (Some(a), self.find(self.trace.node(c - 1), c + 1 + short, end)),
            1 => (self.find(self.trace.node(a - 1), a + 1 + short, c), Some(c)),
            _ => (Some(a + short), self.find(self.trace.node(a + short - 1), c + long, end)),
        };
        let Some((b, d)) = b.zip(d) else { return false };
        self.parts.clear();
        self.parts.extend([(1, a), (c, d), (b, c), (a, b), (d, end)].map(|(first, end)| Part::Old(first, end)));
        true
    }

    /// The first step from `first` to `last` that can follow a visit to the node.
    fn find(&mut self, node: NodeId, first: usize, last: usize) -> Option<usize> {
        let found = (first..=last).find(|&step| self.trace.can_follow(node, step));
        self.world.charge(found.unwrap_or(last).saturating_sub(first) / 16);
        found
    }

    /// A number of steps: as often 1 or 2 as 100 to 200.
    fn stride(&mut self) -> usize {
        let bits = self.below(self.trace.len().ilog2() as usize + 2);
        self.below(1 << bits)
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.u32(..limit as u32) as usize
    }
}
