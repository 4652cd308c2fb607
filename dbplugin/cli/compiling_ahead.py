"""On a first run, a second process compiles the kernels of the last results while this one does the first.

Threads cannot share that work, since the compiler holds a lock. The two meet in the kernel cache.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import dbplugin
from dbplugin.model.record import GraphRecord
from dbplugin.runtime.workers import Workers

_LAST_RESULTS = ("pcc", "centrality", "coverage", "closure")


@contextmanager
def compiling_ahead(record: GraphRecord, threads: int | None) -> Iterator[None]:
    """Around a plain analysis. If the other process fails, this one just compiles more."""
    from dbplugin.components import living
    from dbplugin.runtime.kernel_cache import awaits_machine_code

    other = None
    if Workers(threads).count > 1 and awaits_machine_code(living):
        rule = json.dumps({"directed": record.directed, "strict": record.strict, "max_wait": record.max_wait})
        silent = subprocess.DEVNULL
        with suppress(OSError):
            words = [sys.executable, "-P", "-m", __name__, rule]
            other = subprocess.Popen(words, stdin=silent, stdout=silent, stderr=silent)
    try:
        yield
    finally:
        if other is not None:
            other.kill()
            other.wait()


def _analyze_a_ring(rule: str) -> None:
    contacts = {"src": list("abc" * 3), "dst": list("bca" * 3), "time": list(range(1, 10))}
    graph = dbplugin.connect(":memory:", threads=1).load("ring", contacts, **json.loads(rule))
    for result in _LAST_RESULTS:
        graph.analyze(result)


if __name__ == "__main__":
    _analyze_a_ring(sys.argv[1])
