//! The Aho-Corasick automaton of a set of paths.
//!
//! The aho-corasick crate reads bytes. Here a symbol is a node or an edge, and the planner needs the states.

use super::RequirementId;
use crate::ids::Lists;

/// A state is the longest end of the walk so far that begins some path. State 0 is the empty one.
#[derive(Debug)]
pub(crate) struct Trie {
    /// Each state's `(symbol, child)` pairs, sorted by symbol.
    children: Lists<(u32, u32)>,
    /// The child of state 0 for each symbol, or 0. It has too many for a search at each step.
    first: Vec<u32>,
    /// The state of the longest proper end that begins some path.
    fallback: Vec<u32>,
    /// The paths that are an end of each state.
    completed: Lists<RequirementId>,
}

impl Trie {
    /// Takes `O(n log n)` time for `n` symbols in all. `symbol(path, depth)` is `None` past the path's end.
    pub fn new(mut paths: Vec<RequirementId>, symbol: impl Fn(RequirementId, usize) -> Option<u32>) -> Self {
        let mut trie =
            Self { children: Lists::default(), first: Vec::new(), fallback: vec![0], completed: Lists::default() };
        // States are numbered breadth first, so a state's fallback is finished before it is.
        let mut queue = std::collections::VecDeque::from([(0..paths.len(), 0)]);
        let (mut children, mut completed) = (Vec::new(), Vec::new());
        while let Some((range, depth)) = queue.pop_front() {
            let state = trie.children.len();
            let mut at = range.start;
            let through = &mut paths[range];
            through.sort_by_key(|&path| symbol(path, depth));
            for group in through.chunk_by(|&a, &b| symbol(a, depth) == symbol(b, depth)) {
                if let Some(next) = symbol(group[0], depth) {
                    children.push((next, trie.fallback.len() as u32));
                    let fallback = if state == 0 { 0 } else { trie.enter(trie.fallback[state], next) };
                    trie.fallback.push(fallback);
                    queue.push_back((at..at + group.len(), depth + 1));
                } else {
                    completed.extend_from_slice(group);
                }
                at += group.len();
            }
            if state == 0 {
                trie.first = vec![0; children.last().map_or(0, |&(symbol, _)| symbol as usize + 1)];
                children.iter().for_each(|&(symbol, child)| trie.first[symbol as usize] = child);
            } else {
                completed.extend_from_slice(trie.completed(trie.fallback[state]));
            }
            trie.children.push(children.drain(..));
            trie.completed.push(completed.drain(..));
        }
        trie
    }

    /// Reads a symbol, and reports the paths that it completes.
    ///
    /// A state that no path runs past behaves as its fallback does, so the fallback is returned in its place.
    #[inline]
    pub fn advance(&self, state: u32, symbol: u32, found: &mut impl FnMut(RequirementId)) -> u32 {
        let mut state = self.enter(state, symbol);
        self.completed(state).iter().copied().for_each(found);
        while state != 0 && self.children(state).is_empty() {
            state = self.fallback(state);
        }
        state
    }

    #[inline]
    fn enter(&self, mut state: u32, symbol: u32) -> u32 {
        while state != 0 {
            let children = self.children(state);
            match children.binary_search_by_key(&symbol, |&(symbol, _)| symbol) {
                Ok(position) => return children[position].1,
                Err(_) => state = self.fallback(state),
            }
        }
        self.first.get(symbol as usize).copied().unwrap_or(0)
    }

    pub fn states(&self) -> std::ops::Range<u32> {
        0..self.fallback.len() as u32
    }

    pub fn children(&self, state: u32) -> &[(u32, u32)] {
        &self.children[state as usize]
    }

    pub fn fallback(&self, state: u32) -> u32 {
        self.fallback[state as usize]
    }

    pub fn completed(&self, state: u32) -> &[RequirementId] {
        &self.completed[state as usize]
    }
}
