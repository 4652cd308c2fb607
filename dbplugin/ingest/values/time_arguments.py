"""The times and lengths that a user types: `--from`, `--to`, `--step` and `--max-wait`."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest import limits
from dbplugin.ingest.options import length_text, moment_text
from dbplugin.ingest.values.serials import SERIAL_OF_1970
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.ingest.values.times import Spelling, read_texts
from dbplugin.model import zones
from dbplugin.model.dating import dated, unit_is_assumed
from dbplugin.model.record import GraphRecord
from dbplugin.model.timeline import NANOSECONDS, Timeline
from dbplugin.model.zones import Ticks
from dbplugin.runtime.progress import log

UNITS = {"w": 7 * NANOSECONDS["d"], **NANOSECONDS}
_MONTHS = {"mo": 1, "y": 12}
_USUAL_MONTH = 2_629_746 * UNITS["s"]
"""A twelfth of the mean Gregorian year."""
_UNIT_NAMES = {"year": "y", "yr": "y", "month": "mo", "week": "w", "day": "d", "hour": "h", "hr": "h"}
_UNIT_NAMES |= {"minute": "m", "min": "m", "second": "s", "sec": "s", "µs": "us", "μs": "us"}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"
_OFFSET = re.compile(r":.*(?:Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)$", re.IGNORECASE)
EPOCH_SECONDS = range(10**8, 10**11)
"""From 1973 to 5138. As milliseconds, the last of them is in 1973."""
RECENT_SECONDS = range(5 * 10**8, 22 * 10**8)
"""From 1985 to 2039."""


@dataclass(frozen=True)
class Width:
    """A length of time: so many of `unit`, or a bare number."""

    count: Fraction
    unit: str | None = None

    @classmethod
    def read(cls, text: str) -> "Width | None":
        match = re.fullmatch(rf"({_NUMBER})?\s*([^\W\d]*)", text)
        # A capital M is a month in some tools and a minute in others.
        if match is None or not text or match[2] == "M":
            return None
        count, word = Fraction(match[1] or 1), match[2].lower()
        unit = _UNIT_NAMES.get(word) or _UNIT_NAMES.get(word.removesuffix("s"), word)
        known = not unit or unit in UNITS or (unit in _MONTHS and count * _MONTHS[unit] % 1 == 0)
        return cls(count, unit or None) if known and count >= 0 else None

    @classmethod
    def parse(cls, text: str) -> "Width":
        """The value of `--step`."""
        width = cls.read(text)
        if width is None or width.count == 0:
            raise InputError(
                f'--step "{text}" is not a width; write a number above 0, alone or with a unit: '
                "20s, 5m, 1h, 1d, 1w, or whole months as in 1mo, 3mo, 1y"
            )
        return width

    @property
    def months(self) -> int:
        return int(self.count * _MONTHS.get(self.unit or "", 0))

    @property
    def days(self) -> int:
        """The whole days that it is, if it is written in days or weeks."""
        days = self.count * {"d": 1, "w": 7}.get(self.unit or "", 0)
        return int(days) if days % 1 == 0 else 0

    def amount(self, scale: Scale, time_unit: str | None) -> Fraction:
        """As a step on this scale. Months get their usual length, in whole ticks."""
        if self.months:
            return round(self.months * _USUAL_MONTH / scale.tick) * scale.tick
        if self.unit is not None:
            return self.count * UNITS[self.unit] / (1 if scale.is_calendar else UNITS[time_unit or "s"])
        if not scale.is_calendar:
            return self.count
        if scale.type != "date" and time_unit is None:
            raise InputError(f"the times are timestamps, so --step needs a unit, such as {self.count}s")
        return self.count * UNITS.get(time_unit or "d", UNITS["d"])


@dataclass(frozen=True)
class Notation:
    """How the times of one graph are written."""

    scale: Scale
    unit: str | None = None
    """What a number counts, "excel" included. On a calendar scale, only if the source had numbers."""
    time_format: str | None = None
    zone: str | None = None

    @classmethod
    def of(cls, record: GraphRecord) -> "Notation":
        timeline, source = record.timeline, record.source
        time_format = source.get("learned", {}).get("time_format")
        unit = timeline.unit or source.get("timing", {}).get("time_unit")
        return cls(Scale.of(timeline), unit, time_format, timeline.zone)

    def amount(self, text: str, what: str) -> Fraction:
        """A typed time as an amount on the scale. ISO 8601 is understood whatever the column's format."""
        if is_number(text) and not self.scale.is_calendar:
            return Fraction(text)
        if is_number(text) and self.unit == "excel":
            return instant_amount(
                Fraction(round((Fraction(text) - SERIAL_OF_1970) * 86_400) * UNITS["s"]), self.zone
            )
        if is_number(text) and self.unit is not None:
            return Fraction(text) * UNITS[self.unit]
        instant, has_offset = self._written(text, what)
        if self.scale.is_calendar:
            return instant if has_offset else instant_amount(instant, self.zone)
        if self.unit is None:
            raise InputError(
                f'{what} "{text}" is a date, but the times are numbers of no known unit; write a number, '
                "or load with --time-unit s, ms, us or ns"
            )
        return instant / UNITS[self.unit]

    def _written(self, text: str, what: str) -> tuple[Fraction, bool]:
        for attempt in dict.fromkeys([self.time_format, None]):
            with suppress(InputError):
                scale, ticks, _ = read_texts([pa.array([text])], Spelling(attempt, calendar=True), what)
                if scale is not None:
                    return int(ticks[0]) * scale.tick, scale.type == "timestamptz" or _has_offset(text)
        example = "a date such as 2024-05-17 or 2024-05-17T09:30" if self.scale.is_calendar else "a number"
        raise InputError(f'{what} "{text}" is not a time of this graph; write {example}')


def instant_amount(wall: Fraction, zone: str | None) -> Fraction:
    """The instant at which the zone's clocks show a time. Both are in nanoseconds."""
    return wall if zone is None else _shifted(wall, zones.instants, zone)


def wall_amount(instant: Fraction, zone: str | None) -> Fraction:
    return instant if zone is None else _shifted(instant, zones.wall_clock, zone)


def _shifted(amount: Fraction, shift: Callable[[Ticks, int, str], Ticks], zone: str) -> Fraction:
    second, rest = divmod(amount, UNITS["s"])
    return int(shift(np.array([second]), 1, zone)[0]) * UNITS["s"] + rest


def is_number(text: str) -> bool:
    return re.fullmatch(_NUMBER, text) is not None


def step_at(record: GraphRecord, value: object, what: str = "the time") -> int:
    """The step that holds a time. It may lie before step 1 or after the last."""
    if isinstance(value, bool):
        raise InputError(f"{value} is not a time; pass a number or a date")
    text, timeline = moment_text(value), record.timeline
    # The summary and the report show such numbers as dates, so a question may give one.
    notation = Notation.of(dated(record))
    tick = math.floor(notation.amount(text, what) / notation.scale.tick)
    if unit_is_assumed(timeline) and not is_number(text):
        log.warning(
            f'{what} "{text}" takes the times for seconds since 1970{" in UTC" * (not _has_offset(text))}; '
            "load with --timezone or --time-unit to say what they are"
        )
    zone = record.source.get("learned", {}).get("zone") or "UTC"
    if timeline.zone is None and zone != "UTC" and not _has_offset(text):
        named = "ZONE" if zone == "offsets" else zone
        log.warning(
            f'{what} "{text}" has no offset, so it is read as UTC; add one, or load with --timezone {named}'
        )
    return timeline.step_of(max(-limits.TICK, min(tick, limits.TICK)) if timeline.uneven else tick)


def steps_in(record: GraphRecord, value: object, option: str) -> Fraction:
    """A number of steps as it is, or the steps in a length such as "48h" or a timedelta."""
    return _exact_steps(record.timeline, value, option)


def wait_in_steps(record: GraphRecord, value: object) -> int | None:
    """The whole steps in a waiting limit, which "none" lifts."""
    return waiting_limit(record.timeline, value)


def waiting_limit(timeline: Timeline, value: object) -> int | None:
    return None if is_unlimited(value) else int(_exact_steps(timeline, value, "--max-wait"))


def is_unlimited(value: object) -> bool:
    return str(value).strip().lower() in ("none", "inf")


def typed_length(value: object, option: str) -> Width:
    length = None if isinstance(value, bool) else Width.read(length_text(value))
    if length is None or (length.unit is None and length.count % 1):
        raise InputError(
            f'{option} "{value}" is not a length; write a whole number of steps, 0 or more, '
            "or a time such as 90s, 30m, 48h or 7d"
        )
    return length


def _exact_steps(timeline: Timeline, value: object, option: str) -> Fraction:
    length, scale = typed_length(value, option), Scale.of(timeline)
    if length.unit is None or length.count == 0:
        steps = length.count
    elif bool(length.months) != bool(timeline.months):
        like = "months such as 3mo" if timeline.months else "a fixed time such as 30d"
        raise InputError(
            f'{option} "{value}" is no fixed number of steps of {timeline.describe(1)}, since months differ '
            f"in length; write a number of steps, or {like}"
        )
    elif length.months:
        steps = Fraction(length.months, timeline.months)
    else:
        if not scale.is_calendar and timeline.unit is None:
            _check_seconds(timeline, f'{option} "{value}"')
        steps = length.amount(scale, timeline.unit) / (timeline.width * scale.tick)
    return min(steps, Fraction(limits.STEPS))


def _check_seconds(timeline: Timeline, what: str) -> None:
    """Numbers of no known unit are taken for seconds, as `--step 1h` takes them."""
    origin = abs(timeline.origin) // 10**timeline.decimals
    advice = "write a number of steps, or load with --time-unit s, ms, us or ns"
    if origin >= EPOCH_SECONDS.stop:
        raise InputError(f"{what} needs the unit of the times, which are too large for seconds; {advice}")
    if origin < EPOCH_SECONDS.start:
        log.warning(f"{what} takes the times for seconds; if they are not, {advice}")


def _has_offset(text: str) -> bool:
    return _OFFSET.search(text) is not None
