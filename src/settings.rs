//! The planner's settings, under the names that users give them.

use crate::{Error, Result};

/// How to plan. Every budget counts work, never time, so a plan is the same on every machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Whether `djplus` shortens its suite. Off, it is the published DJPlus alone.
    pub shorten: bool,
    /// Whether a requirement that cannot be covered is an error instead of a warning.
    pub strict: bool,
    /// The budget of the search for a shorter suite, as a percentage of the usual one.
    pub effort: usize,
    /// The most requirements that a criterion may have. They may hold four times as many elements in all.
    pub max_requirements: usize,
    /// The most states (a vertex and the values of the variables) to visit on the way through guards.
    pub max_states: usize,
    /// How often a running test tries an edge whose guard cannot be known in advance.
    pub tries: usize,
    /// Split the suite into this many tests of about equal cost.
    pub tests: Option<usize>,
    /// Split the suite into tests of at most this many edges.
    pub max_length: Option<usize>,
    /// The most reruns for shrinking one failure.
    pub shrink: usize,
    /// A run that goes on after failures stops at this many findings.
    pub max_failures: usize,
    /// Known faults to keep off, each as [`Pattern::parse`](crate::Pattern::parse) reads it.
    pub avoid: Vec<String>,
    pub(crate) slicing: Slicing,
}

/// How much of the analysis of the scripts a plan relies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slicing {
    /// Only what can affect a guard runs.
    ToGuards,
    /// Everything runs, and each scope is one slot.
    Off,
    /// As well as that, no value is copied: a state is the statements that led to it.
    History,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            shorten: true,
            strict: false,
            effort: 100,
            max_requirements: 2_000_000,
            max_states: 100_000,
            tries: 10,
            tests: None,
            max_length: None,
            shrink: 50,
            max_failures: 10,
            avoid: Vec::new(),
            slicing: Slicing::ToGuards,
        }
    }
}

impl Settings {
    const NAMES: [&str; 11] = [
        "shorten",
        "strict",
        "effort",
        "maxRequirements",
        "maxStates",
        "tries",
        "tests",
        "maxLength",
        "shrink",
        "maxFailures",
        "avoid",
    ];

    /// Sets one value from text, such as `("maxStates", "500000")`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let wrong = |wanted: &str| Error::Request(format!("the setting {name} is {value:?}: give {wanted}"));
        let switch = || match value.trim().to_ascii_lowercase().as_str() {
            "true" | "" => Ok(true),
            "false" => Ok(false),
            _ => Err(wrong("true or false")),
        };
        let number = |least: usize, most: usize| {
            let number = value.trim().parse().ok().filter(|number| (least..=most).contains(number));
            number.ok_or_else(|| wrong(&format!("a whole number from {least} to {most}")))
        };
        match name {
            "shorten" => self.shorten = switch()?,
            "strict" => self.strict = switch()?,
            "effort" => self.effort = number(0, 1_000_000)?,
            "maxRequirements" => self.max_requirements = number(1, 100_000_000)?,
            "maxStates" => self.max_states = number(1, 100_000_000)?,
            "tries" => self.tries = number(1, 1_000_000)?,
            "tests" => self.tests = Some(number(1, 100_000)?),
            "maxLength" => self.max_length = Some(number(1, 1_000_000_000)?),
            "shrink" => self.shrink = number(0, 10_000)?,
            "maxFailures" => self.max_failures = number(1, 10_000)?,
            "avoid" => self.avoid = Self::list(value).map(str::to_owned).collect(),
            _ => return Err(Error::unknown("setting", name, Self::NAMES)),
        }
        Ok(())
    }

    /// The items of a setting that is a list.
    pub(crate) fn list(value: &str) -> impl Iterator<Item = &str> {
        value.split(',').map(str::trim).filter(|item| !item.is_empty())
    }

    /// A usual budget, scaled by `effort`.
    pub(crate) fn budget(&self, usual: u64) -> u64 {
        (usual / 100).saturating_mul(self.effort as u64)
    }
}
