//! The last word on a plan: its tests, run through all their scripts.

use std::collections::BTreeSet;

use super::{Plan, Request, graph_of};
use crate::model::{EdgeId, Progress, Step};
use crate::script::{Replay, names};
use crate::settings::Slicing;
use crate::{Control, Error, Result};

/// Plans with ever less reliance on the analysis of the scripts, until a replay finds every guard open.
pub(super) fn replayed(request: &Request, control: &Control, plan: impl Fn(&Request) -> Result<Plan>) -> Result<Plan> {
    let (mut planned, mut fallbacks) = (plan(request)?, [Slicing::Off, Slicing::History].into_iter());
    while let Some(shut) = first_shut(&mut planned, request, control)? {
        let mut cautious = request.clone();
        cautious.settings.slicing = fallbacks.next().ok_or_else(|| Error::Model {
            element: request.machine.describe(Step::Edge(shut)),
            problem: "has a guard that gives two answers after the same steps: make it depend on variables alone"
                .into(),
        })?;
        planned = plan(&cautious)?;
    }
    Ok(planned)
}

/// Also notes the actions that will throw.
fn first_shut(plan: &mut Plan, request: &Request, control: &Control) -> Result<Option<EdgeId>> {
    let Request { machine, progress, .. } = request;
    let has_guards = machine.edges.iter().any(|edge| edge.guard.is_some());
    if !has_guards
        && machine.edges.iter().all(|e| e.actions.is_empty())
        && machine.vertices.iter().all(|v| v.actions.is_empty())
    {
        return Ok(None);
    }
    let (graph, _) = graph_of(request)?;
    let mut replay = Replay::in_run(&graph, progress, control)?;
    let (no_run, assumed) = (Progress::default(), BTreeSet::from_iter(&plan.assumed));
    for (number, test) in plan.tests.iter().enumerate() {
        let run = if number == 0 && plan.continues { progress } else { &no_run };
        let first_edge = test.steps.iter().position(|step| step.edge().is_some());
        let is_excused = |at, edge| assumed.contains(&edge) || (Some(at) == first_edge && run.open.contains(&edge));
        if let Some(at) = replay.first_shut_after(run, &test.steps, is_excused)? {
            return Ok(test.steps[at].edge());
        }
    }
    // Test code may define any variable, and so keep an action from throwing.
    if !progress.attended && progress.tests.iter().all(Vec::is_empty) {
        let undefined = names::undefined(&graph)?.into_iter();
        let reason = |name| format!("no script defines the variable {name:?}: give it a value in the model's actions");
        plan.throwing = undefined.map(|(step, name)| (step, reason(name))).chain(replay.thrown).collect();
    }
    Ok(None)
}
