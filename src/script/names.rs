//! Finds the variables that a machine's scripts need but lack, with no engine.

use std::collections::{BTreeMap, BTreeSet};

use super::program::{Owner, scripts};
use super::syntax::{Facts, GLOBAL, with_room};
use crate::Result;
use crate::model::{Graph, Step};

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
