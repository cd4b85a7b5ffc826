//! A network with bounds and costs, and the residual form in which its flow is kept.

use super::LinkId;
use super::searches::Searches;
use crate::{Control, Result};

/// An upper bound that no flow reaches.
pub(crate) const UNBOUNDED: i32 = i32::MAX / 2;

#[derive(Clone, Copy, Debug)]
struct Link {
    from: u32,
    to: u32,
    lower: i32,
    upper: i32,
    cost: i64,
}

/// A circulation problem. Only a link with a finite upper bound may have a negative cost.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    nodes: u32,
    links: Vec<Link>,
}

impl Network {
    pub fn new(nodes: usize) -> Self {
        Self { nodes: nodes as u32, links: Vec::new() }
    }

    pub fn add_node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    pub fn add_link(&mut self, from: u32, to: u32, (lower, upper): (i32, i32), cost: i64) -> LinkId {
        debug_assert!(cost >= 0 || upper < UNBOUNDED);
        self.links.push(Link { from, to, lower, upper, cost });
        LinkId::new(self.links.len() - 1)
    }

    /// The cheapest circulation, or `None` if the bounds allow none.
    pub fn solve(self, control: &Control) -> Result<Option<Flow>> {
        if self.links.iter().any(|link| link.lower > link.upper) {
            return Ok(None);
        }
        let nodes = self.nodes as usize;
        let mut first = vec![0u32; nodes + 1];
        for link in &self.links {
            first[link.from as usize + 1] += 1;
            first[link.to as usize + 1] += 1;
        }
        (0..nodes).for_each(|node| first[node + 1] += first[node]);

        let mut flow = Flow { halves: vec![Half::default(); 2 * self.links.len()], ..Flow::default() };
        let (mut next, mut excess) = (first.clone(), vec![0i64; nodes]);
        for (link, Link { from, to, lower, upper, cost }) in (0..).map(LinkId).zip(self.links) {
            let [ahead, back] = [from, to].map(|node| {
                next[node as usize] += 1;
                next[node as usize] - 1
            });
            let amount = if cost < 0 { upper } else { lower };
            flow.halves[ahead as usize] = Half { to, mate: back, room: upper - amount, link, cost };
            flow.halves[back as usize] = Half { to: from, mate: ahead, room: amount - lower, link, cost: -cost };
            flow.forward.push(ahead);
            flow.lower.push(lower);
            flow.cost += i64::from(amount) * cost;
            excess[from as usize] -= i64::from(amount);
            excess[to as usize] += i64::from(amount);
        }
        flow.first = first;
        flow.potential = vec![0; nodes];
        Ok(flow.balance(excess, control)?.then_some(flow))
    }
}

/// One direction of a link in the residual network.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Half {
    pub to: u32,
    pub mate: u32,
    /// How much more can be sent this way.
    pub room: i32,
    pub link: LinkId,
    pub cost: i64,
}

/// A cheapest circulation, which stays the cheapest as its bounds are changed.
///
/// Invariant: no half with room has a negative reduced cost, `cost + potential[from] - potential[to]`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flow {
    /// The halves out of node `n` are `halves[first[n]..first[n + 1]]`.
    pub(super) first: Vec<u32>,
    pub(super) halves: Vec<Half>,
    /// Each link's forward half.
    pub(super) forward: Vec<u32>,
    pub(super) lower: Vec<i32>,
    pub(super) potential: Vec<i64>,
    pub(super) cost: i64,
    pub(super) searches: Searches,
}

impl Flow {
    pub fn cost(&self) -> i64 {
        self.cost
    }

    pub fn node_count(&self) -> usize {
        self.potential.len()
    }

    pub fn link_count(&self) -> usize {
        self.forward.len()
    }

    pub fn amount(&self, link: LinkId) -> i32 {
        self.lower[link.index()] + self.halves[self.half(link).mate as usize].room
    }

    /// The link's first and last node.
    pub fn ends(&self, link: LinkId) -> (u32, u32) {
        let half = self.half(link);
        (self.halves[half.mate as usize].to, half.to)
    }

    /// Whether the link must carry flow.
    pub fn is_required(&self, link: LinkId) -> bool {
        self.lower[link.index()] > 0
    }

    /// Whether the link could carry more.
    pub fn has_room(&self, link: LinkId) -> bool {
        self.half(link).room > 0
    }

    /// The least by which the cost rises if the link must carry one more.
    pub fn reduced_cost(&self, link: LinkId) -> i64 {
        self.reduced(self.ends(link).0, self.half(link))
    }

    /// The ends of each link that carries flow.
    pub fn used_links(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..self.link_count()).map(LinkId::new).filter(|&link| self.amount(link) > 0).map(|link| self.ends(link))
    }

    /// The nodes that the flow goes to from this one.
    pub fn onward(&self, node: u32) -> impl Iterator<Item = u32> {
        let is_used = |&at: &usize| {
            let link = self.halves[at].link;
            self.forward[link.index()] as usize == at && self.amount(link) > 0
        };
        self.span(node).filter(is_used).map(|at| self.halves[at].to)
    }

    /// The links into a node, each with the node that it comes from.
    pub fn links_into(&self, node: u32) -> impl Iterator<Item = (LinkId, u32)> {
        let is_back = |&at: &usize| self.forward[self.halves[at].link.index()] as usize != at;
        self.span(node).filter(is_back).map(|at| (self.halves[at].link, self.halves[at].to))
    }

    pub(super) fn half(&self, link: LinkId) -> &Half {
        &self.halves[self.forward[link.index()] as usize]
    }

    pub(super) fn span(&self, node: u32) -> std::ops::Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    pub(super) fn reduced(&self, from: u32, half: &Half) -> i64 {
        half.cost + self.potential[from as usize] - self.potential[half.to as usize]
    }

    pub(super) fn push(&mut self, at: u32, amount: i32) {
        let half = &mut self.halves[at as usize];
        half.room -= amount;
        self.cost += i64::from(amount) * half.cost;
        let mate = half.mate;
        self.halves[mate as usize].room += amount;
    }
}
