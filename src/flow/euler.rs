//! A closed walk out of a circulation.

use super::LinkId;
use super::network::Flow;

impl Flow {
    /// A closed walk from `root` that takes each link as often as it carries flow, within the part
    /// of the circulation that touches `root`. Hierholzer's algorithm, in linear time.
    pub fn euler_tour(&self, root: u32) -> Vec<LinkId> {
        let mut left: Vec<i32> = vec![0; self.halves.len()];
        for (link, &at) in (0..).map(LinkId).zip(&self.forward) {
            left[at as usize] = self.amount(link);
        }
        let mut next = self.first.clone();
        let (mut open, mut tour) = (Vec::<u32>::new(), Vec::new());
        loop {
            let node = open.last().map_or(root, |&at| self.halves[at as usize].to) as usize;
            while next[node] < self.first[node + 1] && left[next[node] as usize] == 0 {
                next[node] += 1;
            }
            if next[node] < self.first[node + 1] {
                left[next[node] as usize] -= 1;
                open.push(next[node]);
            } else if let Some(at) = open.pop() {
                tour.push(self.halves[at as usize].link);
            } else {
                tour.reverse();
                return tour;
            }
        }
    }
}
