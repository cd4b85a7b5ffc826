//! The minimum flow through the acyclic hypergraph, which is the fewest tests.

use super::hypergraph::Hypergraph;
use super::splice::{Node, Stop};
use super::work::{Budgeted, Work};
use crate::Error;
use crate::flow::{LinkId, Network, UNBOUNDED};
use crate::method::product::Product;

/// The work that a link costs the solver, as measured.
const LINK_WORK: usize = 100;
/// The source and the sink in one, which makes the flow a circulation.
const HUB: u32 = 0;

/// The fewest paths from an entry that together visit every vertex of the last hypergraph, and of
/// those the ones with the fewest visits. The path of a test under way comes first.
pub(super) fn minimum_flow(hypergraph: &Hypergraph, work: &mut Work) -> Budgeted<Vec<Vec<Node>>> {
    work.control.enter("minimising the flow")?;
    let (nodes, arcs) = (&hypergraph.outermost, hypergraph.outer_arcs());
    work.spend(LINK_WORK * (2 * nodes.len() + arcs.len()))?;
    work.hold(2 * (2 * nodes.len() + arcs.len()), "links in the flow network")?;

    let is_resumed = nodes.iter().any(|&node| begins_new_test(hypergraph, node) == Some(false));
    let fewest = network(hypergraph, &arcs, (i32::from(!is_resumed), UNBOUNDED), (1, 0)).solve(work.control)?;
    let tests = fewest.ok_or_else(only_one_test_under_way)?.cost() as i32;
    let flow = network(hypergraph, &arcs, (tests, tests), (0, 1)).solve(work.control)?;
    let flow = flow.expect("the first flow meets these bounds");
    work.spend(flow.cost() as usize)?;
    work.hold(flow.cost() as usize, "visits to requirements")?;

    let visits: Vec<Node> =
        flow.euler_tour(HUB).iter().filter_map(|link: &LinkId| nodes.get(link.index())).copied().collect();
    let paths = visits.chunk_by(|_, &next| begins_new_test(hypergraph, next).is_none());
    let mut paths: Vec<Vec<Node>> = paths.map(<[_]>::to_vec).collect();
    paths.sort_by_key(|path| begins_new_test(hypergraph, path[0]));
    Ok(paths)
}

/// Splits each vertex in two, so that a bound on link `n` is a bound on the visits to vertex `n`.
fn network(
    hypergraph: &Hypergraph,
    arcs: &[(usize, usize)],
    new_tests: (i32, i32),
    (test_cost, visit_cost): (i64, i64),
) -> Network {
    let nodes = &hypergraph.outermost;
    let (way_in, way_out) = (|at: usize| 1 + 2 * at as u32, |at: usize| 2 + 2 * at as u32);
    let mut network = Network::new(1 + 2 * nodes.len());
    for (at, &node) in nodes.iter().enumerate() {
        match begins_new_test(hypergraph, node) {
            Some(true) => network.add_link(HUB, way_out(at), new_tests, test_cost),
            Some(false) => network.add_link(HUB, way_out(at), (1, 1), 0),
            None => network.add_link(way_in(at), way_out(at), (1, UNBOUNDED), visit_cost),
        };
    }
    let endings = (0..nodes.len()).map(|at| (way_out(at), HUB));
    for (from, to) in arcs.iter().map(|&(from, to)| (way_out(from), way_in(to))).chain(endings) {
        network.add_link(from, to, (0, UNBOUNDED), 0);
    }
    network
}

/// `None` unless the node is an entry.
fn begins_new_test(hypergraph: &Hypergraph, node: Node) -> Option<bool> {
    match hypergraph.splice.stops.get(node.index()) {
        Some(&Stop::Entry(arc)) => Some(arc == Product::START),
        _ => None,
    }
}

fn only_one_test_under_way() -> Error {
    let problem = "no new test can reach what is left to cover, and the test under way cannot cover it all";
    Error::Uncovered(format!("{problem}: start the run again"))
}
