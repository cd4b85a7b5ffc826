//! What a test must do for a fault to show, and the automaton that watches for it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::{Machine, Step};
use crate::{Error, Result};

/// The most patterns that one text may stand for, where names repeat.
const MAX_READINGS: usize = 1_000;

/// Runs of edges, each taken in a row, with any steps between two runs. The last run may end with a vertex.
///
/// As text, `e_A > e_B` is a pair, `e_A ... e_B` is `e_B` at any time after `e_A`, and `e_A ... e_A ... e_A`
/// is the third time that a test takes `e_A`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<Step>>")]
pub struct Pattern(Vec<Vec<Step>>);

impl TryFrom<Vec<Vec<Step>>> for Pattern {
    type Error = Error;

    fn try_from(runs: Vec<Vec<Step>>) -> Result<Self> {
        let is_whole = !runs.is_empty() && runs.iter().all(|run| !run.is_empty());
        if is_whole && runs.iter().flatten().rev().skip(1).all(|step| step.edge().is_some()) {
            return Ok(Self(runs));
        }
        Err(Error::Request("what is avoided must be one or more edges, and at most one vertex at their end".into()))
    }
}

impl Pattern {
    /// The patterns that a text stands for: one for each way to read its names or, failing those, its ids.
    pub fn parse(machine: &Machine, text: &str) -> Result<Vec<Self>> {
        let bearers = |name: &str| {
            let named = Vec::from_iter(machine.elements().filter(|&step| machine.identify(step).2 == name));
            let by_id = || machine.elements().filter(|&step| machine.identify(step).1 == name).collect();
            Some(if named.is_empty() { by_id() } else { named }).filter(|found| !found.is_empty() && !name.is_empty())
        };
        if let Some(elements) = bearers(text) {
            return Ok(elements.into_iter().map(|step| Self::in_a_row(&[step])).collect());
        }
        let mut readings: Vec<Vec<Vec<Step>>> = vec![Vec::new()];
        for run in text.split("...") {
            readings.iter_mut().for_each(|runs| runs.push(Vec::new()));
            for name in run.split('>').map(str::trim) {
                let names = machine.elements().map(|step| machine.identify(step).2);
                let elements = bearers(name).ok_or_else(|| Error::unknown("vertex or edge to avoid", name, names))?;
                if readings.len() * elements.len() > MAX_READINGS {
                    return Err(Error::Request(format!(
                        "{text:?} has over {MAX_READINGS} readings: write it with ids"
                    )));
                }
                let extended = |(mut runs, &step): (Vec<Vec<Step>>, &Step)| {
                    runs.last_mut().into_iter().for_each(|run| run.push(step));
                    runs
                };
                let pairs = readings.iter().flat_map(|runs| elements.iter().map(|step| (runs.clone(), step)));
                readings = pairs.map(extended).collect();
            }
        }
        readings.into_iter().map(Self::try_from).collect()
    }

    /// The pattern as [`Self::parse`] reads it.
    pub fn text(&self, machine: &Machine) -> String {
        let run = |run: &Vec<Step>| Vec::from_iter(run.iter().map(|&step| machine.label(step))).join(" > ");
        Vec::from_iter(self.0.iter().map(run)).join(" ... ")
    }

    /// At least one, and none is empty.
    pub fn runs(&self) -> &[Vec<Step>] {
        &self.0
    }

    /// The element at which the fault shows.
    pub fn last(&self) -> Step {
        self.steps().last().expect("a pattern is not empty")
    }

    /// The position of the step with which a test first completes the pattern.
    pub fn find(&self, test: &[Step]) -> Option<usize> {
        let mut matched = 0;
        test.iter().position(|&step| {
            matched = self.advance(matched, step);
            matched == self.len()
        })
    }

    /// One run, which is not empty.
    pub(crate) fn in_a_row(steps: &[Step]) -> Self {
        Self(vec![steps.to_vec()])
    }

    /// This pattern, once each of the edges has been taken in its turn.
    pub(crate) fn after(&self, edges: impl IntoIterator<Item = Step>) -> Self {
        Self(edges.into_iter().map(|edge| vec![edge]).chain(self.0.iter().cloned()).collect())
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = Step> {
        self.0.iter().flatten().copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub(crate) fn check(&self, machine: &Machine) -> Result<()> {
        machine.check_steps(self.steps())
    }

    /// The element that a test cannot take at all without completing the pattern, if there is one.
    pub(crate) fn element(&self, machine: &Machine) -> Option<Step> {
        match self.0[..] {
            [ref run] if run.len() == 1 || run[1..] == [Step::Vertex(machine.arrival(run[0]))] => Some(run[0]),
            _ => None,
        }
    }

    /// How many of its steps are matched after one more step of a test. A whole run stays matched.
    pub(crate) fn advance(&self, matched: usize, step: Step) -> usize {
        let mut before = 0;
        for run in &self.0 {
            let within = matched - before;
            if within < run.len() {
                if step.edge().is_none() && run[within] != step {
                    return matched;
                }
                let fits = |&kept: &usize| run[kept] == step && run[..kept] == run[within - kept..within];
                return before + (0..=within).rev().find(fits).map_or(0, |kept| kept + 1);
            }
            before += run.len();
        }
        matched
    }
}

/// Watches a test for several patterns at once. A state is a number, and 0 is that of a test that has not begun.
pub(crate) struct Monitor {
    patterns: Vec<Pattern>,
    /// For each state, how much of each pattern is matched.
    states: IndexSet<Vec<usize>, FxBuildHasher>,
}

impl Monitor {
    pub fn new(patterns: Vec<Pattern>) -> Self {
        Self { states: IndexSet::from_iter([vec![0; patterns.len()]]), patterns }
    }

    /// The state after the steps, unless they complete a pattern.
    pub fn advance(&mut self, state: usize, steps: impl IntoIterator<Item = Step>) -> Option<usize> {
        let mut matched = self.states[state].clone();
        for step in steps {
            for (pattern, matched) in self.patterns.iter().zip(&mut matched) {
                *matched = Some(pattern.advance(*matched, step)).filter(|&matched| matched < pattern.len())?;
            }
        }
        Some(self.states.insert_full(matched).0)
    }

    /// The state in which every history has happened already. What is safe from there is safe from `state`.
    pub fn assume_the_worst(&mut self, state: usize) -> usize {
        let history = |pattern: &Pattern| pattern.0.iter().rev().skip(1).map(Vec::len).sum::<usize>();
        let worst = self.patterns.iter().zip(&self.states[state]).map(|(pattern, &own)| own.max(history(pattern)));
        self.states.insert_full(worst.collect()).0
    }
}
