//! A plan in words.

use crate::plan::guard_name;
use crate::shrink::{Finding, Status};
use crate::{Machine, Method, Origin, Plan, Step, Tally};

/// Beyond this many, gaps are only counted.
const GAPS_NAMED: usize = 50;
const HYBRID: &str = "for what a search chose to cover, and cut at the target";

impl Plan {
    /// A few lines: the size of the suite, what it covers, and how near to the minimum it is.
    pub fn summary(&self, machine: &Machine) -> String {
        let cost = self.cost().map_or(String::new(), |cost| format!(", cost {}", rounded(cost)));
        let mut lines = vec![format!("{}, {}{cost}", count(self.tests.len(), "test"), count(self.edges(), "edge"))];
        lines.extend(self.coverage.iter().map(|tally| tally.line(machine)));
        lines.push(self.judgement());
        let is_free = self.asked_tests.is_none() && self.origin != Origin::EarlyCoverage;
        if self.tests.len() > 1 && !self.has_fewest_tests && is_free {
            lines.push("the number of tests is not proved minimal".into());
        }
        match (self.origin, self.method) {
            (Origin::Published, Method::Dj) => lines.push("planned by DJ, as published".into()),
            (Origin::Published, Method::DjPlus) => lines.push("planned by DJPlus, as published".into()),
            (Origin::Hybrid, Method::Dj) => lines.push(format!("planned by DJ, {HYBRID}")),
            (Origin::Hybrid, Method::DjPlus) => lines.push(format!("planned by DJPlus, {HYBRID}")),
            (Origin::FlowOnly, _) => lines.push("planned by flow alone: the model is too large to unroll".into()),
            (Origin::EarlyCoverage, _) => {
                lines.push("ordered for early coverage, as the run may stop at any step".into())
            }
            (Origin::Shortened, _) => {}
        }
        lines.extend(self.assumed.iter().map(|&edge| format!("only a run can evaluate {}", guard_name(machine, edge))));
        lines.join("\n")
    }

    /// A line for each thing that is not as asked.
    pub fn warnings(&self, machine: &Machine) -> Vec<String> {
        let mut lines: Vec<String> = self.gaps.iter().take(GAPS_NAMED).map(|gap| gap.explain(machine)).collect();
        if self.gaps.len() > GAPS_NAMED {
            let more = self.gaps.len() - GAPS_NAMED;
            lines.push(format!("{more} more cannot be covered; `djplus plan --format json` lists them all"));
        }
        let throws = |(step, reason): &(Step, String)| {
            format!("{} has an action that will throw: {}", machine.describe(*step), reason.replace(['\r', '\n'], " "))
        };
        lines.extend(self.throwing.iter().take(GAPS_NAMED).map(throws));
        if let Some(asked) = self.asked_tests.filter(|&asked| asked != self.tests.len()) {
            let reason =
                if asked < self.tests.len() { "the coverage needs more" } else { "there is too little to cover" };
            lines.push(format!("the suite has {}, not {asked}: {reason}", count(self.tests.len(), "test")));
        }
        lines
    }

    fn judgement(&self) -> String {
        let size = self.cost().unwrap_or(self.edges() as f64);
        let bound = match self.cost() {
            Some(_) => format!("lower bound: cost {}", rounded(self.lower_bound)),
            None => format!("lower bound: {}", count(self.lower_bound as usize, "edge")),
        };
        if self.minimal {
            format!("{bound}, so the suite is proved minimal")
        } else if size <= self.lower_bound {
            format!("{bound}, so no suite of as many tests is shorter")
        } else if self.lower_bound > 0.0 {
            // Rounded up, or it would not be a bound.
            let excess = (1000.0 * (size - self.lower_bound) / self.lower_bound).ceil() / 10.0;
            format!("{bound}, so the suite is at most {excess:.1}% too long")
        } else {
            "the suite is not proved minimal".into()
        }
    }
}

impl Finding {
    /// One line: what fails, and what the reruns have shown. It must be a finding of this machine.
    pub fn summary(&self, machine: &Machine) -> String {
        let kind = if self.kind.is_empty() { String::new() } else { format!(" with {}", self.kind) };
        let mut line =
            format!("{} fails{kind} in a walk of {}", machine.describe(self.element()), count(self.edges(), "edge"));
        if self.edges() < self.original_edges {
            line += &format!(", shrunk from {}", self.original_edges);
        }
        line += &match (self.status, self.reruns) {
            (Status::Untried, 0) => String::new(),
            (Status::Untried, reruns) => format!("; it was not reproduced in {}", count(reruns, "rerun")),
            (Status::Flaky, _) => "; it is flaky: it did not come back when that walk was run again".to_owned(),
            (Status::Reproduced, reruns) => format!(" ({})", count(reruns, "rerun")),
        };
        if self.failures > 1 {
            line += &format!("; it has failed {}", count(self.failures, "test"));
        }
        line
    }
}

impl Tally {
    fn line(&self, machine: &Machine) -> String {
        let place = self.model.map_or(String::new(), |model| format!(" of model {:?}", machine[model].name));
        if let [first, others @ ..] = &self.unentered[..] {
            let others = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
            return format!(
                "{} coverage{place}: {} of {} within reach, but nothing of model {:?}{others}",
                self.name, self.covered, self.total, machine[*first].name
            );
        }
        // Rounded down, so that 100% means all.
        let tenths = (1000 * self.covered).checked_div(self.total).unwrap_or(1000);
        format!("{} coverage{place}: {} of {} ({}%)", self.name, self.covered, self.total, tenths as f64 / 10.0)
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Costs are whole thousandths, but their sums in floating point may not be.
fn rounded(cost: f64) -> f64 {
    (cost * 1e3).round() / 1e3
}
