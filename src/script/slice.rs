//! Finds the variables that can affect a guard, and the pieces that can change them.
//!
//! A state holds one value for each *slot*. A slot is one variable, or a *group* that may share an object: those are
//! stored together, so that a change through one name shows through the others. Where a piece can reach variables
//! without naming them, the whole scope is one slot.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use petgraph::unionfind::UnionFind;

use super::program::{Piece, PieceId, Program, Role};
use super::syntax::Effects;
use crate::ids::Lists;
use crate::model::{LiveValue, ModelId, Variable};
use crate::settings::Slicing;

/// JavaScript's own names that hold no state, and so may be passed around.
const HARMLESS: [&str; 10] =
    ["undefined", "NaN", "Infinity", "Boolean", "Number", "String", "parseInt", "parseFloat", "isNaN", "isFinite"];

#[derive(Debug, Default)]
pub(super) struct Slot {
    pub scope: Option<ModelId>,
    pub names: Vec<String>,
    /// Those that no script can define, so that test code must.
    pub undefined: Vec<String>,
    /// It may hold an object or a function.
    pub has_objects: bool,
    /// It holds its whole scope, with any variable that has no name here.
    pub is_scope: bool,
    /// Its values cannot be copied, as some of its state may lie in JavaScript's own objects.
    pub is_opaque: bool,
    /// No script so much as assigns to it.
    pub is_foreign: bool,
    /// No script changes it once a test has begun.
    pub is_steady: bool,
}

/// What one piece touches, through the functions that it may call too.
#[derive(Debug)]
pub(super) struct Footprint {
    pub slots: Vec<usize>,
    /// The slots that it may change.
    pub writes: Vec<usize>,
    /// The variables that it may assign to.
    pub targets: Vec<String>,
    /// The group whose objects it may change.
    pub mutated: Option<usize>,
    /// It may change any variable of its scope.
    pub reaches_all: bool,
}

#[derive(Debug)]
pub(super) struct Slice {
    pub slots: Vec<Slot>,
    /// The names in each group that a piece may change.
    pub groups: Vec<Vec<String>>,
    /// For each piece; `None` if it need never run.
    pub footprints: Vec<Option<Footprint>>,
}

/// The effects of some code, with its variables by number.
#[derive(Clone, Default)]
struct Uses {
    names: BTreeSet<usize>,
    targets: BTreeSet<usize>,
    mutates: bool,
}

impl Uses {
    fn include(&mut self, other: &Self) {
        self.names.extend(&other.names);
        self.targets.extend(&other.targets);
        self.mutates |= other.mutates;
    }
}

impl Slice {
    /// `built_in` holds the names that are no variables unless a script assigns to them.
    pub fn new(program: &Program, built_in: &BTreeSet<String>, live: &[LiveValue], slicing: Slicing) -> Self {
        let pieces = &program.pieces[..];
        let variables = Variables::new(pieces, built_in, live);
        let (uses, objects) = variables.uses(pieces);
        let scopes = variables.whole_scopes(pieces, slicing);

        // A slot is known by a number: that of a variable in its group or, after those, that of its scope.
        let count = variables.names.len();
        let whole = |scope| scopes.keys().position(|&other| other == scope).map(|position| count + position);
        let home = |name: usize| whole(variables.names[name].model).unwrap_or(variables.group[name]);
        let homes = |piece: &Piece, names: &mut dyn Iterator<Item = usize>| -> BTreeSet<usize> {
            whole(piece.scope).map_or_else(|| names.map(home).collect(), |scope| [scope].into())
        };
        let reaches_all = |number: usize| {
            let calls_any = uses[number]
                .names
                .iter()
                .any(|name| !uses[number].targets.contains(name) && variables.is_defined[*name]);
            pieces[number].facts.is_dynamic
                || (scopes.get(&pieces[number].scope).is_some_and(|scope| scope.is_dynamic) && calls_any)
        };
        let mutated = |number: usize| objects[number].filter(|_| uses[number].mutates);
        let writes: Vec<BTreeSet<usize>> = (0..pieces.len())
            .map(|number| {
                let (piece, own) = (&pieces[number], &uses[number]);
                let changes =
                    piece.role == Role::Action || own.mutates || !own.targets.is_empty() || piece.facts.is_dynamic;
                if changes { homes(piece, &mut own.targets.iter().copied().chain(mutated(number))) } else { [].into() }
            })
            .collect();
        let writers = (0..pieces.len()).filter(|&number| pieces[number].role == Role::Action);
        let writers = writers.flat_map(|number| writes[number].iter().map(move |&home| (home, number)));
        let writers = Lists::group(count + scopes.len(), writers);

        let is_root = |piece: &Piece| piece.role != Role::Action || slicing != Slicing::ToGuards;
        let mut stack: Vec<usize> = (0..pieces.len()).filter(|&number| is_root(&pieces[number])).collect();
        let (mut kept, mut groups) = (IndexSet::new(), IndexSet::new());
        let mut footprints: Vec<Option<Footprint>> = pieces.iter().map(|_| None).collect();
        while let Some(number) = stack.pop() {
            if footprints[number].is_some() {
                continue;
            }
            let mut slot_of = |home: usize| {
                let (slot, is_new) = kept.insert_full(home);
                stack.extend(if is_new { &writers[home] } else { &[] });
                slot
            };
            let read = homes(&pieces[number], &mut uses[number].names.iter().copied());
            footprints[number] = Some(Footprint {
                slots: read.into_iter().map(&mut slot_of).collect(),
                writes: writes[number].iter().copied().map(slot_of).collect(),
                targets: uses[number].targets.iter().map(|&name| variables.names[name].name.clone()).collect(),
                mutated: mutated(number).map(|group| groups.insert_full(group).0),
                reaches_all: reaches_all(number),
            });
        }

        let slot = |&home: &usize| {
            let scope = home.checked_sub(count).and_then(|position| scopes.iter().nth(position));
            Slot {
                scope: scope.map_or_else(|| variables.names[home].model, |(&model, _)| model),
                has_objects: scope.is_some() || variables.is_object[home],
                is_scope: scope.is_some(),
                is_opaque: scope.is_some_and(|(_, scope)| scope.is_opaque),
                is_foreign: writers[home].is_empty(),
                is_steady: writers[home].iter().all(|&piece| !pieces[piece].is_in_walk),
                ..Slot::default()
            }
        };
        let (mut slots, mut members) = (Vec::from_iter(kept.iter().map(slot)), vec![Vec::new(); groups.len()]);
        for (number, Variable { name, .. }) in variables.names.iter().enumerate() {
            groups
                .get_index_of(&variables.group[number])
                .into_iter()
                .for_each(|group| members[group].push(name.clone()));
            let Some(slot) = kept.get_index_of(&home(number)).map(|slot| &mut slots[slot]) else { continue };
            slot.names.push(name.clone());
            slot.undefined.extend((!variables.is_defined[number] && !built_in.contains(name)).then(|| name.clone()));
        }
        Self { slots, groups: members, footprints }
    }

    pub fn slots_of(&self, piece: PieceId) -> &[usize] {
        self.footprints[piece.index()].as_ref().map_or(&[], |footprint| &footprint.slots)
    }

    pub fn writes_of(&self, piece: PieceId) -> &[usize] {
        self.footprints[piece.index()].as_ref().map_or(&[], |footprint| &footprint.writes)
    }

    /// The variables of all the slots, sorted.
    pub fn variables(&self) -> Vec<Variable> {
        Vec::from_iter(self.slots.iter().flat_map(Slot::variables).collect::<BTreeSet<_>>())
    }
}

impl Slot {
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.names.iter().map(|name| Variable { model: self.scope, name: name.clone() })
    }
}

/// Why a scope is one slot.
#[derive(Default)]
struct WholeScope {
    is_dynamic: bool,
    is_opaque: bool,
}

/// The variables of all the scopes, and for each:
struct Variables {
    names: IndexSet<Variable>,
    /// Whether some script can bring it into being.
    is_defined: Vec<bool>,
    /// Whether it may hold an object or a function.
    is_object: Vec<bool>,
    /// Whether it holds nothing but functions that a script wrote there, so that their bodies tell what a call does.
    is_helper: Vec<bool>,
    /// The variable that stands for its group.
    group: Vec<usize>,
}

impl Variables {
    fn new(pieces: &[Piece], built_in: &BTreeSet<String>, live: &[LiveValue]) -> Self {
        let targets: BTreeSet<_> = pieces
            .iter()
            .flat_map(|piece| piece.facts.effects.targets.iter().map(|name| (piece.scope, name)))
            .collect();
        let mut names = IndexSet::new();
        for piece in pieces {
            let is_variable = |&name: &&String| !built_in.contains(name) || targets.contains(&(piece.scope, name));
            let own = piece.facts.effects.names.iter().filter(is_variable);
            names.extend(own.map(|name| Variable { model: piece.scope, name: name.clone() }));
        }
        let none = vec![false; names.len()];
        let (is_defined, is_object, is_helper) = (none.clone(), none.clone(), none);
        let mut variables = Self { names, is_defined, is_object, is_helper, group: Vec::new() };
        variables.find_objects(pieces, live);

        // Objects can come to be shared only by the variables of one piece.
        let mut groups = UnionFind::new(variables.names.len());
        for piece in pieces {
            let mut objects = variables.of(piece, &piece.facts.effects.names);
            objects.retain(|&name| variables.is_object[name]);
            objects.iter().zip(objects.iter().skip(1)).for_each(|(&one, &other)| _ = groups.union(one, other));
            variables.of(piece, &piece.facts.defines).into_iter().for_each(|name| variables.is_defined[name] = true);
        }
        variables.group = groups.into_labeling();
        variables
    }

    fn find_objects(&mut self, pieces: &[Piece], live: &[LiveValue]) {
        let holds_object = |live: &&LiveValue| live.value.as_ref().is_some_and(|v| v.is_object() || v.is_array());
        let mut others: Vec<usize> =
            live.iter().filter(holds_object).filter_map(|live| self.number(live.model, &live.name)).collect();
        let (mut functions, mut copies) = (Vec::new(), Vec::new());
        for piece in pieces {
            functions.extend(self.of(piece, &piece.facts.functions));
            others.extend(self.of(piece, &piece.facts.objects));
            for (to, from) in &piece.facts.copies {
                match (self.number(piece.scope, from), self.number(piece.scope, to)) {
                    (Some(from), Some(to)) => copies.push((from, to)),
                    (_, to) => others.extend(to.filter(|_| !HARMLESS[..3].contains(&from.as_str()))),
                }
            }
        }
        functions.iter().for_each(|&name| self.is_helper[name] = true);
        others.iter().chain(copies.iter().map(|(_, to)| to)).for_each(|&name| self.is_helper[name] = false);
        let copies = Lists::group(self.names.len(), copies.iter().copied());
        let mut stack = [functions, others].concat();
        while let Some(name) = stack.pop() {
            if !std::mem::replace(&mut self.is_object[name], true) {
                stack.extend(&copies[name]);
            }
        }
    }

    fn number(&self, model: Option<ModelId>, name: &str) -> Option<usize> {
        self.names.get_index_of(&Variable { model, name: name.to_owned() })
    }

    fn of(&self, piece: &Piece, names: &BTreeSet<String>) -> BTreeSet<usize> {
        names.iter().filter_map(|name| self.number(piece.scope, name)).collect()
    }

    /// For each piece, its effects with those of the functions that it may call, and the group of its objects.
    fn uses(&self, pieces: &[Piece]) -> (Vec<Uses>, Vec<Option<usize>>) {
        let own = |piece, effects: &Effects| Uses {
            names: self.of(piece, &effects.names),
            targets: self.of(piece, &effects.targets),
            mutates: effects.mutates || self.of(piece, &effects.callees).iter().any(|&name| !self.is_helper[name]),
        };
        let mut uses: Vec<Uses> = pieces.iter().map(|piece| own(piece, &piece.facts.effects)).collect();
        let group = |uses: &Uses| uses.names.iter().find(|&&name| self.is_object[name]).map(|&name| self.group[name]);
        let objects: Vec<Option<usize>> = uses.iter().map(group).collect();
        // Whatever mentions a group may call any function that an action has stored in it.
        let mut stored = BTreeMap::<usize, Uses>::new();
        for (piece, group) in pieces.iter().zip(&objects).filter(|(piece, _)| piece.role == Role::Action) {
            group
                .iter()
                .for_each(|&group| stored.entry(group).or_default().include(&own(piece, &piece.facts.deferred)));
        }
        for (uses, group) in uses.iter_mut().zip(&objects) {
            group.and_then(|group| stored.get(&group)).into_iter().for_each(|stored| uses.include(stored));
        }
        (uses, objects)
    }

    fn whole_scopes(&self, pieces: &[Piece], slicing: Slicing) -> BTreeMap<Option<ModelId>, WholeScope> {
        let mut scopes = BTreeMap::<_, WholeScope>::new();
        for Piece { scope, facts, is_in_walk, .. } in pieces {
            let is_built_in = |name: &&String| self.number(*scope, name).is_none();
            let patches = facts.patched.iter().filter(is_built_in).any(|name| name != "globalThis");
            let passes = facts.passed.iter().filter(is_built_in).any(|name| !HARMLESS.contains(&name.as_str()));
            let is_dynamic = facts.is_dynamic || patches || passes;
            if is_dynamic || slicing != Slicing::ToGuards {
                let whole = scopes.entry(*scope).or_default();
                whole.is_dynamic |= is_dynamic;
                whole.is_opaque |= slicing == Slicing::History || (patches && (*is_in_walk || facts.deferred.mutates));
            }
        }
        scopes
    }
}
