//! What a plan covers, and what it leaves out.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::rounds::{Cover, Rounds};
use super::targets::Target;
use super::{Gap, Plan, Tally, Verdict};
use crate::criteria::RequirementId;
use crate::model::{EdgeId, Step};
use crate::{Error, Result};

impl Plan {
    /// Fills in the tallies and the gaps.
    pub(super) fn account_for(&mut self, targets: &[&Target], cover: &Cover, rounds: &Rounds) -> Result<()> {
        let mut inquests = Vec::new();
        let mut first_needed = None;
        for target in targets {
            let left_out = target.requirements.clone().filter(|&requirement| cover.wanted[requirement]);
            let total = target.requirements.len();
            let count = total - left_out.clone().count();
            let known = self.gaps.len();
            self.gaps.extend(target.unentered.iter().map(|&model| Gap::unentered(rounds.starts.graph, model)));
            if count < target.needed {
                first_needed.get_or_insert(known);
                for requirement in left_out.map(RequirementId::new) {
                    rounds.control.check()?;
                    if inquests.is_empty() {
                        inquests.extend(cover.rounds.iter().map(|round| round.terrain.inquest()));
                    }
                    let gaps = inquests.iter().map(|inquest| inquest.gap(rounds.requirements, requirement));
                    self.gaps.extend(gaps.min_by_key(|gap| finality(gap.verdict)));
                }
            }
            self.gaps.extend(target.unreachable.iter().cloned());
            self.coverage.push(Tally {
                name: target.name.clone(),
                model: target.model,
                covered: count,
                total,
                needed: target.needed.min(total),
                unentered: target.unentered.clone(),
            });
        }
        if let Some(first) = first_needed.filter(|_| rounds.starts.request.settings.strict) {
            let (gap, more) = (self.gaps[first].explain(rounds.starts.graph.machine()), self.gaps.len() - 1);
            let more = if more > 0 { format!(" ({more} more cannot be covered)") } else { String::new() };
            return Err(Error::Uncovered(format!("{gap}{more}; change the model, or turn strict off")));
        }
        let mut seen = FxHashSet::default();
        self.gaps.retain(|gap| seen.insert((gap.steps.clone(), gap.label.clone())));

        let shut: Vec<BTreeSet<EdgeId>> = inquests.iter().map(|each| BTreeSet::from_iter(each.never_open())).collect();
        let is_always_shut = |&edge: &EdgeId| {
            let mut rounds = cover.rounds.iter().zip(&shut);
            rounds.all(|(round, shut)| shut.contains(&edge) || !round.terrain.graph.is_reachable(Step::Edge(edge)))
        };
        self.probe = BTreeSet::from_iter(shut.iter().flatten().copied()).into_iter().filter(is_always_shut).collect();
        Ok(())
    }
}

/// How much a verdict rules out. Of those from several start elements, only the least final holds for all.
fn finality(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Unreachable => 2,
        Verdict::Infeasible { .. } => 1,
        _ => 0,
    }
}
