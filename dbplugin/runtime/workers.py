"""The one seam between the algorithms and what runs them: a `concurrent.futures` executor."""

import os
import re
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from itertools import islice
from typing import Any, TypeVar

from dbplugin.errors import InputError
from dbplugin.runtime.progress import track

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")

DEFAULT_MEMORY = 2**30
_SMALLEST_MEMORY = 2**20


def parse_memory(memory: int | str) -> int:
    """Bytes, from a number or a text such as "512MB" or "2GiB"."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?)\s*(?:([kmgt])(i?))?b?", str(memory).strip().lower())
    if match is None:
        raise InputError(f'--memory "{memory}" is not a size; write one such as 512MB or 2GiB')
    amount, prefix, binary = match.groups()
    size = int(float(amount) * (1024 if binary else 1000) ** " kmgt".index(prefix or " "))
    if size < _SMALLEST_MEMORY:
        raise InputError(f'--memory "{memory}" is under 1 MiB; write a size with its unit, such as 512MB')
    return size


class Workers:
    """Runs independent tasks on threads, within a memory budget."""

    def __init__(self, threads: int | None = None, memory: int = DEFAULT_MEMORY) -> None:
        if threads is not None and not (isinstance(threads, int) and threads >= 1):
            raise InputError(f"--threads must be a whole number of at least 1, not {threads!r}")
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.count = threads or usable or 1
        self.memory = memory
        self._pool: ThreadPoolExecutor | None = None

    @property
    def task_memory(self) -> int:
        """What one task may hold, so that those in flight take half the budget."""
        return self.memory // (4 * self.count)

    def map(
        self, task: Callable[[Shared, Item], Result], shared: Shared, items: Sequence[Item], description: str
    ) -> Generator[Result, None, None]:
        """Yield `task(shared, item)` for each item, in order, with a bounded number in flight.

        `task` is a module-level function of its arguments alone, so it may run anywhere, or twice.
        Closing the iterator early cancels what has not started.
        """
        with track(description, len(items)) as advance:
            for result in self._results(task, shared, items):
                advance(1)
                yield result

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(wait=False, cancel_futures=True)
            self._pool = None

    def _results(
        self, task: Callable[[Shared, Item], Result], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Result]:
        if len(items) == 1 or self.count == 1:
            return (task(shared, item) for item in items)
        self._pool = self._pool or ThreadPoolExecutor(self.count, thread_name_prefix="dbplugin")
        return self._stream(self._pool, task, shared, items)

    def _stream(
        self, executor: Executor, task: Callable[[Any, Item], Result], shared: object, items: Sequence[Item]
    ) -> Iterator[Result]:
        submitted = (executor.submit(task, shared, item) for item in items)
        in_flight: deque[Future[Result]] = deque(islice(submitted, 2 * self.count))
        try:
            while in_flight:
                result = in_flight.popleft().result()
                in_flight.extend(islice(submitted, 1))
                yield result
        finally:
            for future in in_flight:
                future.cancel()
