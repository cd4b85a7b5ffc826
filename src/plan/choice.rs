//! Choosing between the alternatives that `or` allows, and what is proved of the one chosen.

use std::cmp::Reverse;

use super::goals::{Alternative, Goals};
use super::instance::Aim;
use super::rounds::{Cover, Round, Rounds};
use super::targets::Target;
use crate::Result;
use crate::method::demand::Quota;

/// The lowest wins. The fields are in order of importance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// It names an element that cannot be reached.
    is_hopeless: bool,
    is_open: bool,
    /// If it cannot be met in full, how much of it can.
    part: Option<Reverse<usize>>,
    size: (usize, i64),
}

/// An alternative and its suite. The claims hold among the suites that use no other start elements.
pub(super) struct Choice<'a> {
    pub alternative: &'a Alternative,
    pub cover: Cover<'a>,
    /// No suite with as many tests weighs less.
    pub bound: i64,
    pub minimal: bool,
    rank: Rank,
}

/// The best alternative. One that can end the run by itself beats one that must wait.
pub(super) fn choose<'a>(goals: &'a Goals, rounds: &Rounds<'a, '_>) -> Result<Choice<'a>> {
    let (open, closed): (Vec<_>, Vec<_>) = goals.alternatives.iter().partition(|alternative| alternative.is_open);
    let mut best: Option<Choice> = None;
    for &alternative in closed.iter().chain(&open) {
        if alternative.is_open && best.as_ref().is_some_and(|best| !best.rank.is_open && !best.rank.is_hopeless) {
            break;
        }
        let aim = if !alternative.is_open && !open.is_empty() { Aim::Earliest } else { Aim::Shortest };
        let next = Choice::new(goals, alternative, rounds, aim)?;
        best = Some(match best {
            Some(best) if best.rank <= next.rank => best.over(&next),
            Some(best) => next.over(&best),
            None => next,
        });
    }
    Ok(best.expect("there is an alternative"))
}

impl<'a> Choice<'a> {
    fn new(goals: &Goals, alternative: &'a Alternative, rounds: &Rounds<'a, '_>, aim: Aim) -> Result<Self> {
        let targets: Vec<&Target> = goals.targets_of(alternative).collect();
        let quota = |target: &Target| Quota { requirements: target.requirements.clone(), needed: target.needed };
        let cover = rounds.cover(&Vec::from_iter(targets.iter().copied().map(quota)), aim)?;
        let missed_of = |target: &&Target| cover.rest_of(&quota(target)).needed;
        let missed: usize = targets.iter().map(missed_of).sum();
        let counted =
            cover.rounds.iter().filter(|round| !round.tests.is_empty() || round.suite.product.resume.is_some());
        let rank = Rank {
            is_hopeless: targets.iter().any(|target| target.is_named && missed_of(target) > 0),
            is_open: alternative.is_open,
            part: (missed > 0).then(|| Reverse(targets.iter().map(|target| target.needed).sum::<usize>() - missed)),
            size: counted.clone().map(Round::size).fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1)),
        };
        let (bound, minimal) = match Vec::from_iter(counted)[..] {
            [] => (0, true),
            [only] => (only.suite.solution.bound, only.suite.solution.minimal),
            ref several if are_independent(several, &targets) && several.iter().all(|r| r.suite.solution.minimal) => {
                (rank.size.1, true)
            }
            _ => (counting_bound(&targets, rounds, &cover, rank.size.0), false),
        };
        Ok(Self { alternative, cover, bound, minimal, rank })
    }

    /// The winner, with only the claims that hold for the loser's alternative too.
    fn over(mut self, loser: &Self) -> Self {
        if !loser.minimal {
            let is_beaten = loser.rank.size.0 == 1 && loser.bound >= self.bound;
            self.minimal &= is_beaten;
            self.bound = if is_beaten { self.bound } else { 0 };
        }
        self
    }
}

/// Whether no round could take over any of another's work: they are in unlinked models, and nothing can be spared.
fn are_independent(rounds: &[&Round], targets: &[&Target]) -> bool {
    let graph = rounds[0].instance.graph;
    let groups = graph.link_groups();
    let group = |round: &&Round| groups[graph.machine().identify(round.instance.graph.start()).0.index()];
    rounds[0].suite.product.resume.is_none()
        && std::collections::BTreeSet::from_iter(rounds.iter().map(group)).len() == rounds.len()
        && targets.iter().all(|target| !target.is_named && target.needed >= target.requirements.len())
}

/// An edge completes at most one requirement of a criterion, and so does the vertex that begins a test.
fn counting_bound(targets: &[&Target], rounds: &Rounds, cover: &Cover, tests: usize) -> i64 {
    let edges = |target: &&Target| {
        let covered = |wanted: &[bool]| target.tally(wanted).covered;
        let new = covered(&cover.wanted).min(target.needed).saturating_sub(covered(rounds.wanted));
        target.criterion.map(|criterion| new.saturating_sub(if criterion.is_over_nodes() { tests } else { 0 }))
    };
    // Every edge weighs at least 1.
    targets.iter().filter_map(edges).max().unwrap_or(0) as i64
}
