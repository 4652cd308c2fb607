"""A cache of the values that were used last, bounded in bytes."""

import sys
from collections import OrderedDict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from itertools import islice
from typing import Any, Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

_ENTRY_BYTES = 400
"""About what Python needs for one entry, beside its value."""
_SAMPLE = 4


def size_of(value: Any, depth: int = 4) -> int:
    """A value's `nbytes` if it has one, else an estimate from a few of its items."""
    if hasattr(value, "nbytes"):
        return int(value.nbytes)
    own = sys.getsizeof(value)
    if depth == 0 or isinstance(value, int | str | bytes):
        return own
    if not isinstance(value, dict | list | tuple | set | frozenset) and (held := _attributes(value)):
        return own + sum(size_of(part, depth - 1) for part in held)
    if isinstance(value, Collection) and len(value):
        items = value.items() if isinstance(value, Mapping) else value
        sizes = [size_of(item, depth - 1) for item in islice(items, _SAMPLE)]
        return own + len(value) * sum(sizes) // len(sizes)
    return own


def _attributes(value: Any) -> list[Any]:
    slots = (getattr(value, slot, None) for slot in getattr(value, "__slots__", ()))
    return [*getattr(value, "__dict__", {}).values(), *slots]


class Cache(Generic[Key, Value]):
    """Evicts the value that was used longest ago. One that is larger than the whole cache is not kept."""

    def __init__(self, capacity: float) -> None:
        self.capacity = capacity
        self.size = 0
        self._entries: OrderedDict[Key, tuple[Value, int]] = OrderedDict()

    def __contains__(self, key: Key) -> bool:
        return key in self._entries

    def __iter__(self) -> Iterator[Key]:
        return iter(self._entries)

    def get(self, key: Key, compute: Callable[[], Value]) -> Value:
        """The value that is held, or else the computed one, which is then held."""
        if key in self._entries:
            self._entries.move_to_end(key)
            return self._entries[key][0]
        value = compute()
        self.put(key, value)
        return value

    def put(self, key: Key, value: Value) -> None:
        self.discard(key)
        size = size_of(value) + _ENTRY_BYTES
        if size <= self.capacity:
            self._entries[key] = value, size
            self.size += size
            while self.size > self.capacity:
                self.discard(next(iter(self._entries)))

    def discard(self, key: Key) -> None:
        self.size -= self._entries.pop(key, (None, 0))[1]
