//! Which stages run, and what is known of their suite.

use super::anchors::Anchors;
use super::balance::{into_short_tests, into_tests};
use super::bound::Judge;
use super::demand::Demand;
use super::product::{Product, Walk};
use super::route::{Router, earliest};
use super::shorten::{fewest_tests, shorten, usual_budget};
use super::{Method, Origin, published};
use crate::criteria::RequirementId;
use crate::{Control, Error, Result, Settings};

/// A demand to meet in a product.
pub(crate) struct Problem<'a> {
    pub product: &'a Product,
    pub demand: &'a Demand,
    /// Whether every legal test is a walk of the product.
    pub complete: bool,
    /// The same with every guard open, if the model has guards.
    pub relaxed: Option<(&'a Product, &'a Demand)>,
    /// A suite that a search through the guards has found and shortened, or none.
    pub tour: Vec<Walk>,
    /// The edges that the test under way has taken.
    pub used: usize,
    pub method: Method,
    pub settings: &'a Settings,
    pub control: &'a Control,
}

/// A suite of at least one walk.
pub(crate) struct Solution {
    pub walks: Vec<Walk>,
    pub origin: Origin,
    /// No suite with as many tests weighs less.
    pub bound: i64,
    /// No suite has fewer tests, and the bound is met.
    pub minimal: bool,
    pub has_fewest_tests: bool,
}

/// What is known of every suite.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Floor {
    /// None begins fewer tests.
    tests: usize,
    /// None that begins just so many weighs less.
    weight: i64,
}

/// A short suite for what the demand cannot spare, with no search for a shorter one. Empty if there is none.
pub(crate) fn quick_suite(product: &Product, demand: &Demand, control: &Control) -> Result<Vec<Walk>> {
    let (anchors, _) = Anchors::of_requirements(product, &demand.ways, demand.compulsory());
    Ok(shorten(product, &anchors, 0, control)?.map_or(Vec::new(), |shortened| shortened.walks))
}

impl Problem<'_> {
    /// The smallest suite that the method finds, split as the settings ask.
    pub fn shortest(&self) -> Result<Solution> {
        let Self { product, demand, control, .. } = *self;
        let (anchors, loose) = Anchors::of_requirements(product, &demand.ways, demand.coverable());
        let is_whole = demand.needed() == demand.coverable().count();
        // New tests can take any anchors. Only the one test under way may have to choose between them.
        if loose.is_empty()
            && is_whole
            && (product.resume.is_none() || fewest_tests(product, &anchors, control)?.is_some())
        {
            self.take_all(&anchors)
        } else {
            self.choose(Some(&anchors).filter(|_| loose.is_empty() && !is_whole))
        }
    }

    /// A suite in which new coverage comes early.
    pub fn earliest(&self) -> Result<Solution> {
        self.finish((earliest(self.product, self.demand, self.control)?, Origin::EarlyCoverage), self.floor()?)
    }

    fn shortens(&self) -> bool {
        self.method == Method::DjPlus && self.settings.shorten
    }

    /// The suite for anchors that can all be taken.
    fn take_all(&self, anchors: &Anchors) -> Result<Solution> {
        if !self.shortens() {
            return self.finish((self.published(anchors)?, Origin::Published), self.floor()?);
        }
        self.control.enter("shortening the suite")?;
        let budget = self.settings.budget(usual_budget(self.product));
        let shortened = shorten(self.product, anchors, budget, self.control)?.expect("the anchors can all be taken");
        let own = Floor { tests: self.product.new_tests(&shortened.walks), weight: shortened.bound };
        let floor = if self.complete { own } else { self.floor()? };
        self.finish(self.no_longer_than_published(shortened.walks, anchors, own)?, floor)
    }

    /// The suite for a demand that leaves a choice. With `anchors`, the choice is only which of them to take.
    fn choose(&self, anchors: Option<&Anchors>) -> Result<Solution> {
        let Self { product, demand, settings, control, .. } = *self;
        let mut router = Router::new(product, demand, &self.tour, settings, control)?;
        let mut floor = self.floor()?;
        // Unless the product is complete, what holds for it alone only tells when to stop searching.
        let mut own = floor;
        if let Some((tests, weight)) = anchors.map(|anchors| router.choose_among(anchors)).transpose()?.flatten() {
            own = Floor { tests, weight }.max(own);
        }
        if !self.meets(router.best(), own) {
            router.polish(router.best().to_vec())?;
        }
        let mut is_settled = self.meets(router.best(), own) || router.settle()?;
        // Part of the states leave little to gain on a tour that was shortened through all of them.
        let is_toured = !self.complete && !self.tour.is_empty() && demand.needed() == demand.coverable().count();
        if !is_settled && !is_toured {
            router.reorder(&self.relaxed_order()?, (own.tests + usize::from(product.resume.is_some()), own.weight))?;
            is_settled = self.meets(router.best(), own) || router.settle()?;
        }
        let walks = router.best().to_vec();
        if is_settled {
            own = Floor { tests: product.new_tests(&walks), weight: product.weight(&walks) };
        }
        if self.complete {
            floor = own;
        }
        let pinned = Anchors::pin(product, &demand.pins(product, &walks));
        if self.shortens() {
            self.finish(self.no_longer_than_published(walks, &pinned, own)?, floor)
        } else {
            self.finish((self.published(&pinned)?, Origin::Published), floor)
        }
    }

    fn meets(&self, walks: &[Walk], floor: Floor) -> bool {
        self.product.new_tests(walks) <= floor.tests && self.product.weight(walks) <= floor.weight
    }

    /// The order in which the shortest suite would cover the requirements if every guard were open.
    fn relaxed_order(&self) -> Result<Vec<RequirementId>> {
        let Some((product, demand)) = self.relaxed else { return Ok(Vec::new()) };
        let walks = quick_suite(product, demand, self.control)?;
        Ok(demand.pins(product, &walks).into_iter().map(|(_, requirement)| requirement).collect())
    }

    fn published(&self, anchors: &Anchors) -> Result<Vec<Walk>> {
        match self.method {
            Method::Dj => published::dj(self.product, anchors, self.control),
            Method::DjPlus => {
                Ok(published::djplus(self.product, anchors, None, self.control)?.expect("it has no budget"))
            }
        }
    }

    fn no_longer_than_published(
        &self,
        walks: Vec<Walk>,
        anchors: &Anchors,
        floor: Floor,
    ) -> Result<(Vec<Walk>, Origin)> {
        if self.meets(&walks, floor) {
            return Ok((walks, Origin::Shortened));
        }
        Ok(match published::djplus(self.product, anchors, Some(published::USUAL_BUDGET), self.control)? {
            Some(other) if self.product.size(&other) < self.product.size(&walks) => (other, Origin::Shortened),
            Some(_) => (walks, Origin::Shortened),
            None => (walks, Origin::FlowOnly),
        })
    }

    /// Splits the suite as the settings ask, and weighs it against the floor.
    fn finish(&self, (mut walks, origin): (Vec<Walk>, Origin), floor: Floor) -> Result<Solution> {
        let Self { product, demand, settings, control, .. } = *self;
        if let Some(count) = settings.tests {
            control.enter("balancing the tests")?;
            walks = into_tests(product, demand, &walks, count, control)?;
        }
        if let Some(limit) = settings.max_length {
            walks = into_short_tests(product, demand, &walks, limit as i64, self.used as i64)?;
            // A tour has heeded the limit all along.
            if self.shortens() && settings.tests.is_none() && !self.tour.is_empty() {
                let tour = demand.trim(product, self.tour.clone());
                let tour = into_short_tests(product, demand, &tour, limit as i64, self.used as i64)?;
                walks = std::cmp::min_by_key(walks, tour, |walks| demand.score(product, walks));
            }
        }
        let tests = product.new_tests(&walks);
        let bound = if tests == floor.tests { floor.weight } else { self.least_weight(tests)? };
        // The floor is for the whole demand, which the one test under way may be unable to meet.
        let bound = bound.min(product.weight(&walks));
        Ok(Solution {
            minimal: self.meets(&walks, floor),
            has_fewest_tests: tests <= floor.tests,
            walks,
            origin,
            bound,
        })
    }

    fn judges(&self) -> impl Iterator<Item = Judge<'_>> {
        let own = self.complete.then_some((self.product, self.demand));
        own.into_iter().chain(self.relaxed).map(|(product, demand)| Judge::new(product, demand))
    }

    fn floor(&self) -> Result<Floor> {
        self.control.enter("bounding the length")?;
        let tests = self.judges().try_fold(0, |most, judge| Ok::<_, Error>(judge.tests(self.control)?.max(most)))?;
        Ok(Floor { tests, weight: self.least_weight(tests)? })
    }

    fn least_weight(&self, tests: usize) -> Result<i64> {
        self.judges().try_fold(0, |most, judge| Ok(judge.weight(tests, self.control)?.max(most)))
    }
}
