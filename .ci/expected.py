"""Checks djplus against the reference models' tables of optimal suites.

usage: expected.py FOLDER [MODEL_PATTERN]

Every row of each expected.tsv under FOLDER is planned by the `djplus` command as `cargo build` leaves it, and
walked in GraphWalker through `./gw`. benches/check_walk.py, which shares no code with djplus, judges each walk.
"""

import csv
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMAND = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug/djplus"

# GraphWalker picks among shared vertices at random, so these must give one walk whatever the seed.
SEEDED = ("parabank-linked", "testinium-linked", "tailor-shop", "copies-without-exits")
SEEDS = range(1, 11)


class Mismatch(Exception):
    pass


def output_of(*command: str | Path, given: str = "") -> str:
    try:
        result = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", timeout=300)
    except subprocess.TimeoutExpired as timeout:
        raise Mismatch(str(timeout)) from timeout
    if result.returncode != 0:
        raise Mismatch(f"{Path(command[0]).name} exited with {result.returncode}: {result.stderr.strip()}")
    return result.stdout


@dataclass(frozen=True)
class Row:
    folder: Path
    columns: dict[str, str]

    @property
    def model(self) -> Path:
        return self.folder / self.columns["model"]

    @property
    def criterion(self) -> str:
        return self.columns["criterion"]

    def allowance(self) -> int:
        """By how many percent a suite may be longer than the table's."""
        if re.search(r'"guard"\s*:\s*"\s*[^"\s]', self.model.read_text(encoding="utf-8")):
            return 5
        return 0 if self.criterion.startswith("edge") else 1

    def judge(self, walk: str) -> str:
        verdict = output_of(sys.executable, ROOT / "benches/check_walk.py", self.model, self.criterion, given=walk)
        found = {name: int(value) for name, value in re.findall(r"(\w+)=(\d+)", verdict)}
        requirements, feasible, tests, edges = (
            int(self.columns[name]) for name in ("requirements", "feasible", "tests", "edges")
        )
        most_edges = edges + edges * self.allowance() // 100
        # Nothing can beat a proved optimum, but a best-found row is only an upper bound.
        is_optimum = self.columns["kind"] == "optimum"
        fewest_tests, fewest_edges, most_covered = (tests, edges, feasible) if is_optimum else (1, 0, requirements)
        if not (
            found["requirements"] == requirements
            and feasible <= found["covered"] <= most_covered
            and fewest_tests <= found["tests"] <= tests
            and fewest_edges <= found["edges"] <= most_edges
        ):
            wanted = f"tests={tests} edges={edges}..{most_edges} covered={feasible} requirements={requirements}"
            raise Mismatch(f"found {verdict.strip()}, wanted {wanted}")
        return verdict.strip() + (f" (the table has {edges} edges)" if found["edges"] != edges else "")


def through_djplus(row: Row) -> str:
    return row.judge(output_of(COMMAND, "plan", row.model, "--criterion", row.criterion, "--format", "steps"))


def through_gw(row: Row) -> str:
    generator = f"djplus({row.criterion.replace('-', '_')}_coverage(100))"
    # Each seed costs a JVM. Pairs cross the shared vertices, so they get all the seeds.
    seeds = SEEDS[:1] if row.model.stem not in SEEDED else SEEDS if row.criterion == "edge-pair" else SEEDS[:2]
    walks = [output_of(ROOT / "gw", "offline", "-o", "--seed", str(s), "-m", row.model, generator) for s in seeds]
    for seed, walk in zip(seeds, walks, strict=True):
        if elements(walk) != elements(walks[0]):
            raise Mismatch(f"seeds {seeds[0]} and {seed} give different walks")
    return row.judge(walks[0])


def elements(walk: str) -> list[tuple[str, str]]:
    return [(step.get("modelName", ""), step["currentElementID"]) for step in map(json.loads, walk.splitlines())]


def passes(row: Row, way: str) -> bool:
    try:
        passed, detail = True, {"djplus": through_djplus, "gw": through_gw}[way](row)
    except Mismatch as mismatch:
        passed, detail = False, str(mismatch)
    print(
        f"{'ok  ' if passed else 'FAIL'} {way:6} {row.columns['model']} {row.criterion}: {detail}\n", end="", flush=True
    )
    return passed


def main(folder: str, pattern: str = "") -> int:
    rows = []
    for path in sorted(Path(folder).rglob("expected.tsv")):
        with open(path, encoding="utf-8") as table:
            rows += [Row(path.parent, row) for row in csv.DictReader(table, delimiter="\t")]
    checks = [(row, way) for way in ("djplus", "gw") for row in rows if re.search(pattern, row.model.as_posix())]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda check: passes(*check), checks))
    print(f"expected: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
