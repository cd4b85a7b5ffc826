"""`djplus shrink` with the real `altwalker walk`, on a shop that has a fault."""

import json
from pathlib import Path

import pytest
from support import DJPLUS, ROOT, SHOP, edges_in, output_of, run

# The total is wrong on the confirmation page if the quantity was ever changed.
FAULTY_SHOP = """
class Shop:
    changed = False

    def e_ChangeQuantity(self):
        self.changed = True

    def v_Confirmation(self):
        assert not self.changed, "wrong total"
"""


@pytest.fixture(scope="module", autouse=True)
def command() -> None:
    output_of(run("cargo", "build", "--locked", "--bin", "djplus", cwd=ROOT))


def test_an_altwalker_failure_shrinks_to_its_shortest_walk(tmp_path: Path) -> None:
    suite = json.loads(output_of(run(DJPLUS, "plan", SHOP, "--criterion", "edge-pair", "--format", "altwalker")))
    names = [step["name"] for step in suite]
    others = sorted(set(names) - {"e_ChangeQuantity", "v_Confirmation"})
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests/test.py").write_text(FAULTY_SHOP + "".join(f"    def {name}(self): pass\n" for name in others))
    (tmp_path / "suite.json").write_text(json.dumps(suite))
    failed = run("altwalker", "walk", "tests", "suite.json", "--report-path-file", "walk.json", cwd=tmp_path)
    assert failed.returncode == 1

    shrink = ["shrink", SHOP, "walk.json", "--format", "altwalker", "--match", "wrong total"]
    result = run(DJPLUS, *map(str, shrink), "--", "altwalker", "walk", "tests", "{}", cwd=tmp_path)
    short = edges_in(step["name"] for step in json.loads(output_of(result)))
    assert short[:4] + short[5:] == [
        "e_OpenOffer",
        "e_AddToCart",
        "e_ChangeQuantity",
        "e_CheckOut",
        "e_ChooseDelivery",
        "e_Pay",
    ]
    assert "shrunk from" in result.stderr
    assert "wrong total" not in result.stderr
