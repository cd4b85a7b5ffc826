//! All the scripts of a machine, checked and cut into *pieces*: the statements of actions, and the terms of guards.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::syntax::{self, Facts, GLOBAL, Guard, Term};
use crate::ids::{Lists, id};
use crate::model::{EdgeId, Graph, Machine, ModelId, Step};
use crate::{Control, Error, Result};

id! {
    /// A position in a program's pieces.
    PieceId
}

/// Where a script is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Model(ModelId),
    Element(Step),
    Guard(EdgeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Action,
    Term,
    /// How near a term is to changing. It only steers a search.
    Margin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// It means the same inside a function, so it is compiled once.
    Function,
    Script,
}

/// The unit that is sliced and run.
#[derive(Debug)]
pub(super) struct Piece {
    pub role: Role,
    /// A model, or `None` for the global scope.
    pub scope: Option<ModelId>,
    pub text: String,
    pub form: Form,
    /// A margin has the facts of its term.
    pub facts: Facts,
    /// A term's margin.
    pub margin: Option<PieceId>,
    /// It is an action that can run after those of the models and the start edge.
    pub is_in_walk: bool,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    /// Code that occurs many times in one scope is one piece.
    pub pieces: Vec<Piece>,
    /// The actions of each owner, by [`Owner::index`].
    pub actions: Lists<PieceId>,
    /// For each edge.
    pub guards: Vec<Option<Box<Guard<PieceId>>>>,
}

/// The guard of an edge that a test can come to.
pub(super) fn guard_of<'a>(graph: &Graph<'a>, edge: EdgeId) -> Option<&'a str> {
    let guard = graph.machine()[edge].guard.as_deref().filter(|guard| !guard.trim().is_empty());
    guard.filter(|_| graph.source(edge).is_some() && graph.is_reachable(Step::Edge(edge)))
}

/// Every script that a test can come to, in the order of [`Owner::index`].
pub(super) fn scripts<'a>(graph: &Graph<'a>) -> Vec<(Owner, &'a str)> {
    let machine = graph.machine();
    let models = (0..).zip(&machine.models).map(|(id, model)| (Owner::Model(ModelId(id)), &model.actions));
    let vertices = machine.vertex_ids().map(|id| (Step::Vertex(id), &machine[id].actions));
    let elements = vertices.chain(machine.edge_ids().map(|id| (Step::Edge(id), &machine[id].actions)));
    let elements = elements.filter(|(step, actions)| !actions.is_empty() && graph.is_reachable(*step));
    let actions = models.chain(elements.map(|(step, actions)| (Owner::Element(step), actions)));
    let actions = actions.flat_map(|(owner, actions)| actions.iter().map(move |action| (owner, action.as_str())));
    actions.chain(machine.edge_ids().filter_map(|edge| Some((Owner::Guard(edge), guard_of(graph, edge)?)))).collect()
}

impl Program {
    /// `check` compiles a script. The first that it rejects is an error.
    pub fn new(graph: &Graph, mut check: impl FnMut(&str) -> Result<(), String>, control: &Control) -> Result<Self> {
        let (machine, scripts) = (graph.machine(), scripts(graph));
        let mut checked = FxHashSet::default();
        for &(owner, script) in scripts.iter().filter(|(_, script)| checked.insert(*script)) {
            control.check()?;
            check(&script.replace(GLOBAL, "")).map_err(|problem| owner.fault(machine, script, &problem))?;
        }
        syntax::with_room(checked.into_iter(), || Self::read(machine, &scripts, control))?
    }

    fn read(machine: &Machine, scripts: &[(Owner, &str)], control: &Control) -> Result<Self> {
        let mut builder = Builder::default();
        let (mut actions, mut guards) = (Vec::new(), vec![None; machine.edges.len()]);
        let (mut known_actions, mut known_guards) = (FxHashMap::default(), FxHashMap::default());
        for &(owner, script) in scripts {
            control.check()?;
            let scope = owner.scope(machine, script);
            let code = || script.replace(GLOBAL, "");
            if let Owner::Guard(edge) = owner {
                let parse = || Guard::parse(&code(), &mut |term| builder.add_term(scope, term));
                guards[edge.index()] =
                    Some(Box::new(known_guards.entry((scope, script)).or_insert_with(parse).clone()));
                continue;
            }
            let sets_up = match owner {
                Owner::Element(step) => step.edge().is_some_and(|edge| machine[edge].source.is_none()),
                _ => true,
            };
            for &piece in &*known_actions.entry((scope, script)).or_insert_with(|| builder.add_action(scope, &code())) {
                builder.pieces[piece.index()].is_in_walk |= !sets_up;
                actions.push((owner.index(machine), piece));
            }
        }
        let owners = machine.models.len() + machine.vertices.len() + machine.edges.len();
        Ok(Self { pieces: builder.pieces, actions: Lists::group(owners, actions.into_iter()), guards })
    }

    pub fn guard(&self, edge: EdgeId) -> Option<&Guard<PieceId>> {
        self.guards[edge.index()].as_deref()
    }
}

impl Owner {
    /// The models come first, then the vertices, then the edges.
    pub fn index(self, machine: &Machine) -> usize {
        match self {
            Self::Model(model) => model.index(),
            Self::Element(Step::Vertex(vertex)) => machine.models.len() + vertex.index(),
            Self::Element(Step::Edge(edge)) | Self::Guard(edge) => {
                machine.models.len() + machine.vertices.len() + edge.index()
            }
        }
    }

    /// The scope in which one of its scripts runs.
    pub fn scope(self, machine: &Machine, script: &str) -> Option<ModelId> {
        (!script.contains(GLOBAL)).then(|| match self {
            Self::Model(model) => model,
            Self::Element(step) => machine.identify(step).0,
            Self::Guard(edge) => machine[edge].model,
        })
    }

    /// An error that names the element. It quotes a guard whole, and of an action the statement at fault.
    pub fn fault(self, machine: &Machine, statement: &str, problem: &str) -> Error {
        const QUOTED: usize = 80;
        let (element, kind, code) = match self {
            Self::Model(model) => (format!("model {:?}", machine[model].name), "an action", statement),
            Self::Element(step) => (machine.describe(step), "an action", statement),
            Self::Guard(edge) => {
                (machine.describe(Step::Edge(edge)), "a guard", machine[edge].guard.as_deref().unwrap_or_default())
            }
        };
        let quoted: String = code.trim().chars().take(QUOTED).collect();
        let cut = if quoted.len() < code.trim().len() { "..." } else { "" };
        Error::Model { element, problem: format!("has {kind}, {quoted:?}{cut}, that {problem}") }
    }
}

#[derive(Default)]
struct Builder {
    pieces: Vec<Piece>,
    numbers: IndexSet<(Role, Option<ModelId>, String), FxBuildHasher>,
}

impl Builder {
    fn add_action(&mut self, scope: Option<ModelId>, script: &str) -> Vec<PieceId> {
        let statements = syntax::statements(script);
        let pieces: Vec<_> =
            statements.into_iter().map(|text| self.add(Role::Action, scope, text, Facts::of)).collect();
        // A `var` exists from the top of its script.
        let (mut named, mut hoisted) = (BTreeSet::new(), Vec::new());
        for facts in pieces.iter().map(|piece| &self.pieces[piece.index()].facts) {
            hoisted
                .extend(facts.declares.iter().filter(|name| named.contains(name)).map(|name| format!("var {name};")));
            named.extend(&facts.effects.names);
        }
        hoisted.into_iter().map(|text| self.add(Role::Action, scope, text, Facts::of)).chain(pieces).collect()
    }

    fn add_term(&mut self, scope: Option<ModelId>, Term { text, margin }: Term) -> PieceId {
        let term = self.add(Role::Term, scope, text, Facts::of);
        let facts = self.pieces[term.index()].facts.clone();
        let margin = margin.map(|text| self.add(Role::Margin, scope, text, |_| facts));
        if margin.is_none() {
            self.pieces[term.index()].form = Form::Script;
        }
        margin.into_iter().for_each(|margin| self.pieces[margin.index()].form = Form::Function);
        self.pieces[term.index()].margin = margin;
        term
    }

    fn add(&mut self, role: Role, scope: Option<ModelId>, text: String, facts: impl FnOnce(&str) -> Facts) -> PieceId {
        let (number, is_new) = self.numbers.insert_full((role, scope, text.clone()));
        if is_new {
            let facts = facts(&text);
            let form = if facts.declares.is_empty() && !facts.is_dynamic { Form::Function } else { Form::Script };
            self.pieces.push(Piece { role, scope, text, form, facts, margin: None, is_in_walk: false });
        }
        PieceId::new(number)
    }
}
