"""The bottom row of a hierarchy: snapshots, read from the database in blocks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from dbplugin.model.contacts import (
    Combination,
    ContactArrays,
    Contacts,
    Integers,
    Rule,
    Vertices,
    distinct,
    edge_ends,
    edge_keys,
)

_BLOCKS = 64
_SMALLEST_BLOCK = 2**16
_BYTES_PER_CONTACT = 32


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The graph at one step, as a `Parameter`'s `leaf` receives it."""

    step: int
    vertices: Sequence[Any] = field(repr=False)
    """All the graph's vertex ids, sorted."""
    _rule: Rule = field(repr=False)
    _keys: Integers = field(repr=False)

    @property
    def directed(self) -> bool:
        return self._rule.directed

    @property
    def strict(self) -> bool:
        return self._rule.strict

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """Distinct (src, dst) pairs of ids, sorted. An undirected edge comes once, with src < dst."""
        src, dst = self.positions
        return [(self.vertices[u], self.vertices[v]) for u, v in zip(src.tolist(), dst.tolist(), strict=True)]

    @property
    def positions(self) -> tuple[Vertices, Vertices]:
        """The same edges as two NumPy arrays of positions in `vertices`."""
        return edge_ends(self._keys, len(self.vertices))


def as_contacts(snapshot: Snapshot) -> Contacts:
    steps = np.full(len(snapshot._keys), snapshot.step)
    arrays = ContactArrays(*snapshot.positions, steps, steps)
    return Contacts(len(snapshot.vertices), snapshot._rule, snapshot.step, snapshot.step, arrays)


def keys_of(snapshot: Snapshot) -> Integers:
    """The sorted `edge_keys`."""
    return snapshot._keys


class Reader(Protocol):
    """Where a hierarchy's windows come from: a database, or contacts that are in memory already."""

    def fetch(self, first_step: int, last_step: int) -> Contacts: ...

    def edges(self, first_step: int, last_step: int, combination: Combination) -> Integers:
        """The sorted `edge_keys` of the union or intersection."""


class SnapshotBlocks:
    """Serves snapshots by step. A query has a fixed cost, so it reads blocks, and holds the last two."""

    def __init__(
        self, fetch: Callable[[int, int], Contacts], vertices: Sequence[Any], last_step: int, block_steps: int
    ) -> None:
        self._fetch, self._vertices = fetch, vertices
        self._last_step, self._block_steps = last_step, block_steps
        self._blocks: dict[int, Contacts] = {}

    def __call__(self, step: int) -> Snapshot:
        block = self._block((step - 1) // self._block_steps)
        src, dst, _, last = block.around(step, step)
        keys = np.empty(0, np.int64)
        if len(last):
            present = last >= step
            keys = distinct(np.sort(edge_keys(src[present], dst[present], block.vertex_count, block.rule)))
        return Snapshot(step, self._vertices, block.rule, keys)

    def _block(self, index: int) -> Contacts:
        if index not in self._blocks:
            self._blocks = dict(list(self._blocks.items())[-1:])
            first = index * self._block_steps + 1
            self._blocks[index] = self._fetch(first, min(first + self._block_steps - 1, self._last_step))
        return self._blocks[index]


def block_steps(contact_count: int, step_count: int, memory: int) -> int:
    """How many steps to read at once, were the contacts spread evenly."""
    contacts = min(max(_SMALLEST_BLOCK, contact_count // _BLOCKS), memory // (8 * _BYTES_PER_CONTACT))
    return max(1, step_count * contacts // max(contact_count, 1))
