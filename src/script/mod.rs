//! Guards and actions, run in a sandbox, and the states that they unfold into.
//!
//! Reading: [`tokens`] and [`piece`] cut the scripts into statements, [`guard`] the guards into terms,
//! [`slice`] keeps what can affect a guard, and [`counters`] bounds what need not grow.
//! Running: [`sandbox`] is the engine, [`interpreter`] remembers its answers, and [`world`] takes an edge.
//! Unfolding: a [`region`] grows breadth first and, where that does not end, around a [`tour`] of
//! [`search`]es; a [`proof`] tells the tour what not to look for.
//! Replanning: [`live`] weighs what the run has refused, and [`detour`] varies the way back there.

mod blur;
mod counters;
mod detour;
mod goals;
mod guard;
mod interpreter;
mod live;
mod piece;
mod program;
mod proof;
mod region;
mod sandbox;
mod search;
mod slice;
#[allow(dead_code, reason = "plan repair and the shrinker build on it")]
mod stepper;
pub(crate) mod tokens;
mod tour;
mod world;

use std::ops::RangeInclusive;
use std::rc::Rc;

use self::goals::{Goals, flagged};
use self::interpreter::Interpreter;
use self::program::{Program, guard_of};
use self::region::Region;
use self::sandbox::Sandbox;
use self::slice::Slice;
#[allow(unused_imports, reason = "plan repair and the shrinker build on it")]
pub(crate) use self::stepper::{Replay, Stepper};
use self::tour::{Findings, Tour};
use self::world::{Trust, World};
use crate::criteria::{Matcher, RequirementId, Requirements};
use crate::model::{EdgeId, Graph, Progress, Space, Variable};
use crate::{Control, Error, Result, Settings};

/// A space of up to this many states is planned on whole.
const SMALL: usize = 4_000;
/// Of a larger one, states with about this many pairs of moves are kept around the start, and as many around the tour.
const MARGIN_PAIRS: usize = 100_000;

/// The space to plan on.
#[derive(Debug, Default)]
pub(crate) struct Unfolded {
    pub space: Space,
    /// The space holds every state that a test can get to.
    pub complete: bool,
    /// Sorted. No test can cover these, even if the space is not complete.
    pub infeasible: Vec<RequirementId>,
    /// The variables that can affect a guard.
    pub watch: Vec<Variable>,
    /// Edges taken as open, because only a run can evaluate their guards.
    pub assumed: Vec<EdgeId>,
    /// Edges taken as shut, because the run has found them so [`Settings::tries`] times.
    pub stayed_shut: Vec<EdgeId>,
}

/// Unfolds the graph into states, so that every walk is a legal test. `None` if there is no guard.
pub(crate) fn unfold(
    graph: &Graph,
    requirements: &Requirements,
    matcher: &Matcher,
    wanted: &[bool],
    progress: &Progress,
    settings: &Settings,
    control: &Control,
) -> Result<Option<Unfolded>> {
    let machine = graph.machine();
    let Some((mut world, slice)) = load(graph, progress, control)? else { return Ok(None) };
    let tries_left = live::tries_left(graph, progress, settings.tries);
    let having = |left: RangeInclusive<usize>| {
        Vec::from_iter(machine.edge_ids().filter(|edge| left.contains(&tries_left[edge.index()])))
    };
    let stayed_shut = having(0..=0);
    stayed_shut.iter().for_each(|edge| world.trust[edge.index()] = Trust::Barred);

    let goals = Goals::new(&world, (requirements, matcher), wanted, progress);
    let mut unfolded = explore(&mut world, &goals, settings.max_states)?;
    if live::doubt_shut_edges(&mut world, &unfolded.space) {
        unfolded = explore(&mut world, &goals, settings.max_states)?;
    }
    if progress.open.is_empty() {
        detour::insert(&mut unfolded.space, machine.edges.len(), &having(1..=settings.tries / 2), progress);
    }
    Ok(Some(Unfolded { watch: slice.variables(), stayed_shut, ..unfolded }))
}

/// `None` if there is no guard.
fn load<'a>(
    graph: &'a Graph<'a>,
    progress: &'a Progress,
    control: &'a Control,
) -> Result<Option<(World<'a>, Rc<Slice>)>> {
    let machine = graph.machine();
    // Java code can refuse an edge that has no guard.
    let is_refusing = !(progress.refused.is_empty() && progress.closed.is_empty());
    if !is_refusing && machine.edge_ids().all(|edge| guard_of(graph, edge).is_none()) {
        return Ok(None);
    }
    control.enter("unfolding the guards")?;
    let too_large = |problem| Error::TooLarge(format!("loading the models' scripts {problem}"));
    let mut sandbox = Sandbox::new()?;
    let program = Rc::new(Program::new(graph, &mut sandbox, control)?);
    let slice = Rc::new(Slice::new(&program, &sandbox.built_in().map_err(too_large)?));
    sandbox.load(&program, &slice).map_err(too_large)?;
    let bounds = counters::bounds(&program, &slice, progress);
    let interpreter = Interpreter::new(machine, program, Rc::clone(&slice), bounds, sandbox, control);
    Ok(Some((World::new(graph, &slice, interpreter, progress, control)?, slice)))
}

fn explore(world: &mut World, goals: &Goals, budget: usize) -> Result<Unfolded> {
    let (region, mut infeasible) = choose_states(world, goals, budget)?;
    let complete = region.is_complete(world)?;
    if region.is_closed() && !complete {
        infeasible = proof::rule_out(world, goals, &Vec::from_iter(flagged(&goals.wanted)), budget)?;
    }
    infeasible.sort_unstable();
    let (space, assumed) = region.space(world)?;
    Ok(Unfolded { space, complete, infeasible, assumed, ..Unfolded::default() })
}

/// All the states if they are few, or if only that can settle a requirement. Otherwise those near
/// a tour, with the requirements that it has proved infeasible.
fn choose_states(world: &mut World, goals: &Goals, budget: usize) -> Result<(Region, Vec<RequirementId>)> {
    let mut all = Region::new(world.origins());
    let degree = world.graph.edges().count().div_ceil(world.graph.nodes().count()).max(1);
    let margin = (MARGIN_PAIRS / degree / degree).clamp(SMALL / 8, SMALL);
    all.grow(world, margin.min(budget), SMALL)?;
    let near_start = all.clone();
    all.grow(world, SMALL.min(budget), SMALL)?;
    if all.is_closed() {
        return Ok((all, Vec::new()));
    }
    let Findings { mut region, infeasible, is_settled } = Tour::new(world, goals, budget).run()?;
    if !is_settled {
        all.grow(world, budget, budget)?;
        if all.is_closed() {
            return Ok((all, Vec::new()));
        }
    }
    region.grow(world, (region.weight() + margin).min(budget), SMALL)?;
    region.absorb(&near_start);
    Ok((region, infeasible))
}
