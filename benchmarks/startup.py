"""Whole processes: the light commands, and a first run that has to compile."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.graphs import college_messages, stored
from benchmarks.processes import command
from benchmarks.timing import Row, at_most, check_same

EXAMPLE = Path(__file__).parents[1] / "examples" / "contacts.csv"


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        db, cold = Path(folder) / "first.duckdb", os.environ | {"NUMBA_CACHE_DIR": folder}
        first = command("run", EXAMPLE, "--step", "1h", "--db", db, environment=cold)
        again = command("run", EXAMPLE, "--step", "1h", environment=cold)
        check_same("who compiles", ("compiling" in first.err, "compiling" in again.err), (True, False))
        remark = f"{again.seconds:.1f} s once compiled"
        yield Row("first `run`, compiling every sweep", first.seconds, "the bound", 30, at_most(1), remark)
        for arguments in (["--help"], ["list", db], ["query", db, "FROM tg.contacts_parameters"]):
            seconds = min(command(*arguments).seconds for _ in range(3))
            yield Row(f"`dbplugin {arguments[0]}`", seconds, "the bound", 1, at_most(1))
    with stored(college_messages(), directed=True, strict=True) as path:
        done = [command("analyze", path, "g") for _ in range(2)][-1]
    work, remark = "`dbplugin analyze`, CollegeMsg, 16.7M steps", f"{done.gibibytes:.2f} GiB (target: 1)"
    yield Row(work, done.seconds, "the bound", 30, at_most(1), remark, done.gibibytes <= 1)
