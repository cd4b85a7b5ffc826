//! What to plan.

use serde::Deserialize;

use crate::criteria::Criterion;
use crate::model::{Machine, ModelId, Pattern, Progress, Step};
use crate::{Method, Settings};

/// The input of [`plan`](crate::plan()).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The models.
    pub machine: &'a Machine,
    /// How to turn the requirements into tests.
    pub method: Method,
    /// What must be met. A model without a goal joins the first goal that shared states link it to.
    pub goals: Vec<Goal>,
    /// Whether a model that is linked to no goal joins the first goal, instead of being left out.
    pub all_models: bool,
    /// The models' own start elements. A test begins at one only for what [`Machine::start`], and
    /// those before it in this list, do not reach.
    pub starts: Vec<Step>,
    /// What no test may do, besides what [`Settings::avoid`] names.
    pub avoid: Vec<Pattern>,
    /// Budgets and switches.
    pub settings: Settings,
    /// Where a run stands, if it has begun.
    pub progress: Progress,
    /// Set if the run is one test of a suite whose tests run apart.
    pub share: Option<Share>,
}

/// The part of a suite that one test answers for. It may leave to the later tests only what it was not planned to cover.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Share {
    /// The test as it was first planned.
    pub own: Vec<Step>,
    /// The suite's later tests.
    pub later: Vec<Vec<Step>>,
}

impl<'a> Request<'a> {
    /// Asks `djplus` to meet one condition, over all the models linked to the start element.
    pub fn new(machine: &'a Machine, condition: impl Into<Condition>) -> Self {
        let start = machine.start.filter(|&start| machine.contains(start));
        let model = start.map(|start| machine.identify(start).0).unwrap_or_default();
        Self {
            machine,
            method: Method::DjPlus,
            goals: vec![Goal { model, condition: condition.into() }],
            all_models: false,
            starts: Vec::new(),
            avoid: Vec::new(),
            settings: Settings::default(),
            progress: Progress::default(),
            share: None,
        }
    }
}

/// One model's stop condition.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Goal {
    /// The model whose generator has the condition.
    pub model: ModelId,
    /// What must be met.
    pub condition: Condition,
}

/// When a suite is enough.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Condition {
    /// Cover this share of the criterion's requirements.
    Coverage {
        /// Gives the requirements.
        criterion: Criterion,
        /// From 0 to 100.
        percent: f64,
    },
    /// Cover this share of the paths, each read as [`Requirements::from_paths`](crate::Requirements::from_paths) does.
    Paths {
        /// The user's own requirements.
        paths: Vec<Vec<Step>>,
        /// From 0 to 100.
        percent: f64,
    },
    /// Meet this percentage of the GraphWalker requirements on the elements.
    Requirements(f64),
    /// Take every edge whose dependency is at least this.
    Dependency(f64),
    /// Visit a vertex with this name.
    ReachedVertex(String),
    /// Take an edge with this name.
    ReachedEdge(String),
    /// Visit a vertex with this shared state.
    ReachedSharedState(String),
    /// Meet all of these.
    All(Vec<Condition>),
    /// Meet one of these.
    Any(Vec<Condition>),
    /// Plan this many steps, counting vertices and edges, and end on a vertex.
    Length(usize),
    /// A condition that only the run can judge, such as `time_duration`, with whether it is met now.
    Live(bool),
}

impl From<Criterion> for Condition {
    fn from(criterion: Criterion) -> Self {
        Self::Coverage { criterion, percent: 100.0 }
    }
}
