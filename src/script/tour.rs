//! A short suite through the guards, for any number of states.
//!
//! No one way to build a suite suits every model, so several are tried, and the best are shortened by
//! [annealing](super::anneal).

use fastrand::Rng;

use super::anneal::Annealer;
use super::builder::{Builder, Context, legs, shuffle};
use super::goals::{Goals, Walk, flagged};
use super::proof;
use super::world::World;
use crate::criteria::RequirementId;
use crate::{Result, Settings};

/// The work that each of `maxStates` allows, in searches that find nothing and in proofs.
pub(super) const WORK_PER_STATE: u64 = 100;
/// The usual work of building each further suite: at least, and for each requirement.
const BUILDING: (u64, u64) = (4_000_000, 20_000);
/// The usual work of annealing: for the square of the suite's edges, and at most.
const ANNEALING: (u64, u64) = (6_000, 40_000_000);
const MAX_RUNS: usize = 6;
/// The most times that the last tests of a suite are tried first.
const REORDERINGS: usize = 4;

/// The smallest suite that covers the flagged requirements if every guard is open.
pub(crate) type Relaxation<'r> = &'r dyn Fn(&[bool]) -> Result<Vec<Walk>>;

#[derive(Default)]
pub(super) struct Tour {
    pub walks: Vec<Walk>,
    pub infeasible: Vec<RequirementId>,
    pub cut_short: Vec<RequirementId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// That of the suite that would be the smallest without guards.
    Relaxed,
    Nearest,
    /// Whatever the next edge can cover and, when that is nothing, a requirement at random.
    Eager,
    /// That of the best suite so far, with its last test first: what needed a new test may only have had to come first.
    LastFirst,
}

/// The lowest is the best.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Suite {
    missed: usize,
    size: (usize, i64),
    walks: Vec<Walk>,
}

/// `proved` holds all that is infeasible, if that is known.
pub(super) fn find(
    world: &mut World,
    goals: &Goals,
    proved: Option<Vec<RequirementId>>,
    relaxation: Relaxation,
    settings: &Settings,
) -> Result<Tour> {
    let wanted = goals.all();
    let budget = (settings.max_states as u64 + wanted.len() as u64) * WORK_PER_STATE;
    // A run plans again and again, and each plan is soon overruled.
    let effort = |usual| settings.budget(usual) / if world.resume.is_some() { 16 } else { 1 };
    let (building, annealing) =
        (effort(BUILDING.0 + BUILDING.1 * wanted.len() as u64), (effort(ANNEALING.0), effort(ANNEALING.1)));
    let mut infeasible = proved.map_or_else(|| proof::contradictory(world, goals, &wanted, budget), Ok)?;
    let mut sought = goals.wanted.clone();
    infeasible.iter().for_each(|proved| sought[proved.index()] = false);
    let mut context = Context {
        // A search may have to cross the whole graph, however large.
        max_states: settings.max_states + 4 * world.graph.machine().edges.len(),
        max_length: settings.max_length,
        world,
        goals,
        leaves: Default::default(),
        random: Rng::with_seed(1),
        sought,
        cut_short: Vec::new(),
    };

    let mut relaxed = relaxation(&context.sought)?;
    let mut suites = Vec::<Suite>::new();
    let is_good = |best: &Suite, relaxed: &[Walk]| best.size <= (relaxed.len(), goals.weight(relaxed) * 101 / 100);
    let mut orders = vec![Order::Eager, Order::Nearest, Order::Relaxed];
    let mut reorderings = 0;
    while let Some(order) = orders.pop() {
        let is_first = suites.is_empty();
        let best = suites.first().map_or(Vec::new(), |best| best.walks.clone());
        let mut guide = match order {
            Order::Nearest => Vec::new(),
            Order::Relaxed | Order::Eager => legs(goals, relaxed.iter().enumerate()),
            Order::LastFirst => legs(goals, best.iter().enumerate().cycle().skip(best.len() - 1).take(best.len())),
        };
        if order == Order::Eager {
            shuffle(&mut guide, &mut context.random);
        }
        let before = context.world.work();
        let deadline = before + if is_first { building / 4 + 400 * wanted.len() as u64 } else { building };
        let mut builder = Builder::new(&mut context, budget, deadline);
        builder.follow(&guide, order == Order::Eager)?;
        if is_first && !(builder.is_late() && order == Order::Relaxed) {
            builder.deadline = u64::MAX;
        }
        builder.complete(|world, left| {
            let proved = if is_first { proof::unreached(world, goals, left, budget / 2)? } else { Vec::new() };
            infeasible.extend(&proved);
            Ok(proved)
        })?;
        let (is_late, Builder { walks, missing, .. }) = (builder.is_late(), builder);
        if !is_late {
            suites.push(Suite { missed: flagged(&missing).count(), size: (walks.len(), goals.weight(&walks)), walks });
            suites.sort();
        }
        if is_first && !is_late {
            // The first suite decides what is worth seeking.
            let found: Vec<bool> =
                goals.wanted.iter().zip(&missing).map(|(&wanted, &missing)| wanted && !missing).collect();
            if found != context.sought {
                relaxed = relaxation(&found)?;
                context.sought = found;
                orders.insert(0, Order::Relaxed);
            }
        }
        let Some(best) = suites.first() else { continue };
        if is_good(best, &relaxed) {
            break;
        } else if orders.is_empty()
            && best.size.0 > relaxed.len()
            && reorderings < REORDERINGS
            && settings.max_length.is_none()
        {
            reorderings += 1;
            orders.push(Order::LastFirst);
        }
    }

    let Context { world, cut_short, .. } = context;
    let bound = (relaxed.len(), goals.weight(&relaxed));
    let walks = shorten(world, goals, suites, bound, annealing, settings.max_length)?;
    let mut left = goals.wanted.clone();
    legs(goals, walks.iter().enumerate())
        .iter()
        .map(|leg| &leg.requirement)
        .chain(&infeasible)
        .for_each(|r| left[r.index()] = false);
    let left = Vec::from_iter(flagged(&left));
    if !left.is_empty() {
        infeasible.extend(proof::never_covered(world, goals, &left, &|_| usize::MAX, budget)?.unwrap_or_default());
    }
    Ok(Tour { walks, infeasible, cut_short })
}

/// Anneals each of the suites that are nearly the best for a while, and then the one that has come furthest.
fn shorten(
    world: &mut World,
    goals: &Goals,
    mut suites: Vec<Suite>,
    bound: (usize, i64),
    (per_square, most): (u64, u64),
    max_length: Option<usize>,
) -> Result<Vec<Walk>> {
    let Suite { missed, size, .. } = suites[0];
    let edges = suites[0].walks.iter().map(Vec::len).sum::<usize>() as u64;
    let work = most.min(per_square.saturating_mul(edges * edges));
    suites.dedup();
    suites.retain(|suite| suite.missed == missed && suite.size.0 == size.0 && suite.size.1 <= size.1 + size.1 / 4);
    suites.truncate(3);
    let mut anneal = |suite: &mut Suite, work| -> Result<()> {
        if let Some(annealer) = Annealer::new(world, goals, &suite.walks, max_length, work)? {
            suite.walks = annealer.run(bound, work)?;
            suite.size = (suite.walks.len(), goals.weight(&suite.walks));
        }
        Ok(())
    };
    let trials = if suites.len() > 1 { suites.len() } else { 0 };
    suites[..trials].iter_mut().try_for_each(|suite| anneal(suite, work / 8))?;
    let mut best = suites.into_iter().min().expect("there is a suite");
    // A suite that is still getting shorter is worth more work.
    for _ in 0..MAX_RUNS {
        let before = best.size;
        anneal(&mut best, work / 2)?;
        if best.size > (before.0, before.1 - 1 - before.1 / 100) {
            break;
        }
    }
    Ok(best.walks)
}
