//! Plans short test suites for [GraphWalker](https://graphwalker.github.io) models: the fewest tests that meet a
//! coverage criterion and, for those, the fewest edges, with a lower bound that says how near the suite is to that.
//!
//! Read a [`Machine`], which is a set of linked models, put it in a [`Request`], and call [`plan()`]:
//!
//! ```
//! use djplus::{Control, Criterion, Request, plan, read};
//!
//! let shop = read::files(["examples/shop.json"])?;
//! let plan = plan(&Request::new(&shop, Criterion::EDGE_PAIR), &Control::default())?;
//! assert_eq!((plan.tests.len(), plan.edges()), (1, 53));
//! assert!(plan.minimal && plan.gaps.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | ask for a percentage, your own paths, or `and` and `or` | [`Condition`] |
//! | split the suite, or limit the search | [`Settings`] |
//! | run DJ or DJPlus as published | [`Method`]; [`Plan::origin`] says what ran |
//! | carry on a run that has begun | [`Progress`] |
//! | measure tests that came from elsewhere | [`Criterion::requirements`], then [`Requirements::measure`] |
//! | find the shortest walk to a failure | [`shrink`] |
//! | write a page or a drawing | [`report`] |
//! | stop planning from another thread | [`Control::interrupt`] |
//!
//! A requirement that cannot be covered is no error: it is a [`Gap`] in the plan, with a [`Verdict`]. An [`Error`] is
//! bad input, or a limit that was passed ([`Error::overrun`]). Budgets count work and never time, so a request gives
//! the same plan on every machine.
//!
//! `cargo run --example plan -- examples/shop.json edge-pair` runs a whole program. `docs/design.md` explains the
//! algorithms, and has a glossary.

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
pub use error::{Error, Overrun, Result};
pub use method::{Diagram, DiagramArc, DiagramNode, Method, NodeKind, Origin, Stage};
pub use model::read;
pub use model::{
    Edge, EdgeId, Graph, LiveValue, Machine, Model, ModelId, NodeId, Pattern, Progress, Step, Variable, Vertex,
    VertexId,
};
pub use plan::{Condition, Gap, Goal, Plan, Request, Share, Tally, Test, Verdict, plan};
pub use settings::Settings;
