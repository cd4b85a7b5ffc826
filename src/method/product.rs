//! The product of the states of the model and the automaton that matches the requirements.
//!
//! A walk of the model is a walk of the product, where covering a path is just taking an arc.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::dominators::Dominators;
use crate::components::Components;
use crate::criteria::{Matcher, Memory, RequirementId};
use crate::ids::{Lists, id};
use crate::model::{EdgeId, Graph, Progress, Space, StateId, Step};
use crate::{Control, Error, Overrun, Result};

id! {
    /// A state of the model together with a state of the automaton.
    PointId
}
id! {
    /// A move between two points.
    ArcId
}

/// A test, as arcs. The first leaves [`Product::HUB`].
pub(crate) type Walk = Vec<ArcId>;

/// About 5 GB, with the flow network.
const MAX_ARCS: usize = 30_000_000;
/// About 1 GB, as steps and as JSON.
const MAX_WALKED: usize = 20_000_000;

/// Refuses a suite of so many arcs before it is written out. Its length can be the square of the model's size.
pub(crate) fn check_length(arcs: usize) -> Result<()> {
    if arcs <= MAX_WALKED {
        return Ok(());
    }
    let overrun = Overrun { unit: "edges", limit: MAX_WALKED, value: arcs };
    Err(Error::too_large("the suite would have", overrun, "ask for less coverage or fewer tests, or split the model"))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub from: PointId,
    pub to: PointId,
    /// The edge taken. A vertex is the start vertex, the current one, or a jump that ends a test.
    pub step: Step,
    pub weight: i64,
}

#[derive(Debug)]
pub(crate) struct Product {
    /// The arcs out of each point.
    arcs: Lists<Arc>,
    covers: Lists<RequirementId>,
    incoming: OnceLock<Lists<ArcId>>,
    components: OnceLock<Components>,
    dominators: OnceLock<Dominators>,
    /// The arc that carries on the test under way. A suite takes it exactly once.
    pub resume: Option<ArcId>,
}

impl Product {
    /// Where a test stands before it begins. No arc enters it.
    pub const HUB: PointId = PointId(0);
    /// The arc that begins a new test.
    pub const START: ArcId = ArcId(0);
    /// Where a test stands after a final jump. No arc leaves it.
    const END: PointId = PointId(1);

    /// Builds the reachable part, in linear time. Arcs cover only the requirements that are `wanted`.
    pub fn new(
        graph: &Graph,
        space: &Space,
        matcher: &Matcher,
        wanted: &[bool],
        progress: &Progress,
        control: &Control,
    ) -> Result<Self> {
        control.enter("matching the requirements")?;
        let mut builder = Builder { wanted, ..Builder::default() };
        builder.points.resize(2, Default::default());

        let start = graph.start();
        let memory = matcher.begin(start, &mut |found| builder.found.push(found));
        builder.add(Self::HUB, Some((space.start, memory)), start, graph.weight(None, start));
        let resume = space.resume.zip(progress.current()).map(|(state, steps)| {
            let memory = matcher.read(steps, &mut |_| ());
            builder.add(Self::HUB, Some((state, memory)), Step::Vertex(space.vertices[state.index()]), 0);
            ArcId(1)
        });
        let mut arcs = Lists::default();
        arcs.push(builder.arcs.drain(..));
        arcs.push([]);

        while let Some(&(state, memory)) = builder.points.get(arcs.len()) {
            control.check()?;
            let (from, vertex) = (PointId::new(arcs.len()), space.vertices[state.index()]);
            for next in &space.moves[state.index()] {
                let memory = matcher.advance(memory, next.edge, &mut |found| builder.found.push(found));
                let step = Step::Edge(next.edge);
                builder.add(from, Some((next.to, memory)), step, graph.weight(Some(vertex), step));
            }
            // A marked copy may have no edge of its own. A test can still end by jumping to it.
            let copies = graph.copies(graph.node(vertex));
            for jump in
                copies.iter().map(|&copy| Step::Vertex(copy)).filter(|&to| copies.len() > 1 && !graph.is_avoided(to))
            {
                matcher.touch(jump, &mut |found| builder.found.extend(wanted[found.index()].then_some(found)));
                if !builder.found.is_empty() {
                    builder.add(from, None, jump, graph.weight(Some(vertex), jump));
                }
            }
            arcs.push(builder.arcs.drain(..));
            if arcs.items().len() > MAX_ARCS {
                return Err(Error::too_large(
                    "the model and its requirements combine into",
                    Overrun { unit: "moves", limit: MAX_ARCS, value: arcs.items().len() },
                    "choose a weaker criterion, or lower maxStates",
                ));
            }
        }
        let (incoming, components, dominators) = Default::default();
        Ok(Self { arcs, covers: builder.covers, incoming, components, dominators, resume })
    }

    pub fn point_count(&self) -> usize {
        self.arcs.len()
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.items().len()
    }

    pub fn arc_ids(&self) -> impl Iterator<Item = ArcId> + Clone + use<> {
        (0..self.arc_count() as u32).map(ArcId)
    }

    pub fn out(&self, point: PointId) -> impl Iterator<Item = ArcId> + Clone + use<> {
        self.arcs.range(point.index()).map(|arc| ArcId(arc as u32))
    }

    pub fn incoming(&self, point: PointId) -> &[ArcId] {
        let group = || Lists::group(self.point_count(), self.arc_ids().map(|arc| (self[arc].to.index(), arc)));
        &self.incoming.get_or_init(group)[point.index()]
    }

    pub fn components(&self) -> &Components {
        let arcs = self.arcs.items().iter().map(|arc| (arc.from.0, arc.to.0));
        self.components.get_or_init(|| Components::new(self.point_count(), arcs))
    }

    /// Whether every test that takes the arc has been at its end before.
    pub fn is_return(&self, arc: ArcId) -> bool {
        let arcs = self.arcs.items().iter().map(|arc| (arc.from.0, arc.to.0));
        let dominators = self.dominators.get_or_init(|| Dominators::new(self.point_count(), arcs, Self::HUB.0));
        dominators.dominates(self[arc].to.0, self[arc].from.0)
    }

    /// The tests that the walks begin: all but the one under way.
    pub fn new_tests(&self, walks: &[Walk]) -> usize {
        walks.len() - usize::from(self.resume.is_some())
    }

    /// Cuts a row of arcs into walks, with the one under way first.
    pub fn split(&self, arcs: &[ArcId]) -> Vec<Walk> {
        let mut walks: Vec<Walk> = arcs.chunk_by(|_, &next| self[next].from != Self::HUB).map(<[_]>::to_vec).collect();
        walks.sort_by_key(|walk| walk[0] == Self::START);
        walks
    }

    /// The edges of a walk after its first arc.
    pub fn edges(&self, walk: &Walk) -> Vec<EdgeId> {
        walk[1..].iter().filter_map(|&arc| self[arc].step.edge()).collect()
    }

    /// The walks that take these edges, as far as they can. The first carries on the test under way, if there is one.
    pub fn walks(&self, tests: &[Vec<EdgeId>]) -> Vec<Walk> {
        let walk = |(number, edges): (usize, &Vec<EdgeId>)| {
            let first = self.resume.filter(|_| number == 0).unwrap_or(Self::START);
            let later = edges.iter().scan(first, |last, &edge| {
                *last = self.out(self[*last].to).find(|&arc| self[arc].step == Step::Edge(edge))?;
                Some(*last)
            });
            [first].into_iter().chain(later).collect()
        };
        tests.iter().enumerate().map(walk).collect()
    }

    /// The wanted requirements that taking the arc completes, each once.
    pub fn covers(&self, arc: ArcId) -> &[RequirementId] {
        &self.covers[arc.index()]
    }

    pub fn weight(&self, walks: &[Walk]) -> i64 {
        walks.iter().flatten().map(|&arc| self[arc].weight).sum()
    }

    /// What the planner minimises: first the tests, then their weight.
    pub fn size(&self, walks: &[Walk]) -> (usize, i64) {
        (walks.len(), self.weight(walks))
    }
}

impl std::ops::Index<ArcId> for Product {
    type Output = Arc;

    fn index(&self, arc: ArcId) -> &Arc {
        &self.arcs.items()[arc.index()]
    }
}

#[derive(Default)]
struct Builder<'a> {
    wanted: &'a [bool],
    points: Vec<(StateId, Memory)>,
    numbers: FxHashMap<(StateId, Memory), PointId>,
    /// The arcs of the point in hand.
    arcs: Vec<Arc>,
    /// What the arc in hand completes.
    found: Vec<RequirementId>,
    covers: Lists<RequirementId>,
}

impl Builder<'_> {
    fn add(&mut self, from: PointId, to: Option<(StateId, Memory)>, step: Step, weight: i64) {
        let to = to.map_or(Product::END, |to| {
            *self.numbers.entry(to).or_insert_with(|| {
                self.points.push(to);
                PointId::new(self.points.len() - 1)
            })
        });
        self.arcs.push(Arc { from, to, step, weight });
        self.found.sort_unstable();
        self.found.dedup();
        self.covers.push(self.found.drain(..).filter(|found| self.wanted[found.index()]));
    }
}
