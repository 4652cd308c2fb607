"""pandas is no dependency, but the tests have it, and Arrow uses it for nanoseconds where it can."""

import subprocess
import sys

import pytest

PROGRAM = """
import sys
from dbplugin.cli.without_pandas import spare_pandas
spare_pandas()
import dbplugin
from dbplugin import cli
for line in sys.argv[1:]:
    assert cli.run(line.split()) == 0, line
print(dbplugin.connect("g.duckdb").graph("g").analyze()._repr_html_())
"""
COMMANDS = [
    "run g.csv --db g.duckdb --keep seen --every 4",
    "analyze g.duckdb g --json",
    "reachable g.duckdb g a",
    "journey g.duckdb g a c --json",
    "report g.duckdb g --output g.html",
    "copy g.duckdb g sqlite:///g.sqlite",
    "list sqlite:///g.sqlite",
]


@pytest.mark.slow
def test_nanoseconds_are_shown(tmp_path):
    times = [f"2024-01-01 00:00:00.00000000{digit}" for digit in (1, 3, 3, 7, 9)]
    rows = [
        f"{pair},{time},{time}" for pair, time in zip(["a,b", "b,c", "a,b", "c,a", "a,b"], times, strict=True)
    ]
    (tmp_path / "g.csv").write_text("\n".join(["src,dst,time,seen", *rows]))
    words = [sys.executable, "-c", PROGRAM, *COMMANDS]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert times[1] in done.stdout.splitlines()[-1]
    assert times[1] in (tmp_path / "g.html").read_text()
