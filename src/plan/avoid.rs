//! Keeping off known faults.
//!
//! A faulty element is taken out of the graph. For a pair or a history, the states are multiplied by the
//! automaton that watches for it, and the moves that would complete it are dropped.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Request;
use super::instance::Instance;
use crate::criteria::RequirementId;
use crate::ids::Lists;
use crate::method::demand::Quota;
use crate::method::product::{ArcId, Product};
use crate::model::{Graph, Machine, Monitor, Move, Pattern, Space, StateId, Step};
use crate::search::{Aim, Query, Search};
use crate::{Control, Result};

/// Histories multiply the states. Beyond this many, or four for each that there was, they all count as happened.
const EXACT_STATES: usize = 10_000;
/// The most requirements to which one plan seeks a way round the faults.
const WAYS_ROUND: usize = 200;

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

/// Leaves in the instance only the walks that complete none of the patterns.
pub(super) fn restrict(instance: &mut Instance, patterns: &[Pattern], wanted: &[bool]) -> Result<()> {
    if patterns.is_empty() {
        return Ok(());
    }
    let current = instance.request.progress.current().unwrap_or_default();
    let safe = |space: &Space| watched(space, instance.graph, patterns, current, instance.control);
    let (mut space, mut is_exact) = safe(&instance.unfolded.space)?;
    if !instance.unfolded.complete {
        let ways = ways_round(instance, &space, patterns, wanted)?;
        if !ways.is_empty() {
            (space, is_exact) = safe(&grafted(&instance.unfolded.space, instance.graph, &ways))?;
        }
    }
    instance.unfolded.space = space;
    instance.unfolded.complete &= is_exact;
    Ok(())
}

/// A space that holds only some of the states may lack the way round a fault. So a way is sought to each
/// requirement that it has lost by becoming `safe`.
fn ways_round(instance: &Instance, safe: &Space, patterns: &[Pattern], wanted: &[bool]) -> Result<Vec<Vec<Step>>> {
    let Instance { request, graph, requirements, control, .. } = *instance;
    let everything = [Quota { requirements: 0..wanted.len(), needed: wanted.len() }];
    let (_, before) = instance.product_for(&instance.unfolded.space, &everything, wanted)?;
    let (_, after) = instance.product_for(safe, &everything, wanted)?;
    let mut lost = before.coverable().filter(|requirement| after.ways[requirement.index()].is_empty()).peekable();
    if lost.peek().is_none() {
        return Ok(Vec::new());
    }
    // A row of several vertices is no pattern.
    let pattern = |requirement| {
        let mark = requirements.marks().get(&requirement).map(|mark| mark.elements[..1].to_vec());
        Pattern::try_from(vec![mark.unwrap_or_else(|| requirements.steps(graph, requirement))]).ok()
    };
    let is_safe = |pattern: &Pattern| patterns.iter().all(|fault| fault.find(&pattern.runs()[0]).is_none());
    let mut search = Search::new(graph, &request.progress, &request.settings, control)?;
    let way = |pattern| {
        search.shortest(&Query { prefix: &[], pattern: &pattern, avoid: patterns, aim: Aim::Shortest, known: &[] })
    };
    lost.filter_map(pattern).filter(is_safe).take(WAYS_ROUND).map(way).filter_map(Result::transpose).collect()
}

/// The space with some legal tests added. Each follows the moves that are there, and then gets states of its own.
fn grafted(space: &Space, graph: &Graph, tests: &[Vec<Step>]) -> Space {
    let mut vertices = space.vertices.clone();
    let mut lists = Vec::from_iter((0..vertices.len()).map(|state| space.moves[state].to_vec()));
    for test in tests {
        let mut state = space.start;
        for edge in test[1..].iter().filter_map(|step| step.edge()) {
            let known = lists[state.index()].iter().find(|next| next.edge == edge).map(|next| next.to);
            state = known.unwrap_or_else(|| {
                let to = StateId::new(vertices.len());
                vertices.push(graph.machine()[edge].target);
                lists[state.index()].push(Move { edge, to });
                lists.push(Vec::new());
                to
            });
        }
    }
    let mut moves = Lists::default();
    lists.into_iter().for_each(|list| moves.push(list));
    Space { vertices, moves, start: space.start, resume: space.resume }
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

/// The `wanted` requirements that a new test could cover in an instance that avoids nothing, each with
/// the element of the first fault on the shortest way there.
pub(super) fn shut_off(
    instance: &Instance,
    patterns: &[Pattern],
    wanted: &[bool],
) -> Result<Vec<(RequirementId, Step)>> {
    let everything = Quota { requirements: 0..wanted.len(), needed: wanted.len() };
    let (product, _) = instance.product_for(&instance.unfolded.space, &[everything], wanted)?;
    let mut wanted = wanted.to_vec();
    let mut via: Vec<Option<ArcId>> = vec![None; product.point_count()];
    let (mut queue, mut found) = (std::collections::VecDeque::from([Product::START]), Vec::new());
    while let Some(arc) = queue.pop_front() {
        instance.control.check()?;
        for &requirement in product.covers(arc).iter().filter(|r| std::mem::take(&mut wanted[r.index()])) {
            let mut way = Vec::from_iter(std::iter::successors(Some(arc), |&arc| via[product[arc].from.index()]));
            way.reverse();
            let test = instance.tests(&product, &[way]).remove(0);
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
