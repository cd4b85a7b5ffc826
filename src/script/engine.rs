//! A machine's scripts, ready to run in a sandbox on whatever variables it holds.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::answer::{Answer, Gate};
use super::program::{Owner, PieceId, Program, Role};
use super::sandbox::{Problem, Sandbox, unknown};
use super::slice::Slice;
use crate::model::{EdgeId, Graph, LiveValue, Machine, ModelId, Progress};
use crate::settings::Slicing;
use crate::{Control, Error, Result};

pub(super) struct Engine<'a> {
    pub machine: &'a Machine,
    pub program: Rc<Program>,
    pub slice: Rc<Slice>,
    pub sandbox: Sandbox,
    /// Test code may keep an action from throwing, so nothing is known of what the action then does.
    is_attended: bool,
}

impl<'a> Engine<'a> {
    /// Fails at the first syntax error.
    pub fn new(graph: &Graph<'a>, progress: &Progress, slicing: Slicing, control: &Control) -> Result<Self> {
        let mut sandbox = Sandbox::new()?;
        let program = Program::new(graph, |code| sandbox.check(code), control)?;
        let slice = Slice::new(&program, &sandbox.built_in().map_err(loading)?, &progress.variables, slicing);
        sandbox.install(&program, &slice).map_err(loading)?;
        let (program, slice) = (Rc::new(program), Rc::new(slice));
        Ok(Self { machine: graph.machine(), program, slice, sandbox, is_attended: progress.attended })
    }

    /// Begins a test: fresh variables, and the models' actions.
    ///
    /// A generator cannot see the order in which GraphWalker ran the models, so one whose action
    /// throws waits for the others: they may define the global that it reads.
    pub fn set_up(&mut self) -> Result<()> {
        self.sandbox.reset().map_err(loading)?;
        for (number, slot) in self.slice.slots.iter().enumerate().filter(|(_, slot)| !slot.undefined.is_empty()) {
            self.sandbox.load(number, &unknown(slot.undefined.iter())).map_err(loading)?;
        }
        let mut waiting: VecDeque<_> = (0..self.machine.models.len()).map(|model| (ModelId::new(model), 0)).collect();
        let mut failures = 0;
        while let Some((model, done)) = waiting.pop_front() {
            let Some(&piece) = self.program.actions[model.index()].get(done) else { continue };
            if self.slice.footprints[piece.index()].is_some() {
                let answer =
                    self.sandbox.run(piece).map_err(|problem| self.fault(Owner::Model(model), piece, &problem))?;
                if answer == Answer::Throws && failures < waiting.len() {
                    failures += 1;
                    waiting.push_back((model, done));
                    continue;
                }
                failures = 0;
                self.settle(piece, answer).map_err(loading)?;
            }
            waiting.push_front((model, done + 1));
        }
        Ok(())
    }

    pub fn run(&mut self, piece: PieceId) -> Result<Answer, Problem> {
        let answer = self.sandbox.run(piece)?;
        self.settle(piece, answer).map(|()| answer)
    }

    /// An action that met an unknown value might have gone on to change anything within its reach.
    fn settle(&mut self, piece: PieceId, answer: Answer) -> Result<(), Problem> {
        let is_cut_short = answer == Answer::Unknown || (answer == Answer::Throws && self.is_attended);
        if is_cut_short && self.program.pieces[piece.index()].role == Role::Action {
            self.sandbox.forget(piece)
        } else {
            Ok(())
        }
    }

    /// A guard that throws would fail the test, so it counts as shut.
    pub fn gate(&self, edge: EdgeId, answer: Answer) -> Result<Gate> {
        match answer {
            Answer::Boolean(true) => Ok(Gate::Open),
            Answer::Unknown => Ok(Gate::Unknown),
            _ if answer.truth() == Some(true) => {
                let problem =
                    "gives a value that is not true or false, which GraphWalker rejects: compare it with something";
                Err(Owner::Guard(edge).fault(self.machine, "", problem))
            }
            _ => Ok(Gate::Shut),
        }
    }

    /// For each slot that has live values, its number and the list that [`Sandbox::overlay`] takes.
    pub fn live_slots(&self, live: &[LiveValue]) -> Vec<(usize, String)> {
        let live: FxHashMap<_, _> =
            live.iter().filter_map(|live| Some(((live.model, &live.name), live.value.as_ref()?))).collect();
        let slots = self.slice.slots.iter().enumerate().filter_map(|(number, slot)| {
            let pairs =
                Vec::from_iter(slot.names.iter().filter_map(|name| Some((name, live.get(&(slot.scope, name))?))));
            (!pairs.is_empty()).then(|| (number, serde_json::json!(pairs).to_string()))
        });
        slots.collect()
    }

    /// The error for live values of a slot that could not be taken in.
    pub fn bad_live_value(&self, slot: usize, problem: &str) -> Error {
        Error::Request(format!(
            "reading the live value of the variable {:?} {problem}",
            self.slice.slots[slot].names[0]
        ))
    }

    pub fn fault(&self, owner: Owner, piece: PieceId, problem: &str) -> Error {
        owner.fault(self.machine, &self.program.pieces[piece.index()].text, problem)
    }
}

pub(super) fn loading(problem: Problem) -> Error {
    Error::TooLarge(format!("loading the models' scripts {problem}"))
}
