//! Taking edges one at a time, for callers that choose the edges themselves.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::answer::Gate;
use super::world::{State, Trust, World};
use crate::model::{EdgeId, Graph, Progress, StateId, VertexId};
use crate::{Control, Result, Settings};

/// Steps through numbered states. Without guards it starts no engine, and a state is a vertex.
pub(crate) struct Stepper<'a> {
    graph: &'a Graph<'a>,
    world: Option<World<'a>>,
    states: IndexSet<State, FxBuildHasher>,
    start: StateId,
    resume: Option<StateId>,
}

impl<'a> Stepper<'a> {
    fn unguarded(graph: &'a Graph<'a>, progress: &Progress) -> Self {
        let place = |step| StateId(graph.place(graph.machine().arrival(step)).0);
        Self {
            graph,
            world: None,
            states: IndexSet::default(),
            start: place(graph.start()),
            resume: progress.current().and_then(<[_]>::last).map(|&step| place(step)),
        }
    }

    /// Takes as open each guard that is shut only by what no step changes. Where no step has an action, that is all.
    pub fn beside_test_code(
        graph: &'a Graph<'a>,
        progress: &'a Progress,
        settings: &Settings,
        control: &'a Control,
    ) -> Result<Self> {
        let machine = graph.machine();
        if machine.edges.iter().all(|e| e.actions.is_empty()) && machine.vertices.iter().all(|v| v.actions.is_empty()) {
            return Ok(Self::unguarded(graph, progress));
        }
        let mut stepper = Self::new(graph, progress, settings, control)?;
        let trust = stepper.world.iter_mut().flat_map(|world| &mut world.trust);
        trust.filter(|trust| **trust == Trust::Full).for_each(|trust| *trust = Trust::Partial);
        Ok(stepper)
    }

    pub fn new(
        graph: &'a Graph<'a>,
        progress: &'a Progress,
        settings: &Settings,
        control: &'a Control,
    ) -> Result<Self> {
        let mut stepper = Self::unguarded(graph, progress);
        if let Some(world) = World::new(graph, progress, settings, control)? {
            stepper.start = stepper.number(world.start.clone());
            stepper.resume = world.resume.clone().map(|state| stepper.number(state));
            stepper.world = Some(world);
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
        Ok((gate != Gate::Shut).then(|| self.number(to)))
    }

    fn number(&mut self, state: State) -> StateId {
        StateId::new(self.states.insert_full(state).0)
    }
}
