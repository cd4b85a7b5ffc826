//! Taking edges one at a time, for callers that choose the edges themselves.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::answer::Gate;
use super::world::{State, World};
use crate::model::{EdgeId, Graph, Progress, StateId, Variable, VertexId};
use crate::{Control, Result, Settings};

/// Steps through numbered states. Without guards it starts no engine, and a state is a vertex.
pub(crate) struct Stepper<'a> {
    graph: &'a Graph<'a>,
    world: Option<World<'a>>,
    states: IndexSet<State, FxBuildHasher>,
    start: StateId,
    resume: Option<StateId>,
    watch: Vec<Variable>,
    is_assumed: Vec<bool>,
}

impl<'a> Stepper<'a> {
    pub fn new(
        graph: &'a Graph<'a>,
        progress: &'a Progress,
        settings: &Settings,
        control: &'a Control,
    ) -> Result<Self> {
        let place = |step| StateId(graph.place(graph.machine().arrival(step)).0);
        let mut stepper = Self {
            graph,
            world: None,
            states: IndexSet::default(),
            start: place(graph.start()),
            resume: progress.current().and_then(<[_]>::last).map(|&step| place(step)),
            watch: Vec::new(),
            is_assumed: vec![false; graph.machine().edges.len()],
        };
        if let Some(world) = World::new(graph, progress, settings, control)? {
            stepper.start = stepper.number(world.start.clone());
            stepper.resume = world.resume.clone().map(|state| stepper.number(state));
            (stepper.watch, stepper.world) = (world.interpreter.slice.variables(), Some(world));
        }
        Ok(stepper)
    }

    /// The state after the start element and, if that is an edge, its target.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// The state of the test under way; after its last edge's target, if it stopped on an edge.
    pub fn resume(&self) -> Option<StateId> {
        self.resume
    }

    /// Where the state stands: a vertex, or its [`Graph::place`] if the copies behave alike.
    pub fn vertex(&self, state: StateId) -> VertexId {
        if self.world.is_some() { self.states[state.index()].vertex } else { VertexId(state.0) }
    }

    /// Jumps to the edge's copy if need be, and takes the edge. `None` if it is shut, closed or given up.
    pub fn take(&mut self, from: StateId, edge: EdgeId) -> Result<Option<StateId>> {
        let Some(world) = &mut self.world else {
            return Ok(Some(StateId(self.graph.place(self.graph.machine()[edge].target).0)));
        };
        let mut to = self.states[from.index()].clone();
        let gate = world.take(&self.states[from.index()], edge, &mut to)?;
        self.is_assumed[edge.index()] |= gate == Gate::Unknown;
        Ok((gate != Gate::Shut).then(|| self.number(to)))
    }

    /// Whether [`Self::take`] has taken the edge on trust, because only a run can evaluate its guard.
    pub fn is_assumed(&self, edge: EdgeId) -> bool {
        self.is_assumed[edge.index()]
    }

    /// The variables that can affect a guard.
    pub fn watch(&self) -> &[Variable] {
        &self.watch
    }

    fn number(&mut self, state: State) -> StateId {
        StateId::new(self.states.insert_full(state).0)
    }
}
