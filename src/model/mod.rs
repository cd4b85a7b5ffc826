//! GraphWalker's models as one multigraph.

mod graph;
mod machine;
mod pattern;
mod progress;
pub mod read;
mod space;
mod walk_text;

pub use graph::{Graph, NodeId};
pub use machine::{Edge, EdgeId, Machine, Model, ModelId, Step, Vertex, VertexId};
pub(crate) use pattern::Monitor;
pub use pattern::Pattern;
pub use progress::{LiveValue, Progress, Variable};
pub(crate) use space::{Move, Space, StateId};
