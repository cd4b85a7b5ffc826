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
    /// DJPlus and, unless [`Settings::shorten`](crate::Settings::shorten) is off, the fewest edges for those tests.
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

/// The stages that made a suite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Origin {
    /// DJ or DJPlus, as published.
    Published,
    /// Shortened: proved, or checked, to be no longer than the published DJPlus.
    Shortened,
    /// Straight from the flow, because the model is too large to unroll for comparison.
    FlowOnly,
    /// Ordered so that new coverage comes early, for a run that may stop at any step.
    EarlyCoverage,
}
