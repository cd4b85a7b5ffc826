//! A set of states with the moves between them, grown breadth first or along walks.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::answer::Gate;
use super::world::{State, World};
use crate::Result;
use crate::ids::Lists;
use crate::model::{EdgeId, Move, Space, StateId};

#[derive(Clone, Debug, Default)]
pub(super) struct Region {
    states: IndexSet<State, FxBuildHasher>,
    /// Each with the state that it leaves, and whether its guard is taken on trust. A move may be here twice.
    moves: Vec<(StateId, Move, bool)>,
    /// All the moves of this many states, from the first, are in the region.
    expanded: usize,
    weight: usize,
}

impl Region {
    /// The states where tests begin.
    pub fn new(world: &World) -> Self {
        let mut region = Self::default();
        world.origins().iter().for_each(|state| _ = region.insert(state));
        region
    }

    pub fn states(&self) -> impl Iterator<Item = &State> {
        self.states.iter()
    }

    /// The states held, as a budget counts them.
    pub fn weight(&self) -> usize {
        self.weight
    }

    /// For each of so many edges, whether it is open in some state.
    pub fn opened(&self, edges: usize) -> Vec<bool> {
        let mut opened = vec![false; edges];
        self.moves.iter().for_each(|(_, open, _)| opened[open.edge.index()] = true);
        opened
    }

    /// Whether no move leaves the region.
    pub fn is_closed(&self) -> bool {
        self.expanded == self.states.len()
    }

    /// Whether it holds every state that GraphWalker can get to from any of them.
    pub fn is_complete(&self, world: &mut World) -> Result<bool> {
        let is_exact = self.is_closed() && !world.has_overflowed && !world.interpreter.store.has_guard_effects;
        self.states.iter().try_fold(is_exact, |so_far, state| Ok(so_far && !world.rewards_second_jump(state)?))
    }

    /// Adds the states and the moves of a legal walk.
    pub fn add_walk(&mut self, world: &mut World, from: &State, walk: &[EdgeId]) -> Result<()> {
        let (mut from, mut to) = (self.insert(from), State::default());
        for &edge in walk {
            let gate = world.take(&self.states[from.index()], edge, &mut to)?;
            assert_ne!(gate, Gate::Shut, "a search takes only open edges");
            let to = self.insert(&to);
            self.moves.push((std::mem::replace(&mut from, to), Move { edge, to }, gate == Gate::Unknown));
        }
        Ok(())
    }

    /// Adds the nearest states until there are `size` of them, and the moves between all, for as long as `work` lasts.
    pub fn grow(&mut self, world: &mut World, size: usize, work: u64) -> Result<()> {
        let (last_work, mut to) = (world.work() + work, State::default());
        let (mut next, mut is_whole) = (self.expanded, true);
        while let Some(from) = self.states.get_index(next).cloned() {
            world.control.check()?;
            for &edge in world.exits(&from) {
                let gate = world.take(&from, edge, &mut to)?;
                if gate != Gate::Shut && (self.weight < size || self.states.contains(&to)) {
                    let to = self.insert(&to);
                    self.moves.push((StateId::new(next), Move { edge, to }, gate == Gate::Unknown));
                } else {
                    is_whole &= gate == Gate::Shut;
                }
            }
            next += 1;
            self.expanded += usize::from(is_whole);
            if world.work() > last_work {
                break;
            }
        }
        Ok(())
    }

    /// Adds all of another region.
    pub fn absorb(&mut self, other: &Self) {
        let numbers: Vec<StateId> = other.states.iter().map(|state| self.insert(state)).collect();
        let renumber = |&(from, Move { edge, to }, is_assumed): &(StateId, Move, bool)| {
            (numbers[from.index()], Move { edge, to: numbers[to.index()] }, is_assumed)
        };
        self.moves.extend(other.moves.iter().map(renumber));
    }

    /// The region as a space, and the edges that some of its moves take on trust.
    pub fn into_space(mut self, world: &World) -> (Space, Vec<EdgeId>) {
        self.moves.sort_unstable_by_key(|&(from, next, _)| (from, next.edge));
        self.moves.dedup();
        let number = |state: &State| self.states.get_index_of(state).map(StateId::new);
        let space = Space {
            vertices: self.states.iter().map(|state| state.vertex).collect(),
            moves: Lists::group(self.states.len(), self.moves.iter().map(|&(from, next, _)| (from.index(), next))),
            start: number(&world.start).expect("a region holds the origins"),
            resume: world.resume.as_ref().and_then(number),
        };
        let mut assumed =
            Vec::from_iter(self.moves.iter().filter_map(|&(_, next, is_assumed)| is_assumed.then_some(next.edge)));
        assumed.sort_unstable();
        assumed.dedup();
        (space, assumed)
    }

    fn insert(&mut self, state: &State) -> StateId {
        StateId::new(self.states.get_index_of(state).unwrap_or_else(|| {
            self.weight += state.weight();
            self.states.insert_full(state.clone()).0
        }))
    }
}
