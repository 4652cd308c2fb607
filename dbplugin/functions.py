"""SQL functions that compute on demand. Each takes columns of arguments and gives a column of answers."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa

from dbplugin.adapter import Adapter, offered
from dbplugin.errors import InputError
from dbplugin.model.contacts import Integers, Vertices
from dbplugin.model.tables import OPEN_END
from dbplugin.runtime.cache import Cache
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers
from dbplugin.stored import GraphReader, StoredGraph

Column: TypeAlias = pa.ChunkedArray

_CACHE_BYTES = DEFAULT_MEMORY // 4
"""Of answers to keep, as DuckDB hands a query's rows over 2,048 at a time."""
_GRAPHS_HELD = 8
_NONE = -1


def register(connection: Any) -> None:
    """Add these functions to a DuckDB connection, until it closes. Nothing is written to the database.

        tg_earliest_arrival(graph, src, dst [, first_step [, last_step]])
        tg_latest_departure(graph, src, dst [, last_step])
        tg_temporal_diameter(graph [, first_step, last_step]), and likewise the other four parameters

    The first two give a step, or NULL where a vertex is unknown, src is dst, or the window holds no
    journey; their window may reach beyond the graph's steps. A NULL argument gives NULL. They all
    read what has been committed. A cursor is another connection, and is registered on its own.
    """
    if not any(install(connection) for install in offered("register")):
        raise InputError(
            f"this {type(connection).__name__} takes no SQL functions; pass what duckdb.connect() returns"
        )


class Functions:
    """The functions over one database, for one thread at a time. `OPEN_END` stands for the last step."""

    def __init__(self, adapter: Adapter) -> None:
        self._graph = lru_cache(_GRAPHS_HELD)(partial(StoredGraph, adapter))
        self._cache: Cache[Hashable, Integers] = Cache(_CACHE_BYTES)
        self._workers = Workers()

    def solve(self, graph: Column, parameter: Column, first: Column, last: Column) -> Column:
        return self._by_graph(self._values, graph, parameter, first, last)

    def search(
        self, backward: bool, graph: Column, root: Column, other: Column, first: Column, last: Column
    ) -> Column:
        """The earliest arrival from root at other; backward, the latest departure from other for root."""
        return self._by_graph(partial(self._steps, backward), graph, root, other, first, last)

    def _by_graph(self, answer: Callable[..., Integers], *columns: Column) -> Column:
        answers = np.full(len(columns[0]), _NONE)
        (complete,) = np.all([column.is_valid().to_numpy() for column in columns], axis=0).nonzero()
        graphs, *arguments = (column.take(complete).combine_chunks() for column in columns)
        names, codes = _distinct(graphs)
        for (code,), rows in _groups(codes):
            stored = self._graph(names[code])
            answers[complete[rows]] = answer(stored, *(column.take(rows) for column in arguments))
        return pa.chunked_array([pa.array(answers, mask=answers == _NONE)])

    def _values(
        self, stored: StoredGraph, parameters: pa.Array, firsts: pa.Array, lasts: pa.Array
    ) -> Integers:
        edition, values = stored.current().record.edition, np.empty(len(firsts), np.int64)
        names, codes = _distinct(parameters)
        for (code, first, last), rows in _groups(codes, firsts.to_numpy(), lasts.to_numpy()):
            question = (stored, names[code], first, last)
            values[rows] = self._cache.get((edition, *question[1:]), partial(self._value, *question))
        return values

    def _value(self, stored: StoredGraph, parameter: str, first_step: int, last_step: int) -> Integers:
        from dbplugin.graph import Graph

        window = (first_step, None if last_step == OPEN_END else last_step)
        value = Graph(stored, self._workers).solve(parameter, window=window).value
        return np.array([_NONE if value is None else value])

    def _steps(
        self,
        backward: bool,
        stored: StoredGraph,
        roots: pa.Array,
        others: pa.Array,
        firsts: pa.Array,
        lasts: pa.Array,
    ) -> Integers:
        """One search from each distinct root and window answers all its rows."""
        reader = stored.current()
        root, other = _positions(reader, roots), _positions(reader, others)
        first, last = np.maximum(firsts.to_numpy(), 1), np.minimum(lasts.to_numpy(), reader.record.steps)
        root[(other == _NONE) | (first > last)] = _NONE
        nearest, steps = np.full((2, len(root)), _NONE)
        for question, rows in _groups(root, first, last):
            if question[0] != _NONE:
                key = (reader.record.edition, backward, *question)
                found = self._cache.get(key, partial(_search, reader, backward, *question))
                nearest[rows], steps[rows] = found.take(found[0].searchsorted(other[rows]), axis=1)
        return np.where(nearest == other, steps, _NONE)


def _search(reader: GraphReader, backward: bool, root: int, first_step: int, last_step: int) -> Integers:
    """A row of sorted vertices over a row of their steps. The last column is past every vertex."""
    from dbplugin.analysis.journeys import search_of

    search = search_of(reader, first_step, last_step)
    vertices, steps = (search.departures if backward else search.arrivals)(
        np.array([root], np.int32), first_step, last_step
    )
    found = np.full((2, len(vertices) + 1), reader.record.vertices)
    found[0, :-1], found[1, :-1] = vertices, steps
    return found


def _distinct(column: pa.Array) -> tuple[list[str], Vertices]:
    """The distinct texts, and which of them each row has."""
    encoded = column.dictionary_encode()
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def _positions(reader: GraphReader, column: pa.Array) -> Vertices:
    ids, codes = _distinct(column)
    try:
        positions = reader.locate(ids)
    except InputError:
        positions = np.full(len(ids), _NONE, np.int32)
        for code, vertex in enumerate(ids):
            with suppress(InputError):
                (positions[code],) = reader.locate([vertex])
    return positions[codes]


def _groups(*columns: Integers | Vertices) -> Iterator[tuple[list[int], Integers]]:
    """Each distinct row of these columns, and where it occurs."""
    order = np.lexsort(columns)
    rows = np.stack(columns, axis=1)[order]
    starts = np.ones(len(rows), np.bool_)
    starts[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    bounds = pairwise([*starts.nonzero()[0].tolist(), len(rows)])
    for row, (start, stop) in zip(rows[starts].tolist(), bounds, strict=True):
        yield row, order[start:stop]
