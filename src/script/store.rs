//! Numbers the values of slots, and moves them in and out of the engine.
//!
//! A value is kept as text. One that cannot be copied, such as a closure, is kept as its *history*: the steps that
//! made it, which are run again when it is needed. Two histories are never the same value, even if they lead to one.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::answer::Answer;
use super::counters::{self, Bounds};
use super::engine::{Engine, loading};
use super::program::{PieceId, Role};
use super::sandbox::{Problem, Saved, unknown};
use crate::Result;
use crate::ids::id;
use crate::model::LiveValue;

id! {
    /// The value of one slot.
    ValueId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Value {
    Text(Box<str>),
    /// Nothing is known of a whole scope, not even its names.
    Forgotten,
    /// What the models' actions leave in this slot.
    Initial(usize),
    /// What a piece leaves in this slot, given these values of its slots.
    After(usize, PieceId, Box<[ValueId]>),
    /// An earlier value, with live values laid over it.
    Overlaid(ValueId, Box<str>),
}

/// What running a piece comes to.
pub(super) struct Effect {
    pub answer: Answer,
    /// For an action, the new values of the slots that it writes.
    pub written: Vec<ValueId>,
    /// A value has grown too large to keep, and is written as unknown.
    pub overflows: bool,
}

pub(super) struct Store<'a> {
    pub engine: Engine<'a>,
    /// The values once the models' actions have run.
    pub initial: Vec<ValueId>,
    /// A guard has changed a variable. That is ignored, as GraphWalker evaluates a guard any number of times.
    pub has_guard_effects: bool,
    bounds: Vec<Option<Bounds>>,
    values: IndexSet<Value, FxBuildHasher>,
    /// What the engine holds in each slot. A walk that goes on from its last state loads nothing.
    loaded: Vec<Option<ValueId>>,
}

impl<'a> Store<'a> {
    pub fn new(mut engine: Engine<'a>, live: &[LiveValue]) -> Result<Self> {
        let bounds = counters::bounds(&engine.program, &engine.slice, live);
        let loaded = vec![None; bounds.len()];
        engine.set_up()?;
        let (initial, values) = Default::default();
        let mut store = Self { engine, initial, has_guard_effects: false, bounds, values, loaded };
        let initial = (0..store.loaded.len()).map(|slot| Ok(store.save(slot, || Value::Initial(slot))?.0));
        store.initial = initial.collect::<Result<_, _>>().map_err(loading)?;
        Ok(store)
    }

    /// The value of a slot about which nothing is known.
    pub fn unknown(&mut self, slot: usize) -> ValueId {
        let slot = &self.engine.slice.slots[slot];
        self.number(if slot.is_scope { Value::Forgotten } else { Value::Text(unknown(slot.names.iter()).into()) })
    }

    /// The value as JSON, if it can be copied.
    pub fn text(&self, value: ValueId) -> Option<&str> {
        if let Value::Text(text) = &self.values[value.index()] { Some(text) } else { None }
    }

    /// Runs a piece on the values of its slots.
    pub fn run(&mut self, piece: PieceId, inputs: &[ValueId]) -> Result<Effect, Problem> {
        let role = self.engine.program.pieces[piece.index()].role;
        let writes = self.engine.slice.writes_of(piece).iter();
        let writes: Vec<(usize, ValueId)> = writes.map(|&slot| (slot, self.input(piece, inputs, slot))).collect();
        let mut effect = Effect { answer: Answer::Unknown, written: Vec::new(), overflows: false };
        if inputs.iter().any(|input| self.values[input.index()] == Value::Forgotten) {
            return Ok(Effect { written: writes.into_iter().map(|(_, before)| before).collect(), ..effect });
        }
        effect.answer = self.execute(piece, inputs)?;
        for (slot, before) in writes.into_iter().filter(|_| role != Role::Margin) {
            let (after, is_large) = self.save(slot, || Value::After(slot, piece, inputs.into()))?;
            if role == Role::Term {
                let declares = &self.engine.program.pieces[piece.index()].facts.declares;
                let is_own = self.engine.slice.slots[slot].names.iter().all(|name| declares.contains(name));
                self.has_guard_effects |= after != before && !is_own;
            } else if is_large && self.text(before).is_some() {
                effect.overflows = true;
                effect.written.push(self.unknown(slot));
            } else {
                effect.written.push(after);
            }
        }
        Ok(effect)
    }

    /// The value with live values laid over it.
    pub fn overlay(&mut self, slot: usize, value: ValueId, live: &str) -> Result<ValueId, Problem> {
        self.load(slot, value)?;
        self.engine.sandbox.overlay(slot, live)?;
        Ok(self.save(slot, || Value::Overlaid(value, live.into()))?.0)
    }

    fn input(&self, piece: PieceId, inputs: &[ValueId], slot: usize) -> ValueId {
        inputs[self.engine.slice.slots_of(piece).iter().position(|&own| own == slot).expect("it reads what it writes")]
    }

    fn execute(&mut self, piece: PieceId, inputs: &[ValueId]) -> Result<Answer, Problem> {
        let slice = self.engine.slice.clone();
        // Running a history again changes other slots, so those come last.
        for is_text in [false, true] {
            for (&slot, &input) in slice.slots_of(piece).iter().zip(inputs) {
                if self.text(input).is_some() == is_text {
                    self.load(slot, input)?;
                }
            }
        }
        slice.writes_of(piece).iter().for_each(|&slot| self.loaded[slot] = None);
        self.engine.run(piece)
    }

    fn load(&mut self, slot: usize, value: ValueId) -> Result<(), Problem> {
        let (mut history, mut earliest) = (Vec::new(), value);
        while self.loaded[slot] != Some(earliest) {
            let before = match &self.values[earliest.index()] {
                Value::Overlaid(before, _) => *before,
                Value::After(_, piece, inputs) => self.input(*piece, inputs, slot),
                Value::Text(text) => {
                    self.loaded[slot] = None;
                    self.engine.sandbox.load(slot, text)?;
                    break;
                }
                Value::Initial(_) | Value::Forgotten => {
                    self.loaded.fill(None);
                    self.engine.set_up().map_err(|error| error.to_string())?;
                    let unclamped = self.initial.iter().zip(&self.bounds);
                    self.loaded = unclamped.map(|(&value, bounds)| bounds.is_none().then_some(value)).collect();
                    break;
                }
            };
            history.push(std::mem::replace(&mut earliest, before));
        }
        self.loaded[slot] = Some(earliest);
        for later in history.into_iter().rev() {
            match self.values[later.index()].clone() {
                Value::After(_, piece, inputs) => _ = self.execute(piece, &inputs)?,
                Value::Overlaid(_, live) => self.engine.sandbox.overlay(slot, &live)?,
                _ => {}
            }
            self.loaded[slot] = Some(later);
        }
        Ok(())
    }

    /// The value that the engine holds in the slot, and whether it is too large to copy.
    fn save(&mut self, slot: usize, history: impl FnOnce() -> Value) -> Result<(ValueId, bool), Problem> {
        let saved =
            if self.engine.slice.slots[slot].is_opaque { Saved::Opaque } else { self.engine.sandbox.save(slot)? };
        let is_large = matches!(saved, Saved::Large);
        let value = match saved {
            Saved::Text(text) => match self.bounds[slot].and_then(|bounds| clamped(&text, bounds)) {
                Some(text) => {
                    self.loaded[slot] = None;
                    return Ok((self.number(Value::Text(text.into())), false));
                }
                None => Value::Text(text.into()),
            },
            _ => history(),
        };
        let value = self.number(value);
        self.loaded[slot] = Some(value);
        Ok((value, is_large))
    }

    fn number(&mut self, value: Value) -> ValueId {
        ValueId::new(self.values.insert_full(value).0)
    }
}

/// The text of a counter that has reached its bounds, as it stands there.
fn clamped(text: &str, bounds: Bounds) -> Option<String> {
    let (name, number) = text.strip_suffix('}')?.split_once(':')?;
    let number: f64 = number.parse().ok()?;
    (bounds.clamp(number) != number).then(|| format!("{name}:{}}}", bounds.clamp(number)))
}
