//! Runs actions and guards on the values of a state, and asks the engine nothing twice.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::counters::Bounds;
use super::guard::Guard;
use super::piece::PieceId;
use super::program::{Owner, Program};
use super::sandbox::{Answer, Sandbox, blank};
use super::slice::Slice;
use crate::ids::id;
use crate::model::{EdgeId, LiveValue, Machine, ModelId, Step};
use crate::{Control, Error, Result};

id! {
    /// The value of one slot.
    ValueId
}

/// What a guard says in one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    Open,
    Shut,
    /// Only a run can tell.
    Unknown,
}

pub(super) struct Interpreter<'a> {
    machine: &'a Machine,
    program: Rc<Program>,
    slice: Rc<Slice>,
    bounds: Vec<Option<Bounds>>,
    sandbox: Sandbox,
    control: &'a Control,
    texts: IndexSet<String, FxBuildHasher>,
    /// For each piece, from the values of its slots to its answer and their new values.
    memory: Vec<FxHashMap<Box<[ValueId]>, Outcome>>,
    key: Vec<ValueId>,
}

type Outcome = (Answer, Box<[ValueId]>);

impl<'a> Interpreter<'a> {
    pub fn new(
        machine: &'a Machine,
        program: Rc<Program>,
        slice: Rc<Slice>,
        bounds: Vec<Option<Bounds>>,
        sandbox: Sandbox,
        control: &'a Control,
    ) -> Self {
        let memory = vec![FxHashMap::default(); program.pieces.len()];
        let texts = IndexSet::default();
        Self { machine, program, slice, bounds, sandbox, control, texts, memory, key: Vec::new() }
    }

    /// The work done so far, as a number of states.
    pub fn work(&self) -> usize {
        self.sandbox.work()
    }

    /// The values once the models' actions have run.
    ///
    /// A generator cannot see the order in which GraphWalker ran the models, so one whose action
    /// throws waits for the others: they may define the global that it reads.
    pub fn begin(&mut self) -> Result<Vec<ValueId>> {
        let slice = Rc::clone(&self.slice);
        let slots = slice.slots.iter().enumerate();
        let mut values: Vec<ValueId> =
            slots.map(|(number, slot)| self.intern(number, blank(slot.defined.iter().copied()))).collect();
        let owners = (0..self.machine.models.len()).map(|model| Owner::Model(ModelId::new(model)));
        let mut waiting: VecDeque<_> = owners.map(|owner| (owner, self.actions(owner).to_vec())).collect();
        let mut failures = 0;
        while let Some((owner, pieces)) = waiting.pop_front() {
            let Some((&piece, rest)) = pieces.split_first() else { continue };
            let mut changed = values.clone();
            if self.apply(owner, piece, &mut changed)? == Answer::Throws && failures <= waiting.len() {
                failures += 1;
                waiting.push_back((owner, pieces));
            } else {
                (values, failures) = (changed, 0);
                waiting.push_front((owner, rest.to_vec()));
            }
        }
        Ok(values)
    }

    /// The value of a slot about which nothing is known.
    pub fn unknown(&mut self, slot: usize) -> ValueId {
        self.intern(slot, blank(self.slice.slots[slot].names.iter().map(|_| false)))
    }

    /// The slots that the edge's guard reads.
    pub fn slots_of_guard(&self, edge: EdgeId) -> Vec<usize> {
        let tests = self.program.guards.get(&edge).map(Guard::tests).unwrap_or_default();
        tests.into_iter().flat_map(|test| self.slots(test)).copied().collect()
    }

    /// The slots that the owner's actions read or change.
    pub fn slots_of_actions(&self, owner: Owner) -> Vec<usize> {
        self.actions(owner).iter().flat_map(|&piece| self.slots(piece)).copied().collect()
    }

    /// Whether the owner has an action that can affect a guard.
    pub fn acts(&self, owner: Owner) -> bool {
        self.actions(owner).iter().any(|piece| self.slice.footprints[piece.index()].is_some())
    }

    /// Runs the owner's actions.
    pub fn act(&mut self, owner: Owner, values: &mut [ValueId]) -> Result<()> {
        self.actions(owner).to_vec().into_iter().try_for_each(|piece| self.apply(owner, piece, values).map(drop))
    }

    /// A guard that throws would fail the test, so it counts as shut.
    pub fn gate(&mut self, edge: EdgeId, values: &[ValueId]) -> Result<Gate> {
        let program = Rc::clone(&self.program);
        let Some(guard) = program.guards.get(&edge) else { return Ok(Gate::Open) };
        match self.evaluate(edge, guard, values)? {
            Answer::Boolean(true) => Ok(Gate::Open),
            Answer::Unknown => Ok(Gate::Unknown),
            answer if answer.truth() == Some(true) => {
                let problem =
                    "gives a value that is not true or false, which GraphWalker rejects: compare it with something";
                Err(self.fault(Owner::Guard(edge), "", problem))
            }
            _ => Ok(Gate::Shut),
        }
    }

    /// How far the guards on a path are from opening, were it forced from these values: 0 if all are
    /// open, and less the nearer their terms are to the truth.
    ///
    /// No test may ever run the scripts on such values, so a limit that they pass here is no error.
    pub fn distance(&mut self, path: &[EdgeId], values: &[ValueId]) -> f64 {
        let mut values = Cow::Borrowed(values);
        let mut distance = 0.0;
        let program = Rc::clone(&self.program);
        for (at, &edge) in path.iter().enumerate() {
            distance += program.guards.get(&edge).map_or(0.0, |guard| self.distance_to(true, edge, guard, &values));
            let steps = [Step::Edge(edge), Step::Vertex(self.machine[edge].target)];
            if at + 1 < path.len() && steps.iter().any(|&step| self.act(Owner::Element(step), values.to_mut()).is_err())
            {
                return f64::INFINITY;
            }
        }
        distance
    }

    /// Puts the live values into the slots that `chosen` accepts.
    pub fn overlay(
        &mut self,
        values: &mut [ValueId],
        live: &[LiveValue],
        chosen: impl Fn(usize) -> bool,
    ) -> Result<()> {
        let live: FxHashMap<_, _> =
            live.iter().filter_map(|live| Some(((live.model, &live.name), live.value.as_ref()?))).collect();
        for (number, slot) in Rc::clone(&self.slice).slots.iter().enumerate().filter(|&(number, _)| chosen(number)) {
            let given: Vec<_> = slot.names.iter().map(|name| live.get(&(slot.scope, name)).copied()).collect();
            if given.iter().any(Option::is_some) {
                let text = self.sandbox.overlay(&self.texts[values[number].index()], &given).map_err(|problem| {
                    Error::Request(format!("reading the live value of the variable {:?} {problem}", slot.names[0]))
                })?;
                values[number] = self.intern(number, text);
            }
        }
        Ok(())
    }

    fn actions(&self, owner: Owner) -> &[PieceId] {
        self.program.actions.get(&owner).map_or(&[], Vec::as_slice)
    }

    fn slots(&self, piece: PieceId) -> &[usize] {
        self.slice.footprints[piece.index()].as_ref().map_or(&[], |footprint| &footprint.slots)
    }

    fn evaluate(&mut self, edge: EdgeId, guard: &Guard, values: &[ValueId]) -> Result<Answer> {
        let (terms, decisive) = match guard {
            Guard::All(terms) => (terms, false),
            Guard::Any(terms) => (terms, true),
            Guard::Term { test, .. } => return Ok(self.run(Owner::Guard(edge), *test, values)?.0),
            Guard::Not(term) => {
                let answer = self.evaluate(edge, term, values)?;
                return Ok(answer.truth().map_or(answer, |truth| Answer::Boolean(!truth)));
            }
        };
        let (mut answer, mut is_unknown) = (Answer::Unknown, false);
        for term in terms {
            answer = self.evaluate(edge, term, values)?;
            if answer.truth() == Some(decisive) || (answer == Answer::Throws && !is_unknown) {
                // After an unknown term, a run may never get to this one, whatever its type.
                return Ok(if is_unknown { Answer::Boolean(decisive) } else { answer });
            }
            is_unknown |= answer.truth().is_none();
        }
        Ok(if is_unknown { Answer::Unknown } else { answer })
    }

    fn distance_to(&mut self, wanted: bool, edge: EdgeId, guard: &Guard, values: &[ValueId]) -> f64 {
        match guard {
            Guard::Not(term) => self.distance_to(!wanted, edge, term, values),
            Guard::All(terms) | Guard::Any(terms) => {
                let distances = terms.iter().map(|term| self.distance_to(wanted, edge, term, values));
                let needs_all = matches!(guard, Guard::All(_)) == wanted;
                if needs_all { distances.sum() } else { distances.fold(f64::INFINITY, f64::min) }
            }
            Guard::Term { test, gap } => {
                let mut answer =
                    |piece| self.run(Owner::Guard(edge), piece, values).map_or(Answer::Throws, |run| run.0);
                let said = answer(*test);
                if said == Answer::Unknown || said.truth() == Some(wanted) {
                    return 0.0;
                }
                match gap.map(answer) {
                    Some(Answer::Number(gap)) if gap.is_finite() => 1.0 + gap.abs(),
                    _ => 1.0,
                }
            }
        }
    }

    fn apply(&mut self, owner: Owner, piece: PieceId, values: &mut [ValueId]) -> Result<Answer> {
        let slice = Rc::clone(&self.slice);
        let Some(footprint) = &slice.footprints[piece.index()] else { return Ok(Answer::Other(false)) };
        let (answer, changed) = self.run(owner, piece, values)?;
        footprint.slots.iter().zip(changed).for_each(|(&slot, &value)| values[slot] = value);
        Ok(*answer)
    }

    fn run(&mut self, owner: Owner, piece: PieceId, values: &[ValueId]) -> Result<&Outcome> {
        let slice = Rc::clone(&self.slice);
        let slots = slice.footprints[piece.index()].as_ref().map_or(&[][..], |footprint| &footprint.slots);
        self.key.clear();
        self.key.extend(slots.iter().map(|&slot| values[slot]));
        if !self.memory[piece.index()].contains_key(&self.key[..]) {
            self.control.check()?;
            let reply = self.sandbox.run(piece, self.key.iter().map(|value| self.texts[value.index()].as_str()));
            let code = &self.program.pieces[piece.index()].1.text;
            let (answer, texts) = reply.map_err(|problem| self.fault(owner, code, &problem))?;
            let changed = slots.iter().zip(texts).map(|(&slot, text)| self.intern(slot, text)).collect();
            self.memory[piece.index()].insert(self.key[..].into(), (answer, changed));
        }
        Ok(&self.memory[piece.index()][&self.key[..]])
    }

    fn intern(&mut self, slot: usize, mut text: String) -> ValueId {
        let number = || text.strip_prefix('[')?.strip_suffix(']')?.parse::<f64>().ok();
        if let Some(value) = self.bounds[slot].and_then(|bounds| Some(bounds.clamp(number()?))) {
            text = format!("[{value}]");
        }
        ValueId::new(self.texts.insert_full(text).0)
    }

    /// Quotes a guard whole, and of an action the statement at fault.
    fn fault(&self, owner: Owner, statement: &str, problem: &str) -> Error {
        let guard = if let Owner::Guard(edge) = owner { self.machine[edge].guard.as_deref() } else { None };
        owner.fault(self.machine, guard.unwrap_or(statement), problem)
    }
}
