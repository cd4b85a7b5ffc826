"""Measures djplus against its targets for speed. benches/run calls it with the folder that holds models/ and tools/."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import page

RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", page.ROOT / "target"), "release")
TESTINIUM, PARABANK, SUPER_LARGE = "paper/testinium.json", "paper/parabank.json", "public/super-large.json"
# Commands are repeated this often, or until they have taken this long.
REPEATS, PATIENCE = 9, 15.0

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Target:
    title: str
    # A file under models/, or the number of vertices of a generated model.
    model: str | int
    criterion: str
    # The limit on the time, in seconds or else as a multiple of OR-Tools' time.
    seconds: float | None = None
    ratio: float | None = None
    megabytes: int | None = None
    # The known optimum or bound, by default the plan's own lower bound, and by what percentage it may be passed.
    edges: int | None = None
    percent: int | None = 0
    options: tuple[str, ...] = ()
    # The independent checker needs minutes and gigabytes for the longest walk.
    checked: bool = True


TARGETS = (
    Target("Testinium", TESTINIUM, "edge-pair", seconds=0.2, edges=2_116),
    Target("N = 10,000", 10_000, "edge", ratio=0.3 / 0.17, edges=54_170),
    Target("N = 10,000", 10_000, "edge-pair", ratio=1 / 0.7, megabytes=200, edges=181_458),
    Target("N = 100,000", 100_000, "edge-pair", ratio=20 / 23, megabytes=1_500, edges=1_890_232, checked=False),
    Target("N = 1,000", 1_000, "vertex", seconds=2, edges=1_251, percent=1),
    Target("N = 10,000", 10_000, "vertex", seconds=5, edges=11_875, percent=8),
    Target("Parabank", PARABANK, "prime-path", seconds=5, percent=1),
    Target("super-large, `dj`", SUPER_LARGE, "edge-pair", seconds=10, percent=None, options=("--method", "dj")),
    Target("super-large, DJPlus", SUPER_LARGE, "edge-pair", seconds=10, percent=None, options=("--no-shorten",)),
)


def output_of(command: Command, given: str = "", status: int = 0, environment: dict[str, str] | None = None) -> str:
    result = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", env=environment)
    if result.returncode != status:
        sys.exit(f"{' '.join(map(str, command))} exited with {result.returncode}: {result.stderr}")
    return result.stderr if status else result.stdout


def stopwatch(command: Command, status: int = 0, environment: dict[str, str] | None = None) -> Callable[[], float]:
    def seconds() -> float:
        began = time.perf_counter()
        output_of(command, status=status, environment=environment)
        return time.perf_counter() - began

    return seconds


def medians(*timers: Callable[[], float], repeats: int = REPEATS, patience: float = PATIENCE) -> list[float]:
    """The timers take turns, so that a busy spell slows them all."""
    rounds: list[list[float]] = []
    while len(rounds) < repeats and sum(map(sum, rounds)) < patience:
        rounds.append([timer() for timer in timers])
    return [median(times) for times in zip(*rounds, strict=True)]


def verdict(**conditions: bool) -> str:
    missed = [name for name, is_met in conditions.items() if not is_met]
    return f"**no** ({', '.join(missed)})" if missed else "yes"


class Bench:
    def __init__(self, shared: Path, scratch: Path) -> None:
        self.shared, self.scratch = shared, scratch

    def tool(self, name: str, *arguments: str | Path, given: str = "") -> str:
        return output_of([sys.executable, self.shared / "tools" / name, *arguments], given)

    def model(self, model: str | int) -> Path:
        if isinstance(model, str):
            return self.shared / "models" / model
        path = self.scratch / f"{model}.json"
        if not path.exists():
            path.write_text(self.tool("make_model.py", str(model)), encoding="utf-8")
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

    def check(self, target: Target, *expected: int) -> None:
        model = self.model(target.model)
        command = ["plan", str(model), "--criterion", target.criterion, *target.options, "--format", "steps"]
        found = self.tool("check_walk.py", model, target.criterion, given=output_of([RELEASE / "djplus", *command]))
        if tuple(map(int, re.findall(r"=(\d+)", found))) != expected:
            sys.exit(f"check_walk.py disagrees with the plan for {target.title}, {target.criterion}: {found}")

    def target_row(self, target: Target) -> list[str]:
        page.say(f"{target.title}, {target.criterion}")
        model = self.model(target.model)

        def or_tools() -> float:
            *_, edges, seconds = self.tool("flow_oracle.py", model, target.criterion).split()
            if int(edges) != target.edges:
                sys.exit(f"OR-Tools finds {edges} edges for {target.title}, not {target.edges}: is it the same model?")
            return float(seconds)

        ours = stopwatch(self.planning(model, target.criterion, *target.options))
        if target.ratio:
            seconds, baseline = medians(ours, or_tools)
            limit = target.ratio * baseline
            versus, allowed = f"{page.figure(baseline)} s", f"{target.ratio:.2f} × OR-Tools"
        else:
            (seconds,), limit, versus, allowed = medians(ours), target.seconds or 0, "", f"{target.seconds} s"
        megabytes = self.last_megabytes()
        requirements, tests, edges, bound = self.last_plan()
        if target.checked:
            self.check(target, tests, edges, requirements, requirements)

        best = target.edges or bound
        most = edges if target.percent is None else best + best * target.percent // 100
        limits = [f"{most:,} edges"] * (target.percent is not None) + [allowed]
        limits += [f"{target.megabytes:,} MB"] if target.megabytes else []
        met = verdict(edges=edges <= most, time=seconds <= limit, memory=megabytes <= (target.megabytes or megabytes))
        sizes = [f"{number:,}" for number in (requirements, tests, edges, bound)]
        costs = [f"{page.figure(seconds)} s", versus, f"{megabytes:,.0f} MB"]
        return [target.title, target.criterion, *sizes, *costs, ", ".join(limits), met]

    def postman_row(self) -> list[str]:
        page.say("GraphWalker's Chinese postman")
        model = self.model(10_000)
        their_edges, theirs = map(float, output_of([RELEASE / "postman", model]).split())
        (ours,) = medians(stopwatch(self.planning(model, "edge")))
        _, _, edges, _ = self.last_plan()
        return [
            "N = 10,000, edges: our whole command, and `chinese_postman_path` alone",
            f"{page.figure(ours)} s and {page.figure(theirs)} s ({theirs / ours:,.0f} times); "
            f"{edges:,} and {their_edges:,.0f} edges",
            "100 times faster, never longer",
            verdict(time=100 * ours <= theirs, edges=edges <= their_edges),
        ]

    def refusal_row(self) -> list[str]:
        page.say("Testinium, prime-path")
        command = self.planning(self.model(TESTINIUM), "prime-path")
        is_helpful = "edge pairs" in output_of(command, status=2)
        (seconds,), megabytes = medians(stopwatch(command, status=2)), self.last_megabytes()
        measured = f"{page.figure(seconds)} s, {megabytes:,.0f} MB"
        met = verdict(time=seconds <= 5, memory=megabytes <= 1000, advice=is_helpful)
        return ["Testinium's prime paths, refused as too many", measured, "5 s, 1,000 MB", met]

    def graphwalker_row(self) -> list[str]:
        page.say("./gw offline")
        offline: Command = [page.ROOT / "gw", "offline", "--seed", "1", "-m", self.model(TESTINIUM)]
        timers = [stopwatch([*offline, f"{name}(edge_coverage(100))"]) for name in ("djplus", "quick_random")]
        ours, theirs = medians(*timers, repeats=15, patience=45)
        title = "`./gw offline` on Testinium's edges: `djplus`, and `quick_random`"
        return [title, f"{ours:.2f} s and {theirs:.2f} s", "no longer", verdict(time=ours <= theirs)]

    def launcher_row(self) -> list[str]:
        """With `true` standing in for Java, all that is left is the scripts."""
        page.say("the launcher")
        java = self.scratch / "bin/java"
        java.parent.mkdir()
        java.symlink_to(shutil.which("true") or sys.exit("the command true is missing"))
        launcher = stopwatch([page.ROOT / "gw", "offline"], environment=os.environ | {"JAVA_HOME": str(self.scratch)})
        through, alone = medians(launcher, stopwatch([java]), repeats=51)
        added = 1000 * (through - alone)
        return ["What the `./gw` script adds to Java", f"{page.figure(added)} ms", "50 ms", verdict(time=added <= 50)]


def main(shared: Path) -> None:
    load = os.getloadavg()[0]
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(shared, Path(scratch))
        plans = [bench.target_row(target) for target in TARGETS]
        others = [bench.refusal_row(), bench.graphwalker_row(), bench.launcher_row(), bench.postman_row()]
    header = ["model", "criterion", "requirements", "tests", "edges", "lower bound", "time", "OR-Tools", "memory"]
    page.write(
        {
            "targets hardware": page.hardware(load),
            "targets": page.table([*header, "target", "met"], plans, labels=2),
            "other targets": page.table(["what", "measured", "target", "met"], others, labels=4),
        }
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
