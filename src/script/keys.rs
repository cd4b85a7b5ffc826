//! Tells which of many like edges bears on a guard, by the rare words that their scripts share.
//!
//! Of fifty edges that each add one role to a list, the one that says `'editor'` is the one to try for `has('editor')`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::novelty::hash;
use super::program::Owner;
use super::world::World;
use crate::model::{EdgeId, Step};

/// A word is rare if the actions of at most so many edges hold it.
const RARE: usize = 6;

/// For each rare word, the edges whose actions hold it.
pub(super) struct Keys<'a>(FxHashMap<&'a str, Vec<EdgeId>>);

/// The edges that share a rare word with some guards, and their [families](family).
#[derive(Default)]
pub(super) struct Kin {
    edges: FxHashSet<EdgeId>,
    families: FxHashSet<u64>,
}

fn words(script: &str) -> impl Iterator<Item = &str> {
    script.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn writes<'w>(world: &'w World, edge: EdgeId) -> impl Iterator<Item = &'w usize> {
    let actions = world.interpreter.actions(Owner::Element(Step::Edge(edge)));
    actions.iter().flat_map(|&piece| world.interpreter.slice.writes_of(piece))
}

/// A number that edges have in common if they join the same nodes and change the same slots.
pub(super) fn family(world: &World, edge: EdgeId) -> u64 {
    writes(world, edge)
        .fold(hash((world.graph.source(edge), world.graph.target(edge))), |all, slot| hash((all, *slot as u64)))
}

impl<'a> Keys<'a> {
    pub fn new(world: &World<'a>) -> Self {
        let mut keys = FxHashMap::<_, Vec<_>>::default();
        for edge in world.graph.edges().filter(|&edge| writes(world, edge).next().is_some()) {
            for word in world.graph.machine()[edge].actions.iter().flat_map(|action| words(action)) {
                let edges = keys.entry(word).or_default();
                edges.extend((edges.last() != Some(&edge)).then_some(edge));
            }
        }
        keys.retain(|_, edges| edges.len() <= RARE);
        Self(keys)
    }

    pub fn kin(&self, world: &World, guarded: impl Iterator<Item = EdgeId>) -> Kin {
        let guards = guarded.filter_map(|edge| world.graph.machine()[edge].guard.as_deref());
        let edges: FxHashSet<_> =
            guards.flat_map(words).filter_map(|word| self.0.get(word)).flatten().copied().collect();
        Kin { families: edges.iter().map(|&edge| family(world, edge)).collect(), edges }
    }
}

impl Kin {
    /// Whether an edge of this family is like one of the kin, but none of them.
    pub fn is_rival(&self, edge: EdgeId, family: u64) -> bool {
        self.families.contains(&family) && !self.edges.contains(&edge)
    }
}
