//! Prime paths: the simple paths and simple cycles that lie inside no other.

use super::Symbol;
use super::collector::Collector;
use crate::Result;
use crate::components::Components;
use crate::ids::Lists;
use crate::model::{EdgeId, Graph, NodeId};

/// Prime paths of the simple graph, in which parallel edges are one.
pub(super) fn prime_node_paths(graph: &Graph, found: &mut Collector) -> Result<()> {
    let mut arcs: Vec<(usize, u32)> = (graph.nodes())
        .flat_map(|node| graph.out(node).iter().map(move |&edge| (node.index(), graph.target(edge).0)))
        .collect();
    arcs.sort_unstable();
    arcs.dedup();
    let successors = Lists::group(graph.node_count(), arcs.into_iter());
    prime_paths(&successors, graph.nodes().map(|node| node.0), |node| Symbol::Node(NodeId(node)), found)
}

/// Prime paths of the line graph, whose vertices are the edges.
pub(super) fn prime_edge_paths(graph: &Graph, found: &mut Collector) -> Result<()> {
    let arcs =
        graph.edges().flat_map(|edge| graph.out(graph.target(edge)).iter().map(move |next| (edge.index(), next.0)));
    // Charged before the line graph is built, which bounds its memory too.
    graph.edges().try_for_each(|edge| found.spend(10 * graph.out(graph.target(edge)).len()))?;
    let successors = Lists::group(graph.machine().edges.len(), arcs);
    prime_paths(&successors, graph.edges().map(|edge| edge.0), |edge| Symbol::Edge(EdgeId(edge)), found)
}

/// A depth-first search over the simple paths from each vertex. There can be exponentially many.
fn prime_paths(
    successors: &Lists<u32>,
    vertices: impl Iterator<Item = u32>,
    symbol: impl Fn(u32) -> Symbol,
    found: &mut Collector,
) -> Result<()> {
    let count = successors.len();
    let arcs = (0..count).flat_map(|from| successors[from].iter().map(move |&to| (from as u32, to)));
    let predecessors = Lists::group(count, arcs.clone().map(|(from, to)| (to as usize, from)));
    let components = Components::new(count, arcs);

    let mut on_path = vec![false; count];
    // Each vertex of the path, with how many of its successors have been tried.
    let mut path: Vec<(u32, usize)> = Vec::new();
    for first in vertices {
        let before = &predecessors[first as usize];
        // A predecessor in another component extends every path from here, so only cycles can be prime.
        let only_cycles = before.iter().any(|&vertex| components.of(vertex) != components.of(first));
        path.push((first, 0));
        on_path[first as usize] = true;
        while let Some(&(last, tried)) = path.last() {
            found.spend(1)?;
            let after = &successors[last as usize];
            let symbols = path.iter().map(|&(vertex, _)| symbol(vertex));
            let depth = path.len();
            match after.get(tried) {
                Some(&next) => {
                    if next == first {
                        found.add(symbols.chain([symbol(first)]))?;
                    }
                    path[depth - 1].1 += 1;
                    if !on_path[next as usize] && (!only_cycles || components.of(next) == components.of(first)) {
                        on_path[next as usize] = true;
                        path.push((next, 0));
                    }
                }
                None => {
                    let stuck = after.iter().all(|&next| on_path[next as usize] && next != first);
                    if stuck && before.iter().all(|&vertex| on_path[vertex as usize]) {
                        found.add(symbols)?;
                    }
                    on_path[last as usize] = false;
                    path.pop();
                }
            }
        }
    }
    Ok(())
}
