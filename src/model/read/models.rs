//! The models of one or more files, joined into a machine.

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

use super::{Error, Source};
use crate::model::{Edge, EdgeId, Machine, Model, ModelId, Step, Vertex, VertexId};

/// Finding a warning's line takes a pass over the file, and nobody reads a thousand.
const MAX_WARNINGS: usize = 20;

/// What a file says of a model or an element, besides what a plan depends on.
#[derive(Clone, Debug, Default)]
pub struct Details {
    /// All its properties, as a JSON object.
    pub properties: Option<Box<RawValue>>,
    /// An edge's weight, for `weighted_random`.
    pub weight: Option<f64>,
    /// A model's generator.
    pub generator: Option<String>,
    /// A model's `predefinedPathEdgeIds`.
    pub predefined_path: Vec<String>,
}

/// Model files as GraphWalker runs them together. The first model with a start element gives the start.
#[derive(Clone, Debug, Default)]
pub struct Models {
    /// All that has been added.
    pub machine: Machine,
    /// The details of each of the machine's models.
    pub model_details: Vec<Details>,
    /// The details of each of its vertices.
    pub vertex_details: Vec<Details>,
    /// The details of each of its edges.
    pub edge_details: Vec<Details>,
    /// The start element of each model that has one.
    pub starts: Vec<Step>,
    pub(super) warnings: Vec<Error>,
    unlisted_warnings: usize,
    /// Studio saves one start id in every model of a file, so it matters only if no model has the element.
    lost_start: Option<Error>,
}

impl Models {
    /// What was odd in the files, a line each.
    pub fn warnings(&self) -> Vec<String> {
        let lost_start = self.lost_start.iter().filter(|_| self.machine.start.is_none());
        let more = (self.unlisted_warnings > 0).then(|| format!("and {} more like these", self.unlisted_warnings));
        lost_start.chain(&self.warnings).map(Error::to_string).chain(more).collect()
    }
}

/// Adds one model, whatever its format, and resolves the ids in it.
pub(super) struct Builder<'a> {
    source: &'a Source,
    models: &'a mut Models,
    model: ModelId,
    vertices: FxHashMap<String, VertexId>,
    edges: FxHashMap<String, EdgeId>,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Source, models: &'a mut Models, model: Model, details: Details) -> Self {
        let id = ModelId::new(models.machine.models.len());
        models.machine.models.push(model);
        models.model_details.push(details);
        Self { source, models, model: id, vertices: FxHashMap::default(), edges: FxHashMap::default() }
    }

    pub fn reserve(&mut self, vertices: usize, edges: usize) {
        self.vertices.reserve(vertices);
        self.edges.reserve(edges);
    }

    pub fn has_vertex(&self, id: &str) -> bool {
        self.vertices.contains_key(id)
    }

    pub fn vertex(&mut self, vertex: Vertex, details: Details, place: usize) -> Result<(), Error> {
        let id = VertexId::new(self.models.machine.vertices.len());
        if !vertex.id.is_empty() && self.vertices.insert(vertex.id.clone(), id).is_some() {
            return Err(self.source.error(place, format!("two vertices have the id {:?}: change one", vertex.id)));
        }
        self.models.machine.vertices.push(Vertex { model: self.model, ..vertex });
        self.models.vertex_details.push(details);
        Ok(())
    }

    /// Adds an edge between the vertices with these ids. The first is empty if it has no source.
    pub fn edge(&mut self, edge: Edge, [from, to]: [&str; 2], details: Details, place: usize) -> Result<(), Error> {
        let label = || format!("the edge {:?}", if edge.name.is_empty() { &edge.id } else { &edge.name });
        let Some(&target) = self.vertices.get(to) else {
            let end = if to.is_empty() { "has no target".into() } else { format!("leads to the unknown id {to:?}") };
            let cause = format!("{} {end}: set its target to a vertex of the same model", label());
            if !edge.blocked {
                return Err(self.source.error(place, cause));
            }
            self.warn(place, cause);
            return Ok(());
        };
        let source = self.vertices.get(from).copied();
        if source.is_none() && !from.is_empty() {
            self.warn(place, format!("{} leaves the unknown id {from:?}, so no test can take it", label()));
        }
        let id = EdgeId::new(self.models.machine.edges.len());
        if !edge.id.is_empty() && *self.edges.entry(edge.id.clone()).or_insert(id) != id {
            self.warn(place, format!("two edges have the id {:?}, so a walk may not tell them apart", edge.id));
        }
        self.models.machine.edges.push(Edge { model: self.model, source, target, ..edge });
        self.models.edge_details.push(details);
        Ok(())
    }

    /// Names the model's start element.
    pub fn start(&mut self, id: &str, place: usize) {
        let vertex = self.vertices.get(id).copied().map(Step::Vertex);
        let start = vertex.or_else(|| self.edges.get(id).copied().map(Step::Edge));
        self.models.machine.start = self.models.machine.start.or(start);
        self.models.starts.extend(start);
        if start.is_none() && !id.is_empty() && self.models.lost_start.is_none() {
            let cause = format!("the start element {id:?} is the id of no vertex or edge in its model");
            self.models.lost_start = Some(self.source.error(place, cause));
        }
    }

    pub fn warn(&mut self, place: usize, cause: String) {
        if self.models.warnings.len() < MAX_WARNINGS {
            self.models.warnings.push(self.source.error(place, cause));
        } else {
            self.models.unlisted_warnings += 1;
        }
    }
}

/// A number, or none if the text is blank.
pub(super) fn number(key: &str, text: &str) -> Result<Option<f64>, String> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(Some(number)),
        _ if text.trim().is_empty() => Ok(None),
        _ => Err(format!("{key} is {text:?}: make it a number, such as 1.5")),
    }
}

/// A boolean, which is false if the text is blank.
pub(super) fn switch(key: &str, text: &str) -> Result<bool, String> {
    match text.trim() {
        word if word.eq_ignore_ascii_case("true") => Ok(true),
        word if word.is_empty() || word.eq_ignore_ascii_case("false") => Ok(false),
        _ => Err(format!("{key} is {text:?}: make it true or false")),
    }
}
