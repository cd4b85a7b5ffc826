//! What a plan covers, and what it leaves out.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::instance::Instance;
use super::rounds::{Cover, Rounds, Starts};
use super::targets::Target;
use super::{Gap, Plan, Verdict, avoid};
use crate::criteria::RequirementId;
use crate::model::{EdgeId, Step};
use crate::{Error, Result};

impl Plan {
    /// Fills in the tallies and the gaps.
    pub(super) fn account_for(&mut self, targets: &[&Target], cover: &Cover, rounds: &Rounds) -> Result<()> {
        let mut missed = vec![false; cover.wanted.len()];
        for target in targets {
            let range = target.requirements.clone();
            if target.tally(&cover.wanted).covered < target.needed {
                missed[range.clone()].copy_from_slice(&cover.wanted[range]);
            }
        }
        let mut gaps = BTreeMap::new();
        if missed.contains(&true) {
            let instances = Vec::from_iter(cover.rounds.iter().map(|round| Rc::clone(&round.instance)));
            self.probe = never_open(&instances);
            gaps = if rounds.starts.avoid.is_empty() {
                judge(&instances, &missed)?
            } else {
                judge_with_faults(rounds, &missed)?
            };
        }

        let mut first_needed = None;
        for target in targets {
            let left_out = target.requirements.clone().filter(|&requirement| cover.wanted[requirement]);
            let tally = target.tally(&cover.wanted);
            let known = self.gaps.len();
            self.gaps.extend(target.unentered.iter().map(|&model| Gap::unentered(rounds.starts.graph, model)));
            if tally.covered < target.needed {
                first_needed.get_or_insert(known);
                self.gaps.extend(left_out.filter_map(|requirement| gaps.remove(&RequirementId::new(requirement))));
            }
            self.gaps.extend(target.unreachable.iter().cloned());
            self.coverage.push(tally);
        }
        if let Some(first) = first_needed.filter(|_| rounds.starts.request.settings.strict) {
            let (gap, more) = (self.gaps[first].explain(rounds.starts.graph.machine()), self.gaps.len() - 1);
            let more = if more > 0 { format!(" ({more} more cannot be covered)") } else { String::new() };
            return Err(Error::Uncovered(format!("{gap}{more}; change the model, or turn strict off")));
        }
        let mut seen = FxHashSet::default();
        self.gaps.retain(|gap| seen.insert((gap.steps.clone(), gap.label.clone())));
        Ok(())
    }
}

/// The gap for each of the `missed` requirements, by what the guards allow in these instances.
fn judge(instances: &[Rc<Instance>], missed: &[bool]) -> Result<BTreeMap<RequirementId, Gap>> {
    let diagnosiss = Vec::from_iter(instances.iter().map(|instance| instance.diagnosis()));
    let Instance { requirements, control, .. } = *instances[0];
    let mut gaps = BTreeMap::new();
    for requirement in requirements.ids().filter(|requirement| missed[requirement.index()]) {
        control.check()?;
        let each = diagnosiss.iter().map(|diagnosis| diagnosis.gap(requirements, requirement));
        gaps.extend(each.min_by_key(|gap| finality(gap.verdict)).map(|gap| (requirement, gap)));
    }
    Ok(gaps)
}

/// The same as if nothing were avoided. What could then be covered is shut off by a fault.
fn judge_with_faults(rounds: &Rounds, missed: &[bool]) -> Result<BTreeMap<RequirementId, Gap>> {
    let starts = Starts::new(rounds.starts.request, rounds.starts.graph, Vec::new());
    let free = Rounds::new(&starts, (rounds.requirements, rounds.matcher), missed, rounds.control)?;
    let instances = (0..free.count()).map(|round| free.instance(round, missed)).collect::<Result<Vec<_>>>()?;
    let mut gaps = judge(&instances, missed)?;
    for instance in instances.iter().rev() {
        for (requirement, fault) in avoid::shut_off(instance, &rounds.starts.avoid, missed)? {
            gaps.entry(requirement).and_modify(|gap| gap.verdict = Verdict::Avoided { fault });
        }
    }
    Ok(gaps)
}

/// The guarded edges that no new test finds open, from any start element.
fn never_open(instances: &[Rc<Instance>]) -> Vec<EdgeId> {
    let shut = Vec::from_iter(instances.iter().map(|instance| BTreeSet::from_iter(instance.diagnosis().never_open())));
    let is_always_shut = |&edge: &EdgeId| {
        let mut rounds = instances.iter().zip(&shut);
        rounds.all(|(instance, shut)| shut.contains(&edge) || !instance.graph.is_reachable(Step::Edge(edge)))
    };
    BTreeSet::from_iter(shut.iter().flatten().copied()).into_iter().filter(is_always_shut).collect()
}

/// How much a verdict rules out. Of those from several start elements, only the least final holds for all.
fn finality(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Unreachable => 2,
        Verdict::Infeasible { .. } => 1,
        _ => 0,
    }
}
