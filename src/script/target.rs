//! One requirement to search for, and how far a state is from it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::answer::Gate;
use super::keys::Kin;
use super::objectives::{Objectives, Point, Walk};
use super::program::Owner;
use super::world::{State, Trust, World};
use crate::Result;
use crate::criteria::RequirementId;
use crate::model::{EdgeId, NodeId, Step};

/// A shut guard on the way counts as so many edges, and up to as many again by chance.
const BARRIER: u32 = 64;
/// Only the nearest barriers steer the search.
const MAX_BARRIERS: usize = 8;
/// The most edges tried from one state, where the hops leave a choice.
const MAX_TRIES: usize = 64;

pub(super) struct Target {
    pub requirement: RequirementId,
    hops: Vec<Vec<EdgeId>>,
    /// The best way there from the nodes around, as the guards stand where the search begins.
    routes: FxHashMap<NodeId, Route>,
    /// The route of a node that is too far away to have its own. `None` if there is no such node.
    beyond: Option<Route>,
    /// The shut edges on the routes, each with the position of the next.
    barriers: Vec<(EdgeId, Option<usize>)>,
    /// For each slot, whether a guard of the hops or of the first route reads it.
    pub is_relevant: Vec<bool>,
    /// The kin of those guards.
    pub kin: Kin,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Route {
    cost: u32,
    first_barrier: Option<usize>,
}

impl Target {
    /// `None` if no path leads to the requirement from the state.
    pub fn new(
        world: &mut World,
        objectives: &Objectives,
        requirement: RequirementId,
        from: &State,
        random: &mut Rng,
    ) -> Option<Self> {
        let (graph, hops) = (world.graph, objectives.hops(requirement));
        let here = graph.node(from.vertex);
        let sources = hops.first()?.iter().filter_map(|&edge| graph.source(edge));
        let mut queue: BinaryHeap<_> =
            sources.map(|node| Reverse((Route { cost: 0, first_barrier: None }, node))).collect();
        let (mut routes, mut barriers, mut enough) = (FxHashMap::default(), Vec::new(), usize::MAX);
        while routes.len() < enough
            && let Some(Reverse((route, node))) = queue.pop()
        {
            if routes.contains_key(&node) {
                continue;
            }
            routes.insert(node, route);
            enough = if node == here { 2 * routes.len() + 256 } else { enough };
            world.charge(4 * objectives.entries(node).len());
            for &edge in objectives.entries(node) {
                let Some(source) = graph.source(edge).filter(|source| !routes.contains_key(source)) else { continue };
                let mut next = Route { cost: route.cost.saturating_add(1), ..route };
                let distance = distance(world, edge, from);
                if distance > 0.0 {
                    let cost = BARRIER + random.u32(..BARRIER) + distance.min(1e4) as u32;
                    next = Route { cost: route.cost.saturating_add(cost), first_barrier: Some(barriers.len()) };
                    barriers.push((edge, route.first_barrier));
                }
                queue.extend(distance.is_finite().then_some(Reverse((next, source))));
            }
        }
        let first = *routes.get(&here)?;
        let beyond = (!queue.is_empty()).then_some(Route { cost: u32::MAX, ..first });
        let guarded = || hops.iter().flatten().copied().chain(barriers_on(&barriers, first));
        let mut is_relevant = vec![false; from.values.len()];
        guarded().flat_map(|edge| world.interpreter.slots_of_guard(edge)).for_each(|slot| is_relevant[slot] = true);
        let kin = objectives.keys.kin(world, guarded());
        Some(Self { requirement, hops, routes, beyond, barriers, is_relevant, kin })
    }

    /// How long the route from the node is. `None` if no path leads from there to the requirement.
    pub fn cost_from(&self, node: NodeId) -> Option<u32> {
        self.route(node).map(|route| route.cost)
    }

    /// How far the guards on the route and on the hops are from opening, were the hops forced from these values.
    pub fn distance(&self, world: &mut World, state: &State) -> f64 {
        let route = self.route(world.graph.node(state.vertex)).into_iter();
        let mut total: f64 =
            route.flat_map(|route| barriers_on(&self.barriers, route)).map(|edge| distance(world, edge, state)).sum();
        let is_guarded = |hop: &Vec<EdgeId>| hop.iter().all(|&edge| world.interpreter.program.guard(edge).is_some());
        let Some(last) = self.hops.iter().rposition(is_guarded) else { return total };
        let mut forced = std::borrow::Cow::Borrowed(state);
        for (at, hop) in self.hops[..=last].iter().enumerate() {
            let distances = hop.iter().map(|&edge| (distance(world, edge, &forced), edge));
            let (nearest, edge) = distances.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a hop has an edge");
            total += nearest;
            // No test may ever run the actions on these values, so a limit that they pass here is no error.
            let steps = [Step::Edge(edge), Step::Vertex(world.graph.machine()[edge].target)];
            let mut act = |step| world.interpreter.act(Owner::Element(step), &mut forced.to_mut().values).is_ok();
            if at < last && !steps.into_iter().all(&mut act) {
                return f64::INFINITY;
            }
        }
        total
    }

    /// The edges that cover the requirement from this very point, if they are open.
    pub fn try_from(&self, world: &mut World, objectives: &Objectives, from: &Point) -> Result<Option<Walk>> {
        if self.cost_from(world.graph.node(from.0.vertex)) != Some(0) {
            return Ok(None);
        }
        let mut stack = vec![(from.clone(), Walk::new())];
        for _ in 0..MAX_TRIES + self.hops.len() {
            let Some(((state, memory), way)) = stack.pop() else { break };
            let here = Some(world.graph.node(state.vertex));
            for &edge in self.hops.get(way.len()).into_iter().flatten() {
                let (mut to, mut is_covered) = (State::default(), false);
                if world.graph.source(edge) == here && world.take(&state, edge, &mut to)? != Gate::Shut {
                    let memory = objectives.advance(memory, edge, &mut |found| is_covered |= found == self.requirement);
                    stack.push(((to, memory), [&way[..], &[edge]].concat()));
                }
                if is_covered {
                    return Ok(stack.pop().map(|(_, way)| way));
                }
            }
        }
        Ok(None)
    }

    fn route(&self, node: NodeId) -> Option<Route> {
        self.routes.get(&node).copied().or(self.beyond)
    }
}

fn barriers_on(barriers: &[(EdgeId, Option<usize>)], route: Route) -> impl Iterator<Item = EdgeId> {
    std::iter::successors(route.first_barrier, |&at| barriers[at].1).take(MAX_BARRIERS).map(|at| barriers[at].0)
}

fn distance(world: &mut World, edge: EdgeId, state: &State) -> f64 {
    match world.trust[edge.index()] {
        Trust::Barred => f64::INFINITY,
        Trust::None => 0.0,
        Trust::Full | Trust::Partial => world.interpreter.distance(edge, &state.values),
    }
}
