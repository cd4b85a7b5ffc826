"""Prints the licences of the crates in the release's binaries, given `cargo metadata` on standard input."""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def linked_crates(metadata: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Those that the root crate depends on, but not just to build or to test."""
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    reached: set[str] = set()
    pending = [metadata["resolve"]["root"]]
    while pending:
        for dependency in nodes[pending.pop()]["deps"]:
            if dependency["pkg"] not in reached and any(use["kind"] is None for use in dependency["dep_kinds"]):
                reached.add(dependency["pkg"])
                pending.append(dependency["pkg"])
    return (crate for crate in metadata["packages"] if crate["id"] in reached)


def main() -> None:
    print("djplus's binaries hold Rust's standard library (MIT OR Apache-2.0), and code from these crates.\n")
    users = defaultdict(list)
    for crate in linked_crates(json.load(sys.stdin)):
        print(f"{crate['name']} {crate['version']}: {crate['license']}, {crate['repository'] or 'crates.io'}")
        # Not just the top folder: a crate may carry a C library, as rquickjs-sys carries QuickJS.
        for file in sorted(Path(crate["manifest_path"]).parent.rglob("*")):
            if LICENCE_FILE.match(file.name) and file.is_file():
                users[file.read_text(encoding="utf-8", errors="replace").strip()].append(crate["name"])
    for text, names in users.items():
        print(f"\n{'=' * 80}\n{', '.join(dict.fromkeys(names))}\n\n{text}")


if __name__ == "__main__":
    main()
