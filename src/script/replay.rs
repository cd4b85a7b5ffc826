//! Runs whole tests through all their scripts, as GraphWalker will. No statement is left out and no value is copied,
//! so this is the check on everything that planning does to go faster.

use super::answer::{Answer, Gate};
use super::engine::Engine;
use super::program::{Owner, guard_of};
use crate::model::{EdgeId, Graph, Progress, Step};
use crate::settings::Slicing;
use crate::{Control, Result};

/// Replays tests. Without guards it starts no engine.
pub(crate) struct Replay<'a> {
    engine: Option<Engine<'a>>,
    control: &'a Control,
    /// Each element whose action has thrown, with the first message.
    pub thrown: Vec<(Step, String)>,
}

impl<'a> Replay<'a> {
    pub fn new(graph: &'a Graph<'a>, control: &'a Control) -> Result<Self> {
        Self::in_run(graph, &Progress::default(), control)
    }

    pub fn in_run(graph: &'a Graph<'a>, progress: &Progress, control: &'a Control) -> Result<Self> {
        let has_guards = graph.machine().edge_ids().any(|edge| guard_of(graph, edge).is_some());
        let engine = has_guards.then(|| Engine::new(graph, progress, Slicing::Off, control)).transpose()?;
        Ok(Self { engine, control, thrown: Vec::new() })
    }

    /// The position of the first edge whose guard is shut. The steps begin with the start element.
    /// A guard that only a run can evaluate counts as open.
    pub fn first_shut(&mut self, steps: &[Step]) -> Result<Option<usize>> {
        self.first_shut_after(&Progress::default(), steps, |_, _| false)
    }

    /// As [`Self::first_shut`], for steps that carry on the run's last test, if it has one.
    /// `is_excused` gives, by position, the edges on which the run overrules the scripts.
    pub fn first_shut_after(
        &mut self,
        progress: &Progress,
        steps: &[Step],
        is_excused: impl Fn(usize, EdgeId) -> bool,
    ) -> Result<Option<usize>> {
        let Some(engine) = &mut self.engine else { return Ok(None) };
        engine.set_up()?;
        let walked = progress.current().unwrap_or_default();
        walked.iter().try_for_each(|&step| act(engine, step).map(drop))?;
        for (slot, live) in engine.live_slots(&progress.variables) {
            engine.sandbox.overlay(slot, &live).map_err(|problem| engine.bad_live_value(slot, &problem))?;
        }
        for (at, &step) in steps.iter().enumerate() {
            self.control.check()?;
            if let Some(edge) = step.edge().filter(|&edge| walked.len() + at > 0 && !is_excused(at, edge))
                && gate(engine, edge)? == Gate::Shut
            {
                return Ok(Some(at));
            }
            if act(engine, step)? && self.thrown.iter().all(|(known, _)| *known != step) {
                self.thrown.push((step, engine.sandbox.thrown.clone()));
            }
        }
        Ok(None)
    }
}

/// Says whether an action threw.
fn act(engine: &mut Engine, step: Step) -> Result<bool> {
    let (program, owner) = (engine.program.clone(), Owner::Element(step));
    program.actions[owner.index(engine.machine)].iter().try_fold(false, |threw, &piece| {
        Ok(engine.run(piece).map_err(|problem| engine.fault(owner, piece, &problem))? == Answer::Throws || threw)
    })
}

fn gate(engine: &mut Engine, edge: EdgeId) -> Result<Gate> {
    let program = engine.program.clone();
    let Some(guard) = program.guard(edge) else { return Ok(Gate::Open) };
    let answer = Answer::of(guard, &mut |term| {
        let answer = engine.run(term);
        // GraphWalker evaluates a guard any number of times, so what it changes cannot be known.
        let forgotten = if engine.slice.writes_of(term).is_empty() { Ok(()) } else { engine.sandbox.forget(term) };
        forgotten.and(answer).map_err(|problem| engine.fault(Owner::Guard(edge), term, &problem))
    })?;
    engine.gate(edge, answer)
}
