//! Joining the subtours to the tests, and looking for cheaper ways to join them.
//!
//! A subtour is joined by requiring one link into it, a *connector*. The flow is always the cheapest
//! that crosses every connector, so the search is over sets of connectors alone.

use fastrand::Rng;

use super::subtours::{self, SubtourFinder};
use crate::flow::{Checkpoint, Flow, LinkId};
use crate::{Control, Result};

/// How many links of a subtour's cut are priced before one becomes its connector.
const CANDIDATES: usize = 6;

pub(super) struct Joiner<'a> {
    pub flow: Flow,
    connectors: Vec<LinkId>,
    random: Rng,
    finder: SubtourFinder,
    scans: u64,
    control: &'a Control,
}

impl<'a> Joiner<'a> {
    /// `None` if the flow cannot cross all these connectors.
    pub fn new(mut flow: Flow, connectors: Vec<LinkId>, control: &'a Control) -> Option<Self> {
        let crossed = connectors.iter().all(|&connector| flow.require(connector));
        crossed.then(|| Self {
            finder: SubtourFinder::new(&flow),
            flow,
            connectors,
            random: Rng::with_seed(1),
            scans: 0,
            control,
        })
    }

    fn work(&self) -> u64 {
        self.flow.work() + self.finder.work + self.scans * subtours::work(&self.flow)
    }

    /// Adds connectors until no subtour is left. False if that cannot be done within the cost `limit`.
    pub fn join(&mut self, limit: i64) -> Result<bool> {
        self.join_near(None, limit)
    }

    /// With a checkpoint, joins only the small subtours that have come up since then.
    fn join_near(&mut self, since: Option<Checkpoint>, limit: i64) -> Result<bool> {
        loop {
            self.scans += u64::from(since.is_none());
            let mut cuts =
                since.map_or_else(|| subtours::cuts(&self.flow), |checkpoint| self.finder.cuts(&self.flow, checkpoint));
            if cuts.is_empty() {
                return Ok(true);
            }
            if subtours::bound(&self.flow, &cuts) > limit {
                return Ok(false);
            }
            self.shuffle(&mut cuts);
            for cut in cuts {
                self.control.check()?;
                // An earlier connector may have moved the flow through here too.
                if cut.iter().all(|&link| self.flow.amount(link) == 0) && !self.connect(cut, limit) {
                    return Ok(false);
                }
            }
        }
    }

    fn connect(&mut self, mut cut: Vec<LinkId>, limit: i64) -> bool {
        self.shuffle(&mut cut);
        cut.sort_by_key(|&link| self.flow.reduced_cost(link));
        let (mut price, mut best) = ((limit - self.flow.cost()).saturating_add(1), None);
        for (tried, link) in cut.into_iter().enumerate() {
            if self.flow.reduced_cost(link) >= price || (tried >= CANDIDATES && (best.is_some() || limit < i64::MAX)) {
                break;
            }
            if let Some(lower) = self.flow.price_of(link, price) {
                (price, best) = (lower, Some(link));
            }
        }
        self.connectors.extend(best);
        best.is_some_and(|link| self.flow.require(link))
    }

    /// Again and again, gives up a few connectors and joins anew, keeping the result unless it is worse.
    ///
    /// Large subtours are rare and slow to find, so they are looked for only after a round of such moves.
    pub fn improve(&mut self, bound: i64, budget: u64) -> Result<()> {
        let end = self.work() + budget;
        while self.flow.cost() > bound && self.work() < end {
            self.flow.commit();
            self.attempt(|joiner, _, cost| {
                let pause = joiner.work() + 8 * subtours::work(&joiner.flow);
                while joiner.work() < pause {
                    joiner.attempt(|joiner, checkpoint, cost| {
                        joiner.finder.work += 1 + joiner.connectors.len() as u64 / 32;
                        joiner.release_some();
                        joiner.join_near(Some(checkpoint), cost)
                    })?;
                }
                joiner.join(cost)
            })?;
        }
        Ok(())
    }

    /// Makes a change, given the present moment and cost, and takes it back unless it succeeds.
    fn attempt(&mut self, change: impl FnOnce(&mut Self, Checkpoint, i64) -> Result<bool>) -> Result<()> {
        let (checkpoint, cost, connectors) = (self.flow.checkpoint(), self.flow.cost(), self.connectors.clone());
        if !change(self, checkpoint, cost)? {
            self.flow.undo(checkpoint);
            self.connectors = connectors;
        }
        Ok(())
    }

    /// Gives up a connector, and now and then two or three. The first is, if a few draws find one, a connector that costs something.
    fn release_some(&mut self) {
        let count = self.random.u32(0..16).saturating_sub(12).max(1).min(self.connectors.len() as u32);
        for round in 0..count {
            let mut at = 0;
            for _ in 0..if round == 0 { 8 } else { 1 } {
                at = self.random.u32(0..self.connectors.len() as u32) as usize;
                if self.flow.reduced_cost(self.connectors[at]) > 0 {
                    break;
                }
            }
            self.flow.release(self.connectors.swap_remove(at));
        }
    }

    /// Draws 32-bit numbers, so that the order is the same on every platform.
    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.random.u32(0..=last as u32) as usize));
    }
}
