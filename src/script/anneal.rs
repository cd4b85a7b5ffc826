//! Shortens a suite by simulated annealing, against the real scripts.
//!
//! There are two kinds of change. One leaves the walk for a few random edges, or none, and rejoins it further on. The
//! other exchanges two stretches that have the same ends, which also moves a closed one. A change that shuts a guard
//! gets a few more changes of the first kind there, so that a deposit and its withdrawal can go together.
//!
//! As a rule a change must keep all the coverage. The exceptions give some up and then win it back: to save a test,
//! or to cover a requirement where it costs less.

use fastrand::Rng;

use super::objectives::{Objectives, Walk};
use super::trace::{Part, Price, Trace};
use super::world::World;
use crate::Result;
use crate::model::{EdgeId, NodeId};

/// One part in so many of the work goes into covering requirements elsewhere, each with so many tries.
const RELOCATING: u64 = 3;
const TRIES: usize = 150;
const MAX_REPAIRS: usize = 3;
/// A change begins at a step that the coverage needs only if so many further draws find no other.
const REDRAWS: usize = 4;
/// The most values that the states of a suite may hold in all.
const MAX_VALUES: usize = 20_000_000;
/// At first, one change in so many may lengthen the suite by an edge. In the end none may.
const HEAT: u64 = 16;
/// While a test is being saved, one change in so many may lose a requirement.
const SLACK: u32 = 64;

pub(super) struct Annealer<'t, 'a> {
    world: &'t mut World<'a>,
    objectives: &'t Objectives<'t>,
    trace: Trace,
    max_length: Option<usize>,
    random: Rng,
    parts: Vec<Part>,
}

impl<'t, 'a> Annealer<'t, 'a> {
    /// `None` if the suite is too large for so much work to change it.
    pub fn new(
        world: &'t mut World<'a>,
        objectives: &'t Objectives<'t>,
        walks: &[Walk],
        max_length: Option<usize>,
        work: u64,
    ) -> Result<Option<Self>> {
        let steps: usize = walks.iter().map(Vec::len).sum();
        if steps == 0 || steps * world.start.values.len() > MAX_VALUES || steps as u64 * 100 > work {
            return Ok(None);
        }
        let (trace, seed) = (Trace::new(world, objectives, walks)?, world.work());
        Ok(Some(Self { world, objectives, trace, max_length, random: Rng::with_seed(seed), parts: Vec::new() }))
    }

    /// The smallest suite found that covers as much. No suite is smaller than `bound`.
    pub fn run(mut self, bound: (usize, i64), work: u64) -> Result<Vec<Walk>> {
        let end = self.world.work() + work;
        let mut best = self.trace.walks();
        while best.len() > bound.0.max(1) && self.max_length.is_none() {
            self.trace.drop_test(self.world, self.objectives)?;
            match self.anneal(None, (end.saturating_sub(self.world.work())) / 2)? {
                Some(fewer) => best = fewer,
                None => break,
            }
        }
        self.trace = Trace::new(self.world, self.objectives, &best)?;
        Ok(self.anneal(Some(bound), end.saturating_sub(self.world.work()))?.unwrap_or(best))
    }

    /// With a bound, returns the smallest suite found. Without, the first that has regained all that was lost.
    fn anneal(&mut self, bound: Option<(usize, i64)>, work: u64) -> Result<Option<Vec<Walk>>> {
        let end = self.world.work() + work;
        let unit = self.unit();
        let (mut best, mut moving) = ((self.trace.size, None), 0);
        while let Some(left) = end.checked_sub(self.world.work()).filter(|&left| left > 0) {
            self.world.control.check()?;
            if bound.map_or(self.trace.lost == 0, |bound| self.trace.size <= bound) {
                return Ok(Some(self.trace.walks()));
            }
            let before = self.world.work();
            let is_moved = bound.is_some() && moving * RELOCATING < work - left && self.relocate(unit)?;
            moving += self.world.work() - before;
            // Integers, so that every machine agrees.
            let most_lost = i64::from(bound.is_none() && self.random.u32(..SLACK) == 0);
            let is_hot = self.random.u64(..work * HEAT) < left;
            let most_weight = if is_hot { unit * i64::from(1 + self.random.u32(..).trailing_zeros()) } else { 0 };
            let accepts = |price: Price, _| price.lost < 0 || price.tests < 0 || price.weight <= most_weight;
            if (self.try_change(&[], most_lost, accepts)? | is_moved) && bound.is_some() && self.trace.size < best.0 {
                self.world.charge(self.trace.len() / 8);
                best = (self.trace.size, Some(self.trace.walks()));
            }
        }
        Ok(best.1)
    }

    /// Tries to cut out a stretch that is there for a requirement or two, and to cover those for less elsewhere.
    fn relocate(&mut self, unit: i64) -> Result<bool> {
        let (least_gain, weight) = (unit << (1 + self.below(3)), self.trace.size.1);
        let walks = self.trace.walks();
        self.world.charge(self.trace.len() / 8);
        let mut is_cut = false;
        for _ in 0..TRIES {
            is_cut = is_cut || self.try_change(&[], 2, |price, _| price.weight <= -least_gain && price.tests == 0)?;
        }
        while let Some(lost) = self.trace.first_lost().filter(|_| is_cut) {
            let (hops, gain) = (self.objectives.hops(lost), weight - self.trace.size.1);
            let mut is_regained = false;
            for _ in 0..TRIES {
                is_regained = is_regained || self.try_change(&hops, -1, |price, _| price.weight <= gain)?;
            }
            if !is_regained {
                self.trace = Trace::new(self.world, self.objectives, &walks)?;
                return Ok(false);
            }
        }
        Ok(is_cut)
    }

    /// Gives up each requirement that costs more than an edge where it stands. It may come cheaper elsewhere.
    pub fn ruin(mut self, work: u64) -> Result<Vec<Walk>> {
        let (end, unit) = (self.world.work() + work, self.unit());
        while self.world.work() < end {
            self.world.control.check()?;
            self.try_change(&[], 1, |price, is_final| {
                let gain = -price.weight - if is_final { price.lost * (unit + 1) } else { 0 };
                price.weight < 0 && gain >= 0
            })?;
        }
        Ok(self.trace.walks())
    }

    /// About the weight of an edge.
    fn unit(&self) -> i64 {
        (self.trace.size.1 / (self.trace.len() as i64 - 1).max(1)).max(1)
    }

    /// `accepts` is asked before the guards are, and again, as final, when they are all open.
    /// With `hops`, the change is a way through them.
    fn try_change(
        &mut self,
        hops: &[Vec<EdgeId>],
        most_lost: i64,
        accepts: impl Fn(Price, bool) -> bool,
    ) -> Result<bool> {
        self.world.charge(6);
        self.parts.clear();
        self.parts.push(Part::Old(1, self.trace.len()));
        let at = if hops.is_empty() { self.idle_step() } else { 1 + self.below(self.trace.len()) };
        let mut is_proposed = if !hops.is_empty() {
            self.visit(hops, at)
        } else if self.random.bool() {
            self.reroute(0, &[], at, at)
        } else {
            self.exchange(at)
        };
        for _ in 0..=MAX_REPAIRS {
            let price =
                is_proposed.then(|| self.trace.quote(self.world, self.objectives, &self.parts, most_lost)).flatten();
            let Some(price) = price.filter(|&price| accepts(price, false)) else { break };
            let Some((part, shut)) = self.trace.first_shut(self.world, &self.parts)? else {
                let fits = accepts(price, true)
                    && self.max_length.is_none_or(|limit| self.trace.fits(self.world, &self.parts, limit));
                if fits {
                    self.trace.apply(self.world, self.objectives, &self.parts)?;
                }
                return Ok(fits);
            };
            let Part::Old(first, _) = self.parts[part] else { break };
            let back = self.below(3);
            is_proposed = self.reroute(part, &[], shut.saturating_sub(back).max(first), shut + 1);
        }
        Ok(false)
    }

    /// A random step, and more often one that the coverage can do without.
    fn idle_step(&mut self) -> usize {
        let mut step = 1 + self.below(self.trace.len());
        for _ in 0..REDRAWS {
            if !self.trace.is_needed(self.objectives, step) {
                break;
            }
            self.world.charge(1);
            step = 1 + self.below(self.trace.len());
        }
        step
    }

    /// Takes the hops, or the last of them, from the next place where they can begin.
    fn visit(&mut self, hops: &[Vec<EdgeId>], first: usize) -> bool {
        let skipped = self.below(hops.len());
        let way = Vec::from_iter(hops[skipped..].iter().map(|hop| hop[self.below(hop.len())]));
        // Sometimes it comes by one more edge.
        let entries = self.world.graph.source(way[0]).map_or(&[][..], |node| self.objectives.entries(node));
        let way = Vec::from_iter(entries.get(self.below(2 * entries.len() + 1)).copied().into_iter().chain(way));
        let at = self.world.graph.source(way[0]).and_then(|node| self.find(node, first, self.trace.len()));
        at.is_some_and(|at| self.reroute(0, &way, at, at))
    }

    /// Leaves an old part before its step `at`, by the `way` and some random edges, and rejoins it no earlier than at the step `past`.
    fn reroute(&mut self, part: usize, way: &[EdgeId], at: usize, past: usize) -> bool {
        let (Part::Old(first, end), graph) = (self.parts[part], self.world.graph) else { return false };
        self.parts.splice(part + 1..part + 1, way.iter().copied().map(Part::New));
        let mut node = way.last().map_or(self.trace.node(at - 1), |&last| graph.target(last));
        let mut place = part + 1 + way.len();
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
