"""Measures the CPU time and the memory of planning. benches/run calls it.

usage: speed.py speed FOLDER [ROWS]     ROWS is a regular expression: those rows are printed, and the page is left alone
       speed.py postman
"""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

import check_walk
import make_model
import page
from baselines import Postman, Solution
from gwgraph import Graph

RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", page.ROOT / "target"), "release")
# Commands are repeated this often, or until they have taken this long.
REPEATS, PATIENCE = 9, 10.0

Command = Sequence[str | Path]
Timer = Callable[[], float]


@dataclass(frozen=True)
class Case:
    title: str
    # A file in the models' folder, or the number of vertices of a generated model.
    model: str | int
    criterion: str
    options: tuple[str, ...] = ()
    # The independent checker needs minutes and gigabytes for the longest walk.
    checked: bool = True

    @property
    def is_one_flow(self) -> bool:
        return isinstance(self.model, int) and self.criterion.startswith("edge")


CASES = (
    Case("Testinium", "testinium.json", "edge-pair"),
    Case("N = 10,000", 10_000, "edge"),
    Case("N = 10,000", 10_000, "edge-pair"),
    Case("N = 100,000", 100_000, "edge-pair", checked=False),
    Case("N = 1,000", 1_000, "vertex"),
    Case("N = 10,000", 10_000, "vertex"),
    Case("Parabank", "parabank.json", "prime-path"),
    Case("super-large, `dj`", "super-large.json", "edge-pair", ("--method", "dj")),
    Case("super-large, DJPlus", "super-large.json", "edge-pair", ("--no-shorten",)),
)


def output_of(command: Command, status: int = 0, environment: dict[str, str] | None = None) -> str:
    result = subprocess.run(command, input="", capture_output=True, encoding="utf-8", env=environment)
    if result.returncode != status:
        sys.exit(f"{' '.join(map(str, command))} exited with {result.returncode}: {result.stderr}")
    return result.stderr if status else result.stdout


def childrens_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def stopwatch(command: Command, status: int = 0, environment: dict[str, str] | None = None) -> Timer:
    def seconds() -> float:
        began = childrens_time()
        output_of(command, status, environment)
        return childrens_time() - began

    return seconds


def medians(*timers: Timer, repeats: int = REPEATS, patience: float = PATIENCE) -> list[float]:
    """The timers take turns, so that a busy spell slows them all."""
    rounds: list[list[float]] = []
    end = time.monotonic() + patience
    while len(rounds) < repeats and time.monotonic() < end:
        rounds.append([timer() for timer in timers])
    return [median(times) for times in zip(*rounds, strict=True)]


class Bench:
    def __init__(self, folder: Path, scratch: Path) -> None:
        self.folder, self.scratch = folder, scratch

    def model(self, model: str | int) -> Path:
        if isinstance(model, str):
            return self.folder / model
        path = self.scratch / f"{model}.json"
        if not path.exists():
            path.write_text(json.dumps(make_model.make(model)), encoding="utf-8")
        return path

    def planning(self, model: Path, criterion: str, *options: str) -> Command:
        """The whole command: it reads the model, plans, and writes every step to a file."""
        watch: Command = ["/usr/bin/time", "--quiet", "--format=%M", "--output", self.scratch / "memory"]
        output: Command = ["--format", "json", "--output", self.scratch / "plan.json"]
        return [*watch, RELEASE / "djplus", "plan", model, "--criterion", criterion, *options, *output]

    def last_megabytes(self) -> float:
        return int((self.scratch / "memory").read_text()) * 1024 / 1e6

    def last_plan(self) -> tuple[int, int, int, int]:
        """The requirements, the tests, the edges and the lower bound. The steps are too many to parse."""
        head, _, tests = (self.scratch / "plan.json").read_text(encoding="utf-8").partition('"tests":')
        plan = json.loads(head + '"tests": []}')
        (tally,) = plan["coverage"]
        if tally["covered"] != tally["total"]:
            sys.exit(f"a plan covers {tally['covered']} requirements of {tally['total']}")
        return tally["total"], tests.count('"steps":'), plan["edges"], int(plan["lowerBound"])

    def check(self, case: Case, expected: check_walk.Counts) -> None:
        model = self.model(case.model)
        walk = output_of([RELEASE / "djplus", "plan", model, "-c", case.criterion, *case.options, "--format", "steps"])
        found = check_walk.check(model, case.criterion, walk.splitlines())
        if found != expected:
            sys.exit(f"{case.title}, {case.criterion}: the plan claims {expected}, and its walk has {found}")

    def plan_row(self, case: Case) -> list[str]:
        model = self.model(case.model)
        optima = set()

        def timed(solve: Callable[[], Solution]) -> float:
            edges, seconds = solve()
            optima.add(edges)
            return seconds

        timers = [stopwatch(self.planning(model, case.criterion, *case.options))]
        if case.is_one_flow:
            postman = Postman(Graph(model), case.criterion)
            timers += [partial(timed, postman.by_or_tools), partial(timed, postman.by_lemon)]
        ours, *theirs = medians(*timers)
        requirements, tests, edges, bound = self.last_plan()
        if optima - {edges}:
            sys.exit(f"{case.title}, {case.criterion}: djplus finds {edges} edges, and the other solvers {optima}")
        if case.checked:
            self.check(case, check_walk.Counts(tests, edges, requirements, requirements))
        sizes = [f"{number:,}" for number in (requirements, tests, edges, bound)]
        baselines = [f"{page.figure(seconds)} s ({page.figure(ours / seconds)})" for seconds in theirs] or ["", ""]
        costs = [f"{self.last_megabytes():,.0f} MB", f"{page.figure(ours)} s"]
        return [case.title, case.criterion, *sizes, *costs, *baselines]

    def refusal(self) -> str:
        command = self.planning(self.model("testinium.json"), "prime-path")
        if "edge pairs" not in (message := output_of(command, status=2)):
            sys.exit(f"this is no refusal with a remedy: {message}")
        (seconds,) = medians(stopwatch(command, status=2))
        return f"{page.figure(seconds)} s, {self.last_megabytes():,.0f} MB"

    def offline(self) -> str:
        offline: Command = [page.ROOT / "gw", "offline", "--seed", "1", "-m", self.model("testinium.json")]
        timers = [stopwatch([*offline, f"{name}(edge_coverage(100))"]) for name in ("djplus", "quick_random")]
        ours, theirs = medians(*timers, patience=25)
        return f"{ours:.2f} s and {theirs:.2f} s"

    def launcher(self) -> str:
        """With `true` standing in for Java, all that is left is the scripts."""
        java = self.scratch / "bin/java"
        java.parent.mkdir()
        java.symlink_to(shutil.which("true") or sys.exit("the command true is missing"))
        launcher = stopwatch([page.ROOT / "gw", "offline"], environment=os.environ | {"JAVA_HOME": str(self.scratch)})
        through, alone = medians(launcher, stopwatch([java]), repeats=51)
        return f"{page.figure(1000 * (through - alone))} ms"


OTHERS = {
    "Testinium's prime paths, refused as too many": Bench.refusal,
    "`./gw offline` on Testinium's edges: `djplus`, and `quick_random`": Bench.offline,
    "What the `./gw` script adds to Java": Bench.launcher,
}


def speed(bench: Bench, hardware: str, pattern: str = "") -> None:
    def is_chosen(title: str) -> bool:
        if found := bool(re.search(pattern, title)):
            page.say(title)
        return found

    plans = [bench.plan_row(case) for case in CASES if is_chosen(f"{case.title}, {case.criterion}")]
    others = [[title, measure(bench)] for title, measure in OTHERS.items() if is_chosen(title)]
    if not plans + others:
        sys.exit(f"no row matches {pattern}: give part of a row's model and criterion, such as '10,000, edge$'")
    header = ["model", "criterion", "requirements", "tests", "edges", "lower bound", "memory", "time"]
    blocks = {
        "speed hardware": hardware,
        "speed": page.table([*header, "OR-Tools", "LEMON"], plans, labels=2),
        "other commands": page.table(["what", "measured"], others, labels=2),
    }
    if pattern:
        print(*blocks.values(), sep="\n\n")
    else:
        page.write(blocks)


def postman(bench: Bench, hardware: str) -> None:
    model = bench.model(10_000)
    their_edges, theirs = map(float, output_of([RELEASE / "postman", model]).split())
    (ours,) = medians(stopwatch(bench.planning(model, "edge")))
    _, _, edges, _ = bench.last_plan()
    rows = [
        ["`chinese_postman_path` alone", f"{their_edges:,.0f}", f"{page.figure(theirs)} s"],
        ["`djplus plan`, the whole command", f"{edges:,}", f"{page.figure(ours)} s"],
    ]
    page.write({"postman": f"{hardware}\n\n{page.table(['N = 10,000, edge', 'edges', 'time'], rows)}"})


def main(arguments: list[str]) -> None:
    hardware = page.hardware(os.getloadavg()[0])
    with tempfile.TemporaryDirectory() as scratch:
        match arguments:
            case ["speed", folder, *pattern] if len(pattern) < 2:
                speed(Bench(Path(folder), Path(scratch)), hardware, *pattern)
            case ["postman"]:
                postman(Bench(Path(), Path(scratch)), hardware)
            case _:
                sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
