"""The `djplus` command against GraphWalker without the plugin, and against AltWalker."""

import json
import os
from pathlib import Path
from typing import Any

import pytest
from support import (
    DJPLUS,
    GW,
    INSTALLED,
    LIVE,
    MODELS,
    ORDER,
    ROOT,
    SHOP,
    Run,
    Step,
    names_of,
    output_of,
    run,
    steps_of,
)

CASES = ROOT / "tests/models"
YED = ROOT / "fuzz/seeds/model/fields.graphml"


@pytest.fixture(scope="module", autouse=True)
def command() -> None:
    output_of(run("cargo", "build", "--locked", "--bin", "djplus", cwd=ROOT))


def djplus(*arguments: str | Path) -> str:
    return output_of(run(DJPLUS, *arguments))


def graphwalker(*arguments: str | Path) -> Run:
    """GraphWalker's command line on its own libraries, with none of our jars on the class path."""
    jars = [jar for jar in (INSTALLED / "lib").glob("*.jar") if not jar.name.startswith(("djplus", "gw."))]
    jars.sort(key=lambda jar: jar.name.startswith("graphwalker-cli"))
    options = ["-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8", "-cp", os.pathsep.join(map(str, jars))]
    return run("java", *options, "org.graphwalker.cli.CLI", *arguments)


def lines_of(text: str) -> list[Step]:
    return [json.loads(line) for line in text.splitlines()]


def named(steps: list[Step]) -> list[str]:
    return [name for name in names_of(steps) if name]


@pytest.mark.parametrize(
    "model",
    [CASES / "two-traps.json", CASES / "closed-copy.json", CASES / "counter.json", YED],
    ids=lambda model: model.name,
)
def test_predefined_tests_replay(model: Path, tmp_path: Path) -> None:
    planned = lines_of(djplus("plan", model, "--criterion", "edge-pair", "--format", "steps"))
    djplus("plan", model, "--criterion", "edge-pair", "--format", "predefined", "--output", tmp_path)

    files = sorted(tmp_path.iterdir())
    assert len(files) == planned[-1]["test"]
    for number, file in enumerate(files, 1):
        replayed = lines_of(output_of(graphwalker("offline", "-m", file, "predefined_path(predefined_path)")))
        assert named(replayed) == named([step for step in planned if step["test"] == number])


def meaning(file: str) -> dict[str, Any]:
    """What a file of one model says, without the white space and the empty fields in which writers differ."""

    def element(fields: dict[str, Any]) -> dict[str, Any]:
        properties = {key: value for key, value in fields.get("properties", {}).items() if key not in ("x", "y")}
        tidied = fields | {
            "actions": [action.strip() for action in fields.get("actions", [])],
            "requirements": sorted(key.strip() for key in fields.get("requirements", [])),
            "properties": properties,
        }
        ignored = ("sharedState", "generator", "vertices", "edges")
        return {key: value for key, value in tidied.items() if value and key not in ignored}

    [model] = json.loads(file)["models"]
    parts = {kind: [element(fields) for fields in model[kind]] for kind in ("vertices", "edges")}
    return element(model | {"id": None}) | parts


@pytest.mark.parametrize("model", [YED, MODELS / "lamp.graphml", ORDER], ids=lambda model: model.name)
def test_a_model_is_read_as_graphwalker_reads_it(model: Path, tmp_path: Path) -> None:
    # GraphWalker knows no djplus generator.
    copy = tmp_path / model.name
    copy.write_text(model.read_text(encoding="utf-8").replace("djplus(", "random("), encoding="utf-8")
    theirs = output_of(graphwalker("convert", "--input", copy, "--format", "json", "--blocked", "false"))
    assert meaning(djplus("unify", copy)) == meaning(theirs)


@pytest.mark.parametrize("options", [[], ["-o"]], ids=["names", "verbose"])
def test_graphwalkers_own_walk_is_measured(options: list[str], tmp_path: Path) -> None:
    model, walk = tmp_path / "shop.json", tmp_path / "walk.jsonl"
    model.write_text(SHOP.read_text().replace("djplus(edge_pair_coverage(100))", "random(edge_coverage(100))"))
    walk.write_text(output_of(graphwalker("offline", *options, "--seed", "1", "-g", model)))
    edges = names_of(lines_of(walk.read_text()))[1::2]
    pairs = list(zip(edges, edges[1:], strict=False))

    [found] = json.loads(djplus("measure", model, walk, "--fail-under", "100", "--format", "json"))["walks"]
    assert (found["edges"], found["coverage"][2]["covered"]) == (len(edges), len(set(pairs)))
    assert found["redundancyFactor"] == pytest.approx(len(pairs) / len(set(pairs)) - 1)


def test_altwalker_walks_an_exported_suite(tmp_path: Path) -> None:
    planned = names_of(lines_of(djplus("plan", SHOP, "--format", "steps")))
    methods = "".join(f"    def {name}(self): print({name!r}, file=walked, flush=True)\n" for name in set(planned))
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests/test.py").write_text(f"walked = open('walked.txt', 'w')\nclass Shop:\n{methods}")
    djplus("plan", SHOP, "--format", "altwalker", "--output", tmp_path / "steps.json")

    output_of(run("altwalker", "walk", "tests", "steps.json", cwd=tmp_path))
    assert (tmp_path / "walked.txt").read_text().split() == planned


@pytest.mark.parametrize("name", ["second-start", "unlinked-model", "unlinked-with-start", "model-order"])
def test_gw_walks_the_commands_plan(name: str) -> None:
    model = LIVE / f"{name}.json"
    tests = json.loads(djplus("plan", model, "--format", "json"))["tests"]
    planned = [(number, step["id"]) for number, test in enumerate(tests, 1) for step in test["steps"]]
    assert [
        (step["test"], step["currentElementID"]) for step in steps_of(run(GW, "offline", "-o", "-g", model))
    ] == planned
