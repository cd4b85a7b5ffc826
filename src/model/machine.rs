//! The models as their author wrote them.

use std::fmt;
use std::ops::Index;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::Error;
use crate::ids::id;

id! {
    /// A position in [`Machine::models`].
    ModelId
}
id! {
    /// A position in [`Machine::vertices`].
    VertexId
}
id! {
    /// A position in [`Machine::edges`].
    EdgeId
}

/// The models that GraphWalker runs together. An element is known by its position, because the ids
/// in a file repeat between models and may be missing.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Machine {
    /// The models, in the order in which their actions run.
    pub models: Vec<Model>,
    /// The vertices of all the models.
    pub vertices: Vec<Vertex>,
    /// The edges of all the models.
    pub edges: Vec<Edge>,
    /// Where a test begins, unless [`Request::starts`](crate::Request::starts) offers a way to more.
    pub start: Option<Step>,
}

/// One model: a scope for variables, and the owner of some vertices and edges.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Model {
    /// Its id in the file, or empty.
    pub id: String,
    /// Its name, or empty.
    pub name: String,
    /// Scripts that run before each test.
    pub actions: Vec<String>,
    /// The keys of the GraphWalker requirements that the model as a whole stands for.
    pub requirements: Vec<String>,
}

/// A state of the system under test.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Vertex {
    /// The model that it belongs to.
    pub model: ModelId,
    /// Its id in the file, or empty.
    pub id: String,
    /// Its name, or empty.
    pub name: String,
    /// Vertices with the same shared state are copies of one node, and a test may jump between them.
    pub shared_state: Option<String>,
    /// Scripts that run at each visit.
    pub actions: Vec<String>,
    /// The keys of the GraphWalker requirements that a visit meets.
    pub requirements: Vec<String>,
    /// What a visit costs; 0 if not given.
    pub cost: Option<f64>,
    /// A blocked vertex is left out, with its edges.
    pub blocked: bool,
    /// Where an editor drew it.
    pub position: Option<(f64, f64)>,
}

/// An action on the system under test.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Edge {
    /// The model that it belongs to.
    pub model: ModelId,
    /// Its id in the file, or empty.
    #[serde(default)]
    pub id: String,
    /// Its name, or empty.
    #[serde(default)]
    pub name: String,
    /// Only a start edge is of use without one.
    pub source: Option<VertexId>,
    /// Where it leads.
    pub target: VertexId,
    /// A script that must be true for the edge to be taken.
    pub guard: Option<String>,
    /// Scripts that run each time it is taken.
    #[serde(default)]
    pub actions: Vec<String>,
    /// The keys of the GraphWalker requirements that taking it meets.
    #[serde(default)]
    pub requirements: Vec<String>,
    /// The percentage that `dependency_edge_coverage` compares with its threshold.
    #[serde(default)]
    pub dependency: f64,
    /// What taking it costs; 1 if not given.
    pub cost: Option<f64>,
    /// A blocked edge is left out.
    #[serde(default)]
    pub blocked: bool,
}

/// One step of a test. As text it is `v3` or `e7`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// Visit a vertex.
    Vertex(VertexId),
    /// Take an edge.
    Edge(EdgeId),
}

impl Step {
    /// The edge, if this step takes one.
    pub fn edge(self) -> Option<EdgeId> {
        match self {
            Self::Vertex(_) => None,
            Self::Edge(edge) => Some(edge),
        }
    }
}

impl Machine {
    /// Whether the step names an element of this machine.
    pub fn contains(&self, step: Step) -> bool {
        match step {
            Step::Vertex(vertex) => vertex.index() < self.vertices.len(),
            Step::Edge(edge) => edge.index() < self.edges.len(),
        }
    }

    /// Fails at the first step that names no element.
    pub(crate) fn check_steps(&self, steps: impl IntoIterator<Item = Step>) -> crate::Result<()> {
        match steps.into_iter().find(|&step| !self.contains(step)) {
            Some(step) => Err(Error::Request(format!("the walk holds the step {step}, which the models do not have"))),
            None => Ok(()),
        }
    }

    /// Every vertex id, in order.
    pub fn vertex_ids(&self) -> impl Iterator<Item = VertexId> + Clone + use<> {
        (0..self.vertices.len()).map(VertexId::new)
    }

    /// Every edge id, in order.
    pub fn edge_ids(&self) -> impl Iterator<Item = EdgeId> + Clone + use<> {
        (0..self.edges.len()).map(EdgeId::new)
    }

    /// Every vertex, then every edge.
    pub fn elements(&self) -> impl Iterator<Item = Step> + Clone + use<> {
        self.vertex_ids().map(Step::Vertex).chain(self.edge_ids().map(Step::Edge))
    }

    /// The element's model, id and name.
    pub fn identify(&self, step: Step) -> (ModelId, &str, &str) {
        match step {
            Step::Vertex(vertex) => (self[vertex].model, &self[vertex].id, &self[vertex].name),
            Step::Edge(edge) => (self[edge].model, &self[edge].id, &self[edge].name),
        }
    }

    /// The vertex that a test stands on once the step is over.
    pub fn arrival(&self, step: Step) -> VertexId {
        match step {
            Step::Vertex(vertex) => vertex,
            Step::Edge(edge) => self[edge].target,
        }
    }

    /// What to call an element where room is short: its name, else its id.
    pub(crate) fn label(&self, step: Step) -> String {
        match self.identify(step) {
            (_, "", "") => step.to_string(),
            (_, id, "") => id.to_owned(),
            (_, _, name) => name.to_owned(),
        }
    }

    /// The element for a message, on one line: `edge "e_Pay" (id "e4") in model "Shop"`.
    pub fn describe(&self, step: Step) -> String {
        let kind = if step.edge().is_some() { "edge" } else { "vertex" };
        let (model, id, name) = self.identify(step);
        let element = match (name, id) {
            ("", "") => format!("unnamed {kind} {step}"),
            ("", id) => format!("{kind} with id {id:?}"),
            (name, id) if id.is_empty() || id == name => format!("{kind} {name:?}"),
            (name, id) => format!("{kind} {name:?} (id {id:?})"),
        };
        match self.models.get(model.index()) {
            Some(model) if !model.name.is_empty() => format!("{element} in model {:?}", model.name),
            _ => element,
        }
    }
}

macro_rules! indexed {
    ($id:ty, $field:ident, $item:ty) => {
        impl Index<$id> for Machine {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    };
}
indexed!(ModelId, models, Model);
indexed!(VertexId, vertices, Vertex);
indexed!(EdgeId, edges, Edge);

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vertex(vertex) => write!(f, "v{}", vertex.0),
            Self::Edge(edge) => write!(f, "e{}", edge.0),
        }
    }
}

impl Serialize for Step {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        match text.split_at_checked(1).map(|(kind, number)| (kind, number.parse())) {
            Some(("v", Ok(number))) => Ok(Self::Vertex(VertexId(number))),
            Some(("e", Ok(number))) => Ok(Self::Edge(EdgeId(number))),
            _ => Err(de::Error::invalid_value(de::Unexpected::Str(&text), &"a step such as v3 or e7")),
        }
    }
}
