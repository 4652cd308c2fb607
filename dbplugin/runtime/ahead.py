"""Keeps a second core busy on a stream of batches, whatever runs the tasks of the algorithms."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

_AHEAD = 2

Task = TypeVar("Task")
Made = TypeVar("Made")


def made_ahead(make: Callable[[Task], Made], tasks: Iterable[Task]) -> Iterator[Made]:
    """Like `map`, but threads work on the next few tasks while the caller uses a result."""
    with ThreadPoolExecutor(_AHEAD) as pool:
        started: deque[Future[Made]] = deque()
        for task in tasks:
            started.append(pool.submit(make, task))
            if len(started) > _AHEAD:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
