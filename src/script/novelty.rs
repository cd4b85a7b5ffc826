//! Tells whether a state shows something that no earlier one did, as in width-based search.
//!
//! What a state shows is its *leaves*: the numbers, strings and items inside its values. Their number is the sum of
//! the variables' ranges, where that of the states is the product.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde_json::Value;

use super::store::{Store, ValueId};
use super::world::{State, World};

/// A slot that has taken no more values than this is a mode, such as a flag or a user.
const FEW: u32 = 4;
/// The least rank of a state that is novel only since a change of mode.
pub(super) const IN_CONTEXT: u32 = 8;

/// What the states of one search have shown.
#[derive(Default)]
pub(super) struct Novelty {
    seen: FxHashSet<u64>,
    /// The least depth at which each leaf has been shown in each place.
    shown: FxHashMap<u64, u32>,
    /// For each slot, how many values it has taken, and how many states it has made novel.
    counts: Vec<(u32, u32)>,
}

/// A state as a search has come to it.
pub(super) struct Sighting<'s> {
    pub state: &'s State,
    /// Its vertex and its distance from the target.
    pub place: (u32, u64),
    pub depth: u32,
    /// The last change of mode on the way here. Everything is novel again after one.
    pub context: Option<ValueId>,
    /// For each slot, whether the target's guards read it.
    pub relevant: Option<&'s [bool]>,
}

#[derive(Default)]
pub(super) struct Leaves {
    of_value: FxHashMap<ValueId, Box<[u64]>>,
    /// The length with which the array at each path was first seen.
    lengths: FxHashMap<u64, usize>,
}

/// FxHash maps nested tuples to one another too easily, so each hash is stirred.
pub(super) fn hash(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl Novelty {
    pub fn new(first: &State) -> Self {
        Self { counts: vec![(0, 0); first.values.len()], ..Self::default() }
    }

    pub fn is_new(&mut self, fact: impl Hash) -> bool {
        self.seen.insert(hash(fact))
    }

    /// The value that a step gives to a mode, if it changes one.
    pub fn new_mode(&mut self, old: &State, new: &State) -> Option<ValueId> {
        let mut mode = None;
        for (slot, &value) in new.values.iter().enumerate().filter(|&(slot, &value)| value != old.values[slot]) {
            self.counts[slot].0 += u32::from(self.is_new(value));
            mode = if self.counts[slot].0 <= FEW { Some(value) } else { mode };
        }
        mode
    }

    /// How novel the state is: 0 at best, as in a new place, and `None` if not at all.
    pub fn rank(&mut self, world: &mut World, leaves: &mut Leaves, seen: &Sighting, is_new_place: bool) -> Option<u32> {
        world.charge(16 + seen.state.values.len());
        let own = self.rank_in(None, world, leaves, seen);
        let mut in_context = |context| Some(IN_CONTEXT + self.rank_in(Some(context), world, leaves, seen)?);
        is_new_place.then_some(0).or(own).or_else(|| in_context(seen.context?))
    }

    fn rank_in(
        &mut self,
        context: Option<ValueId>,
        world: &mut World,
        leaves: &mut Leaves,
        seen: &Sighting,
    ) -> Option<u32> {
        let place = hash((seen.place, context));
        let mut least = self.seen.insert(place).then_some(0);
        // What a shorter way shows is novel again, or the order of the search would decide which way is taken.
        let mut shows = |fact| {
            let least = self.shown.entry(fact).or_insert(u32::MAX);
            std::mem::replace(least, seen.depth.min(*least)) > seen.depth
        };
        for (slot, &value) in seen.state.values.iter().enumerate() {
            if !shows(hash((place, value))) {
                continue;
            }
            let leaves = leaves.of(value, &world.interpreter.store);
            world.charge(3 * leaves.len());
            if leaves.iter().filter(|&&leaf| shows(hash((place, leaf)))).count() > 0 && least != Some(0) {
                self.counts[slot].1 += 1;
                let is_aside = seen.relevant.is_some_and(|relevant| !relevant[slot]);
                let own = 1 + self.counts[slot].1.ilog2() / 2 + if is_aside { 2 } else { 0 };
                least = Some(least.map_or(own, |least| least.min(own)));
            }
        }
        least
    }
}

impl Leaves {
    fn of(&mut self, value: ValueId, store: &Store) -> &[u64] {
        self.of_value.entry(value).or_insert_with(|| {
            let mut leaves = Vec::new();
            match store.text(value).and_then(|text| serde_json::from_str(text).ok()) {
                Some(json) => gather(&json, 0, &mut self.lengths, &mut leaves),
                None => leaves.push(hash(value)),
            }
            leaves.into()
        })
    }
}

/// An array that keeps its length is a row of cells. Any other is a collection, in which position counts for nothing.
fn gather(value: &Value, path: u64, lengths: &mut FxHashMap<u64, usize>, leaves: &mut Vec<u64>) {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            fields.iter().for_each(|(key, field)| gather(field, hash((path, key)), lengths, leaves));
        }
        Value::Array(items) => {
            leaves.push(hash((path, items.len() as u64)));
            if *lengths.entry(path).or_insert(items.len()) == items.len() {
                (1u64..).zip(items).for_each(|(at, item)| gather(item, hash((at, path)), lengths, leaves));
            } else {
                leaves.extend(items.iter().map(|item| hash((path, item))));
            }
        }
        leaf => leaves.push(hash((path, leaf))),
    }
}
