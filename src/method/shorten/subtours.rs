//! Subtours: the cycles of a circulation that no test reaches.

use petgraph::unionfind::UnionFind;

use crate::flow::{Checkpoint, Flow, LinkId};
use crate::method::product::Product;

/// For each subtour, its cut: the links that enter it. Every suite uses a link of each cut.
pub(super) fn cuts(flow: &Flow) -> Vec<Vec<LinkId>> {
    let mut parts = UnionFind::<u32>::new(flow.node_count());
    let mut has_flow = vec![false; flow.node_count()];
    for (from, to) in flow.used_links() {
        parts.union(from, to);
        has_flow[to as usize] = true;
    }
    let part = parts.into_labeling();
    let hub_part = part[Product::HUB.index()];
    let mut nodes: Vec<u32> = (0..)
        .zip(has_flow)
        .filter(|&(node, used)| used && part[node as usize] != hub_part)
        .map(|(node, _)| node)
        .collect();
    nodes.sort_by_key(|&node| part[node as usize]);
    let subtours = nodes.chunk_by(|&a, &b| part[a as usize] == part[b as usize]);
    subtours.map(|subtour| cut(flow, subtour, |node| part[node as usize] == part[subtour[0] as usize])).collect()
}

fn cut(flow: &Flow, subtour: &[u32], is_inside: impl Fn(u32) -> bool) -> Vec<LinkId> {
    let links = subtour.iter().flat_map(|&node| flow.links_into(node));
    links.filter(|&(link, from)| !is_inside(from) && flow.has_room(link)).map(|(link, _)| link).collect()
}

/// Finds the small subtours that a change has made, in time that does not grow with the network.
pub(super) struct SubtourFinder {
    /// The last search that came to each node.
    seen_by: Vec<u64>,
    searches: u64,
    /// In the unit of [`Flow::work`].
    pub work: u64,
}

impl SubtourFinder {
    /// A part of the flow with more nodes than this is taken for a test.
    const SMALL: usize = 24;

    pub fn new(flow: &Flow) -> Self {
        Self { seen_by: vec![0; flow.node_count()], searches: 0, work: 0 }
    }

    pub fn cuts(&mut self, flow: &Flow, since: Checkpoint) -> Vec<Vec<LinkId>> {
        let earlier = self.searches;
        let mut cuts = Vec::new();
        for root in flow.changed_since(since).map(|link| flow.ends(link).1) {
            if self.seen_by[root as usize] <= earlier
                && let Some(subtour) = self.subtour(flow, root, earlier)
            {
                cuts.push(cut(flow, &subtour, |node| self.seen_by[node as usize] == self.searches));
            }
        }
        cuts
    }

    /// In a circulation, following the flow from a node leads to all that is joined to it.
    fn subtour(&mut self, flow: &Flow, root: u32, earlier: u64) -> Option<Vec<u32>> {
        self.searches += 1;
        self.seen_by[root as usize] = self.searches;
        let mut nodes = vec![root];
        let mut done = 0;
        while let Some(&node) = nodes.get(done) {
            done += 1;
            self.work += 10;
            if node == Product::HUB.0 || nodes.len() > Self::SMALL {
                return None;
            }
            for next in flow.onward(node) {
                match std::mem::replace(&mut self.seen_by[next as usize], self.searches) {
                    search if search <= earlier => nodes.push(next),
                    search if search < self.searches => return None,
                    _ => {}
                }
            }
        }
        flow.onward(root).next().map(|_| nodes)
    }
}

/// No suite within the flow's bounds costs less. Each subtour must be entered, and no link enters two.
pub(super) fn bound(flow: &Flow, cuts: &[Vec<LinkId>]) -> i64 {
    let cheapest_entry = |cut: &Vec<LinkId>| cut.iter().map(|&link| flow.reduced_cost(link)).min().unwrap_or(i64::MAX);
    cuts.iter().map(cheapest_entry).fold(flow.cost(), i64::saturating_add)
}

/// The work of one call of [`cuts`], in the unit of [`Flow::work`].
pub(super) fn work(flow: &Flow) -> u64 {
    flow.link_count() as u64
}
