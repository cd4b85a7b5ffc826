//! Lets the scripts of several models share one scope.

use std::collections::{BTreeMap, BTreeSet};

use crate::script::rename::{self, Scope};
use crate::{Error, Machine, ModelId, Result};

/// The scripts that had to change, by their model and their text.
pub(super) struct Renaming(BTreeMap<ModelId, BTreeMap<String, String>>);

impl Renaming {
    /// Where several of the models set a variable of one name, the first keeps it, and in the others it gets the
    /// model's number. `models` is sorted.
    pub fn new(machine: &Machine, models: &[ModelId]) -> Result<Self> {
        let of_models = models.iter().flat_map(|&id| machine[id].actions.iter().map(move |script| (id, script)));
        let of_vertices = machine.vertices.iter().flat_map(|v| v.actions.iter().map(|script| (v.model, script)));
        let of_edges = machine.edges.iter().flat_map(|e| e.actions.iter().chain(&e.guard).map(|code| (e.model, code)));
        let scripts = of_models.chain(of_vertices).chain(of_edges).map(|(model, script)| (model, script.as_str()));
        let scripts =
            BTreeSet::from_iter(scripts.filter(|(model, _)| models.len() > 1 && models.binary_search(model).is_ok()));
        let scripts = Vec::from_iter(scripts);
        let scopes = rename::scopes(&scripts)?;

        let (mut owners, mut changed) = (BTreeMap::new(), BTreeMap::new());
        for (&model, scope) in &scopes {
            let mut new_names = BTreeMap::new();
            for name in &scope.assigned {
                let owner = *owners.entry(name).or_insert(model);
                if owner != model && scope.is_dynamic {
                    let [one, other] = [owner, model].map(|model| &machine[model].name);
                    return Err(Error::Request(format!(
                        "the models {one:?} and {other:?} each have a variable {name:?}, and {other:?} reaches its \
                         variables through `this`, `with` or `eval`: rename it in one of them"
                    )));
                } else if owner != model {
                    new_names.insert(name.clone(), unused(format!("{name}_{}", model.0 + 1), &scopes));
                }
            }
            let own = scripts.iter().filter(|(owner, _)| *owner == model && !new_names.is_empty());
            let own = own.map(|&(_, script)| Ok((script.to_owned(), rename::renamed(script, &new_names)?)));
            changed.insert(model, own.collect::<Result<_>>()?);
        }
        Ok(Self(changed))
    }

    pub fn script<'s>(&'s self, model: ModelId, script: &'s str) -> &'s str {
        self.0.get(&model).and_then(|changed| changed.get(script)).map_or(script, String::as_str)
    }
}

fn unused(mut name: String, scopes: &BTreeMap<ModelId, Scope>) -> String {
    while scopes.values().any(|scope| scope.text.contains(&name)) {
        name.push('_');
    }
    name
}
