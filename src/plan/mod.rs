//! The one entry point: a request in, a suite and its evidence out.

mod account;
mod avoid;
mod choice;
mod explain;
mod explore;
mod gaps;
mod goals;
mod instance;
mod length;
mod outcome;
pub(crate) mod repair;
mod request;
mod rounds;
mod syntax;
mod targets;
mod verify;

pub(crate) use explain::guard_name;
pub use outcome::{Gap, Plan, Tally, Test, Verdict};
pub use request::{Condition, Goal, Request, Share};

use std::collections::{BTreeMap, BTreeSet};

use self::choice::Choice;
use self::goals::Goals;
use self::rounds::{Cover, Round, Rounds, Starts};
use self::targets::Target;
use crate::criteria::Matcher;
use crate::method::Origin;
use crate::model::{EdgeId, Graph, ModelId, Step};
use crate::script::Unfolded;
use crate::{Control, Result};

/// Plans the suite that meets the request: the fewest tests, and for those the fewest edges.
///
/// The same request gives the same plan on every machine. What cannot be covered is listed in
/// [`Plan::gaps`], and is an error only under [`Settings::strict`](crate::Settings::strict).
///
/// # Errors
///
/// If the model or the request is malformed, a limit on size is passed, or `control` is interrupted: see
/// [`Error`](crate::Error).
///
/// # Examples
///
/// ```
/// use djplus::{Control, Criterion, Machine, Request, plan};
///
/// let lamp: Machine = serde_json::from_str(r#"{
///     "models": [{}], "start": "v0",
///     "vertices": [{"name": "v_Off"}, {"name": "v_On"}],
///     "edges": [
///         {"model": 0, "name": "e_SwitchOn", "source": 0, "target": 1},
///         {"model": 0, "name": "e_Dim", "source": 1, "target": 1},
///         {"model": 0, "name": "e_SwitchOff", "source": 1, "target": 0}
///     ]
/// }"#)?;
/// let plan = plan(&Request::new(&lamp, Criterion::EDGE_PAIR), &Control::default())?;
/// assert_eq!((plan.tests.len(), plan.edges(), plan.minimal), (1, 6, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn plan(request: &Request, control: &Control) -> Result<Plan> {
    let plan = if length::lengths(&request.goals).is_empty() { plan_once } else { length::plan };
    verify::replayed(request, control, |request| plan(request, control))
}

/// The plan for goals without a [`Condition::Length`].
fn plan_once(request: &Request, control: &Control) -> Result<Plan> {
    let Request { machine, progress, settings, .. } = request;
    let (graph, owners) = graph_of(request)?;
    let goals = Goals::new(&graph, request, &owners, control)?;
    let matcher = Matcher::new(&graph, &goals.requirements);
    let wanted = still_wanted(&goals, &matcher, request);
    let starts = Starts::new(request, &graph, avoid::patterns(request)?);
    let rounds = Rounds::new(&starts, (&goals.requirements, &matcher), &wanted, control)?;
    let Choice { alternative, cover, bound, minimal, .. } = choice::choose(&goals, &rounds)?;

    let origin_of = |round: &Round| round.suite.solution.origin;
    let mut plan = Plan {
        tests: Vec::new(),
        method: request.method,
        origin: cover.active().map(origin_of).reduce(Origin::and).unwrap_or(origin_of(&cover.rounds[0])),
        lower_bound: graph.cost_of(bound).unwrap_or(bound as f64),
        minimal,
        has_fewest_tests: minimal || (goals.alternatives.len() == 1 && cover.has_fewest_tests()),
        asked_tests: settings.tests,
        coverage: Vec::new(),
        gaps: Vec::new(),
        models: (0..owners.len()).filter(|&model| owners[model].is_some()).map(ModelId::new).collect(),
        continues: false,
        more: alternative.is_open,
        watch: Vec::new(),
        probe: Vec::new(),
        assumed: Vec::new(),
        reads: Vec::new(),
        throwing: Vec::new(),
    };
    let targets: Vec<&Target> = goals.targets_of(alternative).collect();
    plan.account_for(&targets, &cover, &rounds)?;
    plan.minimal &= !plan.gaps.iter().any(|gap| matches!(gap.verdict, Verdict::NotFound { .. }));
    let is_idle = cover.rounds.iter().all(|round| round.suite.demand.needed() == 0);
    plan.take_tests(cover);
    if alternative.is_open && is_idle {
        plan = explore::explore(&starts, plan, control)?;
    }
    // A run that has nothing to cover still visits the start.
    let is_unbegun = progress.tests.iter().all(Vec::is_empty);
    let is_ours = owners[machine.identify(graph.start()).0.index()].is_some();
    if plan.tests.is_empty() && is_unbegun && is_ours && !avoid::bars_start(&starts.avoid, machine, graph.start()) {
        let mut steps = vec![graph.start(), Step::Vertex(machine.arrival(graph.start()))];
        steps.dedup();
        let weight = graph.weight(None, graph.start());
        plan.tests.push(Test { steps, cost: graph.cost_of(weight) });
        plan.lower_bound = graph.cost_of(weight).unwrap_or(weight as f64);
    }
    Ok(plan)
}

/// The graph of all that the request's tests can reach, and the number of each model's goal.
pub(crate) fn graph_of<'a>(request: &Request<'a>) -> Result<(Graph<'a>, Vec<Option<usize>>)> {
    let mut graph = Graph::new(request.machine)?;
    request.progress.check(request.machine)?;
    if let Some(Share { own, later }) = &request.share {
        request.machine.check_steps(later.iter().flatten().chain(own).copied())?;
    }
    let owners = goals::owners(&graph, request)?;
    graph.add_starts(&request.starts, |model| owners[model.index()].is_some())?;
    // Test code may have moved the run to where no path leads.
    for &step in request.progress.tests.iter().flat_map(|test| test.first().into_iter().chain(test.last())) {
        let source = step.edge().and_then(|edge| request.machine[edge].source).filter(|_| !graph.is_reachable(step));
        graph.reach(source.unwrap_or(request.machine.arrival(step)));
    }
    Ok((graph, owners))
}

/// For each requirement, whether the run has yet to cover it.
fn still_wanted(goals: &Goals, matcher: &Matcher, request: &Request) -> Vec<bool> {
    let progress = &request.progress;
    let mut wanted = vec![true; goals.requirements.len()];
    if let Some((current, ended)) = progress.tests.split_last() {
        ended.iter().for_each(|test| matcher.read_ended(test, &mut |met| wanted[met.index()] = false));
        matcher.read(current, &mut |met| wanted[met.index()] = false);
    }
    for target in goals.targets.iter().filter(|target| target.is_named) {
        wanted[target.requirements.clone()].fill(true);
    }
    for &step in progress.tests.iter().flatten().skip(progress.since) {
        matcher.touch(step, &mut |met| wanted[met.index()] = false);
    }
    if let Some(Share { own, later }) = &request.share {
        let before = wanted.clone();
        later.iter().for_each(|test| matcher.read_ended(test, &mut |met| wanted[met.index()] = false));
        matcher.read_ended(own, &mut |met| wanted[met.index()] = before[met.index()]);
    }
    wanted
}

/// How much of each simple condition the run has covered.
fn tallies(request: &Request, control: &Control) -> Result<Vec<Tally>> {
    let (graph, owners) = graph_of(request)?;
    let goals = Goals::new(&graph, request, &owners, control)?;
    let wanted = still_wanted(&goals, &Matcher::new(&graph, &goals.requirements), request);
    Ok(goals.targets.iter().map(|target| target.tally(&wanted)).collect())
}

impl Plan {
    fn take_tests(&mut self, mut cover: Cover) {
        self.continues = cover.rounds[0].continues();
        let tests = cover.rounds.iter_mut().flat_map(|round| std::mem::take(&mut round.tests)).collect();
        self.set_tests(tests, cover.rounds.iter().map(|round| &round.instance.unfolded));
    }

    /// Takes tests that were planned in these spaces.
    fn set_tests<'a>(&mut self, tests: Vec<Test>, spaces: impl IntoIterator<Item = &'a Unfolded>) {
        let mut assumed = BTreeSet::<EdgeId>::new();
        self.watch.clear();
        self.reads.clear();
        for unfolded in spaces {
            assumed.extend(&unfolded.assumed);
            let known = BTreeSet::from_iter(self.watch.clone());
            self.watch.extend(unfolded.watch.iter().filter(|variable| !known.contains(variable)).cloned());
            let positions = BTreeMap::from_iter(self.watch.iter().zip(0..));
            let renumber = |read: &[usize]| read.iter().map(|&own| positions[&unfolded.watch[own]]).collect();
            self.reads.extend(unfolded.reads.iter().map(|(edge, read)| (*edge, renumber(read))));
        }
        let taken = tests.iter().flat_map(|test| &test.steps).filter_map(|step| step.edge());
        self.assumed = taken.filter(|edge| assumed.contains(edge)).collect::<BTreeSet<_>>().into_iter().collect();
        self.tests = tests;
    }
}
