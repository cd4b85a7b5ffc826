//! The walks that have been run, and what they say of a guess at the cause.

use super::finding::{Finding, Rerun, Status};
use crate::Error;
use crate::model::{Pattern, Step};
use crate::search::edges_in;

/// The most steps of a pattern that is taken from the end of a walk.
const MAX_SUFFIX: usize = 8;

/// Why the search ends early.
pub(super) enum Stop {
    /// There are no more reruns. The best so far stands.
    Spent,
    /// A walk that had failed has not failed again.
    Flaky,
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// How a rerun compares with the failure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    Passes,
    FailsAlike,
    /// Another fault, or a closed guard, ended it at this position.
    CutShort(usize),
}

pub(super) struct Evidence<'a> {
    pub original: Vec<Step>,
    /// With the shortest walk so far.
    pub finding: Finding,
    /// The reruns that failed alike, each up to its failing step.
    failing: Vec<Vec<Step>>,
    /// The steps that passed, of each walk.
    passing: Vec<Vec<Step>>,
    /// The reruns that were cut short, each up to the step that ended it.
    cut_short: Vec<Vec<Step>>,
    limit: usize,
    rerun: &'a mut dyn FnMut(&[Step]) -> Option<Rerun>,
}

impl<'a> Evidence<'a> {
    pub fn new(finding: Finding, limit: usize, rerun: &'a mut dyn FnMut(&[Step]) -> Option<Rerun>) -> Self {
        let original = finding.steps.clone();
        let passing = vec![original[..original.len() - 1].to_vec()];
        Self { original, finding, failing: Vec::new(), passing, cut_short: Vec::new(), limit, rerun }
    }

    /// Runs the walk unless the answer is known. Of several reruns, the last is kept for [`Self::confirm`].
    pub fn ask(&mut self, walk: &[Step]) -> Result<Answer, Stop> {
        if self.failing.iter().any(|failing| walk.starts_with(failing)) {
            Ok(Answer::FailsAlike)
        } else if self.passing.iter().any(|passing| passing.starts_with(walk)) {
            Ok(Answer::Passes)
        } else if let Some(cut) = self.cut_short.iter().find(|cut| walk.starts_with(cut)) {
            Ok(Answer::CutShort(cut.len() - 1))
        } else if self.finding.reruns + 1 == self.limit && self.limit > 1 {
            Err(Stop::Spent)
        } else {
            self.run(walk)
        }
    }

    /// Runs the shortest walk once more, unless the original has been run again and nothing since.
    pub fn confirm(&mut self) -> Result<(), Stop> {
        let best = self.finding.steps.clone();
        let is_fresh = best == self.original && self.failing.last() == Some(&best);
        if is_fresh || self.run(&best)? == Answer::FailsAlike { Ok(()) } else { Err(Stop::Flaky) }
    }

    fn run(&mut self, walk: &[Step]) -> Result<Answer, Stop> {
        if self.finding.reruns >= self.limit {
            return Err(Stop::Spent);
        }
        let Some(rerun) = (self.rerun)(walk) else {
            self.limit = 0;
            return Err(Stop::Spent);
        };
        self.finding.reruns += 1;
        let (passed, answer) = match rerun {
            Rerun::Passed => (walk.len(), Answer::Passes),
            Rerun::Failed { at, .. } | Rerun::Blocked(at) if at >= walk.len() => {
                return Err(Error::Request(format!("a rerun of {} steps cannot end at index {at}", walk.len())).into());
            }
            Rerun::Failed { at, kind } if walk[at] == self.finding.element() && kind == self.finding.kind => {
                self.note_failure(&walk[..=at]);
                (at, Answer::FailsAlike)
            }
            Rerun::Failed { at, .. } | Rerun::Blocked(at) => {
                self.cut_short.push(walk[..=at].to_vec());
                (at, Answer::CutShort(at))
            }
        };
        self.passing.push(walk[..passed].to_vec());
        if answer != Answer::FailsAlike && walk == self.finding.steps { Err(Stop::Flaky) } else { Ok(answer) }
    }

    fn note_failure(&mut self, walk: &[Step]) {
        if edges_in(walk) < self.finding.edges() {
            self.finding.steps = walk.to_vec();
        }
        self.finding.status = Status::Reproduced;
        self.failing.push(walk.to_vec());
    }

    /// Whether some walk has completed the pattern and passed.
    pub fn refutes(&self, pattern: &Pattern) -> bool {
        self.passing.iter().any(|walk| pattern.find(walk).is_some())
    }

    /// Whether the pattern tells every failure so far from every pass.
    pub fn fits(&self, pattern: &Pattern) -> bool {
        let mut failing = self.failing.iter().chain([&self.original]);
        failing.all(|walk| pattern.find(walk).is_some()) && !self.refutes(pattern)
    }

    /// The shortest end of a walk, of `least` steps or more, that has never passed.
    pub fn telling_suffix(&self, walk: &[Step], least: usize) -> Option<Pattern> {
        (least..=MAX_SUFFIX).map(|length| suffix(walk, length)).find(|pattern| !self.refutes(pattern))
    }
}

/// The walk's last step and the edges before it, up to `length` steps in all.
pub(super) fn suffix(walk: &[Step], length: usize) -> Pattern {
    let (last, before) = walk.split_last().expect("a walk is not empty");
    let edges = before.iter().rev().filter(|step| step.edge().is_some());
    let mut steps = Vec::from_iter([last].into_iter().chain(edges).take(length).copied());
    steps.reverse();
    Pattern::in_a_row(&steps)
}

/// How many steps of a suffix it takes to hold the walk's last edge.
pub(super) fn with_last_edge(walk: &[Step]) -> usize {
    if walk.last().is_some_and(|last| last.edge().is_some()) { 1 } else { 2 }
}
