//! Keeping off known faults.
//!
//! A faulty element is taken out of the graph. For a pair or a history, the states are multiplied by the
//! automaton that watches for it, and the moves that would complete it are dropped.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Request;
use super::terrain::Terrain;
use crate::criteria::RequirementId;
use crate::ids::Lists;
use crate::method::demand::Quota;
use crate::method::product::{ArcId, Product};
use crate::model::{Graph, Machine, Monitor, Move, Pattern, Space, StateId, Step};
use crate::{Control, Result};

/// Histories multiply the states. Beyond this many, or four for each that there was, they all count as happened.
const EXACT_STATES: usize = 10_000;

/// All that the request avoids.
pub(super) fn patterns(request: &Request) -> Result<Vec<Pattern>> {
    let mut patterns = request.avoid.clone();
    patterns.iter().try_for_each(|pattern| pattern.check(request.machine))?;
    for text in &request.settings.avoid {
        patterns.extend(Pattern::parse(request.machine, text)?);
    }
    Ok(patterns)
}

/// Whether a test cannot even begin without completing a pattern.
pub(super) fn bars_start(patterns: &[Pattern], machine: &Machine, start: Step) -> bool {
    patterns.iter().any(|pattern| pattern.find(&[start, Step::Vertex(machine.arrival(start))]).is_some())
}

/// Leaves in the terrain only the walks that complete none of the patterns.
pub(super) fn restrict(terrain: &mut Terrain, patterns: &[Pattern]) -> Result<()> {
    if !patterns.is_empty() {
        let current = terrain.request.progress.current().unwrap_or_default();
        let (space, is_exact) = watched(&terrain.unfolded.space, terrain.graph, patterns, current, terrain.control)?;
        terrain.unfolded.space = space;
        terrain.unfolded.complete &= is_exact;
    }
    Ok(())
}

/// The product of the space and the monitor, and whether it holds every walk that is safe.
fn watched(
    space: &Space,
    graph: &Graph,
    patterns: &[Pattern],
    current: &[Step],
    control: &Control,
) -> Result<(Space, bool)> {
    let machine = graph.machine();
    let mut monitor = Monitor::new(patterns.to_vec());
    // A state with no state of the monitor has no moves: the fault lies behind it.
    let mut states = IndexSet::<(StateId, Option<usize>), FxBuildHasher>::default();
    let mut after = |state: StateId, steps: &[Step]| {
        let arrival = steps.last().map(|&last| Step::Vertex(machine.arrival(last)));
        StateId::new(states.insert_full((state, monitor.advance(0, steps.iter().copied().chain(arrival)))).0)
    };
    let (start, resume) = (after(space.start, &[graph.start()]), space.resume.map(|state| after(state, current)));

    let limit = EXACT_STATES.max(4 * space.vertices.len());
    let (mut moves, mut is_exact) = (Lists::default(), true);
    while let Some(&(state, watch)) = states.get_index(moves.len()) {
        control.check()?;
        moves.push(space.moves[state.index()].iter().filter_map(|&Move { edge, to }| {
            let (source, target) = (machine[edge].source.map(Step::Vertex), Step::Vertex(machine[edge].target));
            let mut next = monitor.advance(watch?, source.into_iter().chain([Step::Edge(edge), target]))?;
            if states.len() >= limit && !states.contains(&(to, Some(next))) {
                (next, is_exact) = (monitor.assume_the_worst(next), false);
            }
            Some(Move { edge, to: StateId::new(states.insert_full((to, Some(next))).0) })
        }));
    }
    let vertices = states.iter().map(|(state, _)| space.vertices[state.index()]).collect();
    Ok((Space { vertices, moves, start, resume }, is_exact))
}

/// The `wanted` requirements that a new test could cover in a terrain that avoids nothing, each with
/// the element of the first fault on the shortest way there.
pub(super) fn shut_off(terrain: &Terrain, patterns: &[Pattern], wanted: &[bool]) -> Result<Vec<(RequirementId, Step)>> {
    let everything = Quota { requirements: 0..wanted.len(), needed: wanted.len() };
    let (product, _) = terrain.lay_out(&terrain.unfolded.space, &[everything], wanted)?;
    let mut wanted = wanted.to_vec();
    let mut via: Vec<Option<ArcId>> = vec![None; product.point_count()];
    let (mut queue, mut found) = (std::collections::VecDeque::from([Product::START]), Vec::new());
    while let Some(arc) = queue.pop_front() {
        terrain.control.check()?;
        for &requirement in product.covers(arc).iter().filter(|r| std::mem::take(&mut wanted[r.index()])) {
            let mut way = Vec::from_iter(std::iter::successors(Some(arc), |&arc| via[product[arc].from.index()]));
            way.reverse();
            let test = terrain.tests(&product, &[way]).remove(0);
            let first = patterns.iter().min_by_key(|pattern| pattern.find(&test.steps).unwrap_or(usize::MAX));
            found.extend(first.map(|pattern| (requirement, pattern.last())));
        }
        let point = product[arc].to;
        if via[point.index()].is_none() {
            via[point.index()] = Some(arc);
            queue.extend(product.out(point));
        }
    }
    Ok(found)
}
