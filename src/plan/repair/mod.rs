//! Mending a plan when the run finds a guard shut that no step of the model can open.
//!
//! Such a refusal teaches nothing about the states, so none are searched for again. The requirements stay where the
//! old plan covered them, and one minimum-cost flow joins them anew from where the run stands.

mod states;

use self::states::{States, space_around, states_along};
use super::goals::Goals;
use super::instance::Instance;
use super::{Request, Test, graph_of, still_wanted};
use crate::criteria::{Matcher, RequirementId};
use crate::method::anchors::Anchors;
use crate::method::demand::{Demand, Quota};
use crate::method::product::{ArcId, Product};
use crate::method::shorten::shorten;
use crate::model::{EdgeId, Graph, Progress, Space, StateId, Step};
use crate::script::{Stepper, Unfolded};
use crate::{Control, Method, Result};

/// An edge that is refused so often in a row on the same values is postponed to the next whole plan.
const PATIENCE: usize = 3;

/// What is left of a plan.
#[derive(Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rest {
    /// The first carries on the test under way, and its first edge has been refused.
    pub tests: Vec<Vec<Step>>,
    /// An edge for each refusal by variables that have not changed, since the last whole plan and its last taking.
    pub refused: Vec<EdgeId>,
}

/// The tests to take in its place.
#[derive(Debug, serde::Serialize)]
pub(crate) struct Repair {
    pub tests: Vec<Test>,
    /// As [`Plan::continues`](super::Plan::continues).
    pub continues: bool,
    /// They leave out some of what the old tests covered, so a whole plan must follow them.
    pub postpones: bool,
}

/// `None` if only a whole new plan will do.
pub(crate) fn repair(request: &Request, rest: &Rest, control: &Control) -> Result<Option<Repair>> {
    let Request { machine, progress, settings, .. } = request;
    machine
        .check_steps(rest.tests.iter().flatten().copied().chain(rest.refused.iter().map(|&edge| Step::Edge(edge))))?;
    let (graph, owners) = graph_of(request)?;
    let is_plain = request.method == Method::DjPlus && settings.shorten && settings.max_length.is_none();
    let has_one_start = rest.tests.iter().skip(1).all(|test| test.first() == Some(&graph.start()));
    let Some(current) = progress.current().filter(|_| is_plain && has_one_start && !rest.tests.is_empty()) else {
        return Ok(None);
    };
    let goals = Goals::new(&graph, request, &owners, control)?;
    let may_stop = goals.alternatives.iter().any(|alternative| alternative.is_open);
    if may_stop || !request.avoid.is_empty() || !settings.avoid.is_empty() {
        return Ok(None);
    }
    let matcher = Matcher::new(&graph, &goals.requirements);

    let unjudged = Progress { closed: Vec::new(), open: Vec::new(), ..progress.clone() };
    let mut stepper = Stepper::beside_test_code(&graph, &unjudged, settings, control)?;
    let Some(states) = states_along(&mut stepper, &rest.tests)? else { return Ok(None) };
    let tries_left = progress.tries_left(machine, settings.tries);
    let postponed = postponed(&tries_left, settings.tries, rest);
    let usable = usable(&graph, progress, rest, &postponed, &tries_left);
    let (space, ids) = space_around(&mut stepper, &graph, &states, &usable, progress)?;

    let wanted = still_wanted(&goals, &matcher, request);
    let covered_in = covered_in(&matcher, wanted.len(), current, &rest.tests, &states, &ids);
    let owed = Vec::from_iter(wanted.iter().zip(&covered_in).map(|(&wanted, state)| wanted && state.is_some()));

    let unfolded = Unfolded { space, ..Unfolded::default() };
    let (requirements, matcher, graph) = (&goals.requirements, &matcher, &graph);
    let instance = Instance { request, graph, requirements, matcher, unfolded, has_guards: false, control };
    let space = &instance.unfolded.space;
    let (product, demand) =
        instance.product_for(space, &[Quota { requirements: 0..owed.len(), needed: owed.len() }], &owed)?;
    let pins = pins(&product, &demand, space, &covered_in, &postponed);
    let Some(joined) = shorten(&product, &Anchors::pin(&product, &pins), 0, control)? else { return Ok(None) };
    let walks = joined.walks;

    // The states at hand may lack a way on that spares a test. At a dead end there is none.
    let is_stuck = space.resume.is_some_and(|here| space.moves[here.index()].is_empty());
    if product.new_tests(&walks) + 1 > rest.tests.len() + usize::from(is_stuck) {
        return Ok(None);
    }
    let tests = instance.tests(&product, &walks);
    let postpones = pins.len() < owed.iter().filter(|&&owed| owed).count();
    Ok(Some(Repair { continues: tests.len() > product.new_tests(&walks), tests, postpones }))
}

/// For each edge, whether it should wait. So does one that has used half its tries: a whole plan varies the way to it.
fn postponed(tries_left: &[usize], tries: usize, rest: &Rest) -> Vec<bool> {
    let mut in_a_row = vec![0; tries_left.len()];
    rest.refused.iter().for_each(|edge| in_a_row[edge.index()] += 1);
    tries_left.iter().zip(in_a_row).map(|(&left, in_a_row)| in_a_row >= PATIENCE || left <= tries / 2).collect()
}

/// For each edge, whether a repair may take it. A guard is trusted to open only if a plan has said so.
fn usable(graph: &Graph, progress: &Progress, rest: &Rest, postponed: &[bool], tries_left: &[usize]) -> Vec<bool> {
    let machine = graph.machine();
    let mut planned = Vec::from_iter(machine.edges.iter().map(|edge| edge.guard.is_none()));
    let steps = progress.tests.iter().chain(&rest.tests).flatten();
    steps.filter_map(|step| step.edge()).for_each(|edge| planned[edge.index()] = true);
    let is_free = |edge: &EdgeId| planned[edge.index()] && !postponed[edge.index()];
    let is_only_exit = |edge| graph.source(edge).is_some_and(|node| !graph.out(node).iter().any(is_free));
    machine
        .edge_ids()
        .map(|edge| is_free(&edge) || (planned[edge.index()] && tries_left[edge.index()] > 0 && is_only_exit(edge)))
        .collect()
}

/// For each of `count` requirements, the state in which the old tests were to cover it, if they were.
fn covered_in(
    matcher: &Matcher,
    count: usize,
    current: &[Step],
    tests: &[Vec<Step>],
    along: &[Vec<StateId>],
    states: &States,
) -> Vec<Option<StateId>> {
    let mut covered_in = vec![None; count];
    let mut memory = matcher.read(current, &mut |_| ());
    for (number, (test, along)) in tests.iter().zip(along).enumerate() {
        for (at, (&step, state)) in test.iter().zip(along).enumerate() {
            let state = states.get_index_of(state).map(StateId::new);
            let mut note = |met: RequirementId| covered_in[met.index()] = covered_in[met.index()].or(state);
            let begins = number > 0 && at == 0;
            memory = if begins { matcher.begin(step, &mut note) } else { matcher.read_on(memory, &[step], &mut note) };
        }
    }
    covered_in
}

/// An arc for each requirement that need not wait, if possible one that ends in the state where it was covered.
fn pins(
    product: &Product,
    demand: &Demand,
    space: &Space,
    covered_in: &[Option<StateId>],
    postponed: &[bool],
) -> Vec<(ArcId, RequirementId)> {
    // Points are numbered breadth first, so an arc's source has its state before the arc is read.
    let mut state_at = vec![None::<StateId>; product.point_count()];
    for arc in product.arc_ids() {
        let taken =
            |from: StateId| space.moves[from.index()].iter().find(|next| Step::Edge(next.edge) == product[arc].step);
        state_at[product[arc].to.index()] = match arc {
            Product::START => Some(space.start),
            _ if product.resume == Some(arc) => space.resume,
            _ => state_at[product[arc].from.index()].and_then(taken).map(|next| next.to),
        };
    }
    let is_postponed = |arc: &ArcId| product[*arc].step.edge().is_some_and(|edge| postponed[edge.index()]);
    let pin = |requirement: RequirementId| {
        let ways = demand.ways[requirement.index()].iter().copied().filter(|arc| !is_postponed(arc));
        ways.max_by_key(|&arc| state_at[product[arc].to.index()] == covered_in[requirement.index()])
            .map(|arc| (arc, requirement))
    };
    demand.coverable().filter_map(pin).collect()
}
