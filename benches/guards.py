"""Plans the models with data, and compares each suite with the shortest walk known.

usage: guards.py FOLDER     FOLDER holds the models and their expected.tsv
"""

import csv
import json
import os
import resource
import subprocess
import sys
from pathlib import Path

import page

COMMAND = page.ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/djplus"


def cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(folder: Path, known: dict[str, str]) -> list[str]:
    before = cpu_time()
    command = [
        str(COMMAND),
        "plan",
        str(folder / known["model"]),
        "--criterion",
        known["criterion"],
        "--format",
        "json",
    ]
    plan = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    seconds = cpu_time() - before
    tally = plan["coverage"][0]
    return [
        Path(known["model"]).stem,
        known["criterion"],
        f"{tally['total']:,}",
        f"{tally['covered']:,} ({int(known['feasible']):,})",
        f"{sum(gap['verdict'] == 'not-found' for gap in plan['gaps'])}",
        f"{len(plan['tests'])} ({known['tests']})",
        f"{plan['edges']:,} ({int(known['edges']):,})",
        page.figure(seconds),
    ]


def main(folder: Path) -> None:
    load = os.getloadavg()[0]
    with open(folder / "expected.tsv", encoding="utf-8") as table:
        rows = [measure(folder, known) for known in csv.DictReader(table, delimiter="\t")]
    header = ["model", "criterion", "requirements", "covered", "not found", "tests", "edges", "CPU, s"]
    page.write({"data": f"{page.hardware(load)}\n\n{page.table(header, rows, labels=2)}"})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
