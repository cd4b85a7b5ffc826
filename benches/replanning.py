"""What it costs when test code keeps overruling the plan. Run it with `benches/run replanning`."""

import json
import os
import subprocess
from pathlib import Path

import page
from make_model import make

BUILD = page.ROOT / "build/benches"
MODELS = [(740, "edge", "edges"), (75, "edge_pair", "edge pairs")]
CASES = [
    ("a Java coin", "coin", "random"),
    ("4 flags, one set at each step", "flags", "random"),
    ("4 flags, one set every 25 steps", "flags", "slow"),
]


def walk(model: Path, criterion: str, guards: str, mood: str) -> list[float]:
    """Tests, edges, different edges, different pairs, and the CPU seconds of the walk and of the process."""
    class_path = os.pathsep.join([str(BUILD), str(page.ROOT / "build/install/djplus/lib/gw.jar")])
    options = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Ddjplus.terminal=false", "-cp", class_path]
    arguments = [str(model), f"djplus({criterion}_coverage(100))", guards, mood, "1"]
    done = subprocess.run([page.JAVA, *options, "Replanning", *arguments], capture_output=True, text=True, check=True)
    return [float(number) for number in done.stdout.splitlines()[-1].split()]


def main() -> None:
    rows = []
    for vertices, criterion, noun in MODELS:
        model = BUILD / f"replanning-{vertices}.json"
        model.write_text(json.dumps(make(vertices)))
        covered = 2 if criterion == "edge" else 3
        calm = walk(model, criterion, "flags", "calm")
        runs = [("no surprises", calm), *((name, walk(model, criterion, *case)) for name, *case in CASES)]
        for name, run in runs:
            counts = [f"{run[covered]:,.0f}", f"{run[0]:.0f}", f"{run[1]:,.0f}"]
            times = [page.figure(run[4]), page.figure(run[5]), page.figure(run[5] / calm[5])]
            rows.append([f"{calm[covered]:,.0f} {noun}", name, *counts, *times])
    header = ["to cover", "guards", "covered", "tests", "edges", "walk, CPU s", "process, CPU s", "times the first"]
    page.write({"replanning": page.table(header, rows, labels=2)})


if __name__ == "__main__":
    main()
