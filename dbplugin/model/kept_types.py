"""The types that a kept column can have, as the text that a graph's record holds."""

import re

import pyarrow as pa

from dbplugin.model.timeline import INTEGER_TYPES

_TYPES = {name: pa.type_for_alias(name) for name in (*INTEGER_TYPES, "bool", "float", "double", "string")}
_TYPES |= {
    "uuid": pa.string(),
    "date": pa.date32(),
    "time": pa.time64("us"),
    "timestamp": pa.timestamp("us"),
    "timestamptz": pa.timestamp("us", "UTC"),
    "timestamp_ns": pa.timestamp("ns"),
    "duration": pa.duration("us"),
}


def arrow_type(name: str) -> pa.DataType:
    """For one of `_TYPES`, or "decimal(P,S)". A UUID is text in Arrow, and the engine's own type in views."""
    if decimal := re.fullmatch(r"decimal\((\d+),(\d+)\)", name):
        return pa.decimal128(*map(int, decimal.groups()))
    return _TYPES[name]


def type_name(kind: pa.DataType) -> str | None:
    """The inverse of `arrow_type`; None for a type that a kept column cannot have."""
    if pa.types.is_decimal128(kind):
        return f"decimal({kind.precision},{kind.scale})" if 0 <= kind.scale <= kind.precision else None
    return next((name for name, known in _TYPES.items() if known == kind), None)
