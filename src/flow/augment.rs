//! Changing one bound of a cheapest flow, and taking the change back.
//!
//! One unit moves along a shortest residual path. The search runs from both ends, so on most
//! networks it sees a small part.

use super::LinkId;
use super::network::Flow;
use super::searches::Change;

/// A moment that [`Flow::undo`] can return to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint(usize);

impl Flow {
    /// The halves that all the searches have looked at.
    pub fn work(&self) -> u64 {
        self.searches.work
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.searches.journal.len())
    }

    /// Makes every change so far final. Earlier checkpoints are void.
    pub fn commit(&mut self) {
        self.searches.journal.clear();
    }

    /// The links whose flow has changed since the checkpoint, some of them more than once.
    pub fn changed_since(&self, checkpoint: Checkpoint) -> impl Iterator<Item = LinkId> {
        self.searches.journal[checkpoint.0..].iter().filter_map(|change| match *change {
            Change::Pushed(at) => Some(self.halves[at as usize].link),
            _ => None,
        })
    }

    pub fn undo(&mut self, checkpoint: Checkpoint) {
        for change in self.searches.journal.split_off(checkpoint.0).into_iter().rev() {
            match change {
                Change::Pushed(at) => self.push(at, -1),
                Change::Lower(link, by) => self.shift_lower(link, -by),
                Change::Room(at, room) => self.halves[at as usize].room = room,
                Change::Potential(node, by) => self.potential[node as usize] -= by,
            }
        }
    }

    /// By how much the cost would rise if this empty link had to carry flow, if by less than `limit`.
    pub fn price_of(&mut self, link: LinkId, limit: i64) -> Option<i64> {
        let ((from, to), reduced) = (self.ends(link), self.reduced_cost(link));
        self.has_room(link).then(|| self.search(to, from, limit - reduced))?.map(|(distance, _)| distance + reduced)
    }

    /// Raises the link's lower bound by one. False, with nothing changed, if no flow allows that.
    pub fn require(&mut self, link: LinkId) -> bool {
        if self.amount(link) == self.lower[link.index()] {
            let (from, to) = self.ends(link);
            if !self.has_room(link) || !self.send(to, from) {
                return false;
            }
            self.push_one(self.forward[link.index()]);
        }
        self.shift_lower(link, 1);
        self.searches.journal.push(Change::Lower(link, 1));
        true
    }

    /// Takes back one [`Self::require`].
    pub fn release(&mut self, link: LinkId) {
        self.shift_lower(link, -1);
        self.searches.journal.push(Change::Lower(link, -1));
        if self.reduced_cost(link) > 0 {
            let (from, to) = self.ends(link);
            self.push_one(self.half(link).mate);
            let sent = self.send(from, to);
            debug_assert!(sent, "the link itself has room");
        }
    }

    /// Keeps an empty link empty.
    pub fn forbid(&mut self, link: LinkId) {
        debug_assert_eq!(self.amount(link), 0);
        let at = self.forward[link.index()];
        let room = std::mem::take(&mut self.halves[at as usize].room);
        self.searches.journal.push(Change::Room(at, room));
    }

    fn shift_lower(&mut self, link: LinkId, by: i32) {
        self.lower[link.index()] += by;
        let back = self.half(link).mate;
        self.halves[back as usize].room -= by;
    }

    fn push_one(&mut self, at: u32) {
        self.push(at, 1);
        self.searches.journal.push(Change::Pushed(at));
    }

    /// Sends one unit along a shortest path, and prices the nodes so that the path is free.
    fn send(&mut self, from: u32, to: u32) -> bool {
        let Some((length, meeting)) = self.search(from, to, i64::MAX) else { return false };
        // Each side has settled a ball, and the two radii add up to the path's length.
        let near = self.searches.sides[0].queue.lowest().map_or(length, |lowest| lowest.min(length));
        for (side, (radius, sign)) in self.searches.sides.iter().zip([(near, -1), (length - near, 1)]) {
            for &node in side.seen.iter().filter(|&&node| side.distance[node as usize] < radius) {
                let by = sign * (radius - side.distance[node as usize]);
                self.potential[node as usize] += by;
                self.searches.journal.push(Change::Potential(node, by));
            }
        }
        for (side, root) in [from, to].into_iter().enumerate() {
            let mut node = meeting;
            while node != root {
                let at = self.searches.sides[side].via[node as usize];
                let half = self.halves[at as usize];
                node = if side == 0 { self.halves[half.mate as usize].to } else { half.to };
                self.push_one(at);
            }
        }
        true
    }

    /// The reduced length of a shortest residual path, if below `limit`, and the node where the sides met.
    fn search(&mut self, from: u32, to: u32, limit: i64) -> Option<(i64, u32)> {
        let mut sides = std::mem::take(&mut self.searches.sides);
        sides[0].begin(self.node_count(), from);
        sides[1].begin(self.node_count(), to);
        let mut best = if from == to && limit > 0 { (0, Some(from)) } else { (limit, None) };
        let mut spent = [0; 2];
        while let [Some(ahead), Some(behind)] = sides.each_ref().map(|side| side.queue.lowest())
            && ahead + behind < best.0
        {
            let backward = spent[1] < spent[0];
            let [forth, back] = &mut sides;
            let (side, other, sign) = if backward { (back, forth, -1) } else { (forth, back, 1) };
            let Some((key, node)) = side.queue.pop().filter(|&(key, node)| key == side.distance[node as usize]) else {
                continue;
            };
            spent[usize::from(backward)] += self.span(node).len() as u64;
            for at in self.span(node) {
                let half = &self.halves[at];
                let via = if backward { half.mate } else { at as u32 };
                let through = key + sign * self.reduced(node, half);
                if through < side.distance[half.to as usize].min(best.0) && self.halves[via as usize].room > 0 {
                    side.reach(half.to, through, via);
                    let whole = through.saturating_add(other.distance[half.to as usize]);
                    if whole < best.0 {
                        best = (whole, Some(half.to));
                    }
                }
            }
        }
        self.searches.work += 1 + spent[0] + spent[1];
        self.searches.sides = sides;
        best.1.map(|meeting| (best.0, meeting))
    }
}
