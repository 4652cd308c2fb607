"""Arrow rows as the parameters of a statement.

The driver takes long over each value, and far longer over a map or a time. So rows go as columns, times go
as numbers, and a step shares with its time one list of positions among the distinct ones.
"""

from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from dbplugin.model.declaration import Column

from .connection import Cypher, cypher, joined

_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


class Properties(NamedTuple):
    slots: dict[str, Cypher]
    """`columns` decodes the parameters, and `properties` are the entries of a map for row i."""
    parameters: dict[str, Any]


def as_properties(rows: pa.Table, declared: Mapping[str, Column]) -> Properties:
    columns = dict(zip(rows.column_names, rows.columns, strict=True))
    positions: list[list[int]] = []
    shared: dict[str, int] = {}
    for name, column in declared.items():
        step = column.step or ""
        if name in columns and step in columns and step not in shared and not columns[step].null_count:
            _, first, position = np.unique(columns[step].to_numpy(), return_index=True, return_inverse=True)
            for one in name, step:
                columns[one], shared[one] = columns[one].take(first), len(positions)
            positions.append(position.tolist())
    entries = [
        cypher("columns", "shared_entry", name=name, column=index, positions=shared[name])
        if name in shared
        else cypher("columns", "entry", name=name, column=index)
        for index, name in enumerate(columns)
    ]
    return Properties(
        {
            "columns": cypher("columns", "decoded"),
            "properties": joined([cypher("columns", "graph"), *entries]),
        },
        {"count": len(rows), "columns": list(map(_encoded, columns.values())), "positions": positions},
    )


def to_cypher(column: pa.Array | pa.ChunkedArray) -> list[Any]:
    """Plain values. Cypher has no decimals, which become floats, nor integers past 2^63 − 1."""
    values: list[Any] = column.to_pylist()
    if pa.types.is_decimal(column.type):
        return [None if value is None else float(value) for value in values]
    if column.type == pa.uint64():
        return [str(value) if value is not None and value >= 2**63 else value for value in values]
    return values


def distinct(*columns: pa.ChunkedArray) -> tuple[Any, ...]:
    """The distinct values of these columns, and then each column as positions among them."""
    encoded = pa.concat_arrays([chunk for column in columns for chunk in column.chunks]).dictionary_encode()
    return encoded.dictionary, *encoded.indices.to_numpy().reshape(len(columns), -1).tolist()


def _encoded(column: pa.ChunkedArray) -> dict[str, Any]:
    kind = column.type
    if pa.types.is_date32(kind):
        seconds = [None if day is None else day * 86_400 for day in column.cast(pa.int32()).to_pylist()]
        return {"values": seconds, "zero": date(1970, 1, 1), "per_second": 1}
    if pa.types.is_timestamp(kind):
        # An offset, not a named zone: only then does Cypher find the time equal to datetime('…Z').
        zero: datetime | timedelta = datetime(1970, 1, 1, tzinfo=UTC if kind.tz else None)
    elif pa.types.is_duration(kind):
        zero = timedelta()
    else:
        return {"values": to_cypher(column)}
    return {"values": column.cast(pa.int64()).to_pylist(), "zero": zero, "per_second": _PER_SECOND[kind.unit]}
