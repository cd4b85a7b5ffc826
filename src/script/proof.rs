//! Proves requirements infeasible in a space too large to list.
//!
//! Forgetting a value only opens guards. So what cannot be covered with some values forgotten, no real test covers.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::abstraction::Abstraction;
use super::answer::Gate;
use super::objectives::{Objectives, Point};
use super::program::{Owner, PieceId};
use super::world::{State, Trust, World};
use crate::criteria::RequirementId;
use crate::model::{EdgeId, Step};
use crate::{Error, Result};

/// An abstraction tells so many values of a slot apart.
const FEW_VALUES: usize = 16;
/// The most rows of edges that are tried for one requirement.
const MAX_ROWS: usize = 64;

/// Those of the suspects whose own edges contradict each other, whatever values a test brings to them.
pub(super) fn contradictory(
    world: &mut World,
    objectives: &Objectives,
    suspects: &[RequirementId],
    work: u64,
) -> Result<Vec<RequirementId>> {
    let (slice, last_work) = (world.interpreter.slice.clone(), world.work() + work);
    let is_constant = |world: &World, slot: usize| {
        slice.slots[slot].is_steady && objectives.first.0.values[slot] == world.start.values[slot]
    };
    let mut anything = world.start.values.clone();
    for (slot, value) in anything.iter_mut().enumerate() {
        *value = if is_constant(world, slot) { *value } else { world.interpreter.store.unknown(slot) };
    }
    let proved = with_abstraction(world, &|_| usize::MAX, |world| {
        let mut proved = Vec::new();
        for &suspect in suspects {
            let hops = objectives.hops(suspect);
            let is_guarded = hops.iter().flatten().any(|&edge| world.interpreter.program.guard(edge).is_some());
            if is_guarded
                && world.work() < last_work
                && !may_follow(world, &hops, State::new(world.start.vertex, anything.clone()))?
            {
                proved.push(suspect);
            }
        }
        Ok(Some(proved))
    });
    Ok(proved?.unwrap_or_default())
}

/// Whether some row of the hops' edges may be open. A guard that is passed tells the truth of its terms, for as long
/// as no action changes what they read.
fn may_follow(world: &mut World, hops: &[Vec<EdgeId>], anything: State) -> Result<bool> {
    let (program, slice) = (world.interpreter.program.clone(), world.interpreter.slice.clone());
    let is_random = program.pieces.iter().any(|piece| piece.facts.is_random);
    let repeats = |&(term, _): &(PieceId, bool)| {
        let (facts, slots) = (&program.pieces[term.index()].facts, slice.slots_of(term));
        let reads_outside = slots.iter().any(|&slot| !slice.slots[slot].undefined.is_empty());
        let may_be_random = facts.is_random || (is_random && slots.iter().any(|&slot| slice.slots[slot].has_objects));
        !reads_outside && !may_be_random && slice.writes_of(term).is_empty()
    };
    let mut stack = vec![(0, anything, Vec::new())];
    for _ in 0..MAX_ROWS + hops.len() {
        let Some((taken, state, given)) = stack.pop() else { return Ok(false) };
        let Some(hop) = hops.get(taken) else { break };
        for &edge in hop {
            let ends = &world.graph.machine()[edge];
            let (from, mut to) =
                (State::new(ends.source.unwrap_or(state.vertex), state.values.clone()), State::default());
            let is_trusted = world.trust[edge.index()] == Trust::Full;
            if (is_trusted && world.interpreter.gate_given(edge, &from.values, &given)? == Gate::Shut)
                || world.take(&from, edge, &mut to)? == Gate::Shut
            {
                continue;
            }
            let implied = program.guard(edge).filter(|_| is_trusted).map_or(Vec::new(), |guard| guard.implied(true));
            let steps = [Step::Edge(edge), Step::Vertex(ends.target)].map(Owner::Element);
            let actions = steps.iter().flat_map(|&owner| world.interpreter.actions(owner));
            let unsteady = world.abstraction.iter().flat_map(|abstraction| abstraction.unsteady(ends.target));
            let changed: Vec<usize> =
                actions.flat_map(|&piece| slice.writes_of(piece)).chain(unsteady).copied().collect();
            let holds = |&(term, _): &(PieceId, bool)| slice.slots_of(term).iter().all(|slot| !changed.contains(slot));
            let given = given.iter().copied().chain(implied.into_iter().filter(repeats)).filter(holds);
            stack.push((taken + 1, to, given.collect()));
        }
    }
    Ok(true)
}

/// Those of the suspects that no walk covers with few values of each variable that their own guards read, or else
/// of every variable.
pub(super) fn unreached(
    world: &mut World,
    objectives: &Objectives,
    suspects: &[RequirementId],
    work: u64,
) -> Result<Vec<RequirementId>> {
    const SHARES: u64 = 16;
    let last_work = world.work() + work;
    let mut groups = BTreeMap::<BTreeSet<usize>, Vec<RequirementId>>::new();
    for &suspect in suspects {
        let edges = objectives.hops(suspect).into_iter().flatten();
        groups
            .entry(edges.flat_map(|edge| world.interpreter.slots_of_guard(edge)).collect())
            .or_default()
            .push(suspect);
    }
    // Fewer variables would only open more guards.
    if let Some(proved) = never_covered(world, objectives, suspects, &|_| FEW_VALUES, work / 4)? {
        return Ok(proved);
    }
    let mut proved = Vec::new();
    for (slots, suspects) in groups.iter().filter(|(slots, _)| !slots.is_empty()) {
        let room = |slot| if slots.contains(&slot) { FEW_VALUES } else { 0 };
        let share = (work / SHARES).min(last_work.saturating_sub(world.work()));
        if share > 0 {
            proved.extend(never_covered(world, objectives, suspects, &room, share)?.unwrap_or_default());
        }
    }
    Ok(proved)
}

/// Lists the states in which each slot has `room` for so many values. `None` if the work ends first.
pub(super) fn never_covered(
    world: &mut World,
    objectives: &Objectives,
    suspects: &[RequirementId],
    room: &dyn Fn(usize) -> usize,
    work: u64,
) -> Result<Option<Vec<RequirementId>>> {
    let last_work = world.work() + work;
    with_abstraction(world, room, |world| {
        let mut left = BTreeSet::from_iter(suspects.iter().copied());
        let mut points = IndexSet::<Point, FxBuildHasher>::default();
        for (mut state, memory) in [objectives.first.clone(), objectives.start.clone()] {
            world.abstraction.iter_mut().for_each(|abstraction| abstraction.apply(state.vertex, &mut state.values));
            points.insert((state, memory));
        }
        let (mut expanded, mut to) = (0, objectives.start.clone());
        while let Some((state, memory)) = points.get_index(expanded).filter(|_| !left.is_empty()).cloned() {
            world.control.check()?;
            for &edge in world.exits(&state) {
                if world.work() > last_work {
                    return Ok(None);
                }
                if world.take(&state, edge, &mut to.0)? != Gate::Shut {
                    world.charge(8 + state.values.len() / 2);
                    to.1 = objectives.advance(memory, edge, &mut |found| _ = left.remove(&found));
                    if !points.contains(&to) {
                        points.insert(to.clone());
                    }
                }
            }
            expanded += 1;
        }
        Ok(Some(Vec::from_iter(left)))
    })
}

fn with_abstraction<T>(
    world: &mut World,
    room: &dyn Fn(usize) -> usize,
    prove: impl FnOnce(&mut World) -> Result<Option<T>>,
) -> Result<Option<T>> {
    world.abstraction = Some(Abstraction::new(world.graph, &mut world.interpreter, room));
    let proved = prove(world);
    world.abstraction = None;
    match proved {
        // The script may fail only in a state that no real test gets to.
        Err(Error::Model { .. }) => Ok(None),
        other => other,
    }
}
