//! Which guesses at the cause are tried, and in what order.

use super::evidence::{Answer, Evidence, Stop, suffix, with_last_edge};
use super::finding::{Finding, Status};
use crate::Result;
use crate::model::{Pattern, Step};
use crate::search::{Aim, Query, Search, edges_in};

/// How many of the failing walk's last edges are tried in a row.
const LAST_EDGES: usize = 3;
/// How many ways to one pattern are tried when other faults, or closed guards, cut them short.
const WAYS: usize = 3;
/// How many guesses are tried by a second way, before one is taken as it is.
const CROSS_CHECKS: usize = 3;
/// The most earlier edges that a guess may name.
const MAX_HISTORY: usize = 64;

pub(super) struct Strategy<'a, 'e> {
    search: Search<'a>,
    evidence: Evidence<'e>,
    /// What a candidate must not complete: the known faults, and what has cut a rerun short.
    avoid: Vec<Pattern>,
    /// The latest guess whose walk has failed.
    cause: Option<Pattern>,
}

impl<'a, 'e> Strategy<'a, 'e> {
    pub fn new(search: Search<'a>, evidence: Evidence<'e>, avoid: Vec<Pattern>) -> Self {
        Self { search, evidence, avoid, cause: None }
    }

    pub fn run(mut self) -> Result<Finding> {
        let end = match self.shrink() {
            Ok(()) | Err(Stop::Spent) => self.evidence.confirm(),
            stop => stop,
        };
        match end {
            Err(Stop::Error(error)) => Err(error),
            Err(Stop::Flaky) => Ok(Finding { status: Status::Flaky, ..self.evidence.finding }),
            Ok(()) | Err(Stop::Spent) => Ok(Finding { avoid: vec![self.to_avoid()], ..self.evidence.finding }),
        }
    }

    fn shrink(&mut self) -> Result<(), Stop> {
        if !self.try_the_end()? {
            let original = self.evidence.original.clone();
            if self.evidence.ask(&original)? != Answer::FailsAlike {
                return Err(Stop::Flaky);
            }
            self.bisect(&original)?;
        }
        self.simplify()?;
        self.cross_check()
    }

    /// The failing element; its last few edges in a row; its last edge as many times as the walk took it.
    fn try_the_end(&mut self) -> Result<bool, Stop> {
        let walk = &self.evidence.original;
        let tail = suffix(walk, with_last_edge(walk));
        let last_edge = tail.runs()[0][0];
        let times = walk.iter().filter(|&&step| step == last_edge && step.edge().is_some()).count();
        let rows = (1..with_last_edge(walk) + LAST_EDGES).map(|length| suffix(walk, length));
        let repeated = (2..=MAX_HISTORY).contains(&times).then(|| tail.after(vec![last_edge; times - 1]));
        for guess in Vec::from_iter(rows.chain(repeated)) {
            if !self.evidence.refutes(&guess) && self.shows(&guess)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Finds the earlier edges that the fault needs, from the last to the first. Each ends the shortest
    /// prefix of the walk that still fails when it is followed by the edges found so far.
    fn bisect(&mut self, walk: &[Step]) -> Result<(), Stop> {
        let mut guess = suffix(walk, with_last_edge(walk));
        let mut edges: Vec<usize> = (1..walk.len()).filter(|&at| walk[at].edge().is_some()).collect();
        edges.pop();
        self.shows(&guess)?;
        while self.cause.is_none() && guess.len() <= MAX_HISTORY && !edges.is_empty() {
            let (mut passes, mut fails) = (0, edges.len());
            while passes + 1 < fails {
                let middle = passes.midpoint(fails);
                let prefix = &walk[..=edges[middle - 1] + 1];
                if self.fails(prefix, &guess, Aim::Shortest)? == Some(true) { fails = middle } else { passes = middle }
            }
            let needed = walk[edges[fails - 1]];
            edges.truncate(fails - 1);
            guess = guess.after([needed]);
            let earlier = Vec::from_iter(edges.iter().map(|&at| walk[at]).filter(|&edge| edge == needed));
            if !self.shows(&guess)? && (earlier.len() >= MAX_HISTORY || !self.shows(&guess.after(earlier))?) {
                // The edge may only have led onto a way that holds the true cause.
                self.simplify()?;
            }
        }
        Ok(())
    }

    /// Tries the guesses that fit all that is known and promise a shorter walk, the shortest first.
    fn simplify(&mut self) -> Result<(), Stop> {
        let mut tried = Vec::new();
        loop {
            let mut promising = Vec::new();
            for guess in self.guesses().into_iter().filter(|guess| !tried.contains(guess)) {
                let edges =
                    self.walk(&[], &guess, Aim::Under(self.evidence.finding.edges()))?.map(|walk| edges_in(&walk));
                promising
                    .extend(edges.filter(|&edges| edges < self.evidence.finding.edges()).map(|edges| (edges, guess)));
            }
            let Some((_, guess)) = promising.into_iter().min_by_key(|&(edges, _)| edges) else { return Ok(()) };
            self.shows(&guess)?;
            tried.push(guess);
        }
    }

    /// A walk may fail for what lies on its way to the guess. So the guess is tried by another way, before it is avoided.
    fn cross_check(&mut self) -> Result<(), Stop> {
        for _ in 0..CROSS_CHECKS {
            let Some(guess) = self.guesses().into_iter().next() else { break };
            let mut shun = self.evidence.finding.steps.clone();
            shun.extend(suffix(&self.evidence.original, 2).steps());
            if self.fails(&[], &guess, Aim::Unlike(&shun))? != Some(false) {
                self.cause = Some(guess);
                break;
            }
        }
        Ok(())
    }

    /// The patterns that tell every failure from every pass: the cause so far, then the simpler ones.
    fn guesses(&self) -> Vec<Pattern> {
        let best = &self.evidence.finding.steps;
        let mut guesses = Vec::from_iter(self.cause.clone());
        guesses.extend((1..with_last_edge(best) + LAST_EDGES).map(|length| suffix(best, length)));
        let edges = Vec::from_iter(best.iter().rev().filter(|step| step.edge().is_some()).take(MAX_HISTORY).copied());
        for tail in (1..=with_last_edge(best)).map(|length| suffix(best, length)) {
            // An edge that the walk takes three times gives a guess for once, twice and three times.
            let so_far = |at: usize| edges[..=at].iter().copied().filter(|&edge| edge == edges[at]).collect::<Vec<_>>();
            guesses.extend((0..edges.len()).map(|at| tail.after(so_far(at))));
        }
        for runs in self.cause.iter().map(Pattern::runs) {
            let without = |dropped: usize| Pattern::try_from([&runs[..dropped], &runs[dropped + 1..]].concat()).ok();
            guesses.extend((0..runs.len() - 1).filter_map(without));
        }
        guesses.retain(|guess| self.evidence.fits(guess));
        guesses
    }

    /// A pattern that the original walk completes. A vertex is avoided one way in at a time, as
    /// the other edges into it can still be tested.
    fn to_avoid(&self) -> Pattern {
        let walk = &self.evidence.original;
        let (least, cause) = (with_last_edge(walk), self.cause.as_ref());
        let tried = cause.and_then(|_| self.guesses().into_iter().next());
        let history = || cause.filter(|cause| cause.runs().len() > 1 && cause.find(walk).is_some()).cloned();
        let pattern = tried.or_else(history).or_else(|| self.evidence.telling_suffix(walk, least));
        pattern.filter(|pattern| pattern.len() >= least).unwrap_or_else(|| suffix(walk, least))
    }

    /// Whether the shortest walk that completes the guess fails. If so, the guess is the cause from now on.
    fn shows(&mut self, guess: &Pattern) -> Result<bool, Stop> {
        let fails = self.fails(&[], guess, Aim::Shortest)? == Some(true);
        if fails {
            self.cause = Some(guess.clone());
        }
        Ok(fails)
    }

    /// `None` if no walk that completes the guess could be run to its end.
    fn fails(&mut self, prefix: &[Step], guess: &Pattern, aim: Aim) -> Result<Option<bool>, Stop> {
        for _ in 0..WAYS {
            let Some(walk) = self.walk(prefix, guess, aim)? else { break };
            match self.evidence.ask(&walk)? {
                Answer::CutShort(at) => {
                    let obstacle = self.evidence.telling_suffix(&walk[..=at], with_last_edge(&walk[..=at]));
                    self.avoid.extend(obstacle.filter(|obstacle| obstacle.find(&self.evidence.original).is_none()));
                }
                answer => return Ok(Some(answer == Answer::FailsAlike)),
            }
        }
        Ok(None)
    }

    fn walk(&mut self, prefix: &[Step], pattern: &Pattern, aim: Aim) -> Result<Option<Vec<Step>>> {
        let known = if prefix.is_empty() { &self.evidence.finding.steps } else { &self.evidence.original };
        self.search.shortest(&Query { prefix, pattern, avoid: &self.avoid, aim, known })
    }
}
