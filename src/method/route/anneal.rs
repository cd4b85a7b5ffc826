//! Local search over the order of the requirements.
//!
//! An order stands for the suite that goes to each requirement in turn by the shortest way. It names
//! no state, so a part of it still makes sense when it is moved to where the variables differ.

use fastrand::Rng;

use crate::criteria::RequirementId;
use crate::method::demand::{Counter, Demand};
use crate::method::paths::Paths;
use crate::method::product::{ArcId, Product, Walk};
use crate::{Control, Result};

/// The table of shortest ways takes time, and four bytes a point, for each requirement.
const MAX_TABLE_WORK: usize = 20_000_000;

pub(super) struct Annealer<'a> {
    product: &'a Product,
    demand: &'a Demand,
    /// For each requirement and point, the first arc of the shortest way to cover it, or the start arc.
    toward: Vec<Vec<ArcId>>,
    counter: Counter<'a>,
    random: Rng,
    /// The last suite followed, and the order in which it really covered the requirements.
    arcs: Vec<ArcId>,
    met: Vec<RequirementId>,
}

impl<'a> Annealer<'a> {
    /// `None` if the product is too large.
    pub fn new(product: &'a Product, demand: &'a Demand, control: &Control) -> Result<Option<Self>> {
        if demand.coverable().count() * product.arc_count() > MAX_TABLE_WORK {
            return Ok(None);
        }
        let mut toward = vec![Vec::new(); demand.ways.len()];
        let mut paths = Paths::new(product);
        for requirement in demand.coverable() {
            control.check()?;
            paths.clear();
            demand.ways[requirement.index()]
                .iter()
                .for_each(|&a| paths.offer(product[a].from, product[a].weight, Some(a)));
            while let Some((point, distance)) = paths.settle() {
                for &arc in product.incoming(point) {
                    paths.offer(product[arc].from, distance + product[arc].weight, Some(arc));
                }
            }
            toward[requirement.index()] = paths.via().iter().map(|via| via.unwrap_or(Product::START)).collect();
        }
        let (counter, random) = (Counter::new(demand), Rng::with_seed(1));
        Ok(Some(Self { product, demand, toward, counter, random, arcs: Vec::new(), met: Vec::new() }))
    }

    /// The best suite found in about `budget` steps, starting from an order of some of the requirements.
    pub fn improve(&mut self, first: &[RequirementId], budget: u64, control: &Control) -> Result<Vec<Walk>> {
        let mut order = self.completed(first);
        let mut score = self.follow(&order);
        let mut best = (score, self.arcs.clone());
        let threshold = (score.2 / self.arcs.len() as i64).max(1);
        let (mut work, mut trial) = (0, Vec::new());
        while work < budget && order.len() > 1 {
            control.check()?;
            trial.clone_from(&order);
            self.perturb(&mut trial);
            let tried = self.follow(&trial);
            work += (self.arcs.len() + order.len()) as u64;
            // A change for the worse is taken ever more rarely. Integers, so that every machine agrees.
            let is_hot = self.random.u64(0..budget * 20) < budget.saturating_sub(work);
            if tried <= (score.0, score.1, score.2 + if is_hot { threshold } else { 0 }) {
                (score, order) = (tried, self.completed(&self.met));
                if score < best.0 {
                    best = (score, self.arcs.clone());
                }
            }
        }
        Ok(self.demand.trim(self.product, self.product.split(&best.1)))
    }

    /// The order, followed by the requirements that it lacks.
    fn completed(&self, order: &[RequirementId]) -> Vec<RequirementId> {
        let mut listed = vec![false; self.toward.len()];
        let all = order.iter().copied().filter(|r| !self.toward[r.index()].is_empty()).chain(self.demand.coverable());
        all.filter(|r| !std::mem::replace(&mut listed[r.index()], true)).collect()
    }

    /// Swaps two neighbouring stretches of the order. Often one of them is short.
    fn perturb(&mut self, order: &mut [RequirementId]) {
        let length = order.len() as u32;
        let mut cuts = [0; 3].map(|_| self.random.u32(0..=length));
        if self.random.bool() {
            cuts[1] = (cuts[0] + 1 + self.random.u32(0..4)).min(length);
        }
        cuts.sort_unstable();
        let [first, middle, last] = cuts.map(|cut| cut as usize);
        order[first..last].rotate_left(middle - first);
    }

    /// Walks the suite that the order stands for. Returns the requirements missed, its tests and its weight.
    fn follow(&mut self, order: &[RequirementId]) -> (usize, usize, i64) {
        let product = self.product;
        let start = product[Product::START].to;
        self.counter.reset();
        self.arcs.clear();
        self.met.clear();
        let (mut tests, mut weight) = (0, 0);
        let mut arc = product.resume.unwrap_or(Product::START);
        let mut rest = order.iter().peekable();
        loop {
            self.arcs.push(arc);
            self.met.extend(product.covers(arc).iter().filter(|&&covered| self.counter.count(covered)));
            tests += usize::from(product[arc].from == Product::HUB);
            weight += product[arc].weight;
            let here = product[arc].to;
            arc = loop {
                let Some(&&next) = rest.peek().filter(|_| self.counter.missing() > 0) else {
                    return (self.counter.missing(), tests, weight);
                };
                let toward = &self.toward[next.index()];
                let is_in_reach = || {
                    let has_way = [here, start].iter().any(|point| toward[point.index()] != Product::START);
                    has_way || product.covers(Product::START).contains(&next)
                };
                if self.counter.wants(next) && is_in_reach() {
                    break toward[here.index()];
                }
                rest.next();
            };
        }
    }
}
