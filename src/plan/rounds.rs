//! Planning in rounds: one for each start element, for what the rounds before have left.

use std::cell::OnceCell;
use std::rc::Rc;

use super::instance::{Aim, Instance, Suite};
use super::{Request, Test, avoid};
use crate::criteria::{Matcher, RequirementId, Requirements};
use crate::method::demand::Quota;
use crate::model::{Graph, Pattern};
use crate::{Control, Error, Result, Settings};

/// The request and the graph as each round sees them. The test under way belongs to the first round.
pub(super) struct Starts<'a> {
    pub request: &'a Request<'a>,
    /// With every start element.
    pub graph: &'a Graph<'a>,
    pub avoid: Vec<Pattern>,
    between_tests: OnceCell<Request<'a>>,
    graphs: Vec<OnceCell<Graph<'a>>>,
}

impl<'a> Starts<'a> {
    pub fn new(request: &'a Request<'a>, graph: &'a Graph<'a>, avoid: Vec<Pattern>) -> Self {
        let graphs = graph.starts().iter().map(|_| OnceCell::new()).collect();
        Self { request, graph, avoid, between_tests: OnceCell::new(), graphs }
    }

    fn of_round(&self, round: usize) -> (&Request<'a>, &Graph<'a>) {
        let request = if round == 0 { self.request } else { self.between_tests() };
        let graph = self.graphs[round].get_or_init(|| {
            let avoided = Vec::from_iter(self.avoid.iter().filter_map(|pattern| pattern.element(request.machine)));
            let mut graph = self.graph.only_from(self.graph.starts()[round], &avoided);
            if let Some(&last) = request.progress.current().and_then(<[_]>::last) {
                graph.reach(graph.machine().arrival(last));
            }
            graph
        });
        (request, graph)
    }

    /// Those of the `wanted` requirements that the round could cover if every guard were open.
    pub fn within_reach(
        &self,
        round: usize,
        (requirements, matcher): (&Requirements, &Matcher),
        wanted: &[bool],
    ) -> Vec<bool> {
        let (_, graph) = self.of_round(round);
        let mut in_reach =
            Vec::from_iter(requirements.ids().map(|id| wanted[id.index()] && requirements.is_reachable(graph, id)));
        if avoid::bars_start(&self.avoid, graph.machine(), graph.start()) {
            matcher.begin(graph.start(), &mut |met| in_reach[met.index()] = false);
        }
        in_reach
    }

    fn instance<'t>(
        &'t self,
        round: usize,
        listed: (&'t Requirements, &'t Matcher<'t>),
        wanted: &[bool],
        control: &'t Control,
    ) -> Result<Rc<Instance<'t>>> {
        let (request, graph) = self.of_round(round);
        let mut instance = Instance::new(request, graph, listed, wanted, control)?;
        avoid::restrict(&mut instance, &self.avoid, wanted)?;
        Ok(Rc::new(instance))
    }

    fn between_tests(&self) -> &Request<'a> {
        self.between_tests.get_or_init(|| {
            let mut request = self.request.clone();
            request.progress.end_test();
            request
        })
    }
}

/// Covers one list of requirements from the start elements.
pub(super) struct Rounds<'a, 'm> {
    pub starts: &'a Starts<'m>,
    pub requirements: &'a Requirements,
    pub matcher: &'a Matcher<'a>,
    pub wanted: &'a [bool],
    pub control: &'a Control,
    /// Every alternative begins with it.
    first: Rc<Instance<'a>>,
}

/// The tests from one start element.
pub(super) struct Round<'a> {
    pub instance: Rc<Instance<'a>>,
    pub suite: Suite,
    /// None if the round has nothing to add.
    pub tests: Vec<Test>,
    quotas: Vec<Quota>,
    wanted: Vec<bool>,
}

/// The rounds that were planned for some quotas: at least the first.
pub(super) struct Cover<'a> {
    pub rounds: Vec<Round<'a>>,
    /// For each requirement, whether it is still wanted after them.
    pub wanted: Vec<bool>,
}

impl<'a, 'm> Rounds<'a, 'm> {
    pub fn new(
        starts: &'a Starts<'m>,
        (requirements, matcher): (&'a Requirements, &'a Matcher<'a>),
        wanted: &'a [bool],
        control: &'a Control,
    ) -> Result<Self> {
        let in_reach = starts.within_reach(0, (requirements, matcher), wanted);
        let first = starts.instance(0, (requirements, matcher), &in_reach, control)?;
        Ok(Self { starts, requirements, matcher, wanted, control, first })
    }

    pub fn count(&self) -> usize {
        self.starts.graphs.len()
    }

    /// The states in which a round looks for the `wanted` requirements.
    pub fn instance(&self, round: usize, wanted: &[bool]) -> Result<Rc<Instance<'a>>> {
        if round == 0 {
            return Ok(Rc::clone(&self.first));
        }
        let wanted = self.starts.within_reach(round, (self.requirements, self.matcher), wanted);
        self.starts.instance(round, (self.requirements, self.matcher), &wanted, self.control)
    }

    /// Fills the quotas as far as they can be filled. What is not wanted counts towards them.
    pub fn cover(&self, quotas: &[Quota], aim: Aim) -> Result<Cover<'a>> {
        let asked = &self.starts.request.settings;
        let settings = Settings { tests: asked.tests.filter(|_| self.count() == 1), ..asked.clone() };
        let mut cover = Cover { rounds: Vec::new(), wanted: self.wanted.to_vec() };
        for round in 0..self.count() {
            let quotas: Vec<Quota> = quotas.iter().map(|quota| cover.rest_of(quota)).collect();
            if round > 0 && quotas.iter().all(|quota| quota.needed == 0) {
                break;
            }
            let wanted = self.starts.within_reach(round, (self.requirements, self.matcher), &cover.wanted);
            let can_add = |quota: &Quota| quota.needed > 0 && wanted[quota.requirements.clone()].contains(&true);
            if round == 0 || quotas.iter().any(can_add) {
                let round = Round::new(self.instance(round, &wanted)?, quotas, wanted, aim, &settings)?;
                round.tick_off(&mut cover.wanted);
                cover.rounds.push(round);
            }
        }
        cover.check_depth(quotas)?;
        if let Some(count) = asked.tests.filter(|_| self.count() > 1) {
            cover.split(count, aim, asked)?;
        }
        Ok(cover)
    }
}

impl<'a> Round<'a> {
    fn new(
        instance: Rc<Instance<'a>>,
        quotas: Vec<Quota>,
        wanted: Vec<bool>,
        aim: Aim,
        settings: &Settings,
    ) -> Result<Self> {
        let suite = instance.cover(&quotas, &wanted, aim, settings)?;
        let is_idle = suite.demand.needed() == 0 && suite.product.resume.is_none();
        let tests = if is_idle { Vec::new() } else { instance.tests(&suite.product, &suite.solution.walks) };
        Ok(Self { instance, suite, tests, quotas, wanted })
    }

    /// Whether its first test carries on the one under way.
    pub fn continues(&self) -> bool {
        self.tests.len() > self.suite.product.new_tests(&self.suite.solution.walks)
    }

    /// The number of its walks, and their weight.
    pub fn size(&self) -> (usize, i64) {
        self.suite.product.size(&self.suite.solution.walks)
    }

    fn tick_off(&self, wanted: &mut [bool]) {
        let Instance { request, matcher, .. } = *self.instance;
        let mut tick = |met: RequirementId| wanted[met.index()] = false;
        let mut tests = self.tests.iter();
        if self.continues()
            && let Some((before, rest)) = request.progress.current().zip(tests.next())
        {
            matcher.read_on(matcher.read(before, &mut |_| ()), &rest.steps, &mut tick);
        }
        tests.for_each(|test| _ = matcher.read(&test.steps, &mut tick));
    }
}

impl<'a> Cover<'a> {
    /// The rounds that have tests.
    pub fn active(&self) -> impl Iterator<Item = &Round<'a>> + Clone {
        self.rounds.iter().filter(|round| !round.tests.is_empty())
    }

    /// Whether it is proved that no suite has fewer tests.
    pub fn has_fewest_tests(&self) -> bool {
        self.active().count() <= 1 && self.active().all(|round| round.suite.solution.has_fewest_tests)
    }

    /// What the quota still lacks.
    pub fn rest_of(&self, quota: &Quota) -> Quota {
        let covered = self.wanted[quota.requirements.clone()].iter().filter(|&&wanted| !wanted).count();
        Quota { requirements: quota.requirements.clone(), needed: quota.needed.saturating_sub(covered) }
    }

    /// Fails if a quota lacks a requirement that lies deeper than `maxLength` from every start element.
    fn check_depth(&self, quotas: &[Quota]) -> Result<()> {
        let lacking: Vec<Quota> = quotas.iter().map(|quota| self.rest_of(quota)).filter(|q| q.needed > 0).collect();
        let mut depths = std::collections::BTreeMap::new();
        for &(requirement, depth) in self.rounds.iter().flat_map(|round| &round.suite.too_deep) {
            let index = requirement.index();
            if self.wanted[index] && lacking.iter().any(|quota| quota.requirements.contains(&index)) {
                depths.entry(requirement).and_modify(|least| *least = depth.min(*least)).or_insert(depth);
            }
        }
        let Some((deepest, depth)) = depths.into_iter().max_by_key(|&(_, depth)| depth) else { return Ok(()) };
        let instance = &self.rounds[0].instance;
        let name = instance.diagnosis().gap(instance.requirements, deepest).name(instance.graph.machine());
        let test = if instance.unfolded.complete { "a test needs" } else { "the shortest test found takes" };
        Err(Error::Request(format!("{test} {depth} edges to cover {name}: raise maxLength to {depth}")))
    }

    /// Shares `count` tests among the rounds, each further one to the round whose tests are the longest.
    fn split(&mut self, count: usize, aim: Aim, settings: &Settings) -> Result<()> {
        let mut active: Vec<&mut Round> = self.rounds.iter_mut().filter(|round| !round.tests.is_empty()).collect();
        let mut sizes: Vec<(usize, i64)> = active.iter().map(|round| round.size()).collect();
        for _ in sizes.iter().map(|&(tests, _)| tests).sum()..count {
            let mean = |&(tests, weight): &(usize, i64)| weight as f64 / tests as f64;
            sizes.iter_mut().max_by(|a, b| mean(a).total_cmp(&mean(b))).into_iter().for_each(|size| size.0 += 1);
        }
        for (round, (tests, _)) in active.iter_mut().zip(sizes) {
            let settings = Settings { tests: Some(tests), ..settings.clone() };
            let (quotas, wanted) = (round.quotas.clone(), round.wanted.clone());
            **round = Round::new(Rc::clone(&round.instance), quotas, wanted, aim, &settings)?;
        }
        Ok(())
    }
}
