"""The values that Cypher returns, as Arrow columns."""

import json
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Any

import numpy as np
import pyarrow as pa
from neo4j import Record, graph
from neo4j import time as temporal

from dbplugin.errors import DatabaseError

_PLAIN = (bool, int, float, str, bytes, date, timedelta)
_LONGEST_DAYS = 10**8
"""Arrow's durations in microseconds end a little beyond this."""


def to_table(names: Sequence[str], records: Sequence[Record]) -> pa.Table:
    arrays = [_array(_python(values)) for values in to_columns(records, len(names))]
    return pa.table(arrays, names=list(names))


def to_columns(records: Sequence[Record], width: int) -> list[Sequence[Any]]:
    """The driver's values, with those that it could not read, for which a record would raise an error."""
    return list(zip(*map(tuple.__iter__, records), strict=True)) or [()] * width


def to_list(value: Any) -> list[Any]:
    """A Cypher list, which the driver wraps if it could not read one of its values."""
    values: list[Any] = getattr(value, "raw_data", value)
    return values


def to_exact_array(values: Sequence[Any]) -> pa.Array:
    """Times that need nanoseconds keep them, which Python's cannot."""
    if set(map(type, values)) in ({int}, {float}, {str}):
        return pa.array(values)
    return _in_nanoseconds(values) if _needs_nanoseconds(values) else _array(_python(values))


def _unread(raw: Any) -> Any:
    """What the driver received and could not read. A time outside the years 1 to 9999 becomes text."""
    if isinstance(raw, list | dict):
        return _python(raw)
    if raw.tag == b"D":
        return str(np.datetime64(raw.fields[0], "D"))
    if raw.tag not in (b"d", b"I", b"i"):
        raise DatabaseError(
            "the driver cannot read a value that the query returns; return it with toString()"
        )
    seconds, nanoseconds, *zone = raw.fields
    offset = zone[0] if raw.tag == b"I" else 0
    fraction = f".{nanoseconds:09}".rstrip(".0") if nanoseconds else ""
    suffix = time(tzinfo=timezone(timedelta(seconds=offset))).isoformat()[8:] if zone else ""
    return f"{np.datetime64(seconds + offset, 's')}{fraction}{suffix}"


def _needs_nanoseconds(values: Sequence[Any]) -> bool:
    present = [value for value in values if value is not None]
    return (
        all(isinstance(value, temporal.DateTime) for value in present)
        and any(value.nanosecond % 1000 for value in present)
        and len({value.tzinfo is None for value in present}) == 1
    )


def _in_nanoseconds(values: Sequence[Any]) -> pa.Array:
    coarse = _array(_python(values))
    kind = pa.timestamp("ns", coarse.type.tz)
    ticks = coarse.cast(pa.int64()).to_pylist()
    exact = [
        None if value is None else tick * 1000 + value.nanosecond % 1000
        for tick, value in zip(ticks, values, strict=True)
    ]
    try:
        return pa.array(exact, kind)
    except OverflowError:
        return pa.array([None if value is None else value.iso_format() for value in values])


def _python(value: Any) -> Any:
    """Nodes and relationships become their properties, and a path or a point becomes a list."""
    if value is None or isinstance(value, _PLAIN):
        return value
    if isinstance(value, temporal.DateTime):
        moment = value.to_native()
        try:
            return moment if moment.tzinfo is None else moment.astimezone(UTC)
        except OverflowError:  # In UTC it lies outside Python's years.
            return moment.isoformat()
    if isinstance(value, temporal.Date) or (isinstance(value, temporal.Time) and value.tzinfo is None):
        return value.to_native()
    if isinstance(value, temporal.Duration):
        # A month has no fixed length.
        if value.months or abs(value.days) + abs(value.seconds) // 86_400 > _LONGEST_DAYS:
            return value.iso_format()
        return timedelta(value.days, value.seconds, value.nanoseconds // 1000)
    if isinstance(value, dict | graph.Node | graph.Relationship):
        return {name: _python(held) for name, held in value.items()}
    if isinstance(value, graph.Path):
        hops = zip(value.relationships, value.nodes[1:], strict=True)
        return _python([value.start_node, *(element for hop in hops for element in hop)])
    if isinstance(value, list | tuple):
        return [_python(element) for element in value]
    return _unread(value.raw_data) if hasattr(value, "raw_data") else str(value)


def _array(values: list[Any]) -> pa.Array:
    """One Arrow type for a column; text where no other holds every value unchanged."""
    present = [value for value in values if value is not None]
    kinds = {type(value) for value in present}
    missing = pa.array([value is None for value in values], pa.bool_())
    if kinds == {list}:
        shape = pa.array([[None] * len(value or ()) for value in values])
        elements = _array([element for value in present for element in value])
        return pa.ListArray.from_arrays(shape.offsets, elements, mask=missing)
    if kinds == {dict} and any(present):
        names = sorted({name for value in present for name in value})
        fields = [_array([(value or {}).get(name) for value in values]) for name in names]
        return pa.StructArray.from_arrays(fields, names, mask=missing)
    if kinds == {datetime}:
        uniform = len({value.tzinfo for value in present}) == 1
    elif kinds == {int, float}:
        uniform = all(abs(value) <= 2**53 for value in present if isinstance(value, int))
    else:
        uniform = len(kinds) <= 1 and dict not in kinds  # Few readers take a struct without fields.
    return pa.array(values if uniform else [None if value is None else _text(value) for value in values])


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | timedelta):
        return value.hex() if isinstance(value, bytes) else str(value)
    return json.dumps(value, ensure_ascii=False, default=_text)
