//! Where to go when all is covered that was asked for, and the run goes on.

use super::Plan;
use super::instance::Aim;
use super::rounds::{Rounds, Starts};
use crate::criteria::{Criterion, Matcher};
use crate::method::Origin;
use crate::method::demand::Quota;
use crate::method::route::laps;
use crate::{Control, Error, Result};

/// The edges not yet taken, or else the pairs, or else laps over all the edges.
pub(super) fn explore(starts: &Starts, mut plan: Plan, control: &Control) -> Result<Plan> {
    let Starts { request, graph, .. } = *starts;
    let walked = &request.progress.tests;
    for (criterion, is_lap) in [(Criterion::EDGE, false), (Criterion::EDGE_PAIR, false), (Criterion::EDGE, true)] {
        let requirements = match criterion.requirements(graph, &request.settings, control) {
            Err(Error::TooManyRequirements { .. }) if criterion == Criterion::EDGE_PAIR => continue,
            listed => listed?,
        };
        let times = requirements.measure(graph, walked);
        let is_ours =
            |id| plan.models.binary_search(&graph.machine().identify(requirements.steps(graph, id)[0]).0).is_ok();
        let wanted: Vec<bool> =
            requirements.ids().map(|id| (is_lap || times[id.index()] == 0) && is_ours(id)).collect();
        if !wanted.contains(&true) && !is_lap {
            continue;
        }
        let matcher = Matcher::new(graph, &requirements);
        let rounds = Rounds::new(starts, (&requirements, &matcher), &wanted, control)?;
        if is_lap {
            // As long again as the run so far, so that planning takes constant time a step.
            walk_laps(&rounds, walked.iter().map(Vec::len).sum::<usize>().clamp(100, 5_000_000), &mut plan)?;
        } else {
            plan.take_tests(rounds.cover(&[everything(&rounds)], Aim::Earliest)?);
        }
        if plan.edges() > 0 {
            break;
        }
    }
    // Where no edge can be taken, waiting for a live condition would never end.
    Ok(Plan { more: plan.edges() > 0, origin: Origin::EarlyCoverage, lower_bound: 0.0, minimal: false, ..plan })
}

fn everything(rounds: &Rounds) -> Quota {
    Quota { requirements: 0..rounds.wanted.len(), needed: rounds.wanted.len() }
}

/// From the first start element that leads to an edge.
fn walk_laps(rounds: &Rounds, length: usize, plan: &mut Plan) -> Result<()> {
    for round in 0..rounds.count() {
        let instance = rounds.instance(round, rounds.wanted)?;
        let wanted = rounds.starts.within_reach(round, (rounds.requirements, rounds.matcher), rounds.wanted);
        let (product, demand) = instance.product_for(&instance.unfolded.space, &[everything(rounds)], &wanted)?;
        if demand.needed() > 0 {
            let walks = laps(&product, &demand, length, rounds.control)?;
            let tests = instance.tests(&product, &walks);
            plan.continues = tests.len() > product.new_tests(&walks);
            plan.set_tests(tests, [&instance.unfolded]);
            break;
        }
    }
    Ok(())
}
