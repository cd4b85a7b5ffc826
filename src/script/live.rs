//! What a run may know better than the scripts.

use super::answer::Gate;
use super::region::Region;
use super::world::{Trust, World};
use crate::Result;

/// Where a guard is shut in all the region, it is left to the run if test code may change what it reads: first just
/// what no script changes, and else all. Says whether there was such an edge.
pub(super) fn doubt_shut_edges(world: &mut World, region: &Region) -> Result<bool> {
    let opened = region.opened(world.trust.len());
    let before = world.trust.clone();
    let (mut is_tried, mut to) = (vec![false; opened.len()], world.start.clone());
    let is_doubtful =
        |world: &World, edge: usize| !opened[edge] && before[edge] == Trust::Full && world.trust[edge] == Trust::Full;
    for state in region.states() {
        for &edge in world.exits(state) {
            if !is_doubtful(world, edge.index()) {
                continue;
            }
            world.trust[edge.index()] = Trust::Partial;
            let slots = world.interpreter.slots_of_guard(edge);
            let reads_foreign = slots.iter().any(|&slot| world.interpreter.slice.slots[slot].is_foreign);
            is_tried[edge.index()] = true;
            if !(world.progress.attended || reads_foreign) || world.take(state, edge, &mut to)? != Gate::Unknown {
                world.trust[edge.index()] = Trust::Full;
            }
        }
    }
    for edge in world.graph.edges().filter(|edge| world.progress.attended && is_tried[edge.index()]) {
        if is_doubtful(world, edge.index()) && !world.interpreter.slots_of_guard(edge).is_empty() {
            world.trust[edge.index()] = Trust::None;
        }
    }
    Ok(world.trust != before)
}
