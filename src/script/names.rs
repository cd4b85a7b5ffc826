//! Questions about the names in a machine's scripts that need no engine.

use std::collections::{BTreeMap, BTreeSet};

use super::program::{Owner, scripts};
use super::syntax::{Facts, GLOBAL, with_room};
use crate::Result;
use crate::model::{Graph, ModelId, Step};

/// JavaScript's own names that are values, and not something to call or look into.
const CONSTANTS: [&str; 3] = ["undefined", "NaN", "Infinity"];

/// Each variable that an element's action must read though no script defines it, with the first such element.
pub(crate) fn undefined(graph: &Graph) -> Result<Vec<(Step, String)>> {
    let mut first = BTreeMap::new();
    for (owner, script) in scripts(graph) {
        first.entry((owner.scope(graph.machine(), script), script)).or_insert(owner);
    }
    if !first.values().any(|owner| matches!(owner, Owner::Element(_))) {
        return Ok(Vec::new());
    }
    with_room(first.keys().map(|&(_, script)| script), || {
        let (mut needed, mut defined, mut dynamic) = (BTreeMap::new(), BTreeSet::new(), BTreeSet::new());
        for (&(scope, script), &owner) in &first {
            let facts = Facts::of(&script.replace(GLOBAL, ""));
            dynamic.extend(facts.is_dynamic.then_some(scope));
            defined.extend(facts.defines.into_iter().map(|name| (scope, name)));
            let Owner::Element(step) = owner else { continue };
            // A name that begins with a capital may be one of JavaScript's, or a Java class.
            let is_variable = |name: &str| !name.starts_with(char::is_uppercase) && !CONSTANTS.contains(&name);
            for mention in facts.mentions.into_iter().filter(|mention| mention.is_needed && is_variable(&mention.name))
            {
                let known = needed.entry((scope, mention.name)).or_insert(step);
                *known = step.min(*known);
            }
        }
        needed.retain(|variable, _| !defined.contains(variable) && !dynamic.contains(&variable.0));
        needed.into_iter().map(|((_, name), step)| (step, name)).collect()
    })
}

/// What one model's scripts say of its own variables.
#[derive(Default)]
pub(crate) struct Scope {
    /// Those that they assign to.
    pub assigned: BTreeSet<String>,
    /// Every name that occurs in them, even as a part of another.
    pub text: String,
    /// They reach variables without naming them.
    pub is_dynamic: bool,
}

/// The scope of each model that has scripts.
pub(crate) fn scopes<'s>(scripts: &[(ModelId, &'s str)]) -> Result<BTreeMap<ModelId, Scope>> {
    with_room(scripts.iter().map(|&(_, script)| script), || {
        let mut scopes = BTreeMap::<ModelId, Scope>::new();
        for &(model, script) in scripts.iter().filter(|(_, script)| !script.contains(GLOBAL)) {
            let (facts, scope) = (Facts::of(script), scopes.entry(model).or_default());
            scope.assigned.extend(facts.effects.targets);
            scope.is_dynamic |= facts.is_dynamic;
            scope.text.push_str(script);
        }
        scopes
    })
}

/// The script with new names for some variables of its model.
pub(crate) fn renamed(script: &str, names: &BTreeMap<String, String>) -> Result<String> {
    let mut text = script.to_owned();
    if script.contains(GLOBAL) || !names.keys().any(|name| script.contains(name)) {
        return Ok(text);
    }
    let mut mentions = with_room([script].into_iter(), || Facts::of(script).mentions)?;
    mentions.sort_by_key(|mention| std::cmp::Reverse(mention.range.start));
    for mention in mentions {
        if let Some(new) = names.get(&mention.name) {
            let key = if mention.is_shorthand { format!("{}: ", mention.name) } else { String::new() };
            text.replace_range(mention.range, &(key + new));
        }
    }
    Ok(text)
}
