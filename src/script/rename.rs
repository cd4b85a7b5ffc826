//! Giving variables other names, so that the scripts of several models can share one scope.

use std::collections::{BTreeMap, BTreeSet};

use super::syntax::{Facts, GLOBAL, with_room};
use crate::Result;
use crate::model::ModelId;

/// What one model's scripts say of its own variables.
#[derive(Default)]
pub(crate) struct Scope {
    /// Those that they assign to.
    pub assigned: BTreeSet<String>,
    /// All their text, in which a new name must not occur.
    pub text: String,
    /// They reach variables without naming them.
    pub is_dynamic: bool,
}

/// The scope of each model that has scripts.
pub(crate) fn scopes(scripts: &[(ModelId, &str)]) -> Result<BTreeMap<ModelId, Scope>> {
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
