"""Writes results into docs/benchmarks.md, each between the two comments that bear its name."""

import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs/benchmarks.md"
JAVA = str(Path(os.environ["JAVA_HOME"], "bin/java")) if os.environ.get("JAVA_HOME") else "java"


def say(text: str) -> None:
    print(f"djplus: {text}", file=sys.stderr, flush=True)


def write(blocks: dict[str, str]) -> None:
    text = PAGE.read_text(encoding="utf-8")
    for name, block in blocks.items():
        print(block, end="\n\n")
        before, opening, rest = text.partition(f"<!-- {name} -->\n")
        _, closing, after = rest.partition(f"<!-- /{name} -->")
        if not closing:
            sys.exit(f"{PAGE} has no place for these results: add the lines <!-- {name} --> and <!-- /{name} -->")
        text = f"{before}{opening}{block}\n{closing}{after}"
    PAGE.write_text(text, encoding="utf-8")


def table(header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The first `labels` columns are aligned left, and the others right."""
    rule = ["---"] * labels + ["--:"] * (len(header) - labels)
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def figure(value: float) -> str:
    """Two significant digits, or all those of a larger whole part."""
    return f"{value:,.0f}" if abs(value) >= 9.95 else f"{value:#.2g}" if abs(value) >= 0.001 else f"{value:.4f}"


def hardware(load: float) -> str:
    """`load` is the load average from before the run."""
    cpus = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    java = subprocess.run([JAVA, "--version"], capture_output=True, text=True, check=True).stdout.split()[:2]
    return (
        f"Measured on {model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GB, "
        f"{platform.system()}, {' '.join(java)}. The load average before the run was {load:.1f}."
    )


if __name__ == "__main__":
    write({sys.argv[1]: sys.argv[2]})
