//! What goes into shrinking, and what comes out.

use serde::{Deserialize, Serialize};

use crate::model::{Machine, Pattern, Step};
use crate::search::edges_in;
use crate::{Error, Result};

/// A test that has failed.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Failure {
    /// From the start element to the step that failed, with the vertices between the edges.
    pub steps: Vec<Step>,
    /// The kind of error, such as the exception's class. It is only compared and shown.
    pub kind: String,
}

impl Failure {
    /// A failure at the last of the steps.
    pub fn new(steps: Vec<Step>, kind: impl Into<String>) -> Self {
        Self { steps, kind: kind.into() }
    }
}

/// How a walk went when it was run.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rerun {
    /// Every step passed.
    Passed,
    /// A step failed.
    Failed {
        /// Its position in the walk.
        at: usize,
        /// As [`Failure::kind`].
        kind: String,
    },
    /// The step at this position could not be taken, as when the live context finds its guard closed.
    Blocked(usize),
}

/// What the reruns have shown of a failure. A later one says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Status {
    /// The reruns were used up, or turned off, before any of them failed.
    Untried,
    /// Its walk has failed, and then not failed in that way when it was run again.
    Flaky,
    /// A rerun has failed in the same way.
    Reproduced,
}

/// One fault: all the failures at one element with one kind of error.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Finding {
    /// The shortest walk that has shown it. The last step fails.
    pub steps: Vec<Step>,
    /// As [`Failure::kind`].
    pub kind: String,
    /// What the reruns have shown.
    pub status: Status,
    /// The reruns spent on all its failures.
    pub reruns: usize,
    /// The edges of the test that first showed it.
    pub original_edges: usize,
    /// How many tests it has failed.
    pub failures: usize,
    /// What later tests must not do. Nothing, if it is flaky.
    pub avoid: Vec<Pattern>,
}

impl Finding {
    /// A failure as it stands, with no reruns.
    pub fn new(Failure { steps, kind }: Failure) -> Self {
        let original_edges = edges_in(&steps);
        Self { steps, kind, status: Status::Untried, reruns: 0, original_edges, failures: 1, avoid: Vec::new() }
    }

    /// The edges of its walk.
    pub fn edges(&self) -> usize {
        edges_in(&self.steps)
    }

    /// The step that fails.
    pub(crate) fn element(&self) -> Step {
        self.steps[self.steps.len() - 1]
    }

    pub(crate) fn check(&self, machine: &Machine) -> Result<()> {
        if self.steps.is_empty() {
            return Err(Error::Request("a failing walk is empty: give its steps, up to the one that fails".into()));
        }
        machine.check_steps(self.steps.iter().copied().chain(self.avoid.iter().flat_map(Pattern::steps)))
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.element() == other.element() && self.kind == other.kind
    }

    /// Takes in a repeat. Says whether its walk is the better one.
    pub(super) fn absorb(&mut self, repeat: Self) -> bool {
        let is_better = (repeat.status, self.edges()) > (self.status, repeat.edges());
        if is_better {
            (self.steps, self.status) = (repeat.steps, repeat.status);
        }
        self.reruns = self.reruns.saturating_add(repeat.reruns);
        self.failures = self.failures.saturating_add(1);
        self.avoid.extend(repeat.avoid);
        is_better
    }
}
