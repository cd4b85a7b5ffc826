//! The shortest test suite that covers a GraphWalker model.

mod bridge;
mod components;
mod control;
mod criteria;
mod error;
mod flow;
mod ids;
mod method;
mod model;
mod plan;
pub mod report;
mod script;
mod search;
mod settings;
pub mod shrink;

pub use control::Control;
pub use criteria::{Criterion, Redundancy, RequirementId, Requirements, Symbol};
pub use error::{Error, Result};
pub use method::{Diagram, DiagramArc, DiagramNode, Method, NodeKind, Origin, Stage};
pub use model::read;
pub use model::{
    Edge, EdgeId, Graph, LiveValue, Machine, Model, ModelId, NodeId, Pattern, Progress, Step, Variable, Vertex,
    VertexId,
};
pub use plan::{Condition, Gap, Goal, Plan, Request, Share, Tally, Test, Verdict, plan};
pub use settings::Settings;
