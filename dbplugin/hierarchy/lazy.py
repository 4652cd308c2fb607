"""The composition hierarchy, materialised on demand."""

from collections.abc import Callable
from typing import Any

from dbplugin.hierarchy.parameter import Parameter
from dbplugin.hierarchy.snapshots import Snapshot
from dbplugin.runtime.cache import Cache

Span = tuple[int, int]
"""The first and last step of an element."""


class Hierarchy:
    """Element [i, j] stands for the steps i..j (Casteigts, Klasing, Neggaz and Peters, definition 6).

    It comes from the cache, else from one composition of two cached elements, else from the
    database: by `query` where the parameter has one, and otherwise from its snapshots.
    """

    def __init__(
        self,
        parameter: Parameter,
        snapshot: Callable[[int], Snapshot],
        cache_bytes: float,
        query: Callable[[int, int], Any] | None = None,
    ) -> None:
        self.parameter = parameter
        self.cache: Cache[Span, Any] = Cache(cache_bytes)
        self.compositions = self.tests = 0
        self.trace: list[tuple[Span, bool | None]] | None = None
        """Set to a list to record each composition (None) and each test (its outcome)."""
        self._snapshot, self._query = snapshot, query

    def __getitem__(self, span: Span) -> Any:
        return self.cache.get(span, lambda: self._build(*span))

    def compose(self, earlier: Any, later: Any, span: Span) -> Any:
        """The element of `span`, from those of its two parts."""
        self.compositions += 1
        if self.trace is not None:
            self.trace.append((span, None))
        return self.parameter.compose(earlier, later)

    def test(self, element: Any, span: Span) -> bool:
        self.tests += 1
        passed = bool(self.parameter.test(element))
        if self.trace is not None:
            self.trace.append((span, passed))
        return passed

    def left_ladder(self, first: int, last: int) -> Any:
        """Cache [last, last], [last − 1, last], … up to [first, last], which is returned."""
        rung = self[last, last]
        for start in range(last - 1, first - 1, -1):
            rung = self.compose(self[start, start], rung, (start, last))
            self.cache.discard((start, start))
            self.cache.put((start, last), rung)
        return rung

    def _build(self, first: int, last: int) -> Any:
        if first == last:
            return self.parameter.leaf(self._snapshot(first))
        middle = self._split(first, last)
        if middle is not None:
            return self.compose(self[first, middle], self[middle + 1, last], (first, last))
        return self._query(first, last) if self._query else self.left_ladder(first, last)

    def _split(self, first: int, last: int) -> int | None:
        """A step at which the window falls into two that are both cached."""
        ends = (end for start, end in self.cache if start == first)
        return next((end for end in ends if (end + 1, last) in self.cache), None)
