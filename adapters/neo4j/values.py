"""Values between Arrow and Cypher."""

import json
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import pyarrow as pa
from neo4j import graph
from neo4j import time as temporal

_EPOCH = datetime(1970, 1, 1)
_PLAIN = (bool, int, float, str, bytes, date, timedelta)


def to_cypher(column: pa.Array | pa.ChunkedArray) -> list[Any]:
    """A column as parameters. Cypher has no decimals, which become floats, nor integers past 2^63 − 1."""
    kind = column.type
    if pa.types.is_timestamp(kind) or pa.types.is_duration(kind):
        convert = _instant if pa.types.is_timestamp(kind) else _duration
        return [None if tick is None else convert(tick, kind) for tick in column.cast(pa.int64()).to_pylist()]
    values: list[Any] = column.to_pylist()
    if pa.types.is_decimal(kind):
        return [None if value is None else float(value) for value in values]
    if kind == pa.uint64():
        return [str(value) if value is not None and value >= 2**63 else value for value in values]
    return values


def to_maps(rows: pa.Table) -> list[dict[str, Any]]:
    columns = map(to_cypher, rows.columns)
    return [dict(zip(rows.column_names, row, strict=True)) for row in zip(*columns, strict=True)]


def to_table(names: Sequence[str], rows: Sequence[Sequence[Any]], *, nanoseconds: bool = False) -> pa.Table:
    """A query's rows. With `nanoseconds`, times that need them keep them, which Python's cannot."""
    columns = list(zip(*rows, strict=True)) or [()] * len(names)
    arrays = [
        _in_nanoseconds(values) if nanoseconds and _needs_nanoseconds(values) else _array(_python(values))
        for values in columns
    ]
    return pa.table(arrays, names=list(names))


def _instant(tick: int, kind: pa.DataType) -> Any:
    microseconds, rest = divmod(tick, 1000) if kind.unit == "ns" else (tick, 0)
    # An offset, not a named zone: only then does Cypher find it equal to datetime('…Z').
    moment = (_EPOCH + timedelta(microseconds=microseconds)).replace(tzinfo=UTC if kind.tz else None)
    if not rest:
        return moment
    return temporal.DateTime.from_native(moment).replace(nanosecond=moment.microsecond * 1000 + rest)


def _duration(tick: int, kind: pa.DataType) -> temporal.Duration:
    seconds, rest = divmod(tick if kind.unit == "ns" else tick * 1000, 10**9)
    return temporal.Duration(seconds=seconds, nanoseconds=rest)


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
        return moment if moment.tzinfo is None else moment.astimezone(UTC)
    if isinstance(value, temporal.Date) or (isinstance(value, temporal.Time) and value.tzinfo is None):
        return value.to_native()
    if isinstance(value, temporal.Duration):
        if value.months:  # A month has no fixed length.
            return value.iso_format()
        return timedelta(value.days, value.seconds, value.nanoseconds // 1000)
    if isinstance(value, dict | graph.Node | graph.Relationship):
        return {name: _python(held) for name, held in value.items()}
    if isinstance(value, graph.Path):
        hops = zip(value.relationships, value.nodes[1:], strict=True)
        return _python([value.start_node, *(element for hop in hops for element in hop)])
    if isinstance(value, list | tuple):
        return [_python(element) for element in value]
    return str(value)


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
