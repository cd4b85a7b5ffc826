//! What a flow keeps between changes: the buffers of its searches, and the journal that undoes them.

use super::{LinkId, Queue};

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Pushed(u32),
    Lower(LinkId, i32),
    Room(u32, i32),
    Potential(u32, i64),
}

/// One half of a two-ended Dijkstra search.
#[derive(Clone, Debug, Default)]
pub(super) struct Side {
    pub distance: Vec<i64>,
    /// The half between a node and the one before it on this side, in the direction of the flow.
    pub via: Vec<u32>,
    pub seen: Vec<u32>,
    pub queue: Queue,
}

impl Side {
    pub fn begin(&mut self, nodes: usize, root: u32) {
        self.distance.resize(nodes, i64::MAX);
        self.via.resize(nodes, 0);
        self.seen.drain(..).for_each(|node| self.distance[node as usize] = i64::MAX);
        self.queue.clear();
        self.reach(root, 0, 0);
    }

    pub fn reach(&mut self, node: u32, distance: i64, via: u32) {
        if std::mem::replace(&mut self.distance[node as usize], distance) == i64::MAX {
            self.seen.push(node);
        }
        self.via[node as usize] = via;
        self.queue.push(distance, node);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Searches {
    pub sides: [Side; 2],
    pub journal: Vec<Change>,
    pub work: u64,
}
