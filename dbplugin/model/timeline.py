"""The map between a source's times and steps."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.model import zones
from dbplugin.model.zones import Ticks
from dbplugin.runtime.buffers import pooled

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
    """Step k covers the ticks [origin + (k − 1)·width, origin + k·width), unless steps are `uneven`.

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
    zone: str | None = None
    """The IANA zone of `--timezone`. The type is then "timestamptz", or "timestamp_ns" in UTC."""
    months: int = 0
    days: int = 0
    """If either is set, a step is so many of the calendar's, and `width` is only its usual length."""
    wall_origin: int | None = None
    """For uneven steps in a zone, the origin on its wall clock. A day can start at a time that is skipped."""

    @property
    def uneven(self) -> bool:
        """Whether steps differ in length, so that only `ticks` and `steps_of` can tell where they start."""
        return bool(self.months or self.days)

    @property
    def is_calendar(self) -> bool:
        return self.type in _CALENDAR

    @property
    def arrow_type(self) -> pa.DataType:
        if self.zone and self.type == "timestamptz":
            return pa.timestamp("us", self.zone)
        if self.is_calendar:
            return _CALENDAR[self.type][0]
        return pa.decimal128(38, self.decimals) if self.type == "decimal" else pa.type_for_alias(self.type)

    @property
    def duration_type(self) -> pa.DataType:
        if self.is_calendar:
            return pa.duration("ns" if self.type == "timestamp_ns" else "us")
        return pa.int64() if self.type in INTEGER_TYPES else self.arrow_type

    def ticks(self, steps: npt.ArrayLike) -> Ticks:
        """The start of each step. A step may lie before the first or after the last."""
        if self.uneven:
            return self._calendar_ticks(np.asarray(steps, np.int64))
        ticks: Ticks = np.multiply(steps, self.width, dtype=np.int64, out=pooled(np.shape(steps), np.int64))
        ticks += self.origin - self.width
        return ticks

    def start(self, step: int) -> int:
        """Like `ticks` for one step, but free to exceed 64 bits."""
        return int(self.ticks([step])[0]) if self.uneven else self.origin + (step - 1) * self.width

    def steps_of(self, ticks: Ticks) -> Ticks:
        """The step that holds each tick."""
        if not self.uneven or len(ticks) == 0:
            steps = ticks - self.origin
            if self.width > 1:
                steps //= self.width
            steps += 1
            return steps
        # The usual width is rounded to whole ticks, which for the months of a date is up to 2% off.
        guesses = [(int(tick) - self.origin) // self.width + 1 for tick in (ticks.min(), ticks.max())]
        margin = 3 + (max(map(abs, guesses)) // 40 if self.months else 0)
        steps = np.arange(guesses[0] - margin, guesses[1] + margin)
        return steps[np.searchsorted(self.ticks(steps), ticks, side="right") - 1]

    def step_of(self, tick: int) -> int:
        """Like `steps_of` for one tick, but free to exceed 64 bits."""
        if self.uneven:
            return int(self.steps_of(np.array([tick]))[0])
        return (tick - self.origin) // self.width + 1

    def times(self, steps: npt.ArrayLike) -> pa.Array:
        """The start of each step, in the source's own type."""
        ticks = self.ticks(steps)
        return self._typed(ticks.astype(np.int32) if self.type == "date" else ticks, self.arrow_type)

    def time(self, step: int) -> Any:
        """The start of a step as a Python value, or as text if it is in nanoseconds."""
        return nanoseconds_as_text(self.times([step]))[0].as_py()

    def durations(self, first_steps: npt.ArrayLike, last_steps: npt.ArrayLike | None = None) -> pa.Array:
        """The real time from the start of each first step to the end of its last."""
        if last_steps is None:
            first_steps, last_steps = np.ones_like(first_steps), first_steps
        ticks = self.ticks(np.add(last_steps, 1)) - self.ticks(first_steps)
        if self.type == "date":
            ticks *= NANOSECONDS["d"] // 1000
        return self._typed(ticks, self.duration_type)

    def describe(self, length: int) -> str:
        """A number of steps as real time, for people: "2h 30m", or a bare number if the unit is unknown."""
        if self.months:
            years, months = divmod(length * self.months, 12)
            return " ".join([f"{years}y"] * bool(years) + [f"{months}mo"] * bool(months or not years))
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

    def _calendar_ticks(self, steps: Ticks) -> Ticks:
        if len(steps) > 64 and (span := int(np.ptp(steps)) + 1) < len(steps):
            first = steps.min()
            ticks: Ticks = self._calendar_ticks(np.arange(first, first + span))[steps - first]
            return ticks
        per_day = NANOSECONDS["d"] // NANOSECONDS[_CALENDAR[self.type][1]]
        day, clock = divmod(self.origin if self.wall_origin is None else self.wall_origin, per_day)
        later = (steps - 1).clip(-(2**31), 2**31) * (self.months or self.days)
        days = _months_later(day, later) if self.months else day + later
        # Steps that start beyond the range of ticks stay in order at its ends.
        furthest = (2**63 - 1) // per_day - 2
        wall: Ticks = days.clip(-furthest, furthest) * per_day + clock
        if self.zone is None:
            return wall
        return np.where(steps == 1, self.origin, zones.instants(wall, per_day // 86_400, self.zone))

    def _typed(self, ticks: npt.NDArray[Any], target: pa.DataType) -> pa.Array:
        if self.type == "double":
            return pa.array(ticks / 10**self.decimals)
        if self.type == "decimal":
            return pa.array(ticks).cast(pa.decimal128(38, 0)).view(target)
        return pa.array(ticks) if target == pa.int64() else pa.array(ticks).cast(target)


def nanoseconds_as_text(column: pa.Array) -> pa.Array:
    """Python's own times stop at microseconds, and Arrow can give finer ones only through pandas."""
    return column.cast(pa.string()) if getattr(column.type, "unit", "") == "ns" else column


def python_rows(table: pa.Table) -> list[dict[str, Any]]:
    """Like `to_pylist`, for a table that may hold nanoseconds."""
    return list(pa.table([*map(nanoseconds_as_text, table.columns)], table.column_names).to_pylist())


def _months_later(day: int, months: Ticks) -> Ticks:
    """The same day of each later month, or the last day of one that is too short. Days count from 1970."""
    month = np.datetime64(day, "D").astype("M8[M]").astype(np.int64)
    own, first, following = (
        np.asarray(month + later).astype("M8[M]").astype("M8[D]").astype(np.int64)
        for later in (0, months, months + 1)
    )
    days: Ticks = np.minimum(first + (day - own), following - 1)
    return days
