//! The splice graph, and chain-splicing.
//!
//! The splice of two requirements is the shortest walk that covers one and then the other. The paper
//! computes it for every pair and looks for a third requirement inside, in cubic time. Here one search
//! from each requirement stops at the first requirements that it completes.

use super::work::{Budgeted, Work};
use crate::ids::{Lists, id};
use crate::method::anchors::{AnchorId, Anchors};
use crate::method::paths::Paths;
use crate::method::product::{ArcId, PointId, Product, Walk};

/// The work that each arc of a splice graph causes later, in being copied, sorted and contracted.
const ARC_UPKEEP: usize = 20;

id! {
    /// A vertex of the splice graph or, past those, a hypervertex.
    Node
}

/// What a vertex of the splice graph stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// The paper's entry path: an arc that begins a test.
    Entry(ArcId),
    Requirement(AnchorId),
}

/// One end of an arc, as seen from the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Splice {
    pub node: Node,
    /// The weight that splicing the second requirement to the first adds. It only guides choices, so it may saturate.
    pub length: u32,
}

/// Joins each requirement to those that a test can cover next, with no other in between.
#[derive(Debug)]
pub(super) struct SpliceGraph {
    pub stops: Vec<Stop>,
    pub out: Lists<Splice>,
}

impl SpliceGraph {
    /// One search for each point at which a requirement ends.
    pub fn new(product: &Product, anchors: &Anchors, work: &mut Work) -> Budgeted<Self> {
        work.control.enter("building the splice graph")?;
        let entries = product.out(Product::HUB).map(Stop::Entry);
        let stops: Vec<Stop> = anchors.ids().map(Stop::Requirement).chain(entries).collect();
        let mut search = Search { product, anchors, paths: Paths::new(product) };
        let (mut found, mut found_at) = (Lists::default(), vec![None; product.point_count()]);
        let mut out = Lists::default();
        for (here, &stop) in (0..).map(Node).zip(&stops) {
            let point = match stop {
                Stop::Entry(arc) => {
                    if let Some(anchor) = anchors.of(arc) {
                        out.push([Splice { node: Node(anchor.0), length: 0 }]);
                        continue;
                    }
                    product[arc].to
                }
                Stop::Requirement(anchor) => anchors.point(product, anchor),
            };
            let list = match found_at[point.index()] {
                Some(list) => list,
                None => {
                    found.push(search.first_requirements(point, work)?);
                    *found_at[point.index()].insert(found.len() - 1)
                }
            };
            work.spend(ARC_UPKEEP * (1 + found[list].len()))?;
            out.push(found[list].iter().copied().filter(|splice| splice.node != here));
            work.hold(out.items().len(), "arcs in the splice graph")?;
        }
        Ok(Self { stops, out })
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + Clone + use<> {
        (0..self.stops.len()).map(Node::new)
    }

    pub fn arcs(&self) -> impl Iterator<Item = (Node, Splice)> + Clone {
        self.nodes().flat_map(|from| self.out[from.index()].iter().map(move |&splice| (from, splice)))
    }

    /// The arcs into each vertex, in the order of their other ends.
    pub fn incoming(&self) -> Lists<Splice> {
        let turned = self.arcs().map(|(from, splice)| (splice.node.index(), Splice { node: from, ..splice }));
        Lists::group(self.stops.len(), turned)
    }

    /// The same graph with the vertices in this order, and each one's arcs sorted.
    pub fn reordered(&self, order: &[Node], new_name: impl Fn(Node) -> Node) -> Self {
        let (mut out, mut list) = (Lists::default(), Vec::new());
        for node in order {
            list.extend(self.out[node.index()].iter().map(|&splice| Splice { node: new_name(splice.node), ..splice }));
            list.sort_unstable();
            out.push(list.drain(..));
        }
        Self { stops: order.iter().map(|node| self.stops[node.index()]).collect(), out }
    }
}

/// What chain-splicing does about a requirement that the suite has covered on its way to others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Covered {
    /// Goes there all the same, as DJ does.
    Repeat,
    /// Leaves it out: it is one of DJPlus's decorated vertices.
    Skip,
}

/// Turns sequences of requirements, each after an entry, into tests.
pub(super) fn chain_splice(
    product: &Product,
    anchors: &Anchors,
    sequences: &[Vec<Stop>],
    policy: Covered,
    work: &mut Work,
) -> Budgeted<Vec<Walk>> {
    work.control.enter("splicing the tests")?;
    let mut search = Search { product, anchors, paths: Paths::new(product) };
    let mut covered = vec![false; anchors.len()];
    let mut walks: Vec<Walk> = Vec::new();
    let mut size = 0;
    for sequence in sequences {
        let mut walk = Walk::new();
        for &stop in sequence {
            let arcs = match (stop, walk.last()) {
                (Stop::Entry(arc), _) => vec![arc],
                (Stop::Requirement(anchor), _) if policy == Covered::Skip && covered[anchor.index()] => continue,
                (Stop::Requirement(anchor), Some(&last)) if anchors.of(last) == Some(anchor) => continue,
                (Stop::Requirement(anchor), Some(&last)) => search.splice(product[last].to, anchor, work)?,
                (Stop::Requirement(_), None) => unreachable!("a sequence begins with an entry"),
            };
            arcs.iter().filter_map(|&arc| anchors.of(arc)).for_each(|anchor| covered[anchor.index()] = true);
            size += arcs.len();
            work.hold(size, "steps")?;
            walk.extend(arcs);
        }
        walks.push(walk);
    }
    Ok(walks)
}

/// Shortest-path searches in the product.
struct Search<'a> {
    product: &'a Product,
    anchors: &'a Anchors,
    paths: Paths<'a>,
}

impl Search<'_> {
    /// The requirements that a test can complete next.
    fn first_requirements(&mut self, from: PointId, work: &mut Work) -> Budgeted<Vec<Splice>> {
        let mut found = Vec::new();
        self.paths.clear();
        self.paths.offer(from, 0, None);
        while let Some((point, distance)) = self.paths.settle() {
            work.spend(1 + self.product.out(point).count())?;
            for arc in self.product.out(point) {
                let length = distance + self.product[arc].weight;
                match self.anchors.of(arc) {
                    Some(anchor) => {
                        found.push(Splice { node: Node(anchor.0), length: length.try_into().unwrap_or(u32::MAX) });
                    }
                    None => self.paths.offer(self.product[arc].to, length, Some(arc)),
                }
            }
        }
        found.sort_unstable();
        found.dedup_by_key(|splice| splice.node);
        Ok(found)
    }

    /// The shortest way on that completes the requirement.
    fn splice(&mut self, from: PointId, anchor: AnchorId, work: &mut Work) -> Budgeted<Vec<ArcId>> {
        let lightest = self.anchors.arcs(anchor).iter().map(|&arc| self.product[arc].weight).min().unwrap_or(0);
        let mut best: Option<(i64, ArcId)> = None;
        self.paths.clear();
        self.paths.offer(from, 0, None);
        while let Some((point, distance)) = self.paths.settle()
            && best.is_none_or(|(length, _)| distance + lightest < length)
        {
            work.spend(1 + self.product.out(point).count())?;
            for arc in self.product.out(point) {
                let length = distance + self.product[arc].weight;
                if self.anchors.of(arc) != Some(anchor) {
                    self.paths.offer(self.product[arc].to, length, Some(arc));
                } else if best.is_none_or(|(shortest, _)| length < shortest) {
                    best = Some((length, arc));
                }
            }
        }
        let (_, last) = best.expect("a sequence follows the arcs of the splice graph");
        Ok(self.paths.through(last))
    }
}
