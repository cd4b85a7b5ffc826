//! A walk as one word that is safe in any shell, such as `v_Home,e_Search,e_Add:2,v_Cart`.
//!
//! It holds names and not positions, so it outlives most edits of the model. Vertices are left out where the
//! edges imply them. `:2` is the second of the elements of that name that could come next. A byte other than
//! a letter, a digit or `_` is written as `.` and two hexadecimal digits.

use super::{Graph, Step};
use crate::{Error, Result};

impl Graph<'_> {
    /// The text that [`Self::parse_walk`] reads. `None` unless the steps are a walk from a start element.
    pub fn walk_text(&self, steps: &[Step]) -> Option<String> {
        let is_implied = |at: usize| {
            let is_inner = at > 0 && at + 1 < steps.len();
            is_inner && steps[at].edge().is_none() && steps[at - 1].edge().or(steps[at + 1].edge()).is_some()
        };
        let word = |at: usize| {
            let choices = self.choices(at.checked_sub(1).map(|before| steps[before]));
            choices.into_iter().find_map(|(word, step)| (step == steps[at]).then_some(word))
        };
        self.machine().check_steps(steps.iter().copied()).ok()?;
        let text = (0..steps.len()).filter(|&at| !is_implied(at)).map(word).collect::<Option<Vec<_>>>()?.join(",");
        (self.parse_walk(&text).ok()? == steps).then_some(text)
    }

    /// The steps of a walk that [`Self::walk_text`] has written. Guards are not evaluated.
    pub fn parse_walk(&self, text: &str) -> Result<Vec<Step>> {
        let machine = self.machine();
        let mut steps: Vec<Step> = Vec::new();
        for word in text.split(',').map(str::trim) {
            let last = steps.last().copied();
            let choices = self.choices(last);
            let Some(&(_, step)) = choices.iter().find(|(choice, _)| choice == word) else {
                let kind =
                    last.map_or("start element".into(), |last| format!("step after {} called", machine.describe(last)));
                return Err(Error::unknown(&kind, word, choices.iter().map(|(choice, _)| &choice[..])));
            };
            let source = step.edge().and_then(|edge| machine[edge].source);
            for vertex in last.into_iter().flat_map(|last| [machine.arrival(last)].into_iter().chain(source)) {
                steps.extend(Some(Step::Vertex(vertex)).filter(|vertex| steps.last() != Some(vertex)));
            }
            steps.extend(Some(step).filter(|step| steps.last() != Some(step)));
        }
        Ok(steps)
    }

    /// The elements that can come next, each with its word.
    fn choices(&self, last: Option<Step>) -> Vec<(String, Step)> {
        let steps = last.map_or(self.starts().to_vec(), |last| {
            let node = self.node(self.machine().arrival(last));
            let edges = self.out(node).iter().map(|&edge| Step::Edge(edge));
            edges.chain(self.copies(node).iter().map(|&copy| Step::Vertex(copy))).collect()
        });
        let mut bearers = rustc_hash::FxHashMap::<&str, usize>::default();
        let word = |step| {
            let name = self.machine().identify(step).2;
            let number = bearers.entry(name).and_modify(|number| *number += 1).or_insert(1);
            let letter = |byte: u8| match byte {
                b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
                _ => format!(".{byte:02X}"),
            };
            let suffix = (*number > 1 || name.is_empty()).then(|| format!(":{number}"));
            (name.bytes().map(letter).chain(suffix).collect(), step)
        };
        steps.into_iter().map(word).collect()
    }
}
