"""A cache of elements, bounded in bytes."""

import sys
from collections import OrderedDict
from collections.abc import Collection, Mapping
from itertools import islice
from typing import Any

Span = tuple[int, int]

MISSING: Any = object()
_ENTRY_BYTES = 300
_SAMPLE = 4


def size_of(element: Any, depth: int = 4) -> int:
    """An element's `nbytes` if it has one, else an estimate from a few of its items."""
    if hasattr(element, "nbytes"):
        return int(element.nbytes)
    own = sys.getsizeof(element)
    if depth == 0 or isinstance(element, int | str | bytes):
        return own
    if not isinstance(element, dict | list | tuple | set | frozenset) and (held := _attributes(element)):
        return own + sum(size_of(value, depth - 1) for value in held)
    if isinstance(element, Collection) and len(element):
        items = element.items() if isinstance(element, Mapping) else element
        sizes = [size_of(item, depth - 1) for item in islice(items, _SAMPLE)]
        return own + len(element) * sum(sizes) // len(sizes)
    return own


def _attributes(element: Any) -> list[Any]:
    slots = (getattr(element, slot, None) for slot in getattr(element, "__slots__", ()))
    return [*getattr(element, "__dict__", {}).values(), *slots]


class Cache:
    """Evicts the element that was used longest ago."""

    def __init__(self, capacity: float) -> None:
        self.capacity = capacity
        self.size = 0
        self._entries: OrderedDict[Span, tuple[Any, int]] = OrderedDict()

    def get(self, span: Span) -> Any:
        if span not in self._entries:
            return MISSING
        self._entries.move_to_end(span)
        return self._entries[span][0]

    def put(self, span: Span, element: Any) -> None:
        self.discard(span)
        size = size_of(element) + _ENTRY_BYTES
        if size <= self.capacity:
            self._entries[span] = element, size
            self.size += size
            while self.size > self.capacity:
                self.discard(next(iter(self._entries)))

    def discard(self, span: Span) -> None:
        self.size -= self._entries.pop(span, (None, 0))[1]

    def split(self, first: int, last: int) -> int | None:
        """A step at which the window falls into two that are both held."""
        return next(
            (end for start, end in self._entries if start == first and (end + 1, last) in self._entries), None
        )
