//! The checked multigraph, in which the copies of a shared vertex are one node.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{EdgeId, Machine, ModelId, Step, VertexId};
use crate::ids::{Lists, id};
use crate::{Error, Result};

id! {
    /// A vertex, or all the vertices that share one state.
    NodeId
}

/// Costs are counted in thousandths, and up to a million each, so that sums stay exact.
const COST_SCALE: f64 = 1e3;
const MAX_COST: f64 = 1e6;

/// A [`Machine`] whose references all hold, without its blocked elements.
#[derive(Clone, Debug)]
pub struct Graph<'a> {
    machine: &'a Machine,
    /// At least one.
    starts: Vec<Step>,
    node_of: Vec<NodeId>,
    copies: Lists<VertexId>,
    out: Lists<EdgeId>,
    reached: Vec<bool>,
    avoided: FxHashSet<Step>,
    /// Every weight is a multiple of this many thousandths. `None` if no element has a cost.
    cost_unit: Option<i64>,
}

impl<'a> Graph<'a> {
    /// Checks the machine and joins its models, in linear time.
    pub fn new(machine: &'a Machine) -> Result<Self> {
        let start = check(machine)?;
        let mut shared = FxHashMap::default();
        let mut nodes = 0;
        let node_of: Vec<NodeId> = (machine.vertices.iter())
            .map(|vertex| {
                let fresh = NodeId::new(nodes);
                let state = vertex.shared_state.as_deref().filter(|state| !state.is_empty() && !vertex.blocked);
                let node = state.map_or(fresh, |state| *shared.entry(state).or_insert(fresh));
                nodes += usize::from(node == fresh);
                node
            })
            .collect();
        let copies = Lists::group(nodes, machine.vertex_ids().map(|vertex| (node_of[vertex.index()].index(), vertex)));
        let open = machine.edge_ids().filter(|&edge| !is_blocked(machine, Step::Edge(edge)));
        let out = Lists::group(nodes, open.filter_map(|e| Some((node_of[machine[e].source?.index()].index(), e))));
        let cost_unit = cost_unit(machine);
        let mut graph = Self {
            machine,
            starts: vec![start],
            node_of,
            copies,
            out,
            reached: vec![false; nodes],
            avoided: FxHashSet::default(),
            cost_unit,
        };
        graph.reach(machine.arrival(start));
        Ok(graph)
    }

    /// The graph in which a test may also begin at any of `starts`, but for those that are blocked.
    pub fn with_starts(machine: &'a Machine, starts: &[Step]) -> Result<Self> {
        let mut graph = Self::new(machine)?;
        graph.add_starts(starts, |_| true)?;
        Ok(graph)
    }

    /// Adds the start elements of the `chosen` models.
    pub(crate) fn add_starts(&mut self, starts: &[Step], chosen: impl Fn(ModelId) -> bool) -> Result<()> {
        for &start in starts {
            if !self.machine.contains(start) {
                return Err(Error::Request(format!("the start element {start} is in none of the models")));
            }
            if chosen(self.machine.identify(start).0) && !self.is_blocked(start) && !self.starts.contains(&start) {
                self.starts.push(start);
                self.reach(self.machine.arrival(start));
            }
        }
        Ok(())
    }

    /// The graph in which every test begins at this start element, and takes none of the `avoided` elements.
    pub(crate) fn only_from(&self, start: Step, avoided: &[Step]) -> Self {
        let (reached, avoided) = (vec![false; self.node_count()], avoided.iter().copied().collect());
        let mut graph = Self { starts: vec![start], reached, avoided, ..self.clone() };
        if !graph.avoided.is_empty() {
            let mut out = Lists::default();
            for node in 0..self.node_count() {
                out.push(self.out[node].iter().copied().filter(|&edge| !graph.is_avoided(Step::Edge(edge))));
            }
            graph.out = out;
        }
        graph.reach(self.machine.arrival(start));
        graph
    }

    /// Whether the element is avoided, or is an edge at an avoided vertex.
    pub(crate) fn is_avoided(&self, step: Step) -> bool {
        let ends = step
            .edge()
            .into_iter()
            .flat_map(|edge| self.machine[edge].source.into_iter().chain([self.machine[edge].target]));
        !self.avoided.is_empty() && ends.map(Step::Vertex).chain([step]).any(|part| self.avoided.contains(&part))
    }

    /// Counts all that can be reached from this vertex as reachable too.
    pub(crate) fn reach(&mut self, from: VertexId) {
        let mut stack = vec![self.node(from)];
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut self.reached[node.index()], true) {
                stack.extend(self.out(node).iter().map(|&edge| self.target(edge)));
            }
        }
    }

    /// The machine that the graph was made from.
    pub fn machine(&self) -> &'a Machine {
        self.machine
    }

    /// The machine's start element: the first choice for the first step of a test.
    pub fn start(&self) -> Step {
        self.starts[0]
    }

    /// Every element at which a test may begin, in order of choice.
    pub fn starts(&self) -> &[Step] {
        &self.starts
    }

    /// The number of nodes, reachable or not.
    pub fn node_count(&self) -> usize {
        self.copies.len()
    }

    /// The node that the vertex is, or is a copy of.
    pub fn node(&self, vertex: VertexId) -> NodeId {
        self.node_of[vertex.index()]
    }

    /// The vertices of a node: at least one.
    pub fn copies(&self, node: NodeId) -> &[VertexId] {
        &self.copies[node.index()]
    }

    /// The edges out of all the node's copies.
    pub fn out(&self, node: NodeId) -> &[EdgeId] {
        &self.out[node.index()]
    }

    /// The node that the edge leaves.
    pub fn source(&self, edge: EdgeId) -> Option<NodeId> {
        self.machine[edge].source.map(|vertex| self.node(vertex))
    }

    /// The node that the edge enters.
    pub fn target(&self, edge: EdgeId) -> NodeId {
        self.node(self.machine[edge].target)
    }

    /// Whether the element is blocked, or is an edge at a blocked vertex.
    pub fn is_blocked(&self, step: Step) -> bool {
        is_blocked(self.machine, step)
    }

    /// Whether a test can get to the element if every guard is open.
    pub fn is_reachable(&self, step: Step) -> bool {
        let node = match step {
            Step::Vertex(vertex) => Some(self.node(vertex)),
            Step::Edge(edge) => self.source(edge).filter(|_| !self.is_avoided(step)),
        };
        (node.is_some_and(|node| self.reached[node.index()]) && !self.is_blocked(step)) || self.starts.contains(&step)
    }

    /// The reachable nodes.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + Clone {
        (0..self.node_count()).filter(|&node| self.reached[node]).map(NodeId::new)
    }

    /// The reachable edges.
    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + Clone {
        self.machine.edge_ids().filter(|&edge| self.is_reachable(Step::Edge(edge)))
    }

    /// The models of the start elements, and those that shared states join to them.
    pub fn linked_models(&self) -> Vec<ModelId> {
        let groups = self.link_groups();
        let started: Vec<u32> =
            self.starts.iter().map(|&start| groups[self.machine.identify(start).0.index()]).collect();
        (0..groups.len()).filter(|&model| started.contains(&groups[model])).map(ModelId::new).collect()
    }

    /// For each model, a number that it has in common with the models that shared states join to it.
    pub(crate) fn link_groups(&self) -> Vec<u32> {
        let machine = self.machine;
        let mut linked = UnionFind::new(machine.models.len());
        for vertex in machine.vertex_ids() {
            linked.union(machine[vertex].model.0, machine[self.copies(self.node(vertex))[0]].model.0);
        }
        linked.into_labeling()
    }

    /// The models that have vertices, of which no test can reach any.
    pub fn unentered_models(&self) -> Vec<ModelId> {
        let mut is_entered = vec![None; self.machine.models.len()];
        for vertex in self.machine.vertex_ids().filter(|&vertex| !self.machine[vertex].blocked) {
            *is_entered[self.machine[vertex].model.index()].get_or_insert(false) |=
                self.reached[self.node(vertex).index()];
        }
        (0..is_entered.len()).filter(|&model| is_entered[model] == Some(false)).map(ModelId::new).collect()
    }

    /// What the planner minimises, for taking `step` from the vertex `from`: the jump to the edge's
    /// source if there is one, the edge, and the vertex arrived at. An edge weighs at least 1.
    pub(crate) fn weight(&self, from: Option<VertexId>, step: Step) -> i64 {
        let Some(unit) = self.cost_unit else { return i64::from(step.edge().is_some()) };
        let source = step.edge().and_then(|edge| self.machine[edge].source);
        let jump = source.filter(|&source| from.is_some_and(|from| from != source));
        let arrival =
            Some(self.machine.arrival(step)).filter(|&arrival| step.edge().is_some() || Some(arrival) != from);
        let parts = [jump.map(Step::Vertex), step.edge().map(Step::Edge), arrival.map(Step::Vertex)];
        parts.into_iter().flatten().map(|part| thousandths(self.machine, part) / unit).sum()
    }

    /// A sum of weights in the unit of the `cost` properties, if the machine has any.
    pub(crate) fn cost_of(&self, weight: i64) -> Option<f64> {
        self.cost_unit.map(|unit| weight as f64 * unit as f64 / COST_SCALE)
    }

    /// The vertex that stands for this one in a state: the node's first copy, unless a jump
    /// between the copies has a cost.
    pub(crate) fn place(&self, vertex: VertexId) -> VertexId {
        let copies = self.copies(self.node(vertex));
        let costly = self.cost_unit.is_some() && copies.iter().any(|&copy| self.machine[copy].cost > Some(0.0));
        if costly { vertex } else { copies[0] }
    }
}

fn is_blocked(machine: &Machine, step: Step) -> bool {
    match step {
        Step::Vertex(vertex) => machine[vertex].blocked,
        Step::Edge(edge) => {
            let edge = &machine[edge];
            edge.blocked || machine[edge.target].blocked || edge.source.is_some_and(|source| machine[source].blocked)
        }
    }
}

fn given_cost(machine: &Machine, step: Step) -> Option<f64> {
    match step {
        Step::Vertex(vertex) => machine[vertex].cost,
        Step::Edge(edge) => machine[edge].cost,
    }
}

/// An edge is never free, or a plan could take it any number of times.
fn thousandths(machine: &Machine, step: Step) -> i64 {
    let least = i64::from(step.edge().is_some());
    ((given_cost(machine, step).unwrap_or(least as f64) * COST_SCALE).round() as i64).max(least)
}

fn cost_unit(machine: &Machine) -> Option<i64> {
    let elements = machine.elements().filter(|&step| !is_blocked(machine, step));
    elements.clone().find_map(|step| given_cost(machine, step))?;
    let divisor = elements.map(|step| thousandths(machine, step)).fold(0, |mut a, mut b| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    });
    Some(divisor.max(1))
}

/// Returns the start element of a sound machine.
fn check(machine: &Machine) -> Result<Step> {
    let fault = |step, problem: &str| Err(Error::Model { element: machine.describe(step), problem: problem.into() });
    for step in machine.elements() {
        if machine.identify(step).0.index() >= machine.models.len() {
            return fault(step, "belongs to a model that does not exist: add the model");
        }
        if given_cost(machine, step).is_some_and(|cost| !(0.0..=MAX_COST).contains(&cost)) {
            return fault(step, "has a cost out of range: give a number from 0 to 1000000");
        }
        let Some(edge) = step.edge().map(|edge| &machine[edge]) else { continue };
        if edge.source.into_iter().chain([edge.target]).any(|end| !machine.contains(Step::Vertex(end))) {
            return fault(step, "joins a vertex that does not exist: add the vertex, or remove the edge");
        }
    }
    let start = machine.start.filter(|&start| machine.contains(start)).ok_or(Error::NoStart)?;
    if is_blocked(machine, start) {
        return fault(start, "is the start element, but is blocked: unblock it, or start elsewhere");
    }
    Ok(start)
}
