"""Runs the command line as a whole process."""

import subprocess
import sys
import time
from typing import NamedTuple

# A child's ru_maxrss starts from its parent's, so the child reports its own high-water mark.
_SCRIPT = """
import sys
from dbplugin import cli
try:
    cli.main()
finally:
    print(next(line for line in open("/proc/self/status") if line.startswith("VmHWM")), file=sys.stderr)
"""


class Finished(NamedTuple):
    seconds: float
    gibibytes: float
    out: str
    err: str


def command(*arguments: object, environment: dict[str, str] | None = None) -> Finished:
    start = time.perf_counter()
    words = [sys.executable, "-c", _SCRIPT, *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, env=environment, check=False)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise RuntimeError(done.stderr)
    return Finished(seconds, int(done.stderr.split()[-2]) / 2**20, done.stdout, done.stderr)
