//! Test requirements, and measuring which of them a suite covers.

mod collector;
mod criterion;
mod edge_paths;
mod matcher;
mod prime_paths;
mod redundancy;
mod requirements;
mod trie;

pub use criterion::Criterion;
pub(crate) use matcher::{Matcher, Memory};
pub use redundancy::Redundancy;
pub use requirements::{RequirementId, Requirements, Symbol};
pub(crate) use trie::Trie;
