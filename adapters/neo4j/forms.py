"""The forms in which a property's values leave the server.

The driver takes far longer over a time than over a number, so times come as numbers where all of them fit.
"""

from datetime import UTC, date, datetime
from typing import Any, NamedTuple

import pyarrow as pa

from .connection import Cypher, cypher
from .values import to_exact_array


class Form(NamedTuple):
    """Times from `lowest` to `highest` as a count of units. Without a unit, any values as they are."""

    unit: str | None = None
    type: pa.DataType | None = None
    lowest: date | None = None
    highest: date | None = None

    def column(self, variable: Cypher, position: int) -> Cypher:
        """The Cypher that collects this variable, given the bounds at that position of their parameters."""
        if self.unit is None:
            return cypher("source", "as_it_is", v=variable)
        instant = variable if getattr(self.type, "tz", None) else cypher("times", "in_utc", v=variable)
        number = cypher("times", self.unit, v=variable, instant=instant)
        return cypher("times", "column", v=variable, position=position, number=number)

    def array(self, values: list[Any]) -> pa.Array | None:
        """None if a value did not fit."""
        if self.unit is None:
            return to_exact_array(with_nulls(values))
        if bool in set(map(type, values)):
            return None
        times = pa.array(with_nulls(values), self.type)
        if self.unit == "nanoseconds" and not (times.view(pa.int64()).drop_null().to_numpy() % 1000).any():
            return times.cast(pa.timestamp("us", times.type.tz))
        return times


def forms_for(cypher_type: str) -> list[Form]:
    """Those to try in turn for a property that has a value of this type. The last fits everything."""
    kind = cypher_type.removesuffix(" NOT NULL")
    if kind == "DATE":
        return [Form("days", pa.date32(), date.min, date.max), Form()]
    if kind not in ("LOCAL DATETIME", "ZONED DATETIME"):
        return [Form()]
    zone, name = (UTC, "UTC") if kind == "ZONED DATETIME" else (None, None)
    near = datetime(1678, 1, 1, tzinfo=zone), datetime(2262, 1, 1, tzinfo=zone)
    far = datetime.min.replace(tzinfo=zone), datetime.max.replace(tzinfo=zone)
    return [
        Form("nanoseconds", pa.timestamp("ns", name), *near),
        Form("microseconds", pa.timestamp("us", name), *far),
        Form(),
    ]


def with_nulls(values: list[Any]) -> list[Any]:
    """No property is a map, so an empty one stands for NULL."""
    if dict not in set(map(type, values)):
        return values
    return [None if isinstance(value, dict) else value for value in values]
