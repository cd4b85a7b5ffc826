//! The states that a repair moves in: those of the old plan, and some around where the run stands.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::Result;
use crate::ids::Lists;
use crate::model::{Graph, Move, Progress, Space, StateId, Step};
use crate::script::Stepper;

/// How many states around the run are listed.
const MARGIN: usize = 1_000;

/// The stepper's number for each state of the space.
pub(super) type States = IndexSet<StateId, FxBuildHasher>;

/// The state after each step. `None` if the scripts now shut one of the edges.
pub(super) fn states_along(stepper: &mut Stepper, tests: &[Vec<Step>]) -> Result<Option<Vec<Vec<StateId>>>> {
    let mut all = Vec::new();
    for (number, test) in tests.iter().enumerate() {
        let mut state = stepper.resume().filter(|_| number == 0).unwrap_or(stepper.start());
        let mut states = Vec::new();
        for (at, step) in test.iter().enumerate() {
            if let Some(edge) = step.edge().filter(|_| number == 0 || at > 0) {
                let Some(next) = stepper.take(state, edge)? else { return Ok(None) };
                state = next;
            }
            states.push(state);
        }
        all.push(states);
    }
    Ok(Some(all))
}

/// The space of the `usable` edges. Its last state is where the run stands, without the edges that are closed there.
pub(super) fn space_around(
    stepper: &mut Stepper,
    graph: &Graph,
    along: &[Vec<StateId>],
    usable: &[bool],
    progress: &Progress,
) -> Result<(Space, States)> {
    let (mut states, start) = (States::from_iter(stepper.resume()), stepper.start());
    let mut exits = |from: StateId| -> Result<Vec<Move>> {
        let edges = graph.out(graph.node(stepper.vertex(from))).iter().filter(|edge| usable[edge.index()]);
        edges.filter_map(|&edge| stepper.take(from, edge).map(|to| Some(Move { edge, to: to? })).transpose()).collect()
    };
    let mut found = Vec::new();
    while found.len() < states.len().min(MARGIN) {
        let out = exits(states[found.len()])?;
        states.extend(out.iter().map(|next| next.to));
        found.push(out);
    }
    states.extend(along.iter().flatten().copied());
    let start = StateId::new(states.insert_full(start).0);
    while found.len() < states.len() {
        found.push(exits(states[found.len()])?);
    }
    found.push(found[0].iter().copied().filter(|next| !progress.closed.contains(&next.edge)).collect());

    let mut moves = Lists::default();
    for out in found {
        moves.push(
            out.iter().filter_map(|next| Some(Move { to: StateId::new(states.get_index_of(&next.to)?), ..*next })),
        );
    }
    let vertices = states.iter().chain([&states[0]]).map(|&state| stepper.vertex(state)).collect();
    Ok((Space { vertices, moves, start, resume: Some(StateId::new(states.len())) }, states))
}
