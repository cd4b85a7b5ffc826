//! The fewest tests.
//!
//! A test that enters a strongly connected component can cover all of it, so only the acyclic graph
//! of the components decides how many tests there must be. This is the paper's minimum flow, with
//! every cycle contracted at once.

use super::circuit::{ANY, ONCE_OR_MORE};
use crate::flow::{Flow, LinkId, Network, UNBOUNDED};
use crate::method::anchors::{AnchorId, Anchors};
use crate::method::product::{ArcId, Product};
use crate::{Control, Result};

/// How few new tests take every anchor, and one way for them to cross between the components.
pub(crate) struct Backbone {
    pub tests: usize,
    pub crossings: Vec<ArcId>,
}

/// `None` if no suite takes every anchor, as when two can be reached only by the one test under way.
pub(crate) fn fewest_tests(product: &Product, anchors: &Anchors, control: &Control) -> Result<Option<Backbone>> {
    let mut outline = Outline::new(product, anchors, (i32::from(product.resume.is_none()), UNBOUNDED), 1);
    for (&(from, to), _) in outline.gates.iter().zip(&outline.behind).filter(|(_, behind)| !behind.is_empty()) {
        outline.network.add_link(from, to, ONCE_OR_MORE, 0);
    }
    Ok(outline.network.solve(control)?.map(|flow| {
        let used = outline.crossings.iter().filter(|&&(_, link)| flow.amount(link) > 0);
        Backbone { tests: flow.cost() as usize, crossings: used.map(|&(arc, _)| arc).collect() }
    }))
}

/// As many anchors as `tests` new tests can take.
pub(crate) fn most_anchors(
    product: &Product,
    anchors: &Anchors,
    tests: usize,
    control: &Control,
) -> Result<Vec<AnchorId>> {
    let mut outline = Outline::new(product, anchors, (tests as i32, tests as i32), 0);
    let prizes: Vec<LinkId> = (outline.gates.iter().zip(&outline.behind))
        .map(|(&(from, to), behind)| outline.network.add_link(from, to, (0, 1), -(behind.len() as i64)))
        .collect();
    let flow: Flow = outline.network.solve(control)?.expect("a test may end anywhere");
    let collected = prizes.into_iter().zip(outline.behind).filter(|&(prize, _)| flow.amount(prize) > 0);
    Ok(collected.flat_map(|(_, behind)| behind).collect())
}

/// The network of the components. Flow through a gate can take all the anchors behind it.
struct Outline {
    network: Network,
    /// Pairs of nodes: one for each component, and one for each anchor that lies between components.
    gates: Vec<(u32, u32)>,
    behind: Vec<Vec<AnchorId>>,
    crossings: Vec<(ArcId, LinkId)>,
}

impl Outline {
    fn new(product: &Product, anchors: &Anchors, tests: (i32, i32), test_cost: i64) -> Self {
        let components = product.components();
        let mut network = Network::new(0);
        let mut gates: Vec<_> = (0..components.count()).map(|_| (network.add_node(), network.add_node())).collect();
        let mut behind = vec![Vec::new(); gates.len()];
        let hub = gates[components.of(Product::HUB.0)].0;
        for &(entry, exit) in &gates {
            network.add_link(entry, exit, ANY, 0);
            network.add_link(exit, hub, ANY, 0);
        }

        let crosses = |&arc: &ArcId| components.of(product[arc].from.0) != components.of(product[arc].to.0);
        let mut entrance = vec![None; anchors.len()];
        for anchor in anchors.ids() {
            let component = components.of(anchors.point(product, anchor).0);
            if anchors.arcs(anchor).iter().all(crosses) {
                let gate = (network.add_node(), gates[component].0);
                network.add_link(gate.0, gate.1, ANY, 0);
                entrance[anchor.index()] = Some(gate.0);
                gates.push(gate);
                behind.push(vec![anchor]);
            } else {
                behind[component].push(anchor);
            }
        }

        let cross = |arc: ArcId| {
            let [from, to] = [product[arc].from, product[arc].to].map(|point| gates[components.of(point.0)]);
            let to = anchors.of(arc).and_then(|anchor| entrance[anchor.index()]).unwrap_or(to.0);
            let (bounds, cost) = match arc {
                Product::START => (tests, test_cost),
                _ if Some(arc) == product.resume => ((1, 1), 0),
                _ => (ANY, 0),
            };
            (arc, network.add_link(from.1, to, bounds, cost))
        };
        let crossings = product.arc_ids().filter(crosses).map(cross).collect();
        Self { network, gates, behind, crossings }
    }
}
