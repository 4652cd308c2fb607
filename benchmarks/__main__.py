"""Runs the suites, each of which checks that its two sides agree, and prints one table."""

import os
import platform
import sys
from importlib import import_module
from importlib.metadata import version

from benchmarks.graphs import Unavailable

SUITES = (
    "peers",
    "journeys",
    "pccs",
    "parameters",
    "centrality",
    "growth",
    "appending",
    "loading",
    "startup",
    "parallel",
    "scale",
    "neo4j",
    "lookups",
    "lookups_at_scale",
)


def main(suites: list[str]) -> None:
    if unknown := set(suites) - set(SUITES):
        sys.exit(f"there is no suite {', '.join(unknown)}; choose from {', '.join(SUITES)}")
    libraries = ", ".join(f"{name} {version(name)}" for name in ("duckdb", "numba", "numpy", "pyarrow"))
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {libraries}\n")
    print("| Work | Time | Beside | Its time | Ratio |\n|---|--:|---|--:|---|")
    for suite in suites or SUITES:
        try:
            for row in import_module(f"benchmarks.{suite}").measure():
                print("|", " | ".join(row.cells()), "|", flush=True)
        except Unavailable as missing:
            print(f"skipped the rest of {suite}: {missing}", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
