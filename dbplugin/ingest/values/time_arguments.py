"""The times and lengths that a user types: `--from`, `--to` and `--step`."""

import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest.options import moment_text
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.ingest.values.times import Spelling, read_texts
from dbplugin.model.timeline import NANOSECONDS, Timeline

UNITS = {"w": 7 * NANOSECONDS["d"], **NANOSECONDS}
_UNIT_NAMES = {"week": "w", "day": "d", "hour": "h", "hr": "h", "minute": "m", "min": "m"}
_UNIT_NAMES |= {"second": "s", "sec": "s", "µs": "us", "μs": "us"}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"


@dataclass(frozen=True)
class Width:
    """A step's length: so many of `unit`, or of the time column's own unit."""

    count: Fraction
    unit: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Width":
        match = re.fullmatch(rf"({_NUMBER})?\s*([^\W\d]*)", text)
        # A capital M is a month elsewhere, and months have no fixed length.
        if match is not None and text and match[2] != "M":
            count, word = Fraction(match[1] or 1), match[2].lower()
            unit = _UNIT_NAMES.get(word) or _UNIT_NAMES.get(word.removesuffix("s"), word)
            if count > 0 and (not unit or unit in UNITS):
                return cls(count, unit or None)
        raise InputError(
            f'--step "{text}" is not a width; write a number above 0, alone or with a unit: '
            "20s, 5m, 1h, 1d, 1w (months and years vary in length: use 30d)"
        )

    def amount(self, scale: Scale, time_unit: str | None) -> Fraction:
        if self.unit is not None:
            return self.count * UNITS[self.unit] / (1 if scale.is_calendar else UNITS[time_unit or "s"])
        if scale.is_calendar and scale.type != "date":
            raise InputError(f"the times are timestamps, so --step needs a unit, such as {self.count}s")
        return self.count * (UNITS["d"] if scale.is_calendar else 1)


def read_moment(
    text: str, what: str, scale: Scale, time_unit: str | None, time_format: str | None
) -> Fraction:
    """A typed time as an amount on the scale. ISO 8601 is understood whatever the column's format."""
    if not scale.is_calendar and re.fullmatch(_NUMBER, text):
        return Fraction(text)
    instant = _instant(text, time_format, what)
    if instant is None:
        example = "a date such as 2024-05-17 or 2024-05-17T09:30" if scale.is_calendar else "a number"
        raise InputError(f'{what} "{text}" is not a time of this graph; write {example}')
    if scale.is_calendar:
        return instant
    if time_unit is None:
        raise InputError(
            f'{what} "{text}" is a date, but the times are numbers of no known unit; write a number, '
            "or load with --time-unit s, ms, us or ns"
        )
    return instant / UNITS[time_unit]


def is_number(text: str) -> bool:
    return re.fullmatch(_NUMBER, text) is not None


def step_at(timeline: Timeline, value: object) -> int:
    """The step that holds a time. It may lie before step 1 or after the last."""
    if isinstance(value, bool):
        raise InputError(f"{value} is not a time; pass a number or a date")
    scale = Scale.of(timeline)
    amount = read_moment(moment_text(value), "the time", scale, timeline.unit, None)
    return (amount / scale.tick - timeline.origin) // timeline.width + 1


def _instant(text: str, time_format: str | None, what: str) -> Fraction | None:
    for attempt in dict.fromkeys([time_format, None]):
        with suppress(InputError):
            scale, ticks, _ = read_texts([pa.array([text])], Spelling(attempt, calendar=True), what)
            if scale is not None:
                return int(ticks[0]) * scale.tick
    return None
