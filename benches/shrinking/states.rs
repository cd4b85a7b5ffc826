//! The states of one model without shared vertices, by running its scripts. Nothing here calls the planner.

use djplus::{EdgeId, Machine, Step, VertexId};
use indexmap::IndexSet;
use rquickjs::{Context, Function, Runtime};
use rustc_hash::FxHashMap;

/// `take` gives the variables after an edge as JSON, or nothing if its guard is shut.
const SCRIPT: &str = "(actions) => {
    const builtIn = new Set(Object.keys(globalThis));
    const save = () => JSON.stringify(Object.fromEntries(Object.entries(globalThis).filter(([key]) => !builtIn.has(key))));
    (0, eval)(actions);
    const first = save();
    return (values, guard, actions) => {
        Object.assign(globalThis, JSON.parse(values || first));
        return (0, eval)(guard) ? ((0, eval)(actions), save()) : undefined;
    };
}";

/// A state is a number, and 0 is the one after the start element.
pub struct States<'a> {
    machine: &'a Machine,
    context: Context,
    states: IndexSet<(VertexId, String)>,
    moves: FxHashMap<usize, Vec<(EdgeId, usize)>>,
}

impl<'a> States<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        assert!(machine.models.len() == 1 && machine.vertices.iter().all(|vertex| vertex.shared_state.is_none()));
        let context = Context::full(&Runtime::new().unwrap()).unwrap();
        context.with(|js| {
            let begin: Function = js.eval(SCRIPT).unwrap();
            let take: Function = begin.call((machine.models[0].actions.join("\n"),)).unwrap();
            js.eval::<Function, _>("(take) => Object.defineProperty(globalThis, 'take', {value: take})")
                .and_then(|keep| keep.call::<_, ()>((take,)))
                .unwrap();
        });
        let mut states = Self { machine, context, states: IndexSet::new(), moves: FxHashMap::default() };
        states.take("", machine.start.unwrap());
        states
    }

    /// The open edges, each with the state that it leads to.
    pub fn moves(&mut self, state: usize) -> &[(EdgeId, usize)] {
        if !self.moves.contains_key(&state) {
            let (machine, (vertex, values)) = (self.machine, self.states[state].clone());
            let edges = machine.edge_ids().filter(|&edge| machine[edge].source == Some(vertex));
            let moves = edges.filter_map(|edge| Some((edge, self.take(&values, Step::Edge(edge))?))).collect();
            self.moves.insert(state, moves);
        }
        &self.moves[&state]
    }

    fn take(&mut self, values: &str, step: Step) -> Option<usize> {
        let (edge, target) = (step.edge().map(|edge| &self.machine[edge]), self.machine.arrival(step));
        let guard = edge.and_then(|edge| edge.guard.as_deref()).unwrap_or("true");
        let actions = [edge.map_or(&[][..], |edge| &edge.actions), &self.machine[target].actions].concat().join("\n");
        let after: Option<String> = self.context.with(|js| {
            js.globals().get::<_, Function>("take").and_then(|take| take.call((values, guard, actions))).unwrap()
        });
        Some(self.states.insert_full((target, after?)).0)
    }
}
