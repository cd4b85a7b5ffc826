//! Which stages run, and what is known of their suite.

use super::anchors::Anchors;
use super::balance::{into_short_tests, into_tests};
use super::bound::AnchorRelaxation;
use super::demand::Demand;
use super::product::{Product, Walk};
use super::route::{Router, earliest};
use super::shorten::{fewest_tests, shorten, usual_budget};
use super::{Method, Origin, published};
use crate::criteria::RequirementId;
use crate::{Control, Error, Result, Settings};

/// In a larger product a tour is taken as it is, since the searches for a better one grow faster than the product.
const MAX_REROUTED_ARCS: usize = 300_000;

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
struct LowerBound {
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
        self.finish((earliest(self.product, self.demand, self.control)?, Origin::EarlyCoverage), self.lower_bound()?)
    }

    fn shortens(&self) -> bool {
        self.method == Method::DjPlus && self.settings.shorten
    }

    /// The suite for anchors that can all be taken.
    fn take_all(&self, anchors: &Anchors) -> Result<Solution> {
        if !self.shortens() {
            return self.finish(self.published(anchors, Origin::Published)?, self.lower_bound()?);
        }
        self.control.enter("shortening the suite")?;
        let budget = self.settings.budget(usual_budget(self.product));
        let shortened = shorten(self.product, anchors, budget, self.control)?.expect("the anchors can all be taken");
        let own = LowerBound { tests: self.product.new_tests(&shortened.walks), weight: shortened.bound };
        let least = if self.complete { own } else { self.lower_bound()? };
        self.finish(self.no_longer_than_published(shortened.walks, anchors, Origin::Published, own)?, least)
    }

    /// The suite for a demand that leaves a choice. With `anchors`, the choice is only which of them to take.
    fn choose(&self, anchors: Option<&Anchors>) -> Result<Solution> {
        let Self { product, demand, settings, control, .. } = *self;
        // Part of the states leave little to gain on a tour that was shortened through all of them.
        let is_toured = !self.complete && !self.tour.is_empty() && demand.needed() == demand.coverable().count();
        if is_toured
            && self.shortens()
            && product.arc_count() > MAX_REROUTED_ARCS
            && demand.score(product, &self.tour).0 == 0
        {
            return self.finish((demand.trim(product, self.tour.clone()), Origin::FlowOnly), self.lower_bound()?);
        }
        let mut router = Router::new(product, demand, &self.tour, settings, control)?;
        let mut least = self.lower_bound()?;
        // Unless the product is complete, what holds for it alone only tells when to stop searching.
        let mut own = least;
        if let Some((tests, weight)) = anchors.map(|anchors| router.choose_among(anchors)).transpose()?.flatten() {
            own = LowerBound { tests, weight }.max(own);
        }
        if !self.meets(router.best(), own) {
            router.polish(router.best().to_vec())?;
        }
        let mut is_settled = self.meets(router.best(), own) || router.settle()?;
        if !is_settled && !is_toured {
            router.reorder(&self.relaxed_order()?, (own.tests + usize::from(product.resume.is_some()), own.weight))?;
            is_settled = self.meets(router.best(), own) || router.settle()?;
        }
        let walks = router.best().to_vec();
        if is_settled {
            own = LowerBound { tests: product.new_tests(&walks), weight: product.weight(&walks) };
        }
        if self.complete {
            least = own;
        }
        let pinned = Anchors::pin(product, &demand.pins(product, &walks));
        if self.shortens() {
            self.finish(self.no_longer_than_published(walks, &pinned, Origin::Hybrid, own)?, least)
        } else {
            self.finish(self.published(&pinned, Origin::Hybrid)?, least)
        }
    }

    fn meets(&self, walks: &[Walk], least: LowerBound) -> bool {
        self.product.new_tests(walks) <= least.tests && self.product.weight(walks) <= least.weight
    }

    /// The order in which the shortest suite would cover the requirements if every guard were open.
    fn relaxed_order(&self) -> Result<Vec<RequirementId>> {
        let Some((product, demand)) = self.relaxed else { return Ok(Vec::new()) };
        let walks = quick_suite(product, demand, self.control)?;
        Ok(demand.pins(product, &walks).into_iter().map(|(_, requirement)| requirement).collect())
    }

    fn published(&self, anchors: &Anchors, origin: Origin) -> Result<(Vec<Walk>, Origin)> {
        let walks = match self.method {
            Method::Dj => published::dj(self.product, anchors, self.control)?,
            Method::DjPlus => published::djplus(self.product, anchors, None, self.control)?.expect("it has no budget"),
        };
        Ok((self.trim_hybrid(walks, origin), origin))
    }

    /// A published method visits every pin, though what it covers on the way may have met the demand long before.
    fn trim_hybrid(&self, walks: Vec<Walk>, origin: Origin) -> Vec<Walk> {
        if origin == Origin::Hybrid { self.demand.trim(self.product, walks) } else { walks }
    }

    /// The walks or, if it is smaller, the suite of the published DJPlus, which then has the origin `rival`.
    fn no_longer_than_published(
        &self,
        walks: Vec<Walk>,
        anchors: &Anchors,
        rival: Origin,
        least: LowerBound,
    ) -> Result<(Vec<Walk>, Origin)> {
        if self.meets(&walks, least) {
            return Ok((walks, Origin::Shortened));
        }
        let other = published::djplus(self.product, anchors, Some(published::USUAL_BUDGET), self.control)?;
        Ok(match other.map(|other| self.trim_hybrid(other, rival)) {
            Some(other) if self.product.size(&other) < self.product.size(&walks) => (other, rival),
            Some(_) => (walks, Origin::Shortened),
            None => (walks, Origin::FlowOnly),
        })
    }

    /// Splits the suite as the settings ask, and weighs it against the lower bound.
    fn finish(&self, (mut walks, mut origin): (Vec<Walk>, Origin), least: LowerBound) -> Result<Solution> {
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
                if demand.score(product, &tour) < demand.score(product, &walks) {
                    (walks, origin) = (tour, origin.and(Origin::Shortened));
                }
            }
        }
        let tests = product.new_tests(&walks);
        let bound = if tests == least.tests { least.weight } else { self.least_weight(tests)? };
        // The lower bound is for the whole demand, which the one test under way may be unable to meet.
        let bound = bound.min(product.weight(&walks));
        Ok(Solution {
            minimal: self.meets(&walks, least),
            has_fewest_tests: tests <= least.tests,
            walks,
            origin,
            bound,
        })
    }

    fn relaxations(&self) -> impl Iterator<Item = AnchorRelaxation<'_>> {
        let own = self.complete.then_some((self.product, self.demand));
        own.into_iter().chain(self.relaxed).map(|(product, demand)| AnchorRelaxation::new(product, demand))
    }

    fn lower_bound(&self) -> Result<LowerBound> {
        self.control.enter("bounding the length")?;
        let tests = self
            .relaxations()
            .try_fold(0, |most, relaxation| Ok::<_, Error>(relaxation.tests(self.control)?.max(most)))?;
        Ok(LowerBound { tests, weight: self.least_weight(tests)? })
    }

    fn least_weight(&self, tests: usize) -> Result<i64> {
        self.relaxations().try_fold(0, |most, relaxation| Ok(relaxation.weight(tests, self.control)?.max(most)))
    }
}
