//! Guards and actions, run in a sandbox, and the states that they unfold into.
//!
//! - Reading: [`syntax`] parses, [`program`] cuts the scripts into pieces, [`slice`] keeps those that can affect a
//!   guard, and [`counters`] bounds what need not grow.
//! - Running: the [`engine`] runs pieces in the [`sandbox`], the [`store`] numbers their values, the [`interpreter`]
//!   remembers their answers, and the [`world`] takes an edge. A [`replay`] checks a test without all that.
//! - Unfolding: a [`region`] grows breadth first and, where that does not end, around a [`tour`]. A [`builder`] makes
//!   a tour from [`search`]es, and [`anneal`] shortens it. A [`proof`] tells what not to look for.
//! - Replanning: [`live`] leaves guards to the run, and [`detour`] varies the way back to one that it has refused.

mod abstraction;
mod anneal;
mod answer;
mod builder;
mod counters;
mod detour;
mod engine;
mod interpreter;
mod keys;
mod live;
pub(crate) mod names;
mod novelty;
mod objectives;
mod program;
mod proof;
mod region;
#[cfg(feature = "cli")]
pub(crate) mod rename;
mod replay;
mod sandbox;
mod search;
mod slice;
mod stepper;
mod store;
mod syntax;
mod target;
mod tour;
mod trace;
mod world;

use std::ops::RangeInclusive;

use self::objectives::Objectives;
pub(crate) use self::objectives::Walk;
use self::region::Region;
pub(crate) use self::replay::Replay;
pub(crate) use self::stepper::Stepper;
use self::tour::{Relaxation, Tour, WORK_PER_STATE};
use self::world::World;
use crate::criteria::{Matcher, RequirementId, Requirements};
use crate::model::{EdgeId, Graph, Progress, Space, Variable};
use crate::{Control, Result, Settings};

/// A space of up to this many states is planned on whole, if they can be listed with this much work.
const SMALL: (usize, u64) = (4_000, 4_000_000);
/// Of a larger one, states with about this many pairs of moves are kept around the start, and as many around the tour.
const MARGIN_PAIRS: usize = 50_000;

/// The space to plan on.
#[derive(Debug, Default)]
pub(crate) struct Unfolded {
    pub space: Space,
    /// The space holds every state that a test can get to.
    pub complete: bool,
    /// A short suite in the space, if one was searched for. Its first walk carries on the test under way, if any.
    pub tour: Vec<Walk>,
    /// Sorted. No test can cover these, even if the space is not complete.
    pub infeasible: Vec<RequirementId>,
    /// The search was still coming nearer to these when it had used [`Settings::max_states`].
    pub cut_short: Vec<RequirementId>,
    /// The variables that can affect a guard.
    pub watch: Vec<Variable>,
    /// Each guarded edge, with the positions in `watch` of the variables that its guard may read.
    pub reads: Vec<(EdgeId, Vec<usize>)>,
    /// Edges taken as open, because only a run can evaluate their guards.
    pub assumed: Vec<EdgeId>,
    /// Edges taken as shut, because the run has found them so [`Settings::tries`] times.
    pub stayed_shut: Vec<EdgeId>,
}

/// Unfolds the graph into states, so that every walk is a legal test. `None` if there is no guard.
pub(crate) fn unfold(
    graph: &Graph,
    requirements: (&Requirements, &Matcher),
    wanted: &[bool],
    relaxation: Relaxation,
    progress: &Progress,
    settings: &Settings,
    control: &Control,
) -> Result<Option<Unfolded>> {
    let Some(mut world) = World::new(graph, progress, settings, control)? else { return Ok(None) };
    let objectives = Objectives::new(&world, requirements, wanted);
    let (mut region, mut tour) = explore(&mut world, &objectives, relaxation, settings)?;
    if (region.is_closed() || !tour.covers_all) && live::doubt_shut_edges(&mut world, &region)? {
        (region, tour) = explore(&mut world, &objectives, relaxation, settings)?;
    }
    let complete = region.is_complete(&mut world)?;
    let Tour { mut walks, mut infeasible, cut_short, .. } = tour;
    infeasible.retain(|_| !world.interpreter.store.has_guard_effects);
    infeasible.sort_unstable();
    let (mut space, assumed) = region.into_space(&world);

    let having = |left: RangeInclusive<usize>| {
        Vec::from_iter(graph.machine().edge_ids().filter(|edge| left.contains(&world.tries_left[edge.index()])))
    };
    let resume = space.resume;
    if progress.open.is_empty() {
        detour::insert(&mut space, graph.machine().edges.len(), &having(1..=settings.tries / 2), progress);
    }
    if space.resume != resume {
        walks.clear();
    }
    let (watch, stayed_shut) = (world.interpreter.slice.variables(), having(0..=0));
    let reads = world.reads(&watch);
    Ok(Some(Unfolded { space, complete, tour: walks, infeasible, cut_short, watch, reads, assumed, stayed_shut }))
}

/// All the states if they are few. Otherwise those near the start, and those near a tour.
fn explore(
    world: &mut World,
    objectives: &Objectives,
    relaxation: Relaxation,
    settings: &Settings,
) -> Result<(Region, Tour)> {
    let mut all = Region::new(world);
    all.grow(world, SMALL.0.min(settings.max_states), SMALL.1)?;
    if all.is_closed() {
        let mut tour = Tour::default();
        if world.resume.is_none() {
            let proved = proof::never_covered(world, objectives, &objectives.all(), &|_| usize::MAX, SMALL.1 * 4)?;
            tour = tour::find(world, objectives, proved, relaxation, settings)?;
        } else if !all.is_complete(world)? {
            let budget = settings.max_states as u64 * WORK_PER_STATE;
            tour.infeasible = proof::unreached(world, objectives, &objectives.all(), budget)?;
        }
        return Ok((all, tour));
    }
    let tour = tour::find(world, objectives, None, relaxation, settings)?;
    let degree = world.graph.edges().count().div_ceil(world.graph.nodes().count()).max(1);
    let margin = (MARGIN_PAIRS / degree / degree).clamp(SMALL.0 / 16, SMALL.0).min(settings.max_states);
    let (mut region, mut near_start) = (Region::new(world), Region::new(world));
    for (number, walk) in tour.walks.iter().enumerate() {
        region.add_walk(world, &objectives.origin(number).0, walk)?;
    }
    region.grow(world, region.weight() + margin, SMALL.1 / 2)?;
    near_start.grow(world, margin, SMALL.1 / 2)?;
    region.absorb(&near_start);
    Ok((region, tour))
}
