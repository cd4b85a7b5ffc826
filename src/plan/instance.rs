//! The states in which some requirements are to be covered, and the suites that cover them there.

use super::gaps::Diagnosis;
use super::{Request, Test};
use crate::criteria::{Matcher, RequirementId, Requirements};
use crate::method::balance::too_deep;
use crate::method::demand::{Demand, Quota};
use crate::method::product::{Product, Walk};
use crate::method::{Problem, Solution, quick_suite};
use crate::model::{Graph, Space, Step};
use crate::script::{Unfolded, unfold};
use crate::{Control, Result, Settings};

/// One covering problem: the requirements, and the states that tests from one start element reach.
pub(super) struct Instance<'a> {
    pub request: &'a Request<'a>,
    pub graph: &'a Graph<'a>,
    pub requirements: &'a Requirements,
    pub matcher: &'a Matcher<'a>,
    pub unfolded: Unfolded,
    pub has_guards: bool,
    pub control: &'a Control,
}

/// A suite, with the product that its walks belong to.
pub(super) struct Suite {
    pub product: Product,
    pub demand: Demand,
    pub solution: Solution,
    /// What it leaves out for lying deeper than `maxLength`, each with the edges that a test needs.
    pub too_deep: Vec<(RequirementId, i64)>,
}

/// What a suite is arranged for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Shortest,
    Earliest,
}

impl<'a> Instance<'a> {
    /// Runs the scripts, if there are guards, far enough to find the `wanted` requirements.
    pub fn new(
        request: &'a Request<'a>,
        graph: &'a Graph<'a>,
        (requirements, matcher): (&'a Requirements, &'a Matcher<'a>),
        wanted: &[bool],
        control: &'a Control,
    ) -> Result<Self> {
        let Request { progress, settings, .. } = request;
        let unfolded = Unfolded { space: Space::unguarded(graph, progress), complete: true, ..Unfolded::default() };
        let open = Self { request, graph, requirements, matcher, unfolded, has_guards: false, control };
        let relaxation = |wanted: &[bool]| {
            let quota = Quota { requirements: 0..wanted.len(), needed: wanted.len() };
            let (product, demand) = open.product_for(&open.unfolded.space, &[quota], wanted)?;
            Ok(quick_suite(&product, &demand, control)?.iter().map(|walk| product.edges(walk)).collect())
        };
        Ok(match unfold(graph, (requirements, matcher), wanted, &relaxation, progress, settings, control)? {
            Some(unfolded) => Self { unfolded, has_guards: true, ..open },
            None => open,
        })
    }

    pub fn diagnosis(&self) -> Diagnosis<'_> {
        Diagnosis::new(self.graph, &self.unfolded)
    }

    /// The product in which the quotas are to be filled with requirements that are `wanted`.
    pub fn product_for(&self, space: &Space, quotas: &[Quota], wanted: &[bool]) -> Result<(Product, Demand)> {
        let mut counted = vec![false; wanted.len()];
        for quota in quotas.iter().filter(|quota| quota.needed > 0) {
            counted[quota.requirements.clone()].copy_from_slice(&wanted[quota.requirements.clone()]);
        }
        let product = Product::new(self.graph, space, self.matcher, &counted, &self.request.progress, self.control)?;
        let demand = Demand::new(&product, quotas.to_vec(), wanted.len());
        Ok((product, demand))
    }

    /// The suite that fills the quotas as far as they can be filled.
    pub fn cover(&self, quotas: &[Quota], wanted: &[bool], aim: Aim, settings: &Settings) -> Result<Suite> {
        let Request { method, progress, .. } = self.request;
        let (mut product, mut demand) = self.product_for(&self.unfolded.space, quotas, wanted)?;
        let too_deep = settings.max_length.map_or(Vec::new(), |limit| too_deep(&product, &demand, limit));
        if !too_deep.is_empty() {
            let mut shallow = wanted.to_vec();
            too_deep.iter().for_each(|(requirement, _)| shallow[requirement.index()] = false);
            (product, demand) = self.product_for(&self.unfolded.space, quotas, &shallow)?;
        }
        let relaxed = self.has_guards.then(|| self.relax(&demand, wanted)).transpose()?;
        let problem = Problem {
            product: &product,
            demand: &demand,
            complete: self.unfolded.complete,
            relaxed: relaxed.as_ref().map(|(product, demand)| (product, demand)),
            tour: product.walks(&self.unfolded.tour),
            used: progress.current().map_or(0, |steps| steps.iter().filter_map(|step| step.edge()).count()),
            method: *method,
            settings,
            control: self.control,
        };
        let solution = if aim == Aim::Earliest { problem.earliest()? } else { problem.shortest()? };
        Ok(Suite { product, demand, solution, too_deep })
    }

    /// The same demand with every guard open. No suite through the guards is smaller than its smallest.
    fn relax(&self, demand: &Demand, wanted: &[bool]) -> Result<(Product, Demand)> {
        let mut wanted = wanted.to_vec();
        for quota in demand.quotas.iter().filter(|quota| demand.coverable_in(quota).count() == quota.needed) {
            quota.requirements.clone().for_each(|r| wanted[r] &= !demand.ways[r].is_empty());
        }
        self.product_for(&Space::unguarded(self.graph, &self.request.progress), &demand.quotas, &wanted)
    }

    /// The steps of each walk. The one under way is left out if it has no more to take.
    pub fn tests(&self, product: &Product, walks: &[Walk]) -> Vec<Test> {
        let machine = self.graph.machine();
        let test = |walk: &Walk| {
            let under_way = self.request.progress.current().filter(|_| walk[0] != Product::START);
            let mut last = under_way.map_or(self.graph.start(), |steps| steps[steps.len() - 1]);
            let mut steps = if under_way.is_some() { Vec::new() } else { vec![last] };
            let arrival = Step::Vertex(machine.arrival(last));
            let moves = walk[1..].iter().flat_map(|&arc| match product[arc].step {
                Step::Edge(id) => {
                    [machine[id].source.map(Step::Vertex), Some(Step::Edge(id)), Some(Step::Vertex(machine[id].target))]
                }
                jump => [Some(jump), None, None],
            });
            steps.extend(
                [arrival].into_iter().chain(moves.flatten()).filter(|&step| std::mem::replace(&mut last, step) != step),
            );
            Test { steps, cost: self.graph.cost_of(product.weight(std::slice::from_ref(walk))) }
        };
        walks.iter().map(test).filter(|test| !test.steps.is_empty()).collect()
    }
}
