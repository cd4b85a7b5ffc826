//! A suite, and the evidence for it.

use serde::Serialize;

use crate::method::{Method, Origin};
use crate::model::{EdgeId, ModelId, Step, Variable};

/// The output of [`plan`](crate::plan()).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The suite. It is empty only if a run has nothing left to do.
    pub tests: Vec<Test>,
    /// The method that was asked for.
    pub method: Method,
    /// How the suite was found.
    pub origin: Origin,
    /// No suite with as many tests has fewer edges or, if the model has costs, costs less.
    pub lower_bound: f64,
    /// Whether it is proved that no suite has fewer tests, and none with as many is shorter. It never is
    /// while a requirement is [`Verdict::NotFound`].
    ///
    /// This and the bound speak of the suites that use no other start elements than this one does.
    pub minimal: bool,
    /// Whether it is proved that no suite with fewer tests covers as much.
    pub has_fewest_tests: bool,
    /// The number of tests that [`Settings::tests`](crate::Settings::tests) asked for.
    pub asked_tests: Option<usize>,
    /// For each condition that the suite works for, how much of it is covered.
    pub coverage: Vec<Tally>,
    /// What was left out, and why.
    pub gaps: Vec<Gap>,
    /// The models that the plan speaks for: those that have a goal, or have joined one.
    pub models: Vec<ModelId>,
    /// The first test carries on the one under way, and holds only the steps still to take.
    pub continues: bool,
    /// A [`Condition::Live`](crate::Condition::Live) is unmet: plan again after the last step.
    pub more: bool,
    /// The variables that can affect a guard.
    pub watch: Vec<Variable>,
    /// Guarded edges that the plan believes shut. If a run finds one open, it should plan again.
    pub probe: Vec<EdgeId>,
    /// Guarded edges that the plan takes on trust, because only a run can evaluate their guards.
    pub assumed: Vec<EdgeId>,
    /// Each guarded edge, with the positions in `watch` of the variables that its guard may read, through functions too.
    pub reads: Vec<(EdgeId, Vec<usize>)>,
    /// The elements whose actions will throw, unless test code prevents it, each with the reason.
    pub throwing: Vec<(Step, String)>,
}

impl Plan {
    /// The edges walked in all. A start edge counts each time; a jump does not count.
    pub fn edges(&self) -> usize {
        self.tests.iter().map(Test::edges).sum()
    }

    /// The cost of all the tests, if the model has costs.
    pub fn cost(&self) -> Option<f64> {
        self.tests.iter().map(|test| test.cost).sum::<Option<f64>>().filter(|_| !self.tests.is_empty())
    }
}

/// One test case.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Test {
    /// From a start element to a vertex. Two vertices in a row are a jump between shared copies.
    pub steps: Vec<Step>,
    /// The cost of the steps, if the model has costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
}

impl Test {
    /// The edges walked.
    pub fn edges(&self) -> usize {
        self.steps.iter().filter(|step| step.edge().is_some()).count()
    }
}

impl AsRef<[Step]> for Test {
    fn as_ref(&self) -> &[Step] {
        &self.steps
    }
}

/// How much of one condition is covered, by the suite and by the run before it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// What is counted, such as `edge-pair`.
    pub name: String,
    /// The model whose condition it is, if the models have different ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelId>,
    /// The requirements that are covered.
    pub covered: usize,
    /// The requirements that a test could reach if every guard were open.
    pub total: usize,
    /// How many the condition asks for. More than `covered` only if there are gaps, or a length has ended the suite.
    pub needed: usize,
    /// The condition's models that no test can enter. Nothing of theirs is in `total`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unentered: Vec<ModelId>,
}

/// A requirement that the suite leaves out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The required path or, with a label, the elements of which any one would do.
    pub steps: Vec<Step>,
    /// The name of a requirement that is no path, such as `requirement "R1"`.
    pub label: Option<String>,
    /// Why it is left out.
    pub verdict: Verdict,
    /// The search was still coming nearer to it when it had used all of `maxStates`.
    pub(crate) is_cut_short: bool,
}

/// Why a requirement is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// No path leads to it from a start element.
    Unreachable,
    /// It is a whole model, which has no start element and no shared state that a test can reach.
    Unentered,
    /// It can be covered, but no way was found that keeps off the known faults.
    Avoided {
        /// Where the first fault on the shortest way shows.
        fault: Step,
    },
    /// Every state was seen, and in each that could lead to it a guard is shut.
    Infeasible {
        /// The edge with that guard.
        guard: EdgeId,
    },
    /// The search through the guards has neither found a way to it, nor proved that there is none.
    NotFound {
        /// The edge whose guard was shut in all the states seen.
        guard: EdgeId,
    },
    /// The running test found a guard shut each of [`Settings::tries`](crate::Settings::tries) times.
    StayedShut {
        /// The edge with that guard.
        guard: EdgeId,
    },
}

impl Verdict {
    /// Its name in JSON, such as `not-found`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unreachable => "unreachable",
            Self::Unentered => "unentered",
            Self::Avoided { .. } => "avoided",
            Self::Infeasible { .. } => "infeasible",
            Self::NotFound { .. } => "not-found",
            Self::StayedShut { .. } => "stayed-shut",
        }
    }

    /// The edge whose guard is the cause, if one is.
    pub fn guard(self) -> Option<EdgeId> {
        match self {
            Self::Infeasible { guard } | Self::NotFound { guard } | Self::StayedShut { guard } => Some(guard),
            _ => None,
        }
    }
}
