//! A short suite through the guards, for any number of states.
//!
//! No one way to build a suite suits every model, so several are tried, and the best are shortened by
//! [annealing](super::anneal).

use fastrand::Rng;

use super::anneal::Annealer;
use super::builder::{Builder, Context, legs, shuffle};
use super::objectives::{Objectives, Walk, flagged};
use super::proof;
use super::world::World;
use crate::criteria::RequirementId;
use crate::{Result, Settings};

/// The work that each of `maxStates` allows, in searches that find nothing and in proofs.
pub(super) const WORK_PER_STATE: u64 = 100;
/// The usual work of building each further suite: at least, and for each requirement.
const BUILDING: (u64, u64) = (6_000_000, 12_000);
/// The usual work of one run of annealing: for the square of the suite's edges, and at most.
const ANNEALING: (u64, u64) = (3_000, 6_000_000);
/// How many times more a short suite gets if it may have a test too many.
const SAVING: u64 = 8;
/// The most runs of ruin and of annealing on the best suite.
const MAX_RUNS: usize = 16;
/// A run has helped if it saves more than one part in so many.
const WORTHWHILE: i64 = 200;
/// No more suites are built in random orders once there are so many.
const MAX_SUITES: usize = 24;
/// The most times that the tests of a suite are put in another order.
const REORDERINGS: usize = 6;

/// The smallest suite that covers the flagged requirements if every guard is open.
pub(crate) type Relaxation<'r> = &'r dyn Fn(&[bool]) -> Result<Vec<Walk>>;

#[derive(Default)]
pub(super) struct Tour {
    pub walks: Vec<Walk>,
    pub covers_all: bool,
    pub infeasible: Vec<RequirementId>,
    pub cut_short: Vec<RequirementId>,
}

/// An order in which to cover the requirements.
#[derive(Clone, PartialEq, Eq)]
enum Order {
    /// That of the suite that would be the smallest without guards.
    Relaxed,
    Nearest,
    /// Whatever the next edge can cover and, when that is nothing, a requirement at random.
    Eager,
    /// That of an earlier suite's tests, each with its number. What needed a new test may only have had to come first.
    Like(Vec<(usize, Walk)>),
}

/// The lowest is the best.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Suite {
    missed: usize,
    size: (usize, i64),
    walks: Vec<Walk>,
}

struct Finder<'c, 'a> {
    context: Context<'c, 'a>,
    settings: &'c Settings,
    /// The work for searches that find nothing, in each suite.
    budget: u64,
    infeasible: Vec<RequirementId>,
    /// The smallest suite for what is sought, were every guard open.
    relaxed: Vec<Walk>,
}

/// `proved` holds all that is infeasible, if that is known.
pub(super) fn find(
    world: &mut World,
    objectives: &Objectives,
    proved: Option<Vec<RequirementId>>,
    relaxation: Relaxation,
    settings: &Settings,
) -> Result<Tour> {
    let wanted = objectives.all();
    let budget = (settings.max_states + wanted.len()) as u64 * WORK_PER_STATE;
    let infeasible = proved.map_or_else(|| proof::contradictory(world, objectives, &wanted, budget), Ok)?;
    let mut sought = objectives.wanted.clone();
    infeasible.iter().for_each(|proved| sought[proved.index()] = false);
    let relaxed = relaxation(&sought)?;
    let context = Context {
        // A search may have to cross the whole graph, however large.
        max_states: settings.max_states + 4 * objectives.edge_count(),
        max_length: settings.max_length,
        world,
        objectives,
        leaves: Default::default(),
        random: Rng::with_seed(1),
        sought,
        cut_short: Vec::new(),
    };
    let mut finder = Finder { context, settings, budget, infeasible, relaxed };
    let suites = finder.build_all(relaxation)?;
    let Suite { walks, missed, .. } = finder.shorten(suites)?;

    let Finder { context: Context { world, cut_short, .. }, mut infeasible, .. } = finder;
    let mut left = objectives.wanted.clone();
    let covered = legs(objectives, walks.iter().enumerate()).into_iter().map(|leg| leg.requirement);
    covered.chain(infeasible.iter().copied()).for_each(|settled| left[settled.index()] = false);
    let left = Vec::from_iter(flagged(&left));
    if !left.is_empty() {
        infeasible.extend(proof::never_covered(world, objectives, &left, &|_| usize::MAX, budget)?.unwrap_or_default());
    }
    Ok(Tour { walks, covers_all: missed == 0, infeasible, cut_short })
}

impl<'a> Finder<'_, 'a> {
    fn effort(&self, usual: u64) -> u64 {
        // A run plans again and again, and each plan is soon overruled.
        self.settings.budget(usual) / if self.context.world.resume.is_some() { 16 } else { 1 }
    }

    fn building(&self) -> u64 {
        self.effort(BUILDING.0 + BUILDING.1 * self.context.objectives.wanted.len() as u64)
    }

    /// The work of one run on the suite.
    fn annealing(&self, suite: &Suite) -> u64 {
        let square = (suite.edges() as u64).pow(2) * if suite.size.0 > self.bound().0 { SAVING } else { 1 };
        self.effort(ANNEALING.1.min(ANNEALING.0.saturating_mul(square)))
    }

    fn bound(&self) -> (usize, i64) {
        (self.relaxed.len(), self.context.objectives.weight(&self.relaxed))
    }

    /// At least one suite, the best first.
    fn build_all(&mut self, relaxation: Relaxation) -> Result<Vec<Suite>> {
        let objectives = self.context.objectives;
        let (mut suites, mut orders) = (Vec::<Suite>::new(), vec![Order::Eager, Order::Nearest, Order::Relaxed]);
        let mut reorderings = if self.settings.max_length.is_some() { REORDERINGS } else { 0 };
        let last_work = self.context.world.work() + self.building() / 2;
        loop {
            // Which deep guard comes first decides much that annealing cannot change, so cheap suites get more tries.
            let is_cheap = self.context.world.work() < last_work && suites.len() < MAX_SUITES;
            let Some(order) = orders.pop().or(is_cheap.then_some(Order::Eager)) else { break };
            let Some(suite) = self.build(&order, suites.is_empty())? else { continue };
            if suites.is_empty() {
                // The first suite decides what is worth seeking.
                let mut found = vec![false; objectives.wanted.len()];
                legs(objectives, suite.walks.iter().enumerate())
                    .iter()
                    .for_each(|leg| found[leg.requirement.index()] = true);
                if found != self.context.sought {
                    (self.relaxed, self.context.sought) = (relaxation(&found)?, found);
                    orders.insert(0, Order::Relaxed);
                }
            }
            let bound = self.bound();
            let is_promising =
                suites.first().is_none_or(|best| suite.size.0 <= best.size.0 || suite.size.1 < best.size.1);
            if suite.size.0 > bound.0 && is_promising && reorderings < REORDERINGS {
                let mut tests = Vec::from_iter(suite.walks.iter().cloned().enumerate());
                if matches!(order, Order::Like(_)) {
                    tests.rotate_right(1)
                } else {
                    tests.reverse()
                }
                orders.push(Order::Like(tests));
                reorderings += 1;
            }
            suites.push(suite);
            suites.sort();
            if suites[0].size <= (bound.0, bound.1 + bound.1 / 100) {
                break;
            }
        }
        Ok(suites)
    }

    /// `None` if it takes too long. The first suite takes as long as it needs, unless the relaxed order does not suit.
    fn build(&mut self, order: &Order, is_first: bool) -> Result<Option<Suite>> {
        let (objectives, building) = (self.context.objectives, self.building());
        let mut guide = match order {
            Order::Nearest => Vec::new(),
            Order::Relaxed | Order::Eager => legs(objectives, self.relaxed.iter().enumerate()),
            Order::Like(tests) => legs(objectives, tests.iter().map(|(number, walk)| (*number, walk))),
        };
        if *order == Order::Eager {
            shuffle(&mut guide, &mut self.context.random);
        }
        let before = self.context.world.work();
        let allowed = if is_first { building / 4 + 400 * guide.len() as u64 } else { building };
        let mut builder = Builder::new(&mut self.context, self.budget, before + allowed);
        builder.follow(&guide, *order == Order::Eager)?;
        if is_first && !builder.is_late() {
            builder.deadline = u64::MAX;
        }
        builder.complete(|world, left| {
            let proved =
                if is_first { proof::unreached(world, objectives, left, self.budget / 2)? } else { Vec::new() };
            self.infeasible.extend(&proved);
            Ok(proved)
        })?;
        Ok(Suite::of(builder, objectives))
    }

    /// Anneals each of the suites that are nearly the best for a while. The one that has come furthest is then ruined and
    /// annealed by turns, each for as long as it helps, until neither does.
    fn shorten(&mut self, mut suites: Vec<Suite>) -> Result<Suite> {
        let Suite { missed, size, .. } = suites[0];
        let work = self.annealing(&suites[0]);
        suites.dedup();
        suites.retain(|suite| suite.missed == missed && suite.size.0 == size.0 && suite.size.1 <= size.1 + size.1 / 4);
        suites.truncate(3);
        let trials = suites.into_iter().map(|suite| self.anneal(suite, work / 2));
        let mut best = trials.collect::<Result<Vec<_>>>()?.into_iter().min().expect("there is a suite");
        let may_ruin = self.settings.max_length.is_none();
        let (mut ruins, mut idle) = (may_ruin, 0);
        for _ in 0..MAX_RUNS {
            let (before, work) = (best.size, self.annealing(&best));
            if before <= self.bound() || idle == 2 {
                break;
            }
            best = if ruins { self.recreate(best, work / 2)? } else { self.anneal(best, work)? };
            let has_helped = best.size < (before.0, before.1 - before.1 / WORTHWHILE);
            (ruins, idle) = if has_helped { (ruins, 0) } else { (may_ruin && !ruins, idle + 1) };
        }
        Ok(best)
    }

    fn annealer(&mut self, suite: &Suite, work: u64) -> Result<Option<Annealer<'_, 'a>>> {
        Annealer::new(self.context.world, self.context.objectives, &suite.walks, self.settings.max_length, work)
    }

    fn anneal(&mut self, suite: Suite, work: u64) -> Result<Suite> {
        let bound = self.bound();
        let Some(annealer) = self.annealer(&suite, work)? else { return Ok(suite) };
        let walks = annealer.run(bound, work)?;
        Ok(Suite { size: (walks.len(), self.context.objectives.weight(&walks)), walks, ..suite })
    }

    /// Ruin and recreate: takes out what is dear where it stands, and covers it anew at the end.
    fn recreate(&mut self, suite: Suite, work: u64) -> Result<Suite> {
        let Some(annealer) = self.annealer(&suite, work)? else { return Ok(suite) };
        let ruined = annealer.ruin(work)?;
        let (objectives, deadline) = (self.context.objectives, self.context.world.work() + work);
        let mut builder = Builder::new(&mut self.context, self.budget, deadline);
        builder.adopt(&ruined)?;
        builder.complete(|_, _| Ok(Vec::new()))?;
        let Some(recreated) = Suite::of(builder, objectives) else { return Ok(suite) };
        Ok(self.anneal(recreated, work)?.min(suite))
    }
}

impl Suite {
    fn edges(&self) -> usize {
        self.walks.iter().map(Vec::len).sum()
    }

    /// `None` if the builder has given up.
    fn of(builder: Builder, objectives: &Objectives) -> Option<Self> {
        let size = (builder.walks.len(), objectives.weight(&builder.walks));
        (!builder.is_late()).then(|| Self { missed: flagged(&builder.missing).count(), size, walks: builder.walks })
    }
}
