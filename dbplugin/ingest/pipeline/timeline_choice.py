"""The origin and the width of the steps, from the options and the times."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.values.time_arguments import UNITS, Width, is_number, read_moment
from dbplugin.ingest.values.time_scale import NO_END, OPEN, Scale
from dbplugin.model.contacts import Integers
from dbplugin.model.timeline import NANOSECONDS, Timeline
from dbplugin.runtime.progress import log

_FIRST_MONDAY = 4 * UNITS["d"]
_LATEST_EPOCH_SECOND = 10**11
"""In the year 5138. As milliseconds it is in 1973."""
_DATE_FIELDS = (("%Y", 1900, 2099), ("%m", 1, 12), ("%d", 1, 31), ("%H", 0, 23), ("%M", 0, 59), ("%S", 0, 59))


@dataclass(frozen=True)
class Plan:
    timeline: Timeline
    steps: int | None
    """δ, if `--to` fixes it."""


def plan(
    rows: ContactRows, options: LoadOptions, time_format: str | None, previous: Timeline | None = None
) -> Plan:
    """A `previous` timeline keeps its origin, and is refined only where these rows need it."""
    step = None if options.step is None else Width.parse(options.step)
    times = _live_times(rows)
    if previous is not None:
        scale = _after(Scale.of(previous), rows.scale)
    else:
        scale = rows.scale or Scale("int64" if is_number(options.from_ or "0") else "date")
    tick = (rows.scale or scale).tick
    span = [int(times.min()) * tick, int(times.max()) * tick] if len(times) else []
    unit = _unit(scale, step, options, times, span, previous)
    start, stop = (
        None if text is None else read_moment(text, name, scale, unit, time_format)
        for name, text in (("--from", options.from_), ("--to", options.to))
    )
    if previous is not None:
        start = previous.origin * Scale.of(previous).tick
    if step is None:
        width = _lossless_width(scale, times, tick, start, previous)
    else:
        width = step.amount(scale, unit) if previous is None else previous.width * Scale.of(previous).tick
    if start is None:
        start = _floored(span[0], scale, step)
    if stop is not None and stop < start:
        raise InputError(
            f'--to "{options.to}" is before the first step; pass a later time, or an earlier --from'
        )
    scale = scale.holding(width).holding(start)
    origin, ticks_wide = int(start / scale.tick), int(width / scale.tick)
    reach = [math.floor(amount / scale.tick) for amount in (*span, start, stop or start)]
    scale.spanning(0, ticks_wide)
    scale = scale.spanning(min(reach), max(reach))
    timeline = Timeline(scale.type, origin, ticks_wide, scale.decimals, unit)
    return Plan(timeline, None if stop is None else (stop - start) // width + 1)


def check_steps(steps: int) -> None:
    if steps > limits.STEPS:
        raise LimitError(
            f"this makes {steps:,} steps, and the limit is {limits.STEPS:,}; pass a wider --step"
        )


def coarser_step(rows: ContactRows, timeline: Timeline) -> str | None:
    """A wider step that would keep every two different times apart, as `--step` takes it."""
    times = _live_times(rows)
    common = _common_divisor(times, timeline.origin, timeline.width)
    if common <= timeline.width or common % timeline.width:
        return None
    if not timeline.is_calendar:
        return Scale.of(timeline).show(common)
    length = int(common * Scale.of(timeline).tick)
    return next(f"{length // size}{name}" for name, size in NANOSECONDS.items() if length % size == 0)


def _live_times(rows: ContactRows) -> Integers:
    times = rows.time if rows.live.all() else rows.time[rows.live]
    if rows.end is None:
        return times
    return np.concatenate([times, rows.end[rows.live & (rows.end != OPEN) & (rows.end != NO_END)]])


def _common_divisor(times: Integers, origin: int, enough: int) -> int:
    """Of the times' distances from the origin. The search stops once it is down to `enough`."""
    common = 0
    for start in range(0, len(times), 2**16):
        common = math.gcd(common, int(np.gcd.reduce(times[start : start + 2**16] - origin)))
        if 0 < common <= enough:
            break
    return common


def _after(stored: Scale, new: Scale | None) -> Scale:
    """Integers stay in the stored type while they fit it."""
    if new is None or (stored.tick == new.tick == 1 and "int" in stored.type and "int" in new.type):
        return stored
    if stored.is_calendar != new.is_calendar:
        kinds = ("dates", "numbers") if stored.is_calendar else ("numbers", "dates")
        raise InputError(f"the graph's times are {kinds[0]} and the new ones are {kinds[1]}; check --time")
    return stored.joined(new)


def _lossless_width(
    scale: Scale, times: Integers, tick: Fraction, start: Fraction | None, previous: Timeline | None
) -> Fraction:
    """The coarsest calendar unit, or power of ten up to 1, of which every time is a multiple."""
    if scale.is_calendar:
        sizes = [Fraction(size) for size in NANOSECONDS.values()]
    else:
        sizes = [Fraction(1, 10**decimals) for decimals in range(19)]
    amounts = [_common_divisor(times, 0, 1) * tick, start or 0]
    if previous is not None:
        amounts.append(previous.width * Scale.of(previous).tick)
    return next((size for size in sizes if all(amount % size == 0 for amount in amounts)), sizes[-1])


def _floored(earliest: Fraction, scale: Scale, step: Width | None) -> Fraction:
    if not scale.is_calendar or step is None:
        return earliest
    return earliest - (earliest - _FIRST_MONDAY) % UNITS[step.unit or "d"]


def _unit(
    scale: Scale,
    step: Width | None,
    options: LoadOptions,
    times: Integers,
    span: list[Fraction],
    previous: Timeline | None,
) -> str | None:
    """What 1 means in a numeric column. Seconds are assumed only for numbers that can be seconds."""
    if scale.is_calendar:
        if options.time_unit is not None:
            raise InputError("--time-unit is for times that are numbers, and these are dates; leave it out")
        return None
    dated = any(text is not None and not is_number(text) for text in (options.from_, options.to))
    if options.time_unit is not None:
        return options.time_unit
    needed = dated or (step is not None and step.unit is not None)
    if previous is None and scale.decimals == 0 and (pattern := _date_pattern(times)):
        doubt = f"times such as {times[0]} look like dates"
        if needed:
            raise InputError(f"{doubt}; pass --time-format {pattern}, or --time-unit if they are not")
        log.warning(f"{doubt}, but are read as numbers; if they are dates, pass --time-format {pattern}")
    if not needed:
        return None
    largest = max(map(abs, span), default=0)
    if largest >= _LATEST_EPOCH_SECOND:
        likely = "ms" if largest < 10**14 else "us" if largest < 10**17 else "ns"
        raise InputError(
            f"a time such as {int(largest)} is too large for epoch seconds; pass --time-unit {likely} "
            "if that is its unit (s, ms, us or ns)"
        )
    if previous is None and step and step.unit and span and span[0] < span[1] < step.amount(scale, "s"):
        log.warning("the times are taken for seconds, and so fill one step; if not, pass --step as a number")
    return "s"


def _date_pattern(times: Integers) -> str | None:
    """The pattern in which all these numbers spell dates, such as 20240131 or 202401311200."""
    fields = _DATE_FIELDS[: len(str(times[0])) // 2 - 1] if len(times) else ()
    if len(fields) < 3 or not str(times[0]).startswith(("19", "20")):
        return None
    for at, (_, least, most) in enumerate(fields, 1):
        values = times // 100 ** (len(fields) - at)
        values = values if at == 1 else values % 100
        if values.min() < least or values.max() > most:
            return None
    return "".join(code for code, _, _ in fields)
