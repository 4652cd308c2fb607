"""The origin and the width of the steps, from the options and the times."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.values.time_arguments import (
    EPOCH_SECONDS,
    UNITS,
    Notation,
    Width,
    instant_amount,
    is_number,
    waiting_limit,
    wall_amount,
)
from dbplugin.ingest.values.time_scale import NO_END, OPEN, Scale
from dbplugin.model import zones
from dbplugin.model.contacts import Integers
from dbplugin.model.timeline import NANOSECONDS, Timeline
from dbplugin.runtime.progress import log

_FIRST_MONDAY = 4 * UNITS["d"]
_DATE_FIELDS = (("%Y", 1900, 2099), ("%m", 1, 12), ("%d", 1, 31), ("%H", 0, 23), ("%M", 0, 59), ("%S", 0, 59))


@dataclass(frozen=True)
class Plan:
    timeline: Timeline
    steps: int | None
    """δ, if `--to` fixes it."""
    max_wait: int | None


def plan(
    rows: ContactRows, options: LoadOptions, time_format: str | None, previous: Timeline | None = None
) -> Plan:
    """A `previous` timeline keeps its origin, and is refined only where these rows need it."""
    step, zone = None if options.step is None else Width.parse(options.step), options.timezone
    times = live_times(rows)
    if previous is not None:
        scale = _after(Scale.of(previous), rows.scale)
    else:
        scale = rows.scale or Scale(
            "timestamptz" if zone else "int64" if is_number(options.from_ or "0") else "date"
        )
    tick = (rows.scale or scale).tick
    span = [int(times.min()) * tick, int(times.max()) * tick] if len(times) else []
    unit = _unit(scale, step, options, times, span, previous)
    notation = Notation(scale, unit or options.time_unit, time_format, zone)
    start, stop = (
        None if text is None else notation.amount(text, name)
        for name, text in (("--from", options.from_), ("--to", options.to))
    )
    if previous is not None:
        start = previous.origin * Scale.of(previous).tick
    days = _local_days(step, zone, times, tick, start, previous)
    if step is None:
        width = Fraction(UNITS["d"]) if days else _lossless_width(scale, times, tick, start, previous, zone)
    elif previous is None or step.months:
        width = step.amount(scale if start is None else scale.holding(start), unit)
    else:
        width = previous.width * Scale.of(previous).tick
    wall_start = None
    if start is None:
        start, wall_start = _floored(span[0], scale, step, zone)
    if stop is not None and stop < start:
        raise InputError(
            f'--to "{options.to}" is before the first step; pass a later time, or an earlier --from'
        )
    scale = scale.holding(width).holding(start)
    origin, ticks_wide = int(start / scale.tick), int(width / scale.tick)
    reach = [math.floor(amount / scale.tick) for amount in (*span, start, stop or start)]
    scale.spanning(0, ticks_wide)
    scale = scale.spanning(min(reach), max(reach))
    timeline = Timeline(
        scale.type, origin, ticks_wide, scale.decimals, unit, zone, step.months if step else 0, days
    )
    if zone and timeline.uneven:
        if previous is not None and previous.wall_origin is not None:
            wall_start = previous.wall_origin * Scale.of(previous).tick
        wall_start = _start_on_the_wall(start, zone) if wall_start is None else wall_start
        timeline = replace(timeline, wall_origin=int(wall_start / scale.tick))
    steps = None if stop is None else timeline.step_of(math.floor(stop / scale.tick))
    return Plan(timeline, steps, waiting_limit(timeline, options.max_wait or "none"))


def check_steps(steps: int) -> None:
    if steps > limits.STEPS:
        raise LimitError(
            f"this makes {steps:,} steps, and the limit is {limits.STEPS:,}; pass a wider --step"
        )


def coarser_step(rows: ContactRows, timeline: Timeline) -> str | None:
    """A wider step that would keep every two different times apart, as `--step` takes it."""
    if timeline.uneven:
        return None
    times = live_times(rows.on(Scale.of(timeline)))
    common = _common_divisor(times, timeline.origin, timeline.width)
    if common <= timeline.width or common % timeline.width:
        return None
    if not timeline.is_calendar:
        return Scale.of(timeline).show(common)
    length = int(common * Scale.of(timeline).tick)
    sizes = [(name, size) for name, size in NANOSECONDS.items() if name != "d" or not timeline.zone]
    return next(f"{length // size}{name}" for name, size in sizes if length % size == 0)


def live_times(rows: ContactRows) -> Integers:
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
    scale: Scale,
    times: Integers,
    tick: Fraction,
    start: Fraction | None,
    previous: Timeline | None,
    zone: str | None,
) -> Fraction:
    """The coarsest calendar unit, or power of ten up to 1, of which every time is a multiple."""
    if scale.is_calendar:
        sizes = [Fraction(size) for unit, size in NANOSECONDS.items() if unit != "d" or zone in (None, "UTC")]
    else:
        sizes = [Fraction(1, 10**decimals) for decimals in range(19)]
    amounts = [_common_divisor(times, 0, 1) * tick, start or 0]
    if previous is not None:
        amounts.append(previous.width * Scale.of(previous).tick)
    return next((size for size in sizes if all(amount % size == 0 for amount in amounts)), sizes[-1])


def _local_days(
    step: Width | None,
    zone: str | None,
    times: Integers,
    tick: Fraction,
    start: Fraction | None,
    previous: Timeline | None,
) -> int:
    """How many days of the zone's calendar a step is; 0 if it is a fixed length."""
    if zone is None or zone == "UTC":
        return 0
    if step is not None:
        return step.days
    if (previous is not None and not previous.days) or (
        start and _start_on_the_wall(start, zone) % UNITS["d"]
    ):
        return 0
    per_second = int(UNITS["s"] / tick)
    for some in (times[:16], times):
        wall = zones.wall_clock(some, per_second, zone)
        if (zones.instants(wall - wall % (86_400 * per_second), per_second, zone) != some).any():
            return 0
    return 1


def _start_on_the_wall(start: Fraction, zone: str) -> Fraction:
    """The first instant of a day counts as its midnight, even where the clocks skip that."""
    wall = wall_amount(start, zone)
    midnight = wall - wall % UNITS["d"]
    return midnight if instant_amount(midnight, zone) == start else wall


def _floored(
    earliest: Fraction, scale: Scale, step: Width | None, zone: str | None
) -> tuple[Fraction, Fraction | None]:
    """The start of the step's unit that holds the earliest time, and for a day or more its wall clock."""
    if not scale.is_calendar or step is None or (zone and step.unit is None):
        return earliest, None
    wall, unit = wall_amount(earliest, zone), step.unit or "d"
    if step.months:
        day = (
            np.datetime64(wall // UNITS["d"], "D").astype("M8[Y]" if unit == "y" else "M8[M]").astype("M8[D]")
        )
        floor = Fraction(int(day.astype(np.int64)) * UNITS["d"])
    else:
        floor = wall - (wall - _FIRST_MONDAY) % UNITS[unit]
    if unit in ("y", "mo", "w", "d"):
        return instant_amount(floor, zone), floor
    return earliest - (wall - floor), None


def _unit(
    scale: Scale,
    step: Width | None,
    options: LoadOptions,
    times: Integers,
    span: list[Fraction],
    previous: Timeline | None,
) -> str | None:
    """What 1 means in a numeric column, if that is given or an option needs it."""
    if scale.is_calendar:
        if options.time_unit not in (None, "excel") and options.timezone is None:
            raise unit_for_dates()
        return None if options.time_unit == "excel" else options.time_unit
    if options.time_unit is not None:
        return options.time_unit
    dated = any(text is not None and not is_number(text) for text in (options.from_, options.to))
    wait = Width.read(options.max_wait or "")
    if not dated and not any(length and length.unit for length in (step, wait)):
        if previous is None and scale.decimals == 0 and (pattern := _date_pattern(times)):
            log.warning(
                f"times such as {times[0]} look like dates, but are read as numbers; if they are dates, "
                f"pass --time-format {pattern}"
            )
        return None if previous is None else previous.unit
    check_seconds(times if previous is None else times[:0], scale, max(map(abs, span), default=0))
    if previous is None and span and span[0] < span[1]:
        if step and step.unit and span[1] < step.amount(scale, "s"):
            log.warning(
                "the times are taken for seconds, and so fill one step; if not, pass --step as a number"
            )
        elif wait and wait.unit and not (step and step.unit) and span[0] < EPOCH_SECONDS.start:
            log.warning(
                "--max-wait takes the times for seconds; if they are not, pass it as a number of steps"
            )
    return "s"


def check_seconds(times: Integers, scale: Scale, largest: Fraction | int) -> None:
    """Seconds are assumed only for numbers that can be seconds."""
    if scale.decimals == 0 and (pattern := _date_pattern(times)):
        raise InputError(
            f"times such as {times[0]} look like dates; pass --time-format {pattern}, "
            "or --time-unit if they are not"
        )
    if largest >= EPOCH_SECONDS.stop:
        likely = "ms" if largest < 10**14 else "us" if largest < 10**17 else "ns"
        raise InputError(
            f"a time such as {int(largest)} is too large for epoch seconds; pass --time-unit {likely} "
            "if that is its unit (s, ms, us or ns)"
        )


def unit_for_dates() -> InputError:
    return InputError("--time-unit is for times that are numbers, and these are dates; leave it out")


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
