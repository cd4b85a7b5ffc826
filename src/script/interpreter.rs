//! Runs actions and guards on the values of a state, and asks the engine nothing twice.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::answer::{Answer, Gate};
use super::engine::Engine;
use super::program::{Owner, PieceId, Program};
use super::slice::Slice;
use super::store::{Store, ValueId};
use crate::ids::Lists;
use crate::model::{EdgeId, LiveValue};
use crate::{Control, Result};

pub(super) struct Interpreter<'a> {
    pub store: Store<'a>,
    pub program: Rc<Program>,
    pub slice: Rc<Slice>,
    /// The work done outside the engine. Callers add their own.
    pub steps: u64,
    control: &'a Control,
    /// The actions of each owner that are in the slice.
    actions: Lists<PieceId>,
    /// For each piece, from the values of its slots to what it comes to.
    memo: Vec<FxHashMap<u128, Entry>>,
    /// The values of the slots of a piece that has too many for a key.
    long_keys: IndexSet<Box<[ValueId]>, FxBuildHasher>,
    /// The values that the entries write, one after another.
    written: Vec<ValueId>,
    inputs: Vec<ValueId>,
}

#[derive(Clone, Copy)]
struct Entry {
    answer: Answer,
    first_written: u32,
    overflows: bool,
}

impl<'a> Interpreter<'a> {
    pub fn new(engine: Engine<'a>, live: &[LiveValue], control: &'a Control) -> Result<Self> {
        let (program, slice) = (Rc::clone(&engine.program), Rc::clone(&engine.slice));
        let mut actions = Lists::default();
        for owner in 0..program.actions.len() {
            actions
                .push(program.actions[owner].iter().copied().filter(|piece| slice.footprints[piece.index()].is_some()));
        }
        let memo = vec![FxHashMap::default(); program.pieces.len()];
        let store = Store::new(engine, live)?;
        let (long_keys, written, inputs) = Default::default();
        Ok(Self { store, program, slice, steps: 0, control, actions, memo, long_keys, written, inputs })
    }

    /// The work done so far. A unit is about one step with no script.
    pub fn work(&self) -> u64 {
        self.steps + self.store.engine.sandbox.work
    }

    /// The slots that the edge's guard reads.
    pub fn slots_of_guard(&self, edge: EdgeId) -> Vec<usize> {
        let terms = self.program.guard(edge).map(|guard| guard.terms()).unwrap_or_default();
        terms.into_iter().flat_map(|term| self.slice.slots_of(term)).copied().collect()
    }

    /// The owner's actions that can affect a guard.
    pub fn actions(&self, owner: Owner) -> &[PieceId] {
        &self.actions[owner.index(self.store.engine.machine)]
    }

    /// Runs the owner's actions. Says whether a value grew too large to keep, and is now unknown.
    pub fn act(&mut self, owner: Owner, values: &mut [ValueId]) -> Result<bool> {
        let mut overflows = false;
        for at in self.actions.range(owner.index(self.store.engine.machine)) {
            let piece = self.actions.items()[at];
            let entry = self.run(owner, piece, values)?;
            let written = &self.written[entry.first_written as usize..];
            self.slice.writes_of(piece).iter().zip(written).for_each(|(&slot, &value)| values[slot] = value);
            overflows |= entry.overflows;
        }
        Ok(overflows)
    }

    pub fn gate(&mut self, edge: EdgeId, values: &[ValueId]) -> Result<Gate> {
        self.gate_given(edge, values, &[])
    }

    /// As [`Self::gate`], where the truth of some unknown terms is given.
    pub fn gate_given(&mut self, edge: EdgeId, values: &[ValueId], given: &[(PieceId, bool)]) -> Result<Gate> {
        let program = Rc::clone(&self.program);
        let Some(guard) = program.guard(edge) else { return Ok(Gate::Open) };
        let answer = Answer::of(guard, &mut |term| -> Result<Answer> {
            let answer = self.run(Owner::Guard(edge), term, values)?.answer;
            let given = given.iter().find(|&&(known, _)| known == term && answer == Answer::Unknown);
            Ok(given.map_or(answer, |&(_, truth)| Answer::Boolean(truth)))
        })?;
        self.store.engine.gate(edge, answer)
    }

    /// How far the edge's guard is from opening: 0 if it may be open, and less the nearer its terms are to the truth.
    ///
    /// No test may ever evaluate the guard on these values, so a limit that it passes here is no error.
    pub fn distance(&mut self, edge: EdgeId, values: &[ValueId]) -> f64 {
        let program = Rc::clone(&self.program);
        let Some(guard) = program.guard(edge) else { return 0.0 };
        let mut answer =
            |piece| self.run(Owner::Guard(edge), piece, values).map_or(Answer::Throws, |entry| entry.answer);
        guard.distance(true, &mut |term, truth| {
            let said = answer(term);
            if said == Answer::Unknown || said.truth() == Some(truth) {
                return 0.0;
            }
            match program.pieces[term.index()].margin.map(&mut answer) {
                Some(Answer::Number(margin)) if margin.is_finite() => margin.abs().max(1.0),
                _ => 1.0,
            }
        })
    }

    /// Puts the live values into the slots that `chosen` accepts.
    pub fn overlay(
        &mut self,
        values: &mut [ValueId],
        live: &[LiveValue],
        chosen: impl Fn(usize) -> bool,
    ) -> Result<()> {
        for (slot, live) in self.store.engine.live_slots(live).into_iter().filter(|&(slot, _)| chosen(slot)) {
            let overlaid = self.store.overlay(slot, values[slot], &live);
            values[slot] = overlaid.map_err(|problem| self.store.engine.bad_live_value(slot, &problem))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn run(&mut self, owner: Owner, piece: PieceId, values: &[ValueId]) -> Result<Entry> {
        self.steps += 1;
        let slots = self.slice.slots_of(piece);
        let inputs = slots.iter().map(|&slot| values[slot]);
        let key = if slots.len() <= 4 {
            inputs.fold(0, |key, value| key << 32 | u128::from(value.0))
        } else {
            self.inputs.clear();
            self.inputs.extend(inputs);
            let known = self.long_keys.get_index_of(&self.inputs[..]);
            known.unwrap_or_else(|| self.long_keys.insert_full(self.inputs[..].into()).0) as u128
        };
        match self.memo[piece.index()].get(&key) {
            Some(&entry) => Ok(entry),
            None => self.ask(owner, piece, values, key),
        }
    }

    #[cold]
    fn ask(&mut self, owner: Owner, piece: PieceId, values: &[ValueId], key: u128) -> Result<Entry> {
        self.control.check()?;
        self.inputs.clear();
        self.inputs.extend(self.slice.slots_of(piece).iter().map(|&slot| values[slot]));
        let effect =
            self.store.run(piece, &self.inputs).map_err(|problem| self.store.engine.fault(owner, piece, &problem))?;
        let entry =
            Entry { answer: effect.answer, first_written: self.written.len() as u32, overflows: effect.overflows };
        self.written.extend(effect.written);
        self.memo[piece.index()].insert(key, entry);
        Ok(entry)
    }
}
