"""`gw online`, over REST and WebSocket."""

import json
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import pytest
import websocket
from services import MOST_STEPS, Rest, service, with_generator
from support import EDGES, LIVE, MODELS, ORDER, PAIRS, SHOP, assert_shortest_shop_walk, offline


@pytest.fixture(scope="module")
def rest() -> Iterator[Rest]:
    with service("--service", "RESTFUL") as port:
        yield Rest(port)


def test_rest_walks_the_model_of_the_command_line_and_restarts() -> None:
    with service("--service", "RESTFUL", "-m", SHOP, PAIRS) as port:
        rest = Rest(port)
        first = rest.walk()
        assert_shortest_shop_walk(first)
        assert rest.call("GET", "getStatistics")["edgeCoverage"] == 100

        rest.call("PUT", "restart")
        assert rest.walk() == first


@pytest.mark.parametrize("model", [ORDER, MODELS / "linked.json"], ids=["two tests", "linked"])
def test_rest_loads_a_model_and_restarts_from_any_step(rest: Rest, model: Path) -> None:
    expected = offline(model, EDGES)
    rest.call("POST", "load", json.dumps(with_generator(model, EDGES)))
    for taken in range(1, len(expected) + 1):
        for name in expected[:taken]:
            assert rest.call("GET", "hasNext")["hasNext"] == "true"
            assert rest.step() == name
        rest.call("PUT", "restart")
    assert rest.walk() == expected


def test_a_rest_client_may_skip_has_next(rest: Rest) -> None:
    expected = offline(ORDER, PAIRS)
    rest.call("POST", "load", json.dumps(with_generator(ORDER, PAIRS)))
    assert [rest.step() for _ in expected] == expected
    assert rest.walk() == []


def test_rest_rejects_a_misspelt_condition_and_lives_on(rest: Rest) -> None:
    answer = rest.ask("POST", "load", json.dumps(with_generator(SHOP, "djplus(edge_pairs_coverage(100))")))
    assert answer["result"] == "nok"
    assert "edge_pair_coverage" in answer["error"]

    rest.call("POST", "load", SHOP.read_text())
    assert_shortest_shop_walk(rest.walk())


@pytest.mark.parametrize(
    ("model", "generator"), [("restart-chain", f"a_star(reached_vertex(v_In)) {EDGES}"), ("restart-variable", EDGES)]
)
def test_a_restart_gives_the_same_walk_again(rest: Rest, model: str, generator: str) -> None:
    expected = offline(LIVE / f"{model}.json", generator)
    rest.call("POST", "load", json.dumps(with_generator(LIVE / f"{model}.json", generator)))
    for _ in range(3):
        assert rest.walk() == expected
        rest.call("PUT", "restart")


def test_rest_numbers_the_tests_and_ends_with_the_gaps(rest: Rest) -> None:
    rest.call("POST", "load", (LIVE / "unlinked-with-start.json").read_text())
    assert [step["test"] for step in rest.steps()] == [1] * 5 + [2] * 5
    assert "gaps" not in rest.call("GET", "hasNext")

    rest.call("POST", "load", (LIVE / "unlinked-model.json").read_text())
    assert len(rest.walk()) == 5
    for command in ("hasNext", "getStatistics"):
        assert [gap["verdict"] for gap in rest.call("GET", command)["gaps"]] == [
            "unentered",
            "unreachable",
            "unreachable",
        ]

    rest.call("POST", "load", json.dumps(with_generator(SHOP, "random(length(3))")))
    assert not any("test" in step for step in rest.steps())


def websocket_answers(port: int, document: Any, data_at_step: dict[int, str] | None = None) -> list[Any]:
    """All that the service says from the start of a walk to its end."""
    answers: list[Any] = []
    address = f"ws://127.0.0.1:{port}"
    with closing(websocket.create_connection(address, timeout=60, http_no_proxy=["*"])) as connection:

        def call(command: str, **fields: Any) -> Any:
            connection.send(json.dumps({"command": command, **fields}))
            answers.append(json.loads(connection.recv()))
            if answers[-1]["command"] == "visitedElement":
                answers.append(json.loads(connection.recv()))
            assert answers[-1].get("success"), answers[-1]
            return answers[-1]

        assert call("mode")["version"] == "4.3.3"
        call("start", gw=document)
        for step in range(MOST_STEPS):
            if not call("hasNext")["hasNext"]:
                return answers
            call("getNext")
            if data_at_step and step in data_at_step:
                call("setData", action=data_at_step[step])
    pytest.fail("the walk does not end")


def fields(answers: list[Any], command: str, field: str) -> list[Any]:
    return [answer[field] for answer in answers if answer["command"] == command]


def test_websocket() -> None:
    with service("--service", "WEBSOCKET") as port:
        answers = websocket_answers(port, with_generator(SHOP, PAIRS))
        assert_shortest_shop_walk(fields(answers, "getNext", "name"))
        assert fields(answers, "visitedElement", "stopConditionFulfillment")[-1] == 1
        for model in (MODELS / "linked.json", ORDER):
            answers = websocket_answers(port, with_generator(model, EDGES))
            assert fields(answers, "getNext", "name") == offline(model, EDGES)
        assert set(fields(answers, "getNext", "test")) == set(fields(answers, "visitedElement", "test")) == {1, 2}

        job = with_generator(LIVE / "client-sets-data.json", EDGES)
        assert "e_fetch" in fields(websocket_answers(port, job, {5: "ready = true"}), "getNext", "name")
        assert "e_fetch" in websocket_answers(port, job)[-1]["gaps"][0]["reason"]
