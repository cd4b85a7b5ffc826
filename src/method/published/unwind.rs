//! Unwinding, the last stage of DJ: each hypervertex becomes one whole turn of its cycle.

use super::hypergraph::Hypergraph;
use super::sequences::Sequences;
use super::splice::{Node, Splice};
use super::work::{Budgeted, Work};
use crate::flow::Queue;
use crate::ids::Lists;

/// Leaves each requirement in the sequences exactly once. At worst two searches for each hypervertex.
pub(super) fn unwind(hypergraph: &Hypergraph, sequences: &mut Sequences, work: &mut Work) -> Budgeted<()> {
    work.control.enter("unwinding")?;
    // The extraneous occurrences go: a splice of their neighbours holds all the steps that are needed.
    let mut kept = vec![None; hypergraph.node_count()];
    for &node in &hypergraph.outermost {
        let mut places = sequences.take(node).into_iter();
        kept[node.index()] = places.next();
        if !hypergraph.is_entry(node) {
            places.for_each(|place| sequences.replace(place, []));
        }
    }

    let mut search = Search { hypergraph, distance: vec![i64::MAX; hypergraph.splice.stops.len()] };
    for hypervertex in hypergraph.hypervertices().rev() {
        let place = kept[hypervertex.index()].or_else(|| sequences.take(hypervertex).pop());
        let place = place.expect("the flow visits every hypervertex");
        let cycle = hypergraph.cycle(hypervertex);
        let first = search.best_rotation(cycle, sequences.neighbours(place), work)?;
        sequences.replace(place, cycle[first..].iter().chain(&cycle[..first]).copied());
    }
    Ok(())
}

/// Shortest-path searches in the splice graph.
struct Search<'a> {
    hypergraph: &'a Hypergraph,
    distance: Vec<i64>,
}

impl Search<'_> {
    /// The member to begin with, so that the splice of the predecessor, the cycle and the successor is shortest.
    fn best_rotation(
        &mut self,
        cycle: &[Node],
        (before, after): (Node, Option<Node>),
        work: &mut Work,
    ) -> Budgeted<usize> {
        let hypergraph = self.hypergraph;
        let way_in = self.distances(before, cycle, &hypergraph.splice.out, work)?;
        let way_out = after.map(|after| self.distances(after, cycle, &hypergraph.incoming, work)).transpose()?;
        let mut looks = 0;
        let best = (0..cycle.len()).min_by_key(|&first| {
            let last = (first + cycle.len() - 1) % cycle.len();
            let left_out = hypergraph.arc(cycle[last], cycle[first], &mut looks).expect("the cycle has this arc");
            way_in[first] + way_out.as_ref().map_or(0, |way_out| way_out[last]) - i64::from(left_out)
        });
        work.spend(looks)?;
        Ok(best.expect("a cycle has members"))
    }

    /// How far each member of the cycle is from the node, along `arcs`.
    fn distances(&mut self, from: Node, cycle: &[Node], arcs: &Lists<Splice>, work: &mut Work) -> Budgeted<Vec<i64>> {
        let (mut found, mut missing) = (vec![i64::MAX; cycle.len()], cycle.len());
        let mut seen: Vec<Node> = self.hypergraph.inside(from).collect();
        let mut queue = Queue::default();
        for root in &seen {
            self.distance[root.index()] = 0;
            queue.push(0, root.0);
        }
        while missing > 0 {
            let (distance, vertex) = queue.pop().expect("a sequence follows the arcs of the hypergraph");
            if distance > self.distance[vertex as usize] {
                continue;
            }
            if let Some(member) = self.hypergraph.holder(cycle, Node(vertex)).filter(|&at| found[at] == i64::MAX) {
                found[member] = distance;
                missing -= 1;
            }
            work.spend(1 + arcs[vertex as usize].len())?;
            for next in &arcs[vertex as usize] {
                let through = distance + i64::from(next.length);
                if through < self.distance[next.node.index()] {
                    self.distance[next.node.index()] = through;
                    seen.push(next.node);
                    queue.push(through, next.node.0);
                }
            }
        }
        seen.iter().for_each(|vertex| self.distance[vertex.index()] = i64::MAX);
        Ok(found)
    }
}
