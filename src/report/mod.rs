//! A plan for people and for other programs.

#[cfg(feature = "cli")]
pub mod dot;
pub(crate) mod entries;
mod html;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod json;
mod layout;
#[cfg(feature = "cli")]
mod scopes;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod steps;
mod text;
#[cfg(feature = "cli")]
mod unify;

pub use html::{Walked, html, html_with_findings};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use unify::Unified;

use crate::{Gap, Machine, Step, Verdict};

/// What to call an element where room is short: its name, else its id.
#[doc(hidden)]
pub fn label(machine: &Machine, step: Step) -> String {
    machine.label(step)
}

/// A required path for a message, on one line.
#[doc(hidden)]
pub fn path_name(machine: &Machine, steps: &[Step]) -> String {
    Gap { steps: steps.to_vec(), label: None, verdict: Verdict::Unreachable, is_cut_short: false }.name(machine)
}
