"""The fewest edges that cover a strongly connected model's edges or edge pairs, by two general flow solvers.

The optimum is an open postman walk, or one for each pair that a start edge begins: one minimum-cost flow.
"""

import subprocess
import time
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import page
from gwgraph import ORIGIN, Graph, Requirement
from ortools.graph.python import min_cost_flow  # type: ignore[import-not-found, import-untyped, unused-ignore]

# benches/run compiles it from lemon.cpp.
LEMON = page.ROOT / "build/benches/lemon"


class Arc(NamedTuple):
    tail: int
    head: int
    capacity: int
    cost: int


class Solution(NamedTuple):
    edges: int
    # The CPU time of the solver alone.
    seconds: float


class Postman:
    """Each requirement is walked once. The flow is what must be walked besides, to join them into tests."""

    def __init__(self, graph: Graph, criterion: str) -> None:
        required: Sequence[Requirement]
        if criterion == "edge":
            required, first, lead_in = [(a or ORIGIN, b) for a, b in graph.edges.values()], [graph.start], 0
        else:
            required, first, lead_in = graph.requirements("edge-pair"), graph.out[graph.start], 1
        tests = max(1, sum(a == graph.start_edge for a, _ in required))
        index = {node: i for i, node in enumerate(dict.fromkeys(end for ends in required for end in ends))}
        source, sink = len(index), len(index) + 1
        self.requirements, self.nodes = len(required), len(index) + 2
        self.arcs = [Arc(index[a], index[b], len(required), 1) for a, b in required]
        self.supply = Counter({source: tests, sink: -tests})
        self.supply.subtract(arc.tail for arc in self.arcs)
        self.supply.update(arc.head for arc in self.arcs)
        self.arcs += [Arc(source, index[node], tests, lead_in) for node in first]
        self.arcs += [Arc(node, sink, tests, 0) for node in index.values()]

    def by_or_tools(self) -> Solution:
        flow = min_cost_flow.SimpleMinCostFlow()
        for arc in self.arcs:
            flow.add_arc_with_capacity_and_unit_cost(*arc)
        for node, amount in self.supply.items():
            flow.set_node_supply(node, amount)
        began = time.process_time()
        if flow.solve() != flow.OPTIMAL:
            raise ValueError("OR-Tools finds no cheapest flow: is the model strongly connected?")
        return Solution(self.requirements + flow.optimal_cost(), time.process_time() - began)

    def by_lemon(self) -> Solution:
        lines = [f"p min {self.nodes} {len(self.arcs)}"]
        lines += [f"n {node + 1} {amount}" for node, amount in self.supply.items()]
        lines += [f"a {arc.tail + 1} {arc.head + 1} 0 {arc.capacity} {arc.cost}" for arc in self.arcs]
        answer = subprocess.run([LEMON], input="\n".join(lines) + "\n", stdout=subprocess.PIPE, text=True, check=True)
        cost, seconds = answer.stdout.split()
        return Solution(self.requirements + int(cost), float(seconds))
