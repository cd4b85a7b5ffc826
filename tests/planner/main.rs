//! The planner, against a table of cases and against a search that knows only the definitions.

mod bad_input;
mod conditions;
mod failures;
mod guards;
mod models;
mod oracle;
#[cfg(feature = "cli")]
mod published;
mod shortest;
mod splitting;
mod starts;
