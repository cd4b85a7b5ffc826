//! Edges, edge pairs, and edge paths of any length.

use super::Symbol;
use super::collector::Collector;
use crate::Result;
use crate::model::{EdgeId, Graph};

/// Finds the walks of `length` edges, and the shorter ones that can grow at neither end.
///
/// A depth-first search from each edge, in time linear in the output for short paths.
pub(super) fn edge_paths(graph: &Graph, length: usize, found: &mut Collector) -> Result<()> {
    let mut entered = vec![false; graph.node_count()];
    graph.edges().for_each(|edge| entered[graph.target(edge).index()] = true);

    // Each edge of the walk, with how many of its successors have been tried.
    let mut walk: Vec<(EdgeId, usize)> = Vec::new();
    for first in graph.edges() {
        let has_predecessor = graph.source(first).is_some_and(|source| entered[source.index()]);
        walk.push((first, 0));
        while let Some(&(last, tried)) = walk.last() {
            found.spend(1)?;
            let successors = graph.out(graph.target(last));
            let depth = walk.len();
            // A walk that is longer than the model has a cycle, and so grows to the full length.
            if depth > graph.machine().edges.len() {
                found.has_room_for(length)?;
            }
            if depth == length || (successors.is_empty() && !has_predecessor) {
                found.add(walk.iter().map(|&(edge, _)| Symbol::Edge(edge)))?;
            }
            match successors.get(tried).filter(|_| depth < length) {
                Some(&next) => {
                    walk[depth - 1].1 += 1;
                    walk.push((next, 0));
                }
                None => walk.truncate(depth - 1),
            }
        }
    }
    Ok(())
}
