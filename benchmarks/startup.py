"""Whole processes: the light commands, and a first run that has to compile."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.graphs import college_messages, stored
from benchmarks.processes import Finished, command
from benchmarks.timing import Row, check_same, medians, rounded

EXAMPLE = Path(__file__).parents[1] / "examples" / "contacts.csv"


def measure() -> Iterator[Row]:
    yield _first_run()
    with stored(college_messages(), directed=True, strict=True) as path:
        [(seconds, done)] = medians(partial(command, "analyze", path, "g"), repeats=3)
        yield Row("a plain `dbplugin analyze`, CollegeMsg", seconds, remark=f"{rounded(done.gibibytes)} GiB")
        for arguments in (["--help"], ["list", path], ["query", path, "FROM tg.g_parameters"]):
            [(seconds, _)] = medians(partial(command, *arguments))
            yield Row(f"`dbplugin {arguments[0]}`", seconds)


def _first_run() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        kernels = Path(folder) / "kernels"

        def run(cold: bool) -> Finished:
            if cold:
                shutil.rmtree(kernels, ignore_errors=True)
            environment = os.environ | {"NUMBA_CACHE_DIR": str(kernels)}
            return command("run", EXAMPLE, "--step", "1h", environment=environment)

        (cold, first), (warm, later) = medians(partial(run, True), partial(run, False), warm=False)
    check_same("who compiles", ("compiling" in first.err, "compiling" in later.err), (True, False))
    check_same("the answers", first.out, later.out)
    return Row("the first `dbplugin run` of the example, with no kernel cache", cold, "a later run", warm)
