//! Which arcs can only return to a point, and so can never be the first to arrive there.

use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ids::Lists;

/// The tree of dominators. A point dominates another if every test passes it on the way there.
#[derive(Debug)]
pub(crate) struct Dominators {
    /// Each point's number in preorder, and the number of points in its subtree.
    spans: Vec<(u32, u32)>,
}

impl Dominators {
    /// Every test begins at `root`.
    pub fn new(count: usize, arcs: impl Iterator<Item = (u32, u32)>, root: u32) -> Self {
        let tree = simple_fast(&DiGraph::<(), ()>::from_edges(arcs), NodeIndex::from(root));
        let parent = |point: u32| tree.immediate_dominator(NodeIndex::from(point)).map(NodeIndex::index);
        let children = Lists::group(count, (0..count as u32).filter_map(|point| Some((parent(point)?, point))));

        let (mut order, mut stack) = (Vec::new(), vec![root]);
        let mut spans = vec![(0, 1); count];
        while let Some(point) = stack.pop() {
            spans[point as usize].0 = order.len() as u32;
            order.push(point);
            stack.extend(&children[point as usize]);
        }
        for &point in order.iter().rev() {
            spans[point as usize].1 +=
                children[point as usize].iter().map(|&child| spans[child as usize].1).sum::<u32>();
        }
        Self { spans }
    }

    /// Whether every test that comes to `later` has been at `earlier`, or is there.
    pub fn dominates(&self, earlier: u32, later: u32) -> bool {
        let (first, size) = self.spans[earlier as usize];
        (first..first + size).contains(&self.spans[later as usize].0)
    }
}
