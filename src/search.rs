//! The shortest legal walk that completes a pattern: A* over the states, with every guard open for its estimate.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ids::Lists;
use crate::model::{EdgeId, Graph, Monitor, NodeId, Pattern, Progress, StateId, Step};
use crate::script::Stepper;
use crate::{Control, Result, Settings};

/// What an edge weighs that a walk is to do without: a way round it may be this long.
const SHUNNED: u64 = 10;
/// The share of the states that such a walk is sought in, as a power of two.
const CROSS_CHECK_SHIFT: u32 = 5;
/// The distance of a node from which there is no path.
const FAR: u32 = u32::MAX;
/// How many loops from one place are tried, the longest first, when a walk is cut down.
const LOOPS: usize = 8;

/// Which of the walks is sought.
#[derive(Clone, Copy)]
pub(crate) enum Aim<'a> {
    Shortest,
    /// The shortest, if it has fewer edges than this.
    Under(usize),
    /// One with few of these edges. It is only a cross-check, and gets a small share of the states.
    Unlike(&'a [Step]),
}

pub(crate) struct Query<'a> {
    /// Empty, or the first steps, from the start element to a vertex. They do not count towards the pattern.
    pub prefix: &'a [Step],
    pub pattern: &'a Pattern,
    pub avoid: &'a [Pattern],
    pub aim: Aim<'a>,
    /// A walk that may answer the query. It is cut down instead if there are too many states to search.
    pub known: &'a [Step],
}

pub(crate) struct Search<'a> {
    graph: &'a Graph<'a>,
    stepper: Stepper<'a>,
    control: &'a Control,
    /// For each node, the sources of the edges into it.
    sources: Lists<NodeId>,
    /// For some nodes, the edges to it from every node.
    distances: FxHashMap<NodeId, Vec<u32>>,
    max_states: usize,
    /// How often a search has run out of states. Each time halves the limit, which bounds the work in all.
    overruns: u32,
}

/// A state of the model, how much of the pattern is matched, and the state of the monitor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    state: StateId,
    matched: usize,
    watch: usize,
}

/// The last edge of a walk, and the visit before it. `point` is `None` once the pattern is complete.
#[derive(Clone, Copy)]
struct Visit {
    point: Option<Point>,
    step: Step,
    before: Option<usize>,
}

impl<'a> Search<'a> {
    pub fn new(
        graph: &'a Graph<'a>,
        progress: &'a Progress,
        settings: &Settings,
        control: &'a Control,
    ) -> Result<Self> {
        let arcs = graph.edges().filter_map(|edge| Some((graph.target(edge).index(), graph.source(edge)?)));
        Ok(Self {
            graph,
            stepper: Stepper::new(graph, progress, settings, control)?,
            control,
            sources: Lists::group(graph.node_count(), arcs),
            distances: FxHashMap::default(),
            max_states: settings.max_states,
            overruns: 0,
        })
    }

    /// A walk that ends with the step that completes the pattern.
    pub fn shortest(&mut self, query: &Query) -> Result<Option<Vec<Step>>> {
        let (graph, pattern) = (self.graph, query.pattern);
        let mut beginning = vec![graph.start(), Step::Vertex(graph.machine().arrival(graph.start()))];
        beginning.dedup();
        let (prefix, counted) =
            if query.prefix.is_empty() { (&beginning[..], 0) } else { (query.prefix, query.prefix.len()) };
        if let Some(at) = pattern.find(&prefix[counted..]) {
            return Ok(Some(prefix[..=at].to_vec()));
        }
        let mut monitor = Monitor::new(query.avoid.to_vec());
        let (Some(state), Some(watch)) = (self.replay(prefix)?, monitor.advance(0, prefix.iter().copied())) else {
            return Ok(None);
        };
        let matched = prefix[counted..].iter().fold(0, |matched, &step| pattern.advance(matched, step));
        let first =
            Visit { point: Some(Point { state, matched, watch }), step: prefix[prefix.len() - 1], before: None };

        let (bound, shun, shift) = match query.aim {
            Aim::Shortest => (u64::MAX, &[][..], 0),
            Aim::Under(edges) => (edges.saturating_sub(edges_in(prefix)) as u64, &[][..], 0),
            Aim::Unlike(steps) => (u64::MAX, steps, CROSS_CHECK_SHIFT),
        };
        let (stops, shun) = (self.stops(pattern), FxHashSet::from_iter(shun));
        let limit = self.max_states.unbounded_shr(self.overruns + shift) + graph.node_count() * (pattern.len() + 1);
        let (mut visits, mut settled) = (vec![first], FxHashSet::default());
        // Among equals, the walk that has come the farthest goes first.
        let mut queue = BinaryHeap::from([(Reverse(0), 0, Reverse(0))]);
        while let Some((_, weight, Reverse(visit))) = queue.pop().filter(|&(Reverse(least), ..)| least < bound) {
            self.control.check()?;
            let Some(point) = visits[visit].point else { return Ok(Some(self.trace(query, prefix, &visits, visit))) };
            if !settled.insert(point) {
                continue;
            } else if settled.len() > limit {
                self.overruns += u32::from(shun.is_empty());
                return self.cut_loops(query);
            }
            for (step, next) in self.successors(point, pattern, &mut monitor)? {
                let Some(ahead) = next.map_or(Some(0), |next| self.estimate(next, &stops)) else { continue };
                let own =
                    if step.edge().is_some() && shun.contains(&step) { SHUNNED } else { step.edge().map_or(0, |_| 1) };
                queue.push((Reverse(weight + own + ahead), weight + own, Reverse(visits.len())));
                visits.push(Visit { point: next, step, before: Some(visit) });
            }
        }
        Ok(None)
    }

    /// Each open edge, or else the jump that completes the pattern, with the point that it leads to.
    fn successors(
        &mut self,
        from: Point,
        pattern: &Pattern,
        monitor: &mut Monitor,
    ) -> Result<Vec<(Step, Option<Point>)>> {
        let (graph, here) = (self.graph, self.graph.node(self.stepper.vertex(from.state)));
        if let last @ Step::Vertex(vertex) = pattern.last()
            && graph.node(vertex) == here
            && from.matched + 1 == pattern.len()
            && monitor.advance(from.watch, [last]).is_some()
        {
            return Ok(vec![(last, None)]);
        }
        let mut successors = Vec::new();
        for &edge in graph.out(here) {
            let Some(state) = self.stepper.take(from.state, edge)? else { continue };
            let steps = around(graph, edge);
            let after_edge = pattern.advance(from.matched, steps[1]);
            let matched = pattern.advance(after_edge, steps[2]);
            let taken = if after_edge == pattern.len() { &steps[..2] } else { &steps };
            if let Some(watch) = monitor.advance(from.watch, taken.iter().copied()) {
                successors.push((steps[1], (matched < pattern.len()).then_some(Point { state, matched, watch })));
            }
        }
        Ok(successors)
    }

    /// For each step of the pattern, the node where it is taken, and the fewest edges from there to the end.
    fn stops(&mut self, pattern: &Pattern) -> Vec<(NodeId, u64)> {
        let (graph, mut stops) = (self.graph, Vec::<(NodeId, u64)>::new());
        for step in Vec::from_iter(pattern.steps()).into_iter().rev() {
            let arrival = graph.node(graph.machine().arrival(step));
            let node = step.edge().and_then(|edge| graph.source(edge)).unwrap_or(arrival);
            let onward = stops.last().map_or(0, |(next, rest)| u64::from(self.distances[next][arrival.index()]) + rest);
            self.distances.entry(node).or_insert_with(|| distances_to(node, &self.sources));
            stops.push((node, onward + u64::from(step.edge().is_some())));
        }
        stops.reverse();
        stops
    }

    fn estimate(&self, point: Point, stops: &[(NodeId, u64)]) -> Option<u64> {
        let (next, rest) = stops[point.matched];
        let here = self.graph.node(self.stepper.vertex(point.state));
        Some(u64::from(self.distances[&next][here.index()]) + rest).filter(|&edges| edges < u64::from(FAR))
    }

    fn trace(&self, query: &Query, prefix: &[Step], visits: &[Visit], last: usize) -> Vec<Step> {
        let mut way = Vec::from_iter(std::iter::successors(Some(last), |&visit| visits[visit].before));
        way.pop();
        let mut steps = prefix.to_vec();
        for step in way.into_iter().rev().map(|visit| visits[visit].step) {
            steps.extend(step.edge().map_or([step; 3], |edge| around(self.graph, edge)));
        }
        steps.dedup();
        steps.truncate(steps.len() - usize::from(query.pattern.last().edge().is_some()));
        steps
    }

    /// The state after a walk from the start element, unless an edge is shut or does not follow the one before.
    fn replay(&mut self, steps: &[Step]) -> Result<Option<StateId>> {
        let mut state = Some(self.stepper.start()).filter(|_| steps[0] == self.graph.start());
        for edge in steps[1..].iter().filter_map(|step| step.edge()) {
            let is_at_source =
                |&state: &StateId| self.graph.source(edge) == Some(self.graph.node(self.stepper.vertex(state)));
            let Some(from) = state.filter(is_at_source) else { return Ok(None) };
            state = self.stepper.take(from, edge)?;
        }
        Ok(state)
    }

    /// The known walk without the loops that neither the guards nor the pattern need.
    fn cut_loops(&mut self, query: &Query) -> Result<Option<Vec<Step>>> {
        let kept = query.prefix.len();
        let ends_well = |walk: &[Step]| {
            let is_safe = query.avoid.iter().all(|pattern| pattern.find(walk).is_none());
            is_safe && query.pattern.find(&walk[kept..]).is_some_and(|at| kept + at + 1 == walk.len())
        };
        let mut walk = query.known.to_vec();
        let Some(end) = query.pattern.find(&walk[kept..]) else { return Ok(None) };
        walk.truncate(kept + end + 1);
        let (mut from, mut work) = (kept.saturating_sub(1), 0);
        while from < walk.len() && work < 10 * self.max_states {
            self.control.check()?;
            let again = (from + 1..walk.len()).rev().filter(|&to| walk[to] == walk[from] && walk[to].edge().is_none());
            work += walk.len() - from;
            for to in Vec::from_iter(again.take(LOOPS)) {
                let shorter = [&walk[..from], &walk[to..]].concat();
                work += shorter.len();
                if ends_well(&shorter) && self.replay(&shorter)?.is_some() {
                    walk = shorter;
                    break;
                }
            }
            from += 1;
        }
        Ok(self.replay(&walk)?.map(|_| walk))
    }
}

pub(crate) fn edges_in(steps: &[Step]) -> usize {
    steps.iter().filter(|step| step.edge().is_some()).count()
}

/// The edge between its two vertices.
fn around(graph: &Graph, edge: EdgeId) -> [Step; 3] {
    let ends = &graph.machine()[edge];
    [Step::Vertex(ends.source.unwrap_or(ends.target)), Step::Edge(edge), Step::Vertex(ends.target)]
}

/// A breadth-first search against the edges.
fn distances_to(node: NodeId, sources: &Lists<NodeId>) -> Vec<u32> {
    let mut distances = vec![FAR; sources.len()];
    distances[node.index()] = 0;
    let mut queue = VecDeque::from([node]);
    while let Some(node) = queue.pop_front() {
        for &source in &sources[node.index()] {
            if distances[source.index()] == FAR {
                distances[source.index()] = distances[node.index()] + 1;
                queue.push_back(source);
            }
        }
    }
    distances
}
