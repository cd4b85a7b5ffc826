//! Minimum-cost circulations, and walks out of them. Nothing here knows of testing.

mod augment;
mod cheapest;
mod euler;
mod network;
mod queue;
mod searches;
#[cfg(test)]
mod tests;

pub(crate) use augment::Checkpoint;
pub(crate) use network::{Flow, Network, UNBOUNDED};
pub(crate) use queue::Queue;

use crate::ids::id;

id! {
    /// A link of a [`Network`], numbered in the order added.
    LinkId
}
