//! Elements and gaps as JSON, in files and over the bridge.

use serde::{Serialize, Serializer};

use crate::{Gap, Machine, Step};

/// A vertex or an edge, as djplus's files refer to it.
#[derive(Serialize)]
pub struct Element<'a> {
    model: &'a str,
    id: &'a str,
    name: &'a str,
}

impl<'a> Element<'a> {
    /// The step's model, id and name.
    pub fn new(machine: &'a Machine, step: Step) -> Self {
        let (model, id, name) = machine.identify(step);
        Self { model: &machine[model].name, id, name }
    }
}

/// A row of steps that is written as [`Element`]s.
pub struct Elements<'a, T>(pub &'a Machine, pub T);

impl<T: AsRef<[Step]>> Serialize for Elements<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.as_ref().iter().map(|&step| Element::new(self.0, step)))
    }
}

#[derive(Serialize)]
pub(crate) struct GapEntry<'a> {
    verdict: &'static str,
    reason: String,
    guard: Option<Element<'a>>,
    steps: Elements<'a, &'a [Step]>,
}

impl<'a> GapEntry<'a> {
    pub fn new(machine: &'a Machine, gap: &'a Gap) -> Self {
        Self {
            verdict: gap.verdict.name(),
            reason: gap.explain(machine),
            guard: gap.verdict.guard().map(|edge| Element::new(machine, Step::Edge(edge))),
            steps: Elements(machine, &gap.steps),
        }
    }
}
