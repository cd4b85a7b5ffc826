"""`gw offline` and `gw check`."""

import json
import os
import pty
import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest
from support import (
    EDGES,
    GW,
    LIVE,
    MODELS,
    ORDER,
    PAIRS,
    ROOT,
    SHOP,
    assert_shortest_shop_walk,
    edges_in,
    error_of,
    names_of,
    offline,
    output_of,
    run,
    steps_of,
)

LINKED_WALK = ["e_Enter", "v_Desk", "e_TakeKey", "v_Desk", "e_CallLift", "v_LiftBelow"]
LINKED_WALK += ["v_LiftAbove", "e_Unlock", "v_Room"]
UNREACHABLE = ROOT / "tests/models/unreachable-edge.json"

Edit = Callable[[dict[str, Any]], object]


def edited(model: Path, folder: Path, edit: Edit) -> Path:
    document = json.loads(model.read_text())
    edit(document["models"][0])
    copy = folder / model.name
    copy.write_text(json.dumps(document, ensure_ascii=False), encoding="utf-8")
    return copy


def test_the_readme_command_walks_the_shortest_suite() -> None:
    assert_shortest_shop_walk(offline(SHOP, PAIRS))


def test_the_generator_may_stand_in_the_model_file() -> None:
    assert_shortest_shop_walk(names_of(steps_of(run(GW, "offline", "-g", SHOP))))


def test_jdk_25_walks_linked_and_guarded_models_without_a_warning(jdk25: Path) -> None:
    assert offline(MODELS / "linked.json", EDGES, JAVA_HOME=jdk25) == LINKED_WALK


@pytest.mark.parametrize("seed", ["1", "2"])
def test_linked_models_from_one_file(seed: str) -> None:
    assert names_of(steps_of(run(GW, "offline", "--seed", seed, "-g", MODELS / "linked.json"))) == LINKED_WALK


def test_linked_models_from_a_file_each(tmp_path: Path) -> None:
    options: list[str | Path] = []
    for model in json.loads((MODELS / "linked.json").read_text())["models"]:
        file = tmp_path / f"{model['name']}.json"
        file.write_text(json.dumps({"models": [model]}))
        options += ["-m", file, EDGES]
    assert names_of(steps_of(run(GW, "offline", *options))) == LINKED_WALK


def test_graphml() -> None:
    assert edges_in(offline(MODELS / "lamp.graphml", EDGES)) == ["e_PlugIn", "e_SwitchOn", "e_Dim", "e_SwitchOff"]


@pytest.mark.parametrize("generator", [EDGES, "dj(edge_coverage(100))"])
def test_each_test_of_a_suite_begins_at_the_start(generator: str) -> None:
    names = offline(ORDER, generator)
    ends = [index for index, name in enumerate(names) if name in ("v_Shipped", "v_Cancelled")]
    assert len(ends) == 2
    assert names[0] == names[ends[0] + 1] == "v_Draft"
    assert len(set(edges_in(names))) == 6


def test_start_element() -> None:
    assert offline(ORDER, EDGES, "--start-element", "v_Paid") == ["v_Paid", "e_Ship", "v_Shipped"]


def test_blocked_elements_are_left_out(tmp_path: Path) -> None:
    model = edited(ORDER, tmp_path, lambda model: model["edges"][3].update(properties={"blocked": True}))
    assert set(edges_in(offline(model, EDGES))) == {"e_AddItem", "e_Place", "e_Edit", "e_Pay", "e_Ship"}


def test_random_takes_our_stop_conditions() -> None:
    edges = edges_in(offline(MODELS / "lamp.graphml", "random(edge_pair_coverage(100))", "--seed", "1"))
    assert len(set(zip(edges, edges[1:], strict=False))) == 6


def test_names_stay_utf8_in_any_locale(tmp_path: Path) -> None:
    model = edited(ORDER, tmp_path, lambda model: model["vertices"][0].update(name="v_Taslağı_草稿"))
    assert offline(model, EDGES, LC_ALL="C")[0] == "v_Taslağı_草稿"


def test_settings_come_from_arguments_and_from_java_opts() -> None:
    nested = ROOT / "tests/models/nested.json"
    shortened = offline(nested, PAIRS)
    as_published = offline(nested, PAIRS, "-Ddjplus.shorten=false")
    assert len(as_published) > len(shortened)
    assert offline(nested, PAIRS, JAVA_OPTS="-XX:+UseParallelGC -Ddjplus.shorten=false") == as_published


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["offline", "-m", SHOP, "djplus(edge_pairs_coverage(100))"], "edge_pair_coverage"),
        (["check", "-m", SHOP, "djplus(edge_pairs_coverage(100))"], "edge_pair_coverage"),
        (["offline", "-Ddjplus.shortn=false", "-m", SHOP, PAIRS], "shortn"),
        (["offline", "-Ddjplus.strict", "-m", UNREACHABLE, EDGES], "strict"),
        (["offline", "-m", "absent.json", PAIRS], "absent.json"),
        (["offline", "-m", "model.txt", PAIRS], "model.txt"),
        (["offline", "--no-such-option"], "--no-such-option"),
        ([], "Missing a command"),
    ],
)
def test_a_bad_command_fails_in_one_line(arguments: list[str | Path], expected: str) -> None:
    assert expected in error_of(run(GW, *arguments))


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda model: model.pop("startElementId"), "start element"),
        (lambda model: model["edges"][4].update(targetVertexId="nowhere"), "e_Pay"),
        (lambda model: model["edges"][4].update(guard="paid =="), "e_Pay"),
    ],
)
def test_a_bad_model_fails_in_one_line(tmp_path: Path, edit: Edit, expected: str) -> None:
    assert expected in error_of(run(GW, "offline", "-m", edited(ORDER, tmp_path, edit), EDGES))


def test_what_is_left_out_is_named_on_a_terminal_only() -> None:
    reader, terminal = pty.openpty()
    result = subprocess.run([GW, "offline", "-m", UNREACHABLE, EDGES], stdout=subprocess.PIPE, stderr=terminal)
    os.set_blocking(reader, False)
    warning = os.read(reader, 4096).decode()
    os.close(reader)
    os.close(terminal)

    assert result.returncode == 0
    walked = offline(UNREACHABLE, EDGES)
    [model] = json.loads(UNREACHABLE.read_text())["models"]
    [left_out] = [edge["name"] for edge in model["edges"] if edge["name"] not in walked]
    assert left_out in warning


def test_an_endless_walk_ends_when_its_reader_leaves() -> None:
    with subprocess.Popen([GW, "offline", "-m", SHOP, "random(never)"], stdout=subprocess.PIPE) as walk:
        try:
            assert walk.stdout and b"v_Home" in walk.stdout.readline()
            walk.stdout.close()
            assert walk.wait(timeout=60) == 141
        finally:
            walk.kill()


def test_check_accepts_a_sound_model() -> None:
    result = run(GW, "check", "-m", ORDER, PAIRS)
    assert (output_of(result), result.stderr) == ("No issues found with the model(s).\n", "")


def test_check_fails_on_an_issue() -> None:
    result = run(GW, "check", "-m", ORDER, "random(edge_coverage(100))")
    assert result.returncode == 1
    assert "cul-de-sacs" in result.stdout


def test_check_accepts_linked_models() -> None:
    assert output_of(run(GW, "check", "-m", LIVE / "check-linked.json", EDGES)).startswith("No issues")


def test_a_typed_generator_wins_over_the_file() -> None:
    edges = edges_in(offline(LIVE / "typed-criterion.json", PAIRS, "-Ddjplus.strict"))
    assert len(set(zip(edges, edges[1:], strict=False))) == 6


@pytest.mark.parametrize("source", ["-g", "-m"])
def test_the_last_line_carries_the_gaps(source: str) -> None:
    model = [source, str(LIVE / "unlinked-model.json"), EDGES][: 3 if source == "-m" else 2]
    *others, last = steps_of(run(GW, "offline", *model))
    assert all(step.keys() == {"currentElementName"} for step in others)
    assert [gap["verdict"] for gap in last["gaps"]] == ["unentered", "unreachable", "unreachable"]

    strict = run(GW, "offline", "-Ddjplus.strict", *model)
    assert strict.stdout == ""
    assert 'model "B"' in error_of(strict)


def test_verbose_steps_carry_their_test() -> None:
    steps = steps_of(run(GW, "offline", "-o", "-Ddjplus.restartStep=reset", "-g", LIVE / "unlinked-with-start.json"))
    assert [step["test"] for step in steps] == [1] * 5 + [2] * 6
    assert names_of(steps)[5] == "reset"


def test_the_report_shows_the_walk_up_to_a_step_that_throws(tmp_path: Path) -> None:
    def break_the_last_edge(model: dict[str, Any]) -> None:
        next(edge for edge in model["edges"] if edge["name"] == last)["actions"] = ["throw new Error('broken')"]

    last = edges_in(offline(SHOP, EDGES))[-1]
    broken, report = edited(SHOP, tmp_path, break_the_last_edge), tmp_path / "run.html"
    failed = run(GW, "offline", f"-Ddjplus.report={report}", "-m", broken, EDGES)
    assert "broken" in error_of(failed)
    walked = len(edges_in(names_of(map(json.loads, failed.stdout.splitlines())))) - 1
    assert walked > 5
    assert re.findall(r'"name":"this run".*?"edges":(\d+)', report.read_text()) == [str(walked)]
