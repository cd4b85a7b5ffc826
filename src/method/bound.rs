//! What no suite can beat.

use super::anchors::Anchors;
use super::demand::{Demand, Quota};
use super::product::{ArcId, Product};
use super::shorten::{fewest_tests, lower_bound};
use crate::{Control, Result};

/// The demand with only the requirements that are both compulsory and tied to one point. It bounds every suite by
/// their flow, and by counting the rest.
pub(super) struct AnchorRelaxation<'a> {
    product: &'a Product,
    demand: &'a Demand,
    anchors: Anchors,
}

impl<'a> AnchorRelaxation<'a> {
    /// Every legal suite must be a suite of this product.
    pub fn new(product: &'a Product, demand: &'a Demand) -> Self {
        Self { product, demand, anchors: Anchors::of_requirements(product, &demand.ways, demand.compulsory()).0 }
    }

    /// No suite begins fewer tests.
    pub fn tests(&self, control: &Control) -> Result<usize> {
        Ok(fewest_tests(self.product, &self.anchors, control)?.map_or(0, |backbone| backbone.tests))
    }

    /// No suite that begins so many tests weighs less.
    pub fn weight(&self, tests: usize, control: &Control) -> Result<i64> {
        let flow = lower_bound(self.product, &self.anchors, tests, control)?.unwrap_or(0);
        Ok(self.demand.quotas.iter().map(|quota| self.count(quota, tests)).fold(flow, i64::max))
    }

    /// The weight of the start arcs, and of the other arcs that it takes to fill the quota.
    fn count(&self, quota: &Quota, tests: usize) -> i64 {
        let product = self.product;
        let gain = |arc: ArcId| product.covers(arc).iter().filter(|r| quota.requirements.contains(&r.index())).count();
        let later = product.arc_ids().filter(|&arc| arc != Product::START && gain(arc) > 0);
        let most = later.clone().map(gain).max().unwrap_or(1);
        let arcs = quota.needed.saturating_sub(gain(Product::START)).div_ceil(most);
        let mut weights: Vec<i64> = later.map(|arc| product[arc].weight).collect();
        weights.sort_unstable();
        tests as i64 * product[Product::START].weight + weights.iter().take(arcs).sum::<i64>()
    }
}
