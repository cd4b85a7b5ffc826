//! What a run may know better than the scripts.

use super::answer::Gate;
use super::region::Region;
use super::world::{State, Trust, World};
use crate::Result;

/// Where a guard is shut in all the region, it is left to the run if test code may change what it reads: first just
/// what no script changes, and else all. Says whether there was such an edge.
pub(super) fn doubt_shut_edges(world: &mut World, region: &Region) -> Result<bool> {
    let before = world.trust.clone();
    let (mut is_settled, mut is_met) = (region.opened(before.len()), vec![false; before.len()]);
    let mut to = State::default();
    for state in region.states() {
        for &edge in world.exits(state) {
            if is_settled[edge.index()] || world.trust[edge.index()] != Trust::Full {
                continue;
            }
            let slots = world.interpreter.slots_of_guard(edge);
            let reads_foreign = slots.iter().any(|&slot| world.interpreter.slice.slots[slot].is_foreign);
            is_met[edge.index()] = !slots.is_empty();
            world.trust[edge.index()] = Trust::Partial;
            if !(world.progress.attended || reads_foreign) || world.take(state, edge, &mut to)? != Gate::Unknown {
                world.trust[edge.index()] = Trust::Full;
            }
        }
    }
    // An edge that the run has taken may be missing from part of the states just because nothing leads through it now.
    if !region.is_closed() {
        let taken = world.progress.tests.iter().flatten().filter_map(|step| step.edge());
        taken.for_each(|edge| is_settled[edge.index()] = true);
    }
    for (edge, trust) in world.trust.iter_mut().enumerate() {
        if world.progress.attended && is_met[edge] && !is_settled[edge] && *trust == Trust::Full {
            *trust = Trust::None;
        }
    }
    Ok(world.trust != before)
}
