//! Builds one suite, leg by leg. Each leg is a way to a requirement that the suite has not yet covered.

use fastrand::Rng;

use super::answer::Gate;
use super::novelty::Leaves;
use super::objectives::{Objectives, Point, Walk, flagged};
use super::search::{Ending, Search, Sought};
use super::target::Target;
use super::world::{State, World};
use crate::Result;
use crate::criteria::RequirementId;
use crate::model::EdgeId;

/// The patience of the first searches for a requirement, in work.
const FIRST_PATIENCE: u64 = 10_000;
/// How many times more patient the searches of each further round are.
const GROWTH: u64 = 4;
/// How many times more patient a search is that can save a test, or keep a guide's order.
const PERSISTENCE: u64 = 16;
/// The budget lasts for about so many searches from a point that find nothing, so that the most patient get a turn.
const SHARES: u64 = 10;
/// A guide is followed through so many edges that cover nothing new. Past more, a search finds the way.
const MAX_IDLE: usize = 8;

/// A requirement, and the edges by which a guide came to it from the one before.
#[derive(Clone)]
pub(super) struct Leg<'g> {
    pub requirement: RequirementId,
    pub lead: &'g [EdgeId],
    pub begins_test: bool,
}

/// The order in which the walks cover the requirements.
pub(super) fn legs<'g>(objectives: &Objectives, walks: impl Iterator<Item = (usize, &'g Walk)>) -> Vec<Leg<'g>> {
    let (mut missing, mut legs) = (objectives.wanted.clone(), Vec::new());
    for (number, walk) in walks {
        let (mut memory, mut first) = (objectives.origin(number).1, 0);
        for (at, &edge) in walk.iter().enumerate() {
            memory = objectives.advance(memory, edge, &mut |requirement| {
                if std::mem::take(&mut missing[requirement.index()]) {
                    legs.push(Leg { requirement, lead: &walk[first..=at], begins_test: first == 0 && number > 0 });
                    first = at + 1;
                }
            });
        }
    }
    legs
}

/// Draws the same numbers on every machine, which [`Rng::shuffle`] does not.
pub(super) fn shuffle<T>(items: &mut [T], random: &mut Rng) {
    (1..items.len()).for_each(|at| items.swap(at, random.u32(..=at as u32) as usize));
}

/// What all the suites of one search have in common.
pub(super) struct Context<'c, 'a> {
    pub world: &'c mut World<'a>,
    pub objectives: &'c Objectives<'c>,
    pub leaves: Leaves,
    pub random: Rng,
    pub max_states: usize,
    pub max_length: Option<usize>,
    /// For each requirement, whether it is worth a search.
    pub sought: Vec<bool>,
    /// Those for which a search ran out of states while it was still coming nearer.
    pub cut_short: Vec<RequirementId>,
}

pub(super) struct Builder<'b, 'c, 'a> {
    context: &'b mut Context<'c, 'a>,
    pub walks: Vec<Walk>,
    /// For each requirement, whether it is wanted and not yet covered.
    pub missing: Vec<bool>,
    /// Where the last walk stands.
    end: Point,
    /// The work left for searches that find nothing.
    budget: u64,
    /// How much of it a round may use between two finds.
    share: u64,
    /// The work at which the suite is given up.
    pub deadline: u64,
}

impl<'b, 'c, 'a> Builder<'b, 'c, 'a> {
    pub fn new(context: &'b mut Context<'c, 'a>, budget: u64, deadline: u64) -> Self {
        let (missing, end) = (context.objectives.wanted.clone(), context.objectives.first.clone());
        Self { context, walks: vec![Walk::new()], missing, end, budget, share: budget / SHARES, deadline }
    }

    pub fn is_late(&self) -> bool {
        self.context.world.work() > self.deadline
    }

    /// Covers the requirements in the guide's order, by its edges where they are open. If `is_eager`, any edge that
    /// covers something comes first.
    pub fn follow(&mut self, guide: &[Leg], is_eager: bool) -> Result<()> {
        let mut lead = Walk::new();
        for &Leg { requirement, lead: edges, begins_test } in guide {
            let idle = lead.len();
            lead.extend(edges);
            while is_eager && self.missing[requirement.index()] && self.step()? {}
            if self.is_late() {
                break;
            } else if !self.missing[requirement.index()] || !self.context.sought[requirement.index()] {
                lead.truncate(MAX_IDLE + 1);
                continue;
            }
            let patience = FIRST_PATIENCE * PERSISTENCE;
            let is_done =
                (idle <= MAX_IDLE && self.try_lead(&lead, requirement)?) || self.pursue(requirement, patience)?;
            if !is_done && begins_test && !self.is_at_start() {
                self.restart();
                _ = self.try_lead(edges, requirement)? || self.pursue(requirement, patience)?;
            }
            lead.clear();
        }
        Ok(())
    }

    /// Takes over legal walks as they are.
    pub fn adopt(&mut self, walks: &[Walk]) -> Result<()> {
        for (number, walk) in walks.iter().enumerate() {
            if number > 0 {
                self.restart();
            }
            self.take(walk)?;
        }
        Ok(())
    }

    /// Covers what is left, the nearest first, in rounds of ever more patient searches.
    /// `prove` is called once with what the first round has not found, and returns what cannot be.
    pub fn complete(
        &mut self,
        mut prove: impl FnMut(&mut World, &[RequirementId]) -> Result<Vec<RequirementId>>,
    ) -> Result<()> {
        let mut patience = FIRST_PATIENCE;
        while !self.left().is_empty() && !self.is_late() {
            if self.round(patience)? || self.budget == 0 {
                break;
            }
            if patience == FIRST_PATIENCE {
                let left = self.left();
                prove(self.context.world, &left)?.iter().for_each(|proved| self.context.sought[proved.index()] = false);
            }
            patience = patience.saturating_mul(GROWTH);
        }
        Ok(())
    }

    fn left(&self) -> Vec<RequirementId> {
        flagged(&self.missing).filter(|requirement| self.context.sought[requirement.index()]).collect()
    }

    /// Goes on until nothing more is found from the end of the last walk, nor from the start.
    /// Says whether every state has been seen.
    fn round(&mut self, patience: u64) -> Result<bool> {
        // What has not yet been sought from the start, and of that from the end of the last walk.
        let mut from_start = self.left();
        shuffle(&mut from_start, &mut self.context.random);
        let mut from_end = from_start.clone();
        let wide = patience.saturating_mul(from_start.len().min(8) as u64) / 2;
        while !self.is_late() {
            if self.step()? {
                continue;
            }
            let end = self.end.clone();
            let ending = self.seek(&end, &mut from_end, (patience, wide))?;
            if let Ending::Found(way) = ending {
                self.extend(&way)?;
                continue;
            } else if self.is_at_start() {
                return Ok(matches!(ending, Ending::Exhausted));
            }
            let way = match self.seek(&self.context.objectives.start, &mut from_start, (patience, wide))? {
                Ending::Found(way) => way,
                ending => return Ok(matches!(ending, Ending::Exhausted)),
            };
            // A new test is worse than any way round.
            let first = self.covered_by(&self.context.objectives.start, &way)?.unwrap_or_default().pop();
            let is_trapped = matches!(ending, Ending::Exhausted) || self.budget == 0;
            if is_trapped
                || !first
                    .map_or(Ok(false), |first| self.pursue(first, patience.saturating_mul(GROWTH * PERSISTENCE)))?
            {
                self.restart();
                self.extend(&way)?;
                from_start.retain(|requirement| self.missing[requirement.index()]);
                from_end.clone_from(&from_start);
            }
        }
        Ok(false)
    }

    /// Looks nearby for anything, then for each untried requirement in turn, then further for anything.
    fn seek(&mut self, from: &Point, untried: &mut Vec<RequirementId>, (patience, wide): (u64, u64)) -> Result<Ending> {
        if !self.missing.iter().zip(&self.context.sought).any(|(&missing, &sought)| missing && sought) {
            return Ok(Ending::Exhausted);
        }
        let budget = self.budget;
        let mut ending = self.search(from, None, FIRST_PATIENCE)?;
        while matches!(ending, Ending::OutOfPatience | Ending::CutShort) && self.budget > 0 && !self.is_late() {
            let Some(next) = untried.pop_if(|_| budget - self.budget < self.share) else {
                ending = self.search(from, None, wide)?;
                break;
            };
            if self.missing[next.index()]
                && let found @ Ending::Found(_) = self.search(from, Some(next), patience)?
            {
                ending = found;
            }
        }
        // However many requirements there are, those that are found should use up no budget.
        if matches!(ending, Ending::Found(_)) {
            self.budget = budget.min(self.budget + 2 * FIRST_PATIENCE + patience);
        }
        Ok(ending)
    }

    fn search(&mut self, from: &Point, requirement: Option<RequirementId>, patience: u64) -> Result<Ending> {
        let Context { world, objectives, leaves, random, max_states, cut_short, .. } = self.context;
        let before = world.work();
        let target = requirement.map(|requirement| Target::new(world, objectives, requirement, &from.0, random));
        let sought = match &target {
            None => Sought::Any(&self.missing),
            Some(Some(target)) => Sought::One(target),
            Some(None) => return Ok(Ending::Exhausted),
        };
        let patience = patience.min(self.budget.max(FIRST_PATIENCE));
        let ending = Search { from, sought, patience, max_states: *max_states, seed: random.u64(..) }
            .run(world, objectives, leaves)?;
        cut_short.extend(requirement.filter(|_| matches!(ending, Ending::CutShort)));
        if !matches!(ending, Ending::Found(_)) {
            self.budget = self.budget.saturating_sub(world.work() - before);
        }
        Ok(ending)
    }

    /// Searches for the requirement from the end of the last walk, and goes there.
    fn pursue(&mut self, requirement: RequirementId, patience: u64) -> Result<bool> {
        let Ending::Found(way) = self.search(&self.end.clone(), Some(requirement), patience)? else { return Ok(false) };
        self.extend(&way).map(|()| true)
    }

    /// Takes an edge that covers something, if there is one.
    fn step(&mut self) -> Result<bool> {
        let Context { world, objectives, random, .. } = self.context;
        let (exits, mut to) = (world.exits(&self.end.0), State::default());
        let (later, first) = exits.split_at(random.u32(..=exits.len() as u32) as usize);
        for &edge in first.iter().chain(later) {
            let mut covers = false;
            world.charge(1);
            objectives.advance(self.end.1, edge, &mut |found| covers |= self.missing[found.index()]);
            if covers && world.take(&self.end.0, edge, &mut to)? != Gate::Shut {
                return self.extend(&[edge]).map(|()| true);
            }
        }
        Ok(false)
    }

    fn try_lead(&mut self, lead: &[EdgeId], requirement: RequirementId) -> Result<bool> {
        let covers = self.covered_by(&self.end.clone(), lead)?.is_some_and(|covered| covered.contains(&requirement));
        if covers { self.extend(lead).map(|()| true) } else { Ok(false) }
    }

    /// What the way covers of all that is missing. `None` if it cannot be taken from the point.
    fn covered_by(&mut self, from: &Point, way: &[EdgeId]) -> Result<Option<Vec<RequirementId>>> {
        let Context { world, objectives, .. } = self.context;
        let ((mut state, mut memory), mut to, mut covered) = (from.clone(), State::default(), Vec::new());
        for &edge in way {
            let is_exit = world.graph.source(edge) == Some(world.graph.node(state.vertex));
            if !is_exit || world.take(&state, edge, &mut to)? == Gate::Shut {
                return Ok(None);
            }
            std::mem::swap(&mut state, &mut to);
            memory = objectives
                .advance(memory, edge, &mut |found| covered.extend(self.missing[found.index()].then_some(found)));
        }
        Ok(Some(covered))
    }

    fn is_at_start(&self) -> bool {
        self.end == self.context.objectives.start
    }

    fn restart(&mut self) {
        self.walks.push(Walk::new());
        self.end = self.context.objectives.start.clone();
    }

    /// Adds a way to the last walk. If that makes the test too long, a new one goes to what the way covers.
    fn extend(&mut self, way: &[EdgeId]) -> Result<()> {
        let objectives = self.context.objectives;
        let mut way = way.to_vec();
        let (number, length) = (self.walks.len() - 1, self.walks[self.walks.len() - 1].len() + way.len());
        if self.context.max_length.is_some_and(|limit| self.context.world.edges_before(number) + length > limit)
            && self.context.world.edges_before(number) + length
                > self.context.world.edges_before(number + 1) + way.len()
            && let Some(last) = self.covered_by(&self.end.clone(), &way)?.and_then(|mut covered| covered.pop())
            && let Ending::Found(anew) = self.search(&objectives.start, Some(last), FIRST_PATIENCE * PERSISTENCE)?
        {
            self.restart();
            way = anew;
        }
        self.take(&way)
    }

    fn take(&mut self, way: &[EdgeId]) -> Result<()> {
        let objectives = self.context.objectives;
        for &edge in way {
            self.context.world.take(&self.end.0.clone(), edge, &mut self.end.0)?;
            self.end.1 = objectives.advance(self.end.1, edge, &mut |found| self.missing[found.index()] = false);
        }
        self.walks.last_mut().expect("there is a walk").extend(way);
        Ok(())
    }
}
