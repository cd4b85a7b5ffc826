//! Suites for demands that leave a choice: of the state in which to cover a requirement (guards),
//! or of the requirements to cover (percentages).
//!
//! Several searches each propose a suite. The best is pinned where it covers things, which leaves
//! no choice, and so can be shortened by the flow.

mod anneal;
mod exact;
mod prize;
mod sweep;

use self::anneal::Annealer;
use self::exact::exact;
use self::prize::PrizeProblem;
use self::sweep::{Sweeper, sweep};
use super::anchors::Anchors;
use super::demand::{Counter, Demand};
use super::product::{ArcId, Product, Walk};
use super::shorten::{shorten, usual_budget};
use crate::criteria::RequirementId;
use crate::{Control, Error, Result, Settings};

/// Arcs looked at by the exact search, beyond a few for each arc of the product.
const EXACT_BUDGET: u64 = 400_000;
/// Steps walked by the search over orders, for each requirement squared, and at most.
const ANNEAL_BUDGET: (u64, u64) = (4_000, 8_000_000);

pub(super) struct Router<'a> {
    product: &'a Product,
    demand: &'a Demand,
    settings: &'a Settings,
    control: &'a Control,
    best: Vec<Walk>,
}

impl<'a> Router<'a> {
    /// Starts from the greedy suite, and from what it adds to the `tour`, if there is one.
    pub fn new(
        product: &'a Product,
        demand: &'a Demand,
        tour: &[Walk],
        settings: &'a Settings,
        control: &'a Control,
    ) -> Result<Self> {
        control.enter("choosing where to cover each requirement")?;
        let mut router =
            Self { product, demand, settings, control, best: sweep(product, demand, Vec::new(), control)? };
        if !tour.is_empty() {
            router.offer(sweep(product, demand, tour.to_vec(), control)?);
        }
        Ok(router)
    }

    pub fn best(&self) -> &[Walk] {
        &self.best
    }

    /// Keeps the suite if it is the best so far.
    fn offer(&mut self, walks: Vec<Walk>) -> bool {
        let walks = self.demand.trim(self.product, walks);
        let is_better = self.demand.score(self.product, &walks) < self.demand.score(self.product, &self.best);
        if is_better {
            self.best = walks;
        }
        is_better
    }

    /// Offers the shortest suite that covers these requirements at these arcs.
    fn offer_pinned(&mut self, pins: &[(ArcId, RequirementId)]) -> Result<bool> {
        let anchors = Anchors::pin(self.product, pins);
        let budget = self.settings.budget(usual_budget(self.product) / 200);
        let shortened = shorten(self.product, &anchors, budget, self.control)?;
        Ok(shortened.is_some_and(|shortened| self.offer(shortened.walks)))
    }

    /// Offers the suite, and what the flow makes of it for as long as that helps.
    pub fn polish(&mut self, walks: Vec<Walk>) -> Result<()> {
        const ROUNDS: usize = 4;
        let mut pins = self.demand.pins(self.product, &walks);
        self.offer(walks);
        for _ in 0..ROUNDS {
            if !self.offer_pinned(&pins)? {
                break;
            }
            pins = self.demand.pins(self.product, &self.best);
        }
        Ok(())
    }

    /// For a share of the anchors: the suite for all of them, cut, and the suites that prizes buy.
    ///
    /// If each anchor is one requirement, returns the fewest new tests, and a bound on their weight.
    pub fn choose_among(&mut self, anchors: &Anchors) -> Result<Option<(usize, i64)>> {
        let Self { product, demand, control, .. } = *self;
        let budget = self.settings.budget(usual_budget(product));
        let full = match shorten(product, anchors, budget, control) {
            Ok(Some(full)) => full,
            Ok(None) | Err(Error::TooLarge(_)) => return Ok(None),
            Err(error) => return Err(error),
        };
        let (enough, most) = (product.new_tests(&full.walks), product.weight(&full.walks));
        self.offer(full.walks);
        let needed = (demand.needed() * anchors.len()).div_ceil(demand.coverable().count());
        let (tests, paying) = prize::fewest_for(product, anchors, needed, enough, control)?;
        let problem = PrizeProblem { product, anchors, paying: &paying, tests };
        let mut best = None;
        for mut flow in problem.search_prize(needed, most, control)?.into_iter().flatten() {
            best = best.max(Some((flow.bound(needed), flow.prize)));
            flow.top_up(needed, budget, control)?;
            self.offer(sweep(product, demand, flow.walks()?, control)?);
            if Some(product.weight(&self.best)) > best.map(|(bound, _)| bound) {
                let arcs = flow.collected().map(|anchor| anchors.arcs(anchor)[0]);
                self.offer_pinned(&arcs.map(|arc| (arc, product.covers(arc)[0])).collect::<Vec<_>>())?;
            }
        }
        let Some((mut bound, prize)) = best.filter(|_| anchors.len() == demand.coverable().count()) else {
            return Ok(None);
        };
        if paying.len() < anchors.len() {
            let all = PrizeProblem { paying: &anchors.ids().collect::<Vec<_>>(), ..problem };
            bound = all.solve(prize, control)?.bound(needed);
        }
        Ok(Some((tests, bound)))
    }

    /// Searches over the orders of the requirements, from the best suite's and from `hint`, until it is
    /// within 1% of `bound`.
    pub fn reorder(&mut self, hint: &[RequirementId], bound: (usize, i64)) -> Result<()> {
        const RUNS: u64 = 4;
        let Some(mut annealer) = Annealer::new(self.product, self.demand, self.control)? else { return Ok(()) };
        let count = self.demand.coverable().count() as u64;
        let budget = self.settings.budget((ANNEAL_BUDGET.0 * count * count).min(ANNEAL_BUDGET.1));
        for run in 0..RUNS {
            if self.demand.score(self.product, &self.best) <= (0, (bound.0, bound.1 + bound.1 / 100)) {
                break;
            }
            let own: Vec<_> = self.demand.pins(self.product, &self.best).into_iter().map(|(_, met)| met).collect();
            let first = if run == 0 && !hint.is_empty() { hint } else { &own };
            self.polish(annealer.improve(first, budget / RUNS, self.control)?)?;
        }
        Ok(())
    }

    /// Tries the exact search. True if it ended, so that the best suite is now minimal in this product.
    pub fn settle(&mut self) -> Result<bool> {
        if self.demand.score(self.product, &self.best).0 > 0 {
            return Ok(false);
        }
        let budget = self.settings.budget(EXACT_BUDGET + 4 * self.product.arc_count() as u64);
        let minimal = exact(self.product, self.demand, &self.best, budget, self.control)?;
        Ok(minimal.map(|walks| self.offer(walks)).is_some())
    }
}

/// A suite in which new coverage comes early, for a run that may stop at any step.
///
/// Going to the nearest requirement soon strands the walk among covered edges. The longest trail,
/// which covers something at every step, is usually the better way to begin.
pub(super) fn earliest(product: &Product, demand: &Demand, control: &Control) -> Result<Vec<Walk>> {
    control.enter("ordering the coverage")?;
    let anchors = &Anchors::of_requirements(product, &demand.ways, demand.coverable()).0;
    let tests = usize::from(product.resume.is_none());
    let problem = PrizeProblem { product, anchors, paying: &anchors.ids().collect::<Vec<_>>(), tests };
    let trail = problem.solve(problem.trail_prize(), control)?.walks()?;
    let lateness = |walks: &Vec<Walk>| {
        let (mut counter, mut waited) = (Counter::new(demand), 0);
        for &arc in walks.iter().flatten() {
            waited += counter.missing() as i128 * i128::from(product[arc].weight);
            counter.take(product, arc);
        }
        (counter.missing(), waited)
    };
    let suites = [sweep(product, demand, trail, control)?, sweep(product, demand, Vec::new(), control)?];
    Ok(suites.into_iter().min_by_key(lateness).expect("there are two"))
}

/// Covers everything again and again, in as few tests as dead ends allow, for about `length` arcs.
pub(crate) fn laps(product: &Product, demand: &Demand, length: usize, control: &Control) -> Result<Vec<Walk>> {
    let mut sweeper = Sweeper::new(product, demand);
    let (mut walks, mut walk) = (Vec::new(), vec![product.resume.unwrap_or(Product::START)]);
    let mut walked = 0;
    while walked < length {
        let before = walk.len();
        sweeper.extend(&mut walk, control)?;
        walked += walk.len() - before;
        let is_dead_end = product.out(product[walk[walk.len() - 1]].to).next().is_none();
        if is_dead_end && walk == [Product::START] {
            break;
        } else if is_dead_end {
            walks.push(std::mem::replace(&mut walk, vec![Product::START]));
        } else if walk.len() == before {
            sweeper.reset();
        }
    }
    walks.extend((walks.is_empty() || walk.len() > 1).then_some(walk));
    Ok(walks)
}
