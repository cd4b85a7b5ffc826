//! Where a run stands, when the rest of it is to be planned.

use serde::{Deserialize, Deserializer, Serialize};

use super::{EdgeId, Machine, ModelId, Step};
use crate::{Error, Result};

/// An edge earns new tries each time that it opens, but only so often: then every run ends.
const MAX_RENEWALS: usize = 100;

/// What a run has walked, and what it has learnt from the live context.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Progress {
    /// The steps so far, a list for each test. The last test is under way, unless its list is empty.
    ///
    /// A list may begin at any element, as where test code has moved the run, and may end on an edge.
    pub tests: Vec<Vec<Step>>,
    /// How many of those steps another generator took. They do not count as reaching a named element.
    pub since: usize,
    /// The live values of the variables that the last plan asked to watch.
    pub variables: Vec<LiveValue>,
    /// Every edge that the live context has refused, once for each refusal.
    pub refused: Vec<EdgeId>,
    /// Edges out of the current vertex that are closed now.
    pub closed: Vec<EdgeId>,
    /// Edges out of the current vertex that are open now.
    pub open: Vec<EdgeId>,
    /// Test code runs with the walk, and may set variables.
    pub attended: bool,
}

/// A variable of the models' scripts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Variable {
    /// Its scope: a model, or `None` for the global one.
    pub model: Option<ModelId>,
    /// Its name, without `global.`.
    pub name: String,
}

/// The value that a variable has in the running test.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LiveValue {
    /// Its scope: a model, or `None` for the global one.
    pub model: Option<ModelId>,
    /// Its name, without `global.`.
    pub name: String,
    /// `None` if JSON cannot hold it.
    #[serde(default, deserialize_with = "null_is_a_value")]
    pub value: Option<serde_json::Value>,
}

fn null_is_a_value<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<serde_json::Value>, D::Error> {
    serde_json::Value::deserialize(deserializer).map(Some)
}

impl Progress {
    /// The steps of the test under way, if it has taken any.
    pub(crate) fn current(&self) -> Option<&[Step]> {
        self.tests.last().map(Vec::as_slice).filter(|steps| !steps.is_empty())
    }

    /// Ends the test under way, so that a new one comes next.
    pub(crate) fn end_test(&mut self) {
        if self.current().is_some() {
            self.tests.push(Vec::new());
        }
        self.closed.clear();
        self.open.clear();
    }

    /// Counts what the tests of earlier runs have covered.
    pub fn count_earlier(&mut self, tests: Vec<Vec<Step>>) {
        if self.tests.is_empty() {
            self.tests.push(Vec::new());
        }
        self.since = self.since.saturating_add(tests.iter().map(Vec::len).sum());
        self.tests.splice(..0, tests);
    }

    /// For each edge, how many more times the run may refuse it.
    pub(crate) fn tries_left(&self, machine: &Machine, tries: usize) -> Vec<usize> {
        let (mut refused, mut taken) = (vec![0; machine.edges.len()], vec![0; machine.edges.len()]);
        self.refused.iter().for_each(|edge| refused[edge.index()] += 1);
        let steps = self.tests.iter().flat_map(|test| test.iter().skip(1));
        steps.filter_map(|step| step.edge()).for_each(|edge| taken[edge.index()] += 1);
        let left = |(refused, taken): (usize, usize)| (tries * (1 + MAX_RENEWALS.min(taken))).saturating_sub(refused);
        refused.into_iter().zip(taken).map(left).collect()
    }

    pub(crate) fn check(&self, machine: &Machine) -> Result<()> {
        let edges = self.refused.iter().chain(&self.closed).chain(&self.open).map(|&edge| Step::Edge(edge));
        machine.check_steps(self.tests.iter().flatten().copied().chain(edges))?;
        match self.variables.iter().find(|live| live.model.is_some_and(|m| m.index() >= machine.models.len())) {
            Some(live) => Err(Error::Request(format!("the variable {:?} belongs to no model", live.name))),
            None => Ok(()),
        }
    }
}
