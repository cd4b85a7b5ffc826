//! DJ and DJPlus, as published.
//!
//! Both build the [`splice`](mod@splice) graph of the requirements, contract its cycles into a [`hypergraph`](mod@hypergraph), and
//! find the fewest tests as a minimum [`flow`](mod@flow). DJ then [`unwind`](mod@unwind)s each hypervertex in one piece.
//! DJPlus [`unroll`](mod@unroll)s it, so that its members can be covered in different parts of the suite.
//!
//! The paper is Köroğlu, Beyazıt, Kılınççeker, Demeyer and Wotawa, *DJPlus: Generating minimal test suites for strong
//! coverage criteria in graph models*; its replication package is <https://doi.org/10.5281/zenodo.15556723>. It restates
//! DJ, of Dwarakanath and Jankiti (<https://doi.org/10.1007/978-3-662-44857-1_5>). An anchor is the paper's test
//! requirement, and the product is its graph model.
//!
//! | the paper's algorithm | here | the difference |
//! |---|---|---|
//! | model conversion | [`Product::new`] | no line graph: a requirement over edges is an arc of the product, so parallel edges stay apart |
//! | 3, path splicing | [`chain_splice`] | one shortest splice, found in the product, where the paper lists them all |
//! | 4, prime path generator | `criteria::prime_paths` | a depth-first search; the same paths |
//! | 5, splice graph generation | [`SpliceGraph::new`] | one search from each requirement, not a splice of each pair. There is an arc if any walk, shortest or not, has no third requirement in it. |
//! | 6, hypergraph generation | [`Hypergraph::new`] | shortest cycle first too, but one forest of contractions, not a graph for each |
//! | the minimum flow | [`minimum_flow`] | a minimum-cost circulation: of the flows with the fewest tests, one with the fewest visits |
//! | 1 and 7, unwinding | [`unwind()`] | the rotations of a cycle are priced by two searches, not spliced one by one |
//! | 2 and 8, unrolling | [`unroll()`] | only the flow through the unrolled hypervertex is minimised again, one unit at a time |
//!
//! The paper has no guards and always covers everything. What runs otherwise is [`Origin::Hybrid`](crate::Origin::Hybrid).

mod diagram;
mod flow;
mod hypergraph;
mod sequences;
mod splice;
mod unroll;
mod unwind;
mod work;

pub use diagram::{Diagram, DiagramArc, DiagramNode, NodeKind, Stage};

use self::flow::minimum_flow;
use self::hypergraph::Hypergraph;
use self::sequences::Sequences;
use self::splice::{Covered, SpliceGraph, chain_splice};
use self::unroll::unroll;
use self::unwind::unwind;
use self::work::{Budgeted, Work};
use super::anchors::Anchors;
use super::product::{Product, Walk};
use crate::{Control, Result};

/// The work of somewhat under one second.
pub(crate) const USUAL_BUDGET: u64 = 40_000_000;

/// The method of Dwarakanath and Jankiti: the fewest tests that take every anchor.
pub(crate) fn dj(product: &Product, anchors: &Anchors, control: &Control) -> Result<Vec<Walk>> {
    Work::unlimited(control, |work| {
        let (hypergraph, mut sequences) = hyperpaths(product, anchors, work)?;
        unwind(&hypergraph, &mut sequences, work)?;
        chain_splice(product, anchors, &sequences.stops(&hypergraph.splice), Covered::Repeat, work)
    })
}

/// DJPlus: as few tests as [`dj`], and mostly fewer edges. `None` if that takes more work than `budget`.
pub(crate) fn djplus(
    product: &Product,
    anchors: &Anchors,
    budget: Option<u64>,
    control: &Control,
) -> Result<Option<Vec<Walk>>> {
    // Models with cycles take about this much, so there is no use in beginning with less.
    let likely_work = (anchors.len() as u64).pow(2) / 2;
    if budget.is_some_and(|budget| likely_work > budget) {
        return Ok(None);
    }
    Work::within(budget, control, |work| {
        let (hypergraph, mut sequences) = hyperpaths(product, anchors, work)?;
        unroll(&hypergraph, &mut sequences, work)?;
        chain_splice(product, anchors, &sequences.stops(&hypergraph.splice), Covered::Skip, work)
    })
}

/// The stages that the two methods share. Each path of the minimum flow is one test.
fn hyperpaths(product: &Product, anchors: &Anchors, work: &mut Work) -> Budgeted<(Hypergraph, Sequences)> {
    let hypergraph = Hypergraph::new(&SpliceGraph::new(product, anchors, work)?, work)?;
    let sequences = Sequences::new(&hypergraph, &minimum_flow(&hypergraph, work)?);
    Ok((hypergraph, sequences))
}

#[cfg(test)]
mod tests {
    use super::diagram::anchored_product;
    use super::*;
    use crate::{Criterion, Edge, Graph, Machine, Model, Settings, Step, Vertex, VertexId};

    #[test]
    fn a_budget_gives_the_same_suite_or_none() {
        let edge = |(from, to)| Edge { source: Some(VertexId(from)), target: VertexId(to), ..Edge::default() };
        let machine = Machine {
            models: vec![Model::default()],
            vertices: vec![Vertex::default(); 3],
            edges: [(0, 1), (1, 0), (1, 2), (2, 1), (2, 0)].map(edge).into(),
            start: Some(Step::Vertex(VertexId(0))),
        };
        let (graph, control) = (Graph::new(&machine).unwrap(), Control::default());
        let pairs = Criterion::EDGE_PAIR.requirements(&graph, &Settings::default(), &control).unwrap();
        let (product, anchors) = anchored_product(&graph, &pairs, &control).unwrap();
        let within = |budget| djplus(&product, &anchors, budget, &control);

        assert!(within(None).unwrap().is_some());
        assert_eq!(within(Some(USUAL_BUDGET)), within(None));
        // The first is refused on sight, and the second runs out on the way.
        assert_eq!([within(Some(1)), within(Some(500))], [Ok(None), Ok(None)]);
        control.interrupt();
        assert_eq!(within(None), Err(crate::Error::Interrupted));
    }
}
