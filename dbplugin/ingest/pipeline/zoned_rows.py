"""With `--timezone`, numbers, dates and stored times become instants, as timestamps do when they are read."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dbplugin.errors import InputError
from dbplugin.ingest import limits
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.timeline_choice import check_seconds, live_times, unit_for_dates
from dbplugin.ingest.values.time_arguments import UNITS, Width
from dbplugin.ingest.values.time_scale import NO_END, OPEN, Scale
from dbplugin.model import zones
from dbplugin.model.contacts import Integers
from dbplugin.runtime.progress import log


def in_zone(rows: ContactRows, options: LoadOptions, *, first: bool) -> tuple[ContactRows, LoadOptions]:
    """The rows as instants if there is a zone, and the options that read later rows the same way.

    Months need a calendar, so they put numbers in UTC. `first` says that no earlier rows settled the unit.
    """
    scale, step = rows.scale, options.step and Width.parse(options.step)
    if options.timezone is None and step and step.months and scale and not scale.is_calendar:
        options = replace(options, timezone="UTC")
    zone = options.timezone
    if zone is None or scale is None:
        return rows, options
    if not scale.is_calendar:
        if options.time_unit is None:
            times = live_times(rows)
            check_seconds(times, scale, int(np.abs(times).max(initial=0)) * scale.tick)
        unit = options.time_unit or "s"
        return _of_numbers(rows, scale, unit), replace(options, time_unit=unit)
    if first and options.time_unit not in (None, "excel"):
        raise unit_for_dates()
    if scale.type == "date" and step and step.unit is None:
        options = replace(options, step=f"{options.step}d")
    if scale.type in ("date", "timestamp"):
        rows = localised(rows, zone, warn=scale.type != "date")
    return rows, options


def localised(rows: ContactRows, zone: str, *, warn: bool = True) -> ContactRows:
    """Rows whose times are those of a wall clock, as instants."""
    scale = Scale("timestamptz").joined(rows.scale or Scale("date"))
    rows, per_second = rows.on(scale), int(UNITS["s"] / scale.tick)
    local = _retimed(rows, scale, lambda ticks: zones.instants(ticks, per_second, zone))
    doubtful = rows.live & (local.time != zones.instants(rows.time, per_second, zone, fold=1))
    if warn and doubtful.any():
        log.warning(
            f"the clocks of {zone} skip or repeat {int(doubtful.sum()):,} of the times, such as "
            f"{scale.show(int(rows.time[doubtful.argmax()]))}; they are read by the offset before the change"
        )
    return local


def on_the_wall(rows: ContactRows, zone: str) -> ContactRows:
    """The inverse of `localised`."""
    scale = rows.scale or Scale("timestamptz")
    return _retimed(rows, scale, lambda ticks: zones.wall_clock(ticks, int(UNITS["s"] / scale.tick), zone))


def has_repeated_hour(rows: ContactRows, zone: str) -> bool:
    """Whether the zone's clocks show one of these instants twice. Other rows may tell which is meant."""
    per_second = int(UNITS["s"] / (rows.scale or Scale("timestamptz")).tick)
    wall = zones.wall_clock(live_times(rows), per_second, zone)
    first, second = (zones.instants(wall, per_second, zone, fold=fold) for fold in (0, 1))
    return bool((first != second).any())


def _of_numbers(rows: ContactRows, scale: Scale, unit: str) -> ContactRows:
    """In microseconds, unless a time has finer digits. Digits below a nanosecond are dropped."""
    nanoseconds, times = scale.tick * UNITS[unit], live_times(rows)
    finer = (times % (nanoseconds / 1000).denominator).any()
    target = Scale("timestamp_ns" if finer else "timestamptz")
    factor = nanoseconds / target.tick
    largest = int(np.abs(times).max(initial=0)) * factor
    if largest > (limits.TICK if finer else limits.LAST_SECOND * 10**6):
        raise InputError(
            f"a time such as {scale.show(int(np.abs(times).max()))} is no date in {unit} since 1970; "
            "check --time-unit"
        )
    return _retimed(rows, target, lambda ticks: ticks // factor.denominator * factor.numerator)


def _retimed(rows: ContactRows, scale: Scale, change: Callable[[Integers], Integers]) -> ContactRows:
    time, end = change(rows.time * rows.live), rows.end
    if end is not None:
        timed = rows.live & (end != OPEN) & (end != NO_END)
        # A start in a skipped hour moves forward, perhaps past its end.
        end = np.where(timed, np.maximum(change(end * timed), time), end)
    return replace(rows, scale=scale, time=time, end=end)
