//! Shortening: for the fewest tests, the fewest edges.
//!
//! A suite is a circulation through the product that takes every anchor. If the cheapest
//! circulation is connected, as it always is for edges and edge paths, it is the shortest suite.
//! Otherwise it is a lower bound, and its subtours must be joined.

mod branch;
pub(super) mod circuit;
mod fewest;
mod join;
mod subtours;

pub(super) use fewest::{fewest_tests, most_anchors};

use self::branch::branch_and_bound;
use self::circuit::circuit;
use self::join::Joiner;
use super::anchors::Anchors;
use super::product::{ArcId, Product, Walk};
use crate::flow::{Flow, LinkId};
use crate::{Control, Result};

/// A suite with the fewest tests.
pub(crate) struct Shortened {
    pub walks: Vec<Walk>,
    /// No suite with as many tests weighs less.
    pub bound: i64,
}

/// The work that a product of this size gets at the usual effort.
pub(super) fn usual_budget(product: &Product) -> u64 {
    (product.arc_count() as u64 * 6_000).clamp(2_000_000, 70_000_000)
}

/// `None` if no suite takes every anchor. `budget` limits the search that follows the first suite.
pub(crate) fn shorten(
    product: &Product,
    anchors: &Anchors,
    budget: u64,
    control: &Control,
) -> Result<Option<Shortened>> {
    let Some(backbone) = fewest_tests(product, anchors, control)? else { return Ok(None) };
    let root = circuit(product, anchors, backbone.tests).solve(control)?.expect("the backbone is such a flow");
    let finish = |flow: &Flow, bound: i64| {
        let arc_of = |link: LinkId| (link.index() < product.arc_count()).then_some(ArcId(link.0));
        Ok(Some(Shortened { walks: circuit::walks(product, flow, arc_of)?, bound }))
    };
    let cuts = subtours::cuts(&root);
    let bound = subtours::bound(&root, &cuts);
    if cuts.is_empty() {
        return finish(&root, bound);
    }

    // Greedy connectors can send every test past a component. Those of the backbone lead into them all.
    let crossings = backbone.crossings.iter().map(|arc| LinkId(arc.0)).filter(|&link| !root.is_required(link));
    let mut joined = None;
    for connectors in [Vec::new(), crossings.collect()] {
        if joined.is_none()
            && let Some(mut joiner) = Joiner::new(root.clone(), connectors, control)
            && joiner.join(i64::MAX)?
        {
            joined = Some(joiner);
        }
    }
    let mut joiner = joined.expect("a subtour can be joined from inside its component");

    // Most small models are settled by a short search, which spares them the long one.
    let mut best = joiner.flow.clone();
    for (improving, branching) in [(budget / 100, budget / 100), (budget / 10 * 9, budget / 12)] {
        joiner.improve(bound, improving)?;
        if joiner.flow.cost() < best.cost() {
            best = joiner.flow.clone();
        }
        let search = branch_and_bound(root.clone(), best.cost(), branching, control)?;
        best = search.better.unwrap_or(best);
        if search.exhausted {
            return finish(&best, best.cost());
        }
    }
    finish(&best, bound)
}

/// No suite of `tests` new tests that takes every anchor weighs less. `None` if there is no such suite.
pub(super) fn lower_bound(
    product: &Product,
    anchors: &Anchors,
    tests: usize,
    control: &Control,
) -> Result<Option<i64>> {
    let flow = circuit(product, anchors, tests).solve(control)?;
    Ok(flow.map(|flow| subtours::bound(&flow, &subtours::cuts(&flow))))
}
