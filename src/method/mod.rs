//! Turning requirements into tests.

pub(crate) mod anchors;
pub(crate) mod balance;
pub(crate) mod bound;
pub(crate) mod demand;
mod dominators;
mod paths;
pub(crate) mod product;
mod published;
pub(crate) mod route;
pub(crate) mod shorten;
mod solve;

use serde::{Deserialize, Serialize};

pub use published::{Diagram, DiagramArc, DiagramNode, NodeKind, Stage};
pub(crate) use solve::{Problem, Solution, quick_suite};

use crate::{Error, Result};

/// A method of generating tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// The method of Dwarakanath and Jankiti: the fewest tests.
    Dj,
    /// The fewest tests and, for those, the fewest edges, by minimum-cost flow. DJPlus as published runs only for
    /// comparison, when there is no proof, or alone if [`Settings::shorten`](crate::Settings::shorten) is off.
    DjPlus,
}

impl std::str::FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "dj" => Ok(Self::Dj),
            "djplus" => Ok(Self::DjPlus),
            _ => Err(Error::unknown("method", name, ["dj", "djplus"])),
        }
    }
}

/// What made a suite, before any splitting into more tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Origin {
    /// DJ or DJPlus, as published.
    Published,
    /// Minimum-cost flow, or the search among choices: proved, or checked, to be no longer than the published DJPlus.
    Shortened,
    /// Straight from the flow, because the model is too large to unroll for comparison.
    FlowOnly,
    /// Ordered so that new coverage comes early, for a run that may stop at any step.
    EarlyCoverage,
    /// A percentage or a guard left a choice, for which the published methods have no rule. A search chose what to
    /// cover and where, DJ or DJPlus joined that, and each test was cut after the last step that counts.
    Hybrid,
}

impl Origin {
    /// The origin of a suite made of two parts: the one that is further from the published methods.
    pub(crate) fn and(self, other: Self) -> Self {
        std::cmp::max_by_key(self, other, |origin| match origin {
            Self::Published => 0,
            Self::Hybrid => 1,
            Self::Shortened => 2,
            Self::FlowOnly => 3,
            Self::EarlyCoverage => 4,
        })
    }
}
