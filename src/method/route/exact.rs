//! The minimal suite for a few requirements: A* over a point and the set covered so far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::method::demand::Demand;
use crate::method::product::{ArcId, PointId, Product, Walk};
use crate::{Control, Result};

type Size = (usize, i64);

struct Visit {
    point: PointId,
    covered: u64,
    size: Size,
    /// The arc taken to get here, from which visit.
    via: (ArcId, Option<u32>),
}

/// The smallest suite that meets the demand, which `known` must meet. `None` if there are more
/// than 64 requirements, or if the search would look at more than `budget` arcs.
pub(super) fn exact(
    product: &Product,
    demand: &Demand,
    known: &[Walk],
    budget: u64,
    control: &Control,
) -> Result<Option<Vec<Walk>>> {
    let Some(wanted) = DemandBits::new(product, demand) else { return Ok(None) };
    let to_beat = product.size(known);
    let (mut visits, mut queue) = (Vec::<Visit>::new(), BinaryHeap::new());
    let mut best = FxHashMap::<(PointId, u64), Size>::default();
    let (mut current, mut work) = (None::<u32>, 0);
    loop {
        control.check()?;
        let (covered, (tests, weight)) =
            current.map_or((0, (0, 0)), |at| (visits[at as usize].covered, visits[at as usize].size));
        let arcs: Vec<ArcId> = match current {
            None => vec![product.resume.unwrap_or(Product::START)],
            Some(at) => product.out(visits[at as usize].point).chain([Product::START]).collect(),
        };
        for arc in arcs {
            work += 1;
            let (point, covered) = (product[arc].to, covered | wanted.covers[arc.index()]);
            let size = (tests + usize::from(product[arc].from == Product::HUB), weight + product[arc].weight);
            let estimate = (size.0, size.1 + wanted.least_weight(covered));
            if estimate < to_beat && best.get(&(point, covered)).is_none_or(|&known| size < known) {
                best.insert((point, covered), size);
                queue.push((Reverse(estimate), visits.len() as u32));
                visits.push(Visit { point, covered, size, via: (arc, current) });
            }
        }
        let is_best = |visit: &Visit| best[&(visit.point, visit.covered)] == visit.size;
        let Some((_, at)) = std::iter::from_fn(|| queue.pop()).find(|&(_, at)| is_best(&visits[at as usize])) else {
            return Ok(Some(known.to_vec()));
        };
        if wanted.lacking(visits[at as usize].covered).all(|lacking| lacking == 0) {
            let back = std::iter::successors(Some(at), |&at| visits[at as usize].via.1);
            let mut arcs: Vec<ArcId> = back.map(|at| visits[at as usize].via.0).collect();
            arcs.reverse();
            return Ok(Some(product.split(&arcs)));
        }
        if work > budget {
            return Ok(None);
        }
        current = Some(at);
    }
}

/// The demand, with a bit for each requirement.
struct DemandBits {
    covers: Vec<u64>,
    quotas: Vec<QuotaBits>,
}

struct QuotaBits {
    members: u64,
    needed: u32,
    /// No arc covers more members than `most`, and none that covers any is lighter than `lightest`.
    most: u32,
    lightest: i64,
}

impl DemandBits {
    fn new(product: &Product, demand: &Demand) -> Option<Self> {
        let mut covers = vec![0u64; product.arc_count()];
        let mut members = vec![0u64; demand.quotas.len()];
        for (bit, requirement) in (0..).zip(demand.coverable()) {
            let bit = 1u64.checked_shl(bit)?;
            members[demand.quota_of(requirement)] |= bit;
            demand.ways[requirement.index()].iter().for_each(|arc| covers[arc.index()] |= bit);
        }
        let quota = |(members, needed): (u64, usize)| {
            let arcs = product.arc_ids().filter(|arc| covers[arc.index()] & members != 0);
            let most = arcs.clone().map(|arc| (covers[arc.index()] & members).count_ones()).max().unwrap_or(1);
            // The start vertex weighs nothing, but it is covered before any estimate is made.
            let later = arcs.filter(|&arc| arc != Product::START || product.resume.is_some());
            QuotaBits {
                members,
                needed: needed as u32,
                most,
                lightest: later.map(|a| product[a].weight).min().unwrap_or(0),
            }
        };
        let quotas = members.into_iter().zip(demand.quotas.iter().map(|quota| quota.needed)).map(quota).collect();
        Some(Self { covers, quotas })
    }

    fn lacking(&self, covered: u64) -> impl Iterator<Item = u32> {
        self.quotas.iter().map(move |quota| quota.needed.saturating_sub((covered & quota.members).count_ones()))
    }

    /// What is still missing cannot be covered for less.
    fn least_weight(&self, covered: u64) -> i64 {
        let weight = |(lacking, quota): (u32, &QuotaBits)| i64::from(lacking.div_ceil(quota.most)) * quota.lightest;
        self.lacking(covered).zip(&self.quotas).map(weight).max().unwrap_or(0)
    }
}
