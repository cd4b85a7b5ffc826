//! A gap in words.

use super::{Gap, Verdict};
use crate::model::{EdgeId, Graph, Machine, ModelId, Step};

impl Gap {
    /// A whole model that no test can enter.
    pub(super) fn unentered(graph: &Graph, model: ModelId) -> Self {
        let machine = graph.machine();
        let steps = machine.elements().filter(|&step| machine.identify(step).0 == model && !graph.is_blocked(step));
        let label = Some(format!("model {:?}", machine[model].name));
        Self { steps: steps.collect(), label, verdict: Verdict::Unentered, is_cut_short: false }
    }

    /// The requirement, on one line.
    pub fn name(&self, machine: &Machine) -> String {
        let short = |&step: &Step| match machine.identify(step) {
            (_, "", "") => step.to_string(),
            (_, id, "") => format!("{id:?}"),
            (_, "", name) => format!("{name:?}"),
            (_, id, name) if id == name => format!("{name:?}"),
            (_, id, name) => format!("{name:?} ({id:?})"),
        };
        match (&self.label, &self.steps[..]) {
            (Some(label), _) => label.clone(),
            (None, &[step]) => machine.describe(step),
            (None, steps) => format!("path {}", steps.iter().map(short).collect::<Vec<_>>().join(" > ")),
        }
    }

    /// The requirement, its verdict and the cause, on one line.
    pub fn explain(&self, machine: &Machine) -> String {
        let name = self.name(machine);
        match self.verdict {
            Verdict::Unreachable => format!("{name} is unreachable: no path leads to it from the start element"),
            Verdict::Unentered => {
                format!("no test can enter {name}: give it a start element, or a shared state that a test can reach")
            }
            Verdict::Avoided { fault } if self.steps == [fault] => format!("{name} is avoided, as a known fault"),
            Verdict::Avoided { fault } => format!("{name} is shut off by the fault at {}", machine.describe(fault)),
            Verdict::Infeasible { guard: edge } => {
                format!("{name} is infeasible: {} is false in every state that leads there", guard_name(machine, edge))
            }
            Verdict::NotFound { guard: edge } => format!(
                "{name} was not found: {} was false in every state seen{}",
                guard_name(machine, edge),
                if self.is_cut_short {
                    "; the search was coming nearer, so raise maxStates"
                } else {
                    ", and may always be"
                }
            ),
            Verdict::StayedShut { guard: edge } if machine[edge].guard.is_none() => {
                format!(
                    "{name} was not covered: the run refused {} each time it was tried",
                    machine.describe(Step::Edge(edge))
                )
            }
            Verdict::StayedShut { guard: edge } => format!(
                "{name} was not covered: {} was false each time it was tried; raise tries to try more often",
                guard_name(machine, edge)
            ),
        }
    }
}

pub(crate) fn guard_name(machine: &Machine, edge: EdgeId) -> String {
    let script = machine[edge].guard.as_deref().map_or(String::new(), |script| format!(" {:?}", script.trim()));
    format!("the guard{script} of {}", machine.describe(Step::Edge(edge)))
}
