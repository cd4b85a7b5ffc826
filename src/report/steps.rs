//! Tests as rows of steps, for GraphWalker's clients and for AltWalker.

use std::io::{self, Write};

use serde_json::Value;

use crate::read::{RESTART_ID, base_name};
use crate::{Machine, Model, Step};

/// Writes tests in one format. Each element's text is made once, as a suite can have millions of steps.
pub struct Steps {
    /// For each model, how the JSON object of a step in it begins.
    openings: Vec<String>,
    /// The model of every vertex, then of every edge.
    models: Vec<usize>,
    /// The rest of each one's object, but for its test number and its closing brace.
    elements: Vec<String>,
    restart: Option<String>,
    keys: [&'static str; 2],
    vertices: usize,
    is_list: bool,
}

impl Steps {
    /// The lines of `gw offline -o`, each with a `test` number.
    pub fn graphwalker(machine: &Machine) -> Self {
        Self::new(machine, ["currentElementID", "currentElementName"], false)
    }

    /// The list that `altwalker walk` reads.
    pub fn altwalker(machine: &Machine) -> Self {
        Self::new(machine, ["id", "name"], true)
    }

    /// Puts a step of this name, if one is given, in front of each test but the first that is written.
    pub fn with_restart(self, name: Option<&str>) -> Self {
        Self { restart: name.map(|name| fields(self.keys, [RESTART_ID, name])), ..self }
    }

    fn new(machine: &Machine, keys: [&'static str; 2], is_list: bool) -> Self {
        let opening = |model: &Model| format!(r#"{{"modelName":{},"#, Value::from(base_name(&model.name)));
        let identities = machine.elements().map(|step| machine.identify(step));
        let (models, elements) = identities.map(|(model, id, name)| (model.index(), fields(keys, [id, name]))).unzip();
        let openings = machine.models.iter().map(opening).collect();
        Self { models, openings, elements, restart: None, keys, vertices: machine.vertices.len(), is_list }
    }

    /// Writes the tests, numbered from `first`.
    pub fn write<T: AsRef<[Step]>>(&self, out: &mut dyn Write, tests: &[T], first: usize) -> io::Result<()> {
        let [open, between, close] = if self.is_list { ["[\n", ",\n", "\n]\n"] } else { ["", "\n", "\n"] };
        let mut before = open;
        for (number, test) in (first..).zip(tests) {
            let end = format!("{number}}}");
            let mut restart = self.restart.as_ref().filter(|_| number > first);
            for &step in test.as_ref() {
                let index = match step {
                    Step::Vertex(vertex) => vertex.index(),
                    Step::Edge(edge) => self.vertices + edge.index(),
                };
                for rest in restart.take().into_iter().chain([&self.elements[index]]) {
                    let parts = [before, &self.openings[self.models[index]], rest, &end];
                    parts.iter().try_for_each(|part| out.write_all(part.as_bytes()))?;
                    before = between;
                }
            }
        }
        let empty = if self.is_list { "[]\n" } else { "" };
        out.write_all(if before == open { empty } else { close }.as_bytes())
    }
}

fn fields([id_key, name_key]: [&str; 2], values: [&str; 2]) -> String {
    let [id, name] = values.map(Value::from);
    format!(r#""{id_key}":{id},"{name_key}":{name},"test":"#)
}
