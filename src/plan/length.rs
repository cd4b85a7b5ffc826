//! Conditions with a `length`, planned by walking the plans as a run would: it asks again whenever one is met.

use super::{Condition, Goal, Plan, Request, Test, graph_of, plan_once, tallies};
use crate::method::Origin;
use crate::method::product::check_length;
use crate::model::{Graph, Step};
use crate::{Control, Result};

/// Every length in the goals.
pub(super) fn lengths(goals: &[Goal]) -> Vec<usize> {
    fn of(condition: &Condition) -> Vec<usize> {
        match condition {
            Condition::Length(length) => vec![*length],
            Condition::All(parts) | Condition::Any(parts) => parts.iter().flat_map(of).collect(),
            _ => Vec::new(),
        }
    }
    goals.iter().flat_map(|goal| of(&goal.condition)).collect()
}

/// The condition as a run judges it after so many steps.
fn judged(condition: &Condition, steps: usize) -> Condition {
    let each = |parts: &[Condition]| parts.iter().map(|part| judged(part, steps)).collect();
    match condition {
        Condition::Length(length) => Condition::Live(steps >= *length),
        Condition::All(parts) => Condition::All(each(parts)),
        Condition::Any(parts) => Condition::Any(each(parts)),
        other => other.clone(),
    }
}

pub(super) fn plan(request: &Request, control: &Control) -> Result<Plan> {
    let (lengths, mut run) = (lengths(&request.goals), request.clone());
    let (mut steps, mut tests, mut whole) = (0, Vec::<Vec<Step>>::new(), None::<Plan>);
    let more = loop {
        run.goals.iter_mut().zip(&request.goals).for_each(|(now, goal)| now.condition = judged(&goal.condition, steps));
        let plan = plan_once(&run, control)?;
        let next = lengths.iter().copied().filter(|&length| length > steps).min();
        let (before, mut is_cut) = (steps, false);
        for (number, test) in plan.tests.iter().enumerate() {
            let stop = |at: usize| test.steps[at].edge().is_none() && next.is_some_and(|next| steps + at + 1 >= next);
            let cut = (0..test.steps.len()).position(stop);
            let taken = &test.steps[..cut.map_or(test.steps.len(), |at| at + 1)];
            for list in [&mut tests, &mut run.progress.tests] {
                match list.last_mut() {
                    Some(last) if (number == 0 && plan.continues) || last.is_empty() => last.extend(taken),
                    _ => list.push(taken.to_vec()),
                }
            }
            // What the live context said of the first vertex no longer holds.
            (run.progress.closed, run.progress.open, run.progress.variables) = Default::default();
            (steps, is_cut) = (steps + taken.len(), cut.is_some());
            if is_cut {
                break;
            }
        }
        check_length(steps / 2)?;
        let more = plan.more;
        match &mut whole {
            Some(whole) => whole.assumed.extend(plan.assumed),
            None if !is_cut && !more => return Ok(plan),
            None => whole = Some(plan),
        }
        if !is_cut && (!more || next.is_none() || steps == before) {
            break more;
        }
    };

    let mut plan = whole.expect("the loop has run");
    let (graph, _) = graph_of(request)?;
    plan.assumed.retain(|&edge| tests.iter().any(|test| test.contains(&Step::Edge(edge))));
    plan.assumed.sort_unstable();
    plan.assumed.dedup();
    plan.tests = tests.into_iter().map(|steps| Test { cost: cost(&graph, &steps), steps }).collect();
    plan.coverage = tallies(&run, control)?;
    Ok(Plan { more, origin: Origin::EarlyCoverage, lower_bound: 0.0, minimal: false, ..plan })
}

fn cost(graph: &Graph, steps: &[Step]) -> Option<f64> {
    let mut here = None;
    let weights = steps.iter().map(|&step| graph.weight(here.replace(graph.machine().arrival(step)), step));
    graph.cost_of(weights.sum())
}
