"""`random` and `djplus` over REST, on the same random models and with the same unruly client."""

import json
import random
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

from services import Rest, service
from support import EDGES

SEEDS = 25
RANDOM_STEPS = 80
MOST_STEPS = 10_000
VERTICES = ["A", "B", "C", "S1", "S2"]
GUARDS: dict[str, Callable[[bool, int], bool]] = {
    "": lambda ready, n: True,
    "ready": lambda ready, n: ready,
    "n == 2": lambda ready, n: n == 2,
}
ACTIONS = [[], [], [], ["n = (n + 1) % 3"], ["n = 0"], ["throw new Error('a known bug')"]]
DATA = ["ready = true", "ready = true", "ready = !ready", "n = 2"]


@dataclass
class Case:
    models: list[Any] = field(default_factory=list)
    # The script that the client runs after an element's first, second or third visit.
    data: dict[tuple[str, int], str] = field(default_factory=dict)
    restart_at: int = -1


def make_case(seed: int) -> Case:
    dice = random.Random(seed)
    case = Case(restart_at=dice.choice([-1, -1, 3, 8]))
    for m in range(dice.randint(1, 3)):
        edges = [
            {
                "id": f"e{e}_{m}",
                "name": f"e{e}_{m}",
                "sourceVertexId": f"{dice.choice(VERTICES) if e else 'A'}_{m}",
                "targetVertexId": f"{dice.choice(VERTICES)}_{m}",
                "guard": dice.choice(["", "", *GUARDS]) if e else "",
                "actions": dice.choice(ACTIONS),
            }
            for e in range(dice.randint(3, 8))
        ]
        names = sorted({str(edge[end]) for edge in edges for end in ("sourceVertexId", "targetVertexId")})
        vertices = [{"id": v, "name": v, "sharedState": v[:2] if v[0] == "S" else None} for v in names]
        start = f"A_{m}" if m == 0 or dice.random() < 0.3 else None
        model = {"name": f"M{m}", "startElementId": start, "actions": ["ready = false; n = 0"]}
        case.models.append({**model, "vertices": vertices, "edges": edges})
        case.data |= {(dice.choice(names), dice.randint(1, 3)): dice.choice(DATA) for _ in range(3)}
    return case


def walk(rest: Rest, case: Case, generator: str, limit: int) -> tuple[set[str], Any]:
    """The edges seen since the last restart, and the gaps if the run has ended. Each edge must be legal."""
    models = [{**model, "generator": generator} for model in case.models]
    rest.call("POST", "load", json.dumps({"seed": 1, "models": models}))
    edges = {edge["id"]: edge for model in case.models for edge in model["edges"]}
    covered: set[str] = set()
    visits: Counter[str] = Counter()
    last: Any = None
    for number in range(limit):
        if number == case.restart_at:
            rest.call("PUT", "restart")
            covered, last = set(), None
        if not rest.has_next():
            return covered, rest.call("GET", "hasNext").get("gaps", [])
        step = rest.ask("GET", "getNext")
        if step["result"] == "nok":
            if "a known bug" in step["error"]:
                continue
            assert generator != EDGES, step
            break
        name = step["currentElementName"]
        if name in edges:
            covered.add(name)
            assert (last["currentElementName"], last.get("test")) == (edges[name]["sourceVertexId"], step.get("test"))
            assert GUARDS[edges[name]["guard"]](last["ready"] == "true", int(last["n"])), name
        visits[name] += 1
        if (name, visits[name]) in case.data:
            rest.call("PUT", "setData/" + quote(case.data[name, visits[name]], safe=""))
        last = step | {key: str(value) for key, value in rest.call("GET", "getData")["data"].items()}
    return covered, None


def test_djplus_covers_or_reports_what_random_covers() -> None:
    by_random = only_reported = 0
    with service("--service", "RESTFUL") as port:
        rest = Rest(port)
        for seed in range(SEEDS):
            case = make_case(seed)
            wanted, _ = walk(rest, case, "random(never)", RANDOM_STEPS)
            covered, gaps = walk(rest, case, EDGES, MOST_STEPS)
            assert gaps is not None, f"seed {seed} does not end"
            assert wanted <= covered | {step["id"] for gap in gaps for step in gap["steps"]}, f"seed {seed}"
            by_random += len(wanted)
            only_reported += len(wanted - covered)
    # To report everything and walk nothing would keep the promise too.
    assert by_random > 50
    assert only_reported * 10 < by_random
