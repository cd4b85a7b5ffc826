//! What a plan covers, and what it leaves out.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::rounds::{Cover, Rounds, Starts};
use super::targets::Target;
use super::terrain::Terrain;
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
            let terrains = Vec::from_iter(cover.rounds.iter().map(|round| Rc::clone(&round.terrain)));
            self.probe = never_open(&terrains);
            gaps = if rounds.starts.avoid.is_empty() {
                judge(&terrains, &missed)?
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

/// The gap for each of the `missed` requirements, by what the guards allow in these terrains.
fn judge(terrains: &[Rc<Terrain>], missed: &[bool]) -> Result<BTreeMap<RequirementId, Gap>> {
    let inquests = Vec::from_iter(terrains.iter().map(|terrain| terrain.inquest()));
    let Terrain { requirements, control, .. } = *terrains[0];
    let mut gaps = BTreeMap::new();
    for requirement in requirements.ids().filter(|requirement| missed[requirement.index()]) {
        control.check()?;
        let each = inquests.iter().map(|inquest| inquest.gap(requirements, requirement));
        gaps.extend(each.min_by_key(|gap| finality(gap.verdict)).map(|gap| (requirement, gap)));
    }
    Ok(gaps)
}

/// The same as if nothing were avoided. What could then be covered is shut off by a fault.
fn judge_with_faults(rounds: &Rounds, missed: &[bool]) -> Result<BTreeMap<RequirementId, Gap>> {
    let starts = Starts::new(rounds.starts.request, rounds.starts.graph, Vec::new());
    let free = Rounds::new(&starts, (rounds.requirements, rounds.matcher), missed, rounds.control)?;
    let terrains = (0..free.count()).map(|round| free.terrain(round, missed)).collect::<Result<Vec<_>>>()?;
    let mut gaps = judge(&terrains, missed)?;
    for terrain in terrains.iter().rev() {
        for (requirement, fault) in avoid::shut_off(terrain, &rounds.starts.avoid, missed)? {
            gaps.entry(requirement).and_modify(|gap| gap.verdict = Verdict::Avoided { fault });
        }
    }
    Ok(gaps)
}

/// The guarded edges that no new test finds open, from any start element.
fn never_open(terrains: &[Rc<Terrain>]) -> Vec<EdgeId> {
    let shut = Vec::from_iter(terrains.iter().map(|terrain| BTreeSet::from_iter(terrain.inquest().never_open())));
    let is_always_shut = |&edge: &EdgeId| {
        let mut rounds = terrains.iter().zip(&shut);
        rounds.all(|(terrain, shut)| shut.contains(&edge) || !terrain.graph.is_reachable(Step::Edge(edge)))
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
