"""The map between a source's times and steps."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

INTEGER_TYPES = ("int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64")
NANOSECONDS = {"d": 86_400 * 10**9, "h": 3_600 * 10**9, "m": 60 * 10**9, "s": 10**9}
NANOSECONDS |= {"ms": 10**6, "us": 10**3, "ns": 1}

# For each calendar type: its Arrow type, and the unit of its ticks since 1970.
_CALENDAR = {
    "date": (pa.date32(), "d"),
    "timestamp": (pa.timestamp("us"), "us"),
    "timestamptz": (pa.timestamp("us", "UTC"), "us"),
    "timestamp_ns": (pa.timestamp("ns"), "ns"),
}


@dataclass(frozen=True)
class Timeline:
    """Step k covers the ticks [origin + (k − 1)·width, origin + k·width).

    A tick is the 64-bit integer form of a time, so that no step boundary is ever rounded: the
    integer itself; 10^-decimals of a "double" or "decimal"; a day of a "date"; a microsecond of a
    "timestamp" or "timestamptz"; a nanosecond of a "timestamp_ns".
    """

    type: str
    origin: int
    width: int
    decimals: int = 0
    unit: str | None = None
    """What 1 means in a numeric column (s, ms, us or ns), where that is known."""

    @property
    def is_calendar(self) -> bool:
        return self.type in _CALENDAR

    @property
    def arrow_type(self) -> pa.DataType:
        if self.is_calendar:
            return _CALENDAR[self.type][0]
        return pa.decimal128(38, self.decimals) if self.type == "decimal" else pa.type_for_alias(self.type)

    @property
    def duration_type(self) -> pa.DataType:
        if self.is_calendar:
            return pa.duration("ns" if self.type == "timestamp_ns" else "us")
        return pa.int64() if self.type in INTEGER_TYPES else self.arrow_type

    def times(self, steps: npt.ArrayLike) -> pa.Array:
        """The start of each step, in the source's own type."""
        ticks = np.multiply(steps, self.width, dtype=np.int64)
        ticks += self.origin - self.width
        return self._typed(ticks.astype(np.int32) if self.type == "date" else ticks, self.arrow_type)

    def time(self, step: int) -> Any:
        return self.times([step])[0].as_py()

    def durations(self, lengths: npt.ArrayLike) -> pa.Array:
        """Numbers of steps as real time."""
        per_step = self.width * (NANOSECONDS["d"] // 1000 if self.type == "date" else 1)
        return self._typed(np.multiply(lengths, per_step, dtype=np.int64), self.duration_type)

    def describe(self, length: int) -> str:
        """A number of steps as real time, for people: "2h 30m", or a bare number if the unit is unknown."""
        amount = Decimal(length * self.width).scaleb(-self.decimals)
        unit = _CALENDAR[self.type][1] if self.is_calendar else self.unit
        if unit is None:
            return f"{amount.normalize():f}"
        left, parts = int(amount * NANOSECONDS[unit]), []
        for name, size in NANOSECONDS.items():
            count, left = divmod(left, size)
            if count:
                parts.append(f"{count}{name}")
        return " ".join(parts) or "0s"

    def _typed(self, ticks: npt.NDArray[Any], target: pa.DataType) -> pa.Array:
        if self.type == "double":
            return pa.array(ticks / 10**self.decimals)
        if self.type == "decimal":
            return pa.array(ticks).cast(pa.decimal128(38, 0)).view(target)
        return pa.array(ticks) if target == pa.int64() else pa.array(ticks).cast(target)
