//! The states of a machine, and how an edge leads from one to the next.

use std::collections::BTreeSet;

use super::abstraction::Abstraction;
use super::answer::Gate;
use super::engine::Engine;
use super::interpreter::Interpreter;
use super::program::{Owner, guard_of};
use super::store::ValueId;
use crate::model::{EdgeId, Graph, Progress, Step, Variable, VertexId};
use crate::{Control, Result, Settings};

/// A vertex whose actions have run, and a value for each slot.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub vertex: VertexId,
    pub values: Vec<ValueId>,
    /// The run stands here, and the live context has just judged some guards. No move leads back.
    judged: bool,
}

impl Clone for State {
    fn clone(&self) -> Self {
        Self { values: self.values.clone(), ..*self }
    }

    /// Keeps its memory, which a derived one does not.
    fn clone_from(&mut self, other: &Self) {
        self.values.clone_from(&other.values);
        (self.vertex, self.judged) = (other.vertex, other.judged);
    }
}

impl State {
    pub fn new(vertex: VertexId, values: Vec<ValueId>) -> Self {
        Self { vertex, values, judged: false }
    }

    /// What keeping it counts as in a budget of states.
    pub fn weight(&self) -> usize {
        const VALUES_PER_STATE: usize = 256;
        1 + self.values.len() / VALUES_PER_STATE
    }
}

/// How far the scripts are believed about an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    Full,
    /// Of its guard, the part that reads what only test code can change is left to the run.
    Partial,
    /// All its guard is left to the run.
    None,
    /// The run does not try it.
    Barred,
}

pub(super) struct World<'a> {
    pub graph: &'a Graph<'a>,
    pub interpreter: Interpreter<'a>,
    pub progress: &'a Progress,
    pub control: &'a Control,
    /// For each edge.
    pub trust: Vec<Trust>,
    /// For each edge, how many more times the run may refuse it.
    pub tries_left: Vec<usize>,
    /// If set, it is applied to each state arrived at.
    pub abstraction: Option<Abstraction>,
    pub start: State,
    pub resume: Option<State>,
    /// A move was refused only because it made a value too large to keep.
    pub has_overflowed: bool,
    /// For each vertex, the one that stands for it in a state.
    places: Vec<VertexId>,
    /// The slots that no script changes but test code might.
    doubtful: Vec<usize>,
}

impl<'a> World<'a> {
    /// `None` if there is no guard.
    pub fn new(
        graph: &'a Graph<'a>,
        progress: &'a Progress,
        settings: &Settings,
        control: &'a Control,
    ) -> Result<Option<Self>> {
        let machine = graph.machine();
        // Java code can refuse an edge that has no guard.
        let is_refusing = !(progress.refused.is_empty() && progress.closed.is_empty());
        if !is_refusing && machine.edge_ids().all(|edge| guard_of(graph, edge).is_none()) {
            return Ok(None);
        }
        control.enter("unfolding the guards")?;
        let interpreter =
            Interpreter::new(Engine::new(graph, progress, settings.slicing, control)?, &progress.variables, control)?;
        let slice = interpreter.slice.clone();
        let mut acts = vec![false; graph.node_count()];
        for vertex in machine.vertex_ids() {
            acts[graph.node(vertex).index()] |= !interpreter.actions(Owner::Element(Step::Vertex(vertex))).is_empty();
        }
        let place = |vertex| if acts[graph.node(vertex).index()] { vertex } else { graph.place(vertex) };
        let is_doubtful =
            |&slot: &usize| slice.slots[slot].is_foreign || slice.slots[slot].is_steady && progress.attended;
        let tries_left = progress.tries_left(machine, settings.tries);
        let mut world = Self {
            graph,
            progress,
            control,
            trust: tries_left.iter().map(|&left| if left == 0 { Trust::Barred } else { Trust::Full }).collect(),
            tries_left,
            abstraction: None,
            start: State::default(),
            resume: None,
            has_overflowed: false,
            places: machine.vertex_ids().map(place).collect(),
            doubtful: (0..slice.slots.len()).filter(is_doubtful).collect(),
            interpreter,
        };
        world.resume = progress.current().map(|steps| world.state_after(steps, |_| true)).transpose()?;
        if let Some(resume) = &mut world.resume {
            resume.judged = !(progress.closed.is_empty() && progress.open.is_empty());
        }
        // What test code has set in this test, it is likely to set in the next.
        world.start = world.state_after(&[graph.start()], |slot| slice.slots[slot].is_foreign)?;
        Ok(Some(world))
    }

    /// The state after a test's steps, with the live values of the `chosen` slots.
    fn state_after(&mut self, steps: &[Step], chosen: impl Fn(usize) -> bool) -> Result<State> {
        let mut values = self.interpreter.store.initial.clone();
        for &step in steps {
            self.interpreter.act(Owner::Element(step), &mut values)?;
        }
        self.interpreter.overlay(&mut values, &self.progress.variables, chosen)?;
        let last = steps[steps.len() - 1];
        let vertex = self.graph.machine().arrival(last);
        if last.edge().is_some() {
            self.interpreter.act(Owner::Element(Step::Vertex(vertex)), &mut values)?;
        }
        Ok(State::new(self.places[vertex.index()], values))
    }

    /// Where the suite's tests begin, the one under way first.
    pub fn origins(&self) -> Vec<State> {
        self.resume.iter().chain([&self.start]).cloned().collect()
    }

    /// The edges that the suite's test of this number has taken where its walk begins.
    pub fn edges_before(&self, test: usize) -> usize {
        let start = [self.graph.start()];
        self.progress.current().filter(|_| test == 0).unwrap_or(&start).iter().filter_map(|step| step.edge()).count()
    }

    /// Each guarded edge, with the positions among the `watched` variables of those that its guard may read.
    pub fn reads(&self, watched: &[Variable]) -> Vec<(EdgeId, Vec<usize>)> {
        let position = |variable| watched.binary_search(&variable).ok();
        let slots = self.interpreter.slice.slots.iter();
        let positions: Vec<Vec<usize>> = slots.map(|slot| slot.variables().filter_map(position).collect()).collect();
        let read = |edge| {
            let slots = self.interpreter.slots_of_guard(edge).into_iter();
            Vec::from_iter(slots.flat_map(|slot| &positions[slot]).copied().collect::<BTreeSet<_>>())
        };
        let guarded = self.graph.edges().filter(|&edge| self.interpreter.program.guard(edge).is_some());
        guarded.map(|edge| (edge, read(edge))).collect()
    }

    pub fn work(&self) -> u64 {
        self.interpreter.work()
    }

    /// Counts work that a search does itself.
    pub fn charge(&mut self, work: usize) {
        self.interpreter.steps += work as u64;
    }

    /// The edges that leave the state's vertex or one of its copies.
    pub fn exits(&self, state: &State) -> &'a [EdgeId] {
        self.graph.out(self.graph.node(state.vertex))
    }

    /// Takes the edge unless it is shut, and leaves the state arrived at in `to`.
    ///
    /// The order is GraphWalker's: the actions of the copy jumped to, the guard, the edge's
    /// actions, and the actions of its target.
    pub fn take(&mut self, from: &State, edge: EdgeId, to: &mut State) -> Result<Gate> {
        let ends = &self.graph.machine()[edge];
        self.charge(1 + from.values.len() / 64);
        to.values.clone_from(&from.values);
        let mut overflows = false;
        if let Some(source) = ends.source.filter(|&source| source != from.vertex) {
            overflows |= self.interpreter.act(Owner::Element(Step::Vertex(source)), &mut to.values)?;
        }
        let gate = match self.trust[edge.index()] {
            _ if from.judged && self.progress.closed.contains(&edge) => Gate::Shut,
            _ if from.judged && self.progress.open.contains(&edge) && to.values == from.values => Gate::Open,
            trust => self.gate(edge, &to.values, trust)?,
        };
        if gate == Gate::Shut {
            return Ok(gate);
        }
        overflows |= self.interpreter.act(Owner::Element(Step::Edge(edge)), &mut to.values)?;
        overflows |= self.interpreter.act(Owner::Element(Step::Vertex(ends.target)), &mut to.values)?;
        (to.vertex, to.judged) = (self.places[ends.target.index()], false);
        match &mut self.abstraction {
            Some(abstraction) => abstraction.apply(to.vertex, &mut to.values),
            // A value that is unknown by our own limit must open no guard.
            None if overflows => {
                self.has_overflowed = true;
                return Ok(Gate::Shut);
            }
            None => {}
        }
        Ok(gate)
    }

    pub fn gate(&mut self, edge: EdgeId, values: &[ValueId], trust: Trust) -> Result<Gate> {
        let forgotten = match trust {
            Trust::Full => return self.interpreter.gate(edge, values),
            Trust::Barred => return Ok(Gate::Shut),
            Trust::Partial => &self.doubtful,
            Trust::None => &self.interpreter.slots_of_guard(edge),
        };
        let mut values = values.to_vec();
        forgotten.iter().for_each(|&slot| values[slot] = self.interpreter.store.unknown(slot));
        self.interpreter.gate(edge, &values)
    }

    /// Whether a second jump can give values that one cannot. GraphWalker may make it, but a plan never does.
    pub fn rewards_second_jump(&mut self, state: &State) -> Result<bool> {
        let copies = self.graph.copies(self.graph.node(state.vertex));
        let owner = |vertex| Owner::Element(Step::Vertex(vertex));
        for &first in copies.iter().filter(|&&copy| copy != state.vertex) {
            if [first, state.vertex].iter().all(|&copy| self.interpreter.actions(owner(copy)).is_empty()) {
                continue;
            }
            for &second in copies.iter().filter(|&&copy| copy != first) {
                let (mut once, mut twice) = (state.values.clone(), state.values.clone());
                if second != state.vertex {
                    self.interpreter.act(owner(second), &mut once)?;
                }
                self.interpreter.act(owner(first), &mut twice)?;
                self.interpreter.act(owner(second), &mut twice)?;
                if once != twice {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
