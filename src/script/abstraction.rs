//! Forgets values, so that few states remain and each guard is at least as open as before.

use rustc_hash::FxHashSet;

use super::interpreter::Interpreter;
use super::program::Owner;
use super::store::ValueId;
use crate::model::{Graph, Step, VertexId};

pub(super) struct Abstraction {
    slots: Vec<Domain>,
    /// For each vertex, the slots that jumping about between its copies can change.
    unsteady: Vec<Vec<usize>>,
}

/// The values of a slot that are told apart.
struct Domain {
    kept: FxHashSet<ValueId>,
    room: usize,
    unknown: ValueId,
}

impl Abstraction {
    /// Each slot keeps the first values that it takes, as many as it has `room` for. A steady slot keeps all.
    pub fn new(graph: &Graph, interpreter: &mut Interpreter, room: impl Fn(usize) -> usize) -> Self {
        let slots = (0..interpreter.slice.slots.len()).map(|slot| Domain {
            kept: FxHashSet::default(),
            room: if interpreter.slice.slots[slot].is_steady { usize::MAX } else { room(slot) },
            unknown: interpreter.store.unknown(slot),
        });
        let slots = slots.collect();
        let unsteady = graph.machine().vertex_ids().map(|vertex| {
            let copies = graph.copies(graph.node(vertex));
            let owners = copies.iter().filter(|_| copies.len() > 1).map(|&copy| Owner::Element(Step::Vertex(copy)));
            let pieces = owners.flat_map(|owner| interpreter.actions(owner));
            pieces.flat_map(|&piece| interpreter.slice.writes_of(piece)).copied().collect()
        });
        Self { slots, unsteady: unsteady.collect() }
    }

    pub fn apply(&mut self, vertex: VertexId, values: &mut [ValueId]) {
        for (value, slot) in values.iter_mut().zip(&mut self.slots) {
            if slot.room == usize::MAX || *value == slot.unknown || slot.kept.contains(value) {
                continue;
            } else if slot.kept.len() < slot.room {
                slot.kept.insert(*value);
            } else {
                *value = slot.unknown;
            }
        }
        self.unsteady[vertex.index()].iter().for_each(|&slot| values[slot] = self.slots[slot].unknown);
    }

    /// The slots that may change on the vertex with no edge taken.
    pub fn unsteady(&self, vertex: VertexId) -> &[usize] {
        &self.unsteady[vertex.index()]
    }
}
