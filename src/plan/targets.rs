//! Each simple condition as a number of requirements to cover.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

use super::{Condition, Gap, Tally, Verdict};
use crate::criteria::{Criterion, Requirements, Symbol};
use crate::model::{Graph, ModelId, Step};
use crate::{Control, Error, Result, Settings};

/// So many of some requirements.
#[derive(Debug)]
pub(super) struct Target {
    pub name: String,
    pub model: Option<ModelId>,
    /// Those that a test could reach if every guard were open.
    pub requirements: Range<usize>,
    /// May be more than there are, if some are unreachable.
    pub needed: usize,
    pub unreachable: Vec<Gap>,
    /// Its models that no test can enter.
    pub unentered: Vec<ModelId>,
    /// The criterion that gives the requirements, if one does.
    pub criterion: Option<Criterion>,
    /// Whether it is to reach a named element. Then only the steps since [`Progress::since`](crate::Progress::since) count.
    pub is_named: bool,
}

impl Target {
    /// Counts as covered what is no longer `wanted`.
    pub fn tally(&self, wanted: &[bool]) -> Tally {
        Tally {
            name: self.name.clone(),
            model: self.model,
            covered: wanted[self.requirements.clone()].iter().filter(|&&wanted| !wanted).count(),
            total: self.requirements.len(),
            needed: self.needed.min(self.requirements.len()),
            unentered: self.unentered.clone(),
        }
    }
}

/// Gathers the requirements of all the targets in one list.
pub(super) struct Targets<'a> {
    graph: &'a Graph<'a>,
    settings: &'a Settings,
    control: &'a Control,
    criteria: BTreeMap<Criterion, Requirements>,
    unentered: Vec<ModelId>,
    pub requirements: Requirements,
    pub list: Vec<Target>,
}

/// The models that a condition speaks of.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// For each model, whether it is one of them.
    pub models: &'a [bool],
    /// The model whose goal it is, if there are several scopes.
    pub owner: Option<ModelId>,
}

impl<'a> Targets<'a> {
    pub fn new(graph: &'a Graph<'a>, settings: &'a Settings, control: &'a Control) -> Self {
        let (criteria, requirements) = Default::default();
        Self { graph, settings, control, criteria, unentered: graph.unentered_models(), requirements, list: Vec::new() }
    }

    /// Adds the target of a condition that has no parts, and returns its number.
    pub fn add(&mut self, condition: &Condition, scope: Scope) -> Result<usize> {
        let first = self.requirements.len();
        let mut unreachable = Vec::new();
        let (name, percent) = match condition {
            &Condition::Coverage { criterion, percent } => {
                self.add_criterion(criterion, scope, &mut unreachable)?;
                (criterion.to_string(), percent)
            }
            Condition::Paths { paths, percent } => {
                self.add_paths(paths, &mut unreachable)?;
                ("path".to_owned(), *percent)
            }
            &Condition::Requirements(percent) => {
                self.add_keys(scope, &mut unreachable);
                ("requirement".to_owned(), percent)
            }
            &Condition::Dependency(least) => {
                self.add_dependencies(percentage(least)?, scope, &mut unreachable);
                ("dependency-edge".to_owned(), 100.0)
            }
            _ => (self.add_named(condition, scope, &mut unreachable)?, 100.0),
        };
        // GraphWalker counts unreachable elements in its percentages. Paths through them are not listed at all.
        let criterion = if let &Condition::Coverage { criterion, .. } = condition { Some(criterion) } else { None };
        let is_listed = criterion.is_none_or(|criterion| [Criterion::Vertex, Criterion::EDGE].contains(&criterion));
        let requirements = first..self.requirements.len();
        let has_loss = |model: ModelId| {
            let is_there = |gap: &Gap| self.graph.machine().identify(gap.steps[0]).0 == model;
            scope.models[model.index()] && (criterion.is_some() || unreachable.iter().any(is_there))
        };
        let unentered: Vec<ModelId> = self.unentered.iter().copied().filter(|&model| has_loss(model)).collect();
        let total = match (percent == 100.0, is_listed) {
            (true, _) => requirements.len() + unreachable.len().max(unentered.len()),
            (false, true) => requirements.len() + unreachable.len(),
            (false, false) => requirements.len(),
        };
        self.list.push(Target {
            name,
            model: scope.owner,
            requirements,
            needed: (percentage(percent)? * total as f64 / 100.0 - 1e-9).ceil() as usize,
            unreachable,
            unentered,
            criterion,
            is_named: named(condition).is_some(),
        });
        Ok(self.list.len() - 1)
    }

    /// The elements of the scope's models, but for the blocked ones.
    fn elements<'s>(&self, scope: Scope<'s>) -> impl Iterator<Item = Step> + use<'a, 's> {
        let (graph, machine) = (self.graph, self.graph.machine());
        machine
            .elements()
            .filter(move |&step| scope.models[machine.identify(step).0.index()] && !graph.is_blocked(step))
    }

    /// The criterion's paths that touch the scope.
    fn add_criterion(&mut self, criterion: Criterion, scope: Scope, unreachable: &mut Vec<Gap>) -> Result<()> {
        let (graph, machine) = (self.graph, self.graph.machine());
        let is_counted = |step: &Step| match *step {
            Step::Vertex(vertex) => criterion.is_over_nodes() && graph.copies(graph.node(vertex))[0] == vertex,
            Step::Edge(_) => !criterion.is_over_nodes(),
        };
        let lost = self.elements(scope).filter(is_counted).filter(|&step| !graph.is_reachable(step));
        unreachable.extend(lost.map(|step| gap(vec![step], None)));

        let all = match self.criteria.entry(criterion) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(criterion.requirements(graph, self.settings, self.control)?),
        };
        let touches = |&symbol: &Symbol| match symbol {
            Symbol::Node(node) => graph.copies(node).iter().any(|&copy| scope.models[machine[copy].model.index()]),
            Symbol::Edge(edge) => scope.models[machine[edge].model.index()],
        };
        for path in all.ids().map(|id| all.path(id)).filter(|path| path.iter().any(touches)) {
            self.requirements.push_path(path.iter().copied());
        }
        Ok(())
    }

    fn add_paths(&mut self, paths: &[Vec<Step>], unreachable: &mut Vec<Gap>) -> Result<()> {
        let given = Requirements::from_paths(self.graph, paths)?;
        for id in given.ids() {
            let steps = given.steps(self.graph, id);
            if steps.iter().all(|&step| self.graph.is_reachable(step)) {
                self.requirements.push_path(given.path(id).iter().copied());
            } else {
                unreachable.push(gap(steps, None));
            }
        }
        Ok(())
    }

    /// GraphWalker keeps each model's requirements apart, and passes those of the model itself when it ends.
    fn add_keys(&mut self, scope: Scope, unreachable: &mut Vec<Gap>) {
        let machine = self.graph.machine();
        let mut holders = BTreeMap::<(ModelId, &str), Vec<Step>>::new();
        for step in self.elements(scope) {
            let keys = match step {
                Step::Vertex(vertex) => &machine[vertex].requirements,
                Step::Edge(edge) => &machine[edge].requirements,
            };
            keys.iter().for_each(|key| holders.entry((machine.identify(step).0, key)).or_default().push(step));
        }
        for ((_, key), elements) in holders {
            self.add_mark(format!("requirement {key:?}"), elements, unreachable);
        }
    }

    fn add_dependencies(&mut self, least: f64, scope: Scope, unreachable: &mut Vec<Gap>) {
        for edge in self.elements(scope).filter_map(Step::edge) {
            if self.graph.machine()[edge].dependency < least {
                continue;
            } else if self.graph.is_reachable(Step::Edge(edge)) {
                self.requirements.push_path([Symbol::Edge(edge)]);
            } else {
                unreachable.push(gap(vec![Step::Edge(edge)], None));
            }
        }
    }

    /// An element of this name in the scope or, if it has none, in any model.
    fn add_named(&mut self, condition: &Condition, scope: Scope, unreachable: &mut Vec<Gap>) -> Result<String> {
        let machine = self.graph.machine();
        let (kind, name) = named(condition).expect("every other simple condition has its own case");
        let name_of = |step| match (condition, step) {
            (Condition::ReachedVertex(_), Step::Vertex(vertex)) => Some(machine[vertex].name.as_str()),
            (Condition::ReachedEdge(_), Step::Edge(edge)) => Some(machine[edge].name.as_str()),
            (Condition::ReachedSharedState(_), Step::Vertex(vertex)) => machine[vertex].shared_state.as_deref(),
            _ => None,
        };
        let is_named = |&step: &Step| name_of(step) == Some(name);
        let mut elements: Vec<Step> = self.elements(scope).filter(is_named).collect();
        if elements.is_empty() {
            elements.extend(machine.elements().filter(is_named));
        }
        if elements.is_empty() {
            return Err(Error::unknown(kind, name, machine.elements().filter_map(name_of)));
        }
        let label = format!("{kind} {name:?}");
        self.add_mark(label.clone(), elements, unreachable);
        Ok(label)
    }

    fn add_mark(&mut self, label: String, mut elements: Vec<Step>, unreachable: &mut Vec<Gap>) {
        if elements.iter().any(|&step| self.graph.is_reachable(step)) {
            elements.retain(|&step| self.graph.is_reachable(step));
            self.requirements.push_mark(label, elements);
        } else {
            unreachable.push(gap(elements, Some(label)));
        }
    }
}

/// The kind and the name of the element that the condition is to reach.
fn named(condition: &Condition) -> Option<(&'static str, &str)> {
    match condition {
        Condition::ReachedVertex(name) => Some(("vertex", name)),
        Condition::ReachedEdge(name) => Some(("edge", name)),
        Condition::ReachedSharedState(name) => Some(("shared state", name)),
        _ => None,
    }
}

fn gap(steps: Vec<Step>, label: Option<String>) -> Gap {
    Gap { steps, label, verdict: Verdict::Unreachable, is_cut_short: false }
}

fn percentage(percent: f64) -> Result<f64> {
    let is_valid = (0.0..=100.0).contains(&percent);
    is_valid.then_some(percent).ok_or_else(|| Error::Request(format!("{percent} is no percentage: give 0 to 100")))
}
