//! From a failing walk to the shortest walk that fails in the same way, and to what later tests must avoid.
//!
//! Each guess at the cause is a [`Pattern`], and is tested by running the shortest legal walk that completes it.
//!
//! ```
//! use djplus::shrink::{Failure, Rerun, Shrinker};
//! use djplus::{Control, Graph, Machine};
//!
//! let lamp: Machine = serde_json::from_str(r#"{
//!     "models": [{}], "start": "v0",
//!     "vertices": [{"name": "v_Off"}, {"name": "v_On"}],
//!     "edges": [
//!         {"model": 0, "name": "e_SwitchOn", "source": 0, "target": 1},
//!         {"model": 0, "name": "e_SwitchOff", "source": 1, "target": 0},
//!         {"model": 0, "name": "e_Dim", "source": 1, "target": 1}
//!     ]
//! }"#)?;
//! let graph = Graph::new(&lamp)?;
//! let steps = graph.parse_walk("v_Off,e_SwitchOn,e_SwitchOff,e_SwitchOn,e_Dim")?;
//! let dimming_fails = |walk: &[_]| match walk.iter().position(|&step| lamp.identify(step).2 == "e_Dim") {
//!     Some(at) => Some(Rerun::Failed { at, kind: "smoke".into() }),
//!     None => Some(Rerun::Passed),
//! };
//! let mut shrinker = Shrinker::new(&lamp);
//! shrinker.shrink(&Failure::new(steps, "smoke"), dimming_fails, &Control::default())?;
//! assert_eq!(graph.walk_text(&shrinker.findings[0].steps).unwrap(), "v_Off,e_SwitchOn,e_Dim");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod evidence;
mod finding;
mod strategy;

use std::borrow::Cow;

pub use self::finding::{Failure, Finding, Rerun, Status};

use self::evidence::{Evidence, suffix, with_last_edge};
use self::strategy::Strategy;
use crate::model::{Graph, Machine, Pattern, Progress, Step};
use crate::script::Replay;
use crate::search::Search;
use crate::{Control, Result, Settings};

/// A finding's element is avoided altogether once so many pairs, histories or flaky tries have not kept it
/// from failing, or once it has failed so many tests in all. So every run ends.
const MAX_MISSES: usize = 5;
const MAX_REPEATS: usize = 50;
/// A vertex that has failed by so many edges is taken to fail by any, without reruns.
const ENOUGH_WAYS_IN: usize = 3;

/// Shrinks the failures of one run, and keeps its findings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shrinker<'a> {
    /// The models.
    pub machine: &'a Machine,
    /// As [`Request::starts`](crate::Request::starts). A short walk begins where the failing one did.
    pub starts: Vec<Step>,
    /// [`Settings::shrink`] limits the reruns of each failure.
    pub settings: Settings,
    /// Test code may set variables, and a rerun reports a closed guard as [`Rerun::Blocked`]. Then a guard that
    /// the failing walk has passed against its script is left to the rerun.
    pub attended: bool,
    /// In the order in which they were found.
    pub findings: Vec<Finding>,
}

/// Where a failure was filed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filed {
    /// A position in [`Shrinker::findings`].
    pub index: usize,
    /// An earlier failure was at the same element, with the same kind of error.
    pub is_repeat: bool,
    /// The finding's walk comes from this failure.
    pub is_best: bool,
}

impl<'a> Shrinker<'a> {
    /// With the default settings, and no findings.
    pub fn new(machine: &'a Machine) -> Self {
        Self { machine, starts: Vec::new(), settings: Settings::default(), attended: false, findings: Vec::new() }
    }

    /// Shrinks a failure and files it. `rerun` runs a walk on a restarted system, or ends the search with `None`.
    ///
    /// The walks depend only on the shrinker, the failure and the answers so far.
    ///
    /// # Errors
    ///
    /// If the machine is unsound, if a walk is empty or holds a step that the machine lacks, or on an interruption.
    pub fn shrink(
        &mut self,
        failure: &Failure,
        mut rerun: impl FnMut(&[Step]) -> Option<Rerun>,
        control: &Control,
    ) -> Result<Filed> {
        control.enter("shrinking the failure")?;
        let graph = Graph::with_starts(self.machine, &self.starts)?;
        let new = Finding::new(failure.clone());
        self.findings.iter().chain([&new]).try_for_each(|finding| finding.check(self.machine))?;
        let earlier = self.findings.iter().position(|finding| finding.is_like(&new));
        let known = earlier.map_or(&[][..], |index| &self.findings[index].avoid);
        let ways_in = |avoid: &[Pattern]| avoid.iter().filter_map(|pattern| pattern.element(graph.machine())).count();
        let new = if known.iter().any(|pattern| pattern.find(&new.steps) == Some(new.steps.len() - 1)) {
            new
        } else if ways_in(known) >= ENOUGH_WAYS_IN {
            Finding { avoid: vec![suffix(&new.steps, with_last_edge(&new.steps))], ..new }
        } else {
            self.search(&graph, new, &mut rerun, control)?
        };

        let Some(index) = earlier else {
            self.findings.push(new);
            return Ok(Filed { index: self.findings.len() - 1, is_repeat: false, is_best: true });
        };
        let finding = &mut self.findings[index];
        let is_best = finding.absorb(new);
        if finding.failures >= MAX_REPEATS.min(MAX_MISSES + ways_in(&finding.avoid)) {
            finding.avoid = vec![Pattern::in_a_row(&[finding.element()])];
        }
        Ok(Filed { index, is_repeat: true, is_best })
    }

    /// What the rest of the run must keep off: the value for [`Request::avoid`](crate::Request::avoid).
    pub fn avoid(&self) -> Vec<Pattern> {
        self.findings.iter().flat_map(|finding| &finding.avoid).cloned().collect()
    }

    /// Whether there are [`Settings::max_failures`] findings, so that the run should stop.
    pub fn is_full(&self) -> bool {
        self.findings.len() >= self.settings.max_failures
    }

    fn search(
        &self,
        graph: &Graph,
        finding: Finding,
        rerun: &mut dyn FnMut(&[Step]) -> Option<Rerun>,
        control: &Control,
    ) -> Result<Finding> {
        let mut avoid = self.avoid();
        for text in &self.settings.avoid {
            avoid.extend(Pattern::parse(self.machine, text)?);
        }
        // What the failing walk got past is no danger on the way to its fault.
        avoid.retain(|pattern| pattern.find(&finding.steps).is_none());

        let own = graph.starts().iter().find(|&&start| start == finding.steps[0]);
        let other =
            || graph.starts().iter().find(|&&start| graph.only_from(start, &[]).is_reachable(finding.element()));
        let start = own.or_else(other).copied().unwrap_or(graph.start());
        let machine = self.as_walked(&finding.steps, start, control)?;
        let (graph, progress) = (Graph::new(&machine)?.only_from(start, &[]), Progress::default());
        let search = Search::new(&graph, &progress, &self.settings, control)?;
        Strategy::new(search, Evidence::new(finding, self.settings.shrink, rerun), avoid).run()
    }

    /// The machine without the guards that only test code can have opened for this walk.
    fn as_walked(&self, steps: &[Step], start: Step, control: &Control) -> Result<Cow<'a, Machine>> {
        let first_shut = |machine: &Machine| -> Result<_> {
            let at = Replay::new(&Graph::new(machine)?.only_from(start, &[]), control)?.first_shut(steps)?;
            Ok(at.and_then(|at| steps[at].edge()).filter(|&edge| machine[edge].guard.is_some()))
        };
        let mut machine = Cow::Borrowed(self.machine);
        let is_trusted = self.attended && steps[0] == start;
        while is_trusted && let Some(edge) = first_shut(&machine)? {
            machine.to_mut().edges[edge.index()].guard = None;
        }
        Ok(machine)
    }
}
