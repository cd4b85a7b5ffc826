//! Tells whether a state shows something that no earlier one did, as in width-based search.
//!
//! What a state shows is its *leaves*: the numbers, strings and items inside its values. Their number is the sum of
//! the variables' ranges, where that of the states is the product.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::Value;

use super::store::{Store, ValueId};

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

impl Leaves {
    pub fn of(&mut self, value: ValueId, store: &Store) -> &[u64] {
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
