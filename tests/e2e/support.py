"""What the end-to-end tests share: running commands, and judging a walk without the product's help."""

import json
import os
import socket
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
GW = ROOT / "gw"
DJPLUS = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug/djplus"
INSTALLED = ROOT / "build/install/djplus"
SHOP = ROOT / "examples/shop.json"
ORDER = ROOT / "examples/maven/src/test/resources/org/djplus/example/OrderModel.json"
MODELS = Path(__file__).resolve().parent / "models"
LIVE = MODELS / "live"
NATIVE = "org/djplus/graphwalker/native"

EDGES = "djplus(edge_coverage(100))"
PAIRS = "djplus(edge_pair_coverage(100))"

# The fewest edges that cover the shop's edge pairs, as OR-Tools' min-cost flow finds them.
SHOP_PAIR_OPTIMUM = 53

Step = dict[str, Any]
Run = subprocess.CompletedProcess[str]


def run(*command: str | Path, cwd: Path | None = None, **variables: str | Path) -> Run:
    """Runs a command to its end, with these environment variables added."""
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    return subprocess.run(
        command, cwd=cwd, env=environment, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=600
    )


def output_of(result: Run) -> str:
    """The standard output of a command that must have succeeded."""
    assert result.returncode == 0, result.stdout[-6000:] + result.stderr[-6000:]
    return result.stdout


def steps_of(result: Run) -> list[Step]:
    """The steps that `gw offline` printed. It must have printed nothing else, on either stream."""
    lines = output_of(result).splitlines()
    assert result.stderr == ""
    return [json.loads(line) for line in lines]


def error_of(result: Run) -> str:
    """The one line with which a command must have failed."""
    assert result.returncode == 1
    [line] = result.stderr.splitlines()
    assert "Exception" not in line
    return line


def names_of(steps: Iterable[Step]) -> list[str]:
    return [step["currentElementName"] for step in steps]


def offline(model: Path, generator: str, *options: str, **variables: str | Path) -> list[str]:
    """The names along the walk that `gw offline` prints."""
    return names_of(steps_of(run(GW, "offline", *options, "-m", model, generator, cwd=None, **variables)))


def edges_in(names: Iterable[str]) -> list[str]:
    return [name for name in names if name.startswith("e_")]


def assert_shortest_shop_walk(names: list[str]) -> None:
    """The walk is legal, covers every edge pair of the shop, and cannot be shorter."""
    [model] = json.loads(SHOP.read_text())["models"]
    vertex = {v["id"]: v["name"] for v in model["vertices"]}
    ends = {e["name"]: (vertex[e["sourceVertexId"]], vertex[e["targetVertexId"]]) for e in model["edges"]}
    edges = names[1::2]

    assert names[0] == vertex[model["startElementId"]]
    assert [ends[edge] for edge in edges] == list(zip(names[::2], names[2::2], strict=False))
    pairs = {(first, second) for first in ends for second in ends if ends[first][1] == ends[second][0]}
    assert set(zip(edges, edges[1:], strict=False)) == pairs
    assert len(edges) == SHOP_PAIR_OPTIMUM


def walk_shop(gw: Path | str, cwd: Path | None = None, **variables: str | Path) -> Run:
    return run(gw, "offline", "-m", SHOP, PAIRS, cwd=cwd, **variables)


def assert_walked(result: Run) -> None:
    assert_shortest_shop_walk(names_of(steps_of(result)))


def installed_jar() -> Path:
    return next(INSTALLED.glob("lib/djplus-graphwalker-*.jar"))


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])
