//! The stop conditions of all the models, as a choice between sets of targets.

use super::targets::{Scope, Target, Targets};
use super::{Condition, Goal, Request};
use crate::criteria::Requirements;
use crate::model::Graph;
use crate::{Control, Error, Result};

/// Each is planned on its own.
const MAX_ALTERNATIVES: usize = 64;

/// One way to meet every goal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Alternative {
    /// Whether it also waits for a [`Condition::Live`].
    pub is_open: bool,
    pub targets: Vec<usize>,
}

pub(super) struct Goals {
    pub requirements: Requirements,
    pub targets: Vec<Target>,
    /// At least one.
    pub alternatives: Vec<Alternative>,
}

impl Goals {
    pub fn new(graph: &Graph, request: &Request, owners: &[Option<usize>], control: &Control) -> Result<Self> {
        let shares = share_out(&request.goals, owners);
        let mut targets = Targets::new(graph, &request.settings, control);
        let mut alternatives = vec![Alternative::default()];
        for (goal, models) in &shares {
            let owner = (shares.len() > 1).then_some(goal.model);
            let own = expand(&goal.condition, Scope { models, owner }, &mut targets)?;
            alternatives = both(&alternatives, &own)?;
        }
        Ok(Self { requirements: targets.requirements, targets: targets.list, alternatives })
    }

    pub fn targets_of(&self, alternative: &Alternative) -> impl Iterator<Item = &Target> {
        alternative.targets.iter().map(|&target| &self.targets[target])
    }
}

/// For each model, the number of the goal that speaks for it: its own, or the one that it joins.
pub(super) fn owners(graph: &Graph, request: &Request) -> Result<Vec<Option<usize>>> {
    let (goals, groups) = (&request.goals, graph.link_groups());
    if goals.is_empty() {
        return Err(Error::Request("there is no goal: give a condition".into()));
    }
    if let Some(goal) = goals.iter().find(|goal| goal.model.index() >= groups.len()) {
        return Err(Error::Request(format!("a goal is for model {}, which does not exist", goal.model.0)));
    }
    let owner = |model: usize| {
        let own = goals.iter().position(|goal| goal.model.index() == model);
        let linked = || goals.iter().position(|goal| groups[goal.model.index()] == groups[model]);
        own.or_else(linked).or(request.all_models.then_some(0))
    };
    Ok((0..groups.len()).map(owner).collect())
}

/// The goals, each with whether it speaks for each model. Equal goals that ask for everything become one.
fn share_out<'a>(goals: &'a [Goal], owners: &[Option<usize>]) -> Vec<(&'a Goal, Vec<bool>)> {
    let mut shares: Vec<(&Goal, Vec<bool>)> = Vec::new();
    for (number, goal) in goals.iter().enumerate() {
        let twin = shares.iter().position(|(other, _)| other.condition == goal.condition && is_whole(&goal.condition));
        let share = twin.unwrap_or_else(|| {
            shares.push((goal, vec![false; owners.len()]));
            shares.len() - 1
        });
        let models = &mut shares[share].1;
        models[goal.model.index()] = true;
        models.iter_mut().zip(owners).for_each(|(speaks, &owner)| *speaks |= owner == Some(number));
    }
    shares
}

/// Whether meeting it for two models together is the same as meeting it for each.
fn is_whole(condition: &Condition) -> bool {
    match condition {
        Condition::Coverage { percent, .. } | Condition::Requirements(percent) => *percent == 100.0,
        Condition::Dependency(_) | Condition::Live(_) | Condition::Paths { .. } => true,
        Condition::All(parts) => parts.iter().all(is_whole),
        Condition::Any(parts) => {
            parts.iter().all(is_whole) && parts.iter().filter(|part| !matches!(part, Condition::Live(_))).count() < 2
        }
        _ => false,
    }
}

/// The disjunctive normal form.
fn expand(condition: &Condition, scope: Scope, targets: &mut Targets) -> Result<Vec<Alternative>> {
    match condition {
        Condition::Live(is_met) => Ok(vec![Alternative { is_open: !is_met, targets: Vec::new() }]),
        Condition::All(parts) => {
            parts.iter().try_fold(vec![Alternative::default()], |all, part| both(&all, &expand(part, scope, targets)?))
        }
        Condition::Any(parts) if parts.is_empty() => {
            Err(Error::Request("an `or` is empty: give it a condition".into()))
        }
        Condition::Any(parts) => {
            parts.iter().try_fold(Vec::new(), |any, part| simplify([any, expand(part, scope, targets)?].concat()))
        }
        _ => Ok(vec![Alternative { is_open: false, targets: vec![targets.add(condition, scope)?] }]),
    }
}

fn both(left: &[Alternative], right: &[Alternative]) -> Result<Vec<Alternative>> {
    let join = |left: &Alternative, right: &Alternative| Alternative {
        is_open: left.is_open || right.is_open,
        targets: [&left.targets[..], &right.targets[..]].concat(),
    };
    simplify(left.iter().flat_map(|left| right.iter().map(|right| join(left, right))).collect())
}

/// Drops each alternative that asks for all that another does.
fn simplify(mut alternatives: Vec<Alternative>) -> Result<Vec<Alternative>> {
    alternatives.sort_by_key(|alternative| (alternative.targets.len(), alternative.is_open));
    let mut kept: Vec<Alternative> = Vec::new();
    for next in alternatives {
        let is_easier = |other: &Alternative| {
            other.is_open <= next.is_open && other.targets.iter().all(|target| next.targets.contains(target))
        };
        if !kept.iter().any(is_easier) {
            kept.push(next);
        }
        if kept.len() > MAX_ALTERNATIVES {
            return Err(Error::Request(format!(
                "the stop conditions can be met in more than {MAX_ALTERNATIVES} ways: use `or` less often"
            )));
        }
    }
    Ok(kept)
}
