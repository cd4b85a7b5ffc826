//! Choosing which requirements to cover, when only some are needed.
//!
//! Each anchor pays a prize the first time it is taken. The cheapest circulation then takes the
//! anchors that are worth their detour, and a higher prize buys more of them. This is the Lagrangian
//! relaxation of the quota, so each such circulation also bounds the length of every suite.

use crate::flow::{Flow, LinkId, Network};
use crate::method::anchors::{AnchorId, Anchors};
use crate::method::product::{ArcId, Product, Walk};
use crate::method::shorten::circuit::{ANY, add_endings, bounds, walks};
use crate::method::shorten::most_anchors;
use crate::{Control, Result};

/// Prizes are counted in sixteenths of a unit of weight.
const SCALE: i64 = 16;

/// The fewest new tests that can take `needed` anchors, and all the anchors that those tests can take.
pub(super) fn fewest_for(
    product: &Product,
    anchors: &Anchors,
    needed: usize,
    enough: usize,
    control: &Control,
) -> Result<(usize, Vec<AnchorId>)> {
    let (mut low, mut high) = (usize::from(product.resume.is_none()), enough);
    while low < high {
        let tests = (low + (high - low) / 2).min(2 * low);
        if most_anchors(product, anchors, tests, control)?.len() >= needed { high = tests } else { low = tests + 1 }
    }
    Ok((low, most_anchors(product, anchors, low, control)?))
}

/// Some anchors that pay, and the new tests that may collect from them.
#[derive(Clone, Copy)]
pub(super) struct PrizeProblem<'a> {
    pub product: &'a Product,
    pub anchors: &'a Anchors,
    pub paying: &'a [AnchorId],
    pub tests: usize,
}

impl<'a> PrizeProblem<'a> {
    /// A prize that pays for a new arc, but for hardly any arc taken twice.
    pub fn trail_prize(&self) -> i64 {
        let total: i64 = self.paying.iter().map(|&anchor| self.product[self.anchors.arcs(anchor)[0]].weight).sum();
        (SCALE as f64 * total as f64 / self.paying.len().max(1) as f64).ceil() as i64 + 1
    }

    /// Closes in on the prize that buys `needed` anchors, by chords of the curve of weight against anchors.
    /// All that pay can be taken for `most` weight. Returns the best flows that take too few, and enough.
    pub fn search_prize(&self, needed: usize, most: i64, control: &Control) -> Result<[Option<PrizeFlow<'a>>; 2]> {
        const ROUNDS: usize = 6;
        let mut flows = [None::<PrizeFlow>, None];
        let mut prize = self.trail_prize();
        for _ in 0..ROUNDS {
            let flow = self.solve(prize, control)?;
            let is_enough = flow.collected().count() >= needed;
            flows[usize::from(is_enough)] = Some(flow);
            let point = |flow: &PrizeFlow| (flow.prize, flow.collected().count() as i64, flow.weight());
            let low = flows[0].as_ref().map_or((0, 0, 0), point);
            let high = flows[1].as_ref().map_or((i64::MAX, self.paying.len() as i64, most), point);
            let slope = SCALE * (high.2 - low.2) / (high.1 - low.1).max(1);
            prize = slope.max(low.0 + 1).min(high.0 - 1);
            // What is left is bought faster one anchor at a time.
            if prize <= low.0 || 50 * (needed as i64 - low.1) < needed as i64 && flows[1].is_some() {
                break;
            }
        }
        Ok(flows)
    }

    pub fn solve(&self, prize: i64, control: &Control) -> Result<PrizeFlow<'a>> {
        let Self { product, anchors, paying, tests } = *self;
        let mut network = Network::new(product.point_count());
        let mut gates = vec![None; anchors.len()];
        // An anchor of one ordinary arc pays through a second link beside it. Any other needs a node to gather its arcs.
        let lone_arc = |anchor| match *anchors.arcs(anchor) {
            [arc] if product[arc].from != Product::HUB => Some(arc),
            _ => None,
        };
        for anchor in paying.iter().filter(|&&anchor| lone_arc(anchor).is_none()) {
            gates[anchor.index()] = Some(network.add_node());
        }
        for id in product.arc_ids() {
            let to = anchors.of(id).and_then(|anchor| gates[anchor.index()]).unwrap_or(product[id].to.0);
            network.add_link(product[id].from.0, to, bounds(product, id, tests), SCALE * product[id].weight);
        }
        let mut pay = |anchor: AnchorId| {
            let (arc, point) = (lone_arc(anchor), anchors.point(product, anchor).0);
            let (from, cost) = match arc {
                Some(arc) => (product[arc].from.0, SCALE * product[arc].weight),
                None => (gates[anchor.index()].expect("it has a gate"), 0),
            };
            if arc.is_none() {
                network.add_link(from, point, ANY, 0);
            }
            PrizeLink { link: network.add_link(from, point, (0, 1), cost - prize), anchor, arc }
        };
        let prize_links = paying.iter().map(|&anchor| pay(anchor)).collect();
        add_endings(&mut network, product, anchors);
        let flow = network.solve(control)?.expect("a test may end where it begins");
        Ok(PrizeFlow { product, prize, profit: -flow.cost(), flow, prize_links })
    }
}

/// The link through which an anchor pays.
struct PrizeLink {
    link: LinkId,
    anchor: AnchorId,
    /// The arc that it stands for, if any.
    arc: Option<ArcId>,
}

/// The most profitable circulation at one prize.
pub(super) struct PrizeFlow<'a> {
    product: &'a Product,
    flow: Flow,
    /// In the order of their links.
    prize_links: Vec<PrizeLink>,
    pub prize: i64,
    profit: i64,
}

impl PrizeFlow<'_> {
    /// The anchors taken, on the walks or on subtours that the walks do not reach.
    pub fn collected(&self) -> impl Iterator<Item = AnchorId> {
        self.prize_links.iter().filter(|paid| self.flow.amount(paid.link) > 0).map(|paid| paid.anchor)
    }

    pub fn walks(&self) -> Result<Vec<Walk>> {
        let arc_of = |link: LinkId| match self.prize_link(link) {
            Some(paid) => paid.arc,
            None => (link.index() < self.product.arc_count()).then_some(ArcId(link.0)),
        };
        walks(self.product, &self.flow, arc_of)
    }

    /// No suite of as many tests takes `needed` of the anchors that pay for less.
    pub fn bound(&self, needed: usize) -> i64 {
        (self.prize * needed as i64 - self.profit + SCALE - 1).div_euclid(SCALE)
    }

    /// Takes more anchors, those that lose least first, until there are `needed` or the work is spent.
    pub fn top_up(&mut self, needed: usize, budget: u64, control: &Control) -> Result<()> {
        let mut collected = self.collected().count();
        let mut limit = 2;
        while collected < needed && limit < 64 * self.prize {
            for paid in self.prize_links.iter().map(|paid| paid.link) {
                control.check()?;
                if collected >= needed || self.flow.work() > budget {
                    return Ok(());
                }
                let checkpoint = self.flow.checkpoint();
                if self.flow.amount(paid) == 0 && self.flow.price_of(paid, limit).is_some() && self.flow.require(paid) {
                    let changed = self.flow.changed_since(checkpoint).filter(|&link| self.prize_link(link).is_some());
                    collected =
                        changed.fold(
                            collected,
                            |collected, paid| if self.flow.amount(paid) > 0 { collected + 1 } else { collected - 1 },
                        );
                    self.flow.commit();
                }
            }
            limit *= 2;
        }
        Ok(())
    }

    fn prize_link(&self, link: LinkId) -> Option<&PrizeLink> {
        self.prize_links.binary_search_by_key(&link, |paid| paid.link).ok().map(|at| &self.prize_links[at])
    }

    fn weight(&self) -> i64 {
        (self.flow.cost() + self.prize * self.collected().count() as i64) / SCALE
    }
}
