"""What a whole column of times says against the way in which it was read."""

from collections.abc import Iterator

import numpy as np

from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.sources import names
from dbplugin.ingest.sources.cells import NUMBER
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.values.arrays import extent
from dbplugin.ingest.values.serials import USUAL_SERIALS
from dbplugin.ingest.values.time_arguments import RECENT_SECONDS, UNITS, is_number
from dbplugin.ingest.values.time_scale import OPEN, Scale
from dbplugin.model.contacts import Flags, Integers
from dbplugin.model.record import GraphRecord

_EPOCH_SIZED = 10**8
_TEN_YEARS_OF_DAYS = 3653
_HUGE_ENDS = {2**31 - 1, 2**32 - 1, *(10**digits - 1 for digits in range(4, 19))}
_MOST_STEPS_BACK = 1000


def checked_times(rows: ContactRows, layout: Layout) -> Iterator[Doubt]:
    span = extent(rows.time, rows.contacts)
    if rows.scale is None or span is None or "time" not in layout.positions:
        return
    if not rows.scale.is_calendar:
        yield from _other_units(rows, rows.scale, span, layout)
        yield from _mixed_units(rows, rows.scale, span)
    elif rows.scale.type == "timestamp":
        yield from _clocks_going_back(rows, rows.scale)
    yield from _length_in_another_unit(rows.scale, span, layout)
    options = layout.options
    if options.from_ is None and options.where is None:
        yield from _far_start(rows, rows.scale, span)
    if options.to is None and options.where is None:
        yield from _far_end(rows, rows.scale, span)


def checked_against(rows: ContactRows, record: GraphRecord) -> Iterator[Doubt]:
    """What the last step of a stored graph says against the times of more rows."""
    span, timeline = extent(rows.time, rows.contacts), record.timeline
    if rows.scale is not None and span is not None and not timeline.is_calendar:
        last = timeline.start(record.steps) * Scale.of(timeline).tick // rows.scale.tick
        yield from _mixed_units(rows, rows.scale, (last, span[1])) if last < span[1] else ()


def _other_units(rows: ContactRows, scale: Scale, span: tuple[int, int], layout: Layout) -> Iterator[Doubt]:
    """Where options take numeric times for seconds, what says that they count something else."""
    options, at = layout.options, layout.positions["time"]
    written = options.given(("step", "from_", "to", "max_wait")).values()
    with_unit = any(not is_number(text) and text.lower() not in ("none", "inf") for text in written)
    if options.time_unit is not None or not (with_unit or options.timezone):
        return
    low, high = (tick * scale.tick for tick in span)
    unit, seconds = names.unit_named(layout.name(at)) or (None, 1)
    taken = f"{layout.title(at)} would be taken for seconds"
    serials = USUAL_SERIALS.start <= low and high < USUAL_SERIALS.stop
    if serials and (unit == "days" or high - low < _TEN_YEARS_OF_DAYS):
        yield Doubt(
            f"{taken}, but looks like spreadsheet dates; pass --time-unit excel, or --time-unit s",
            certain=unit == "days" or names.simplified(layout.name(at)) == "datetime",
        )
    elif unit in ("ms", "us", "ns") and high < _EPOCH_SIZED * 1000:
        yield Doubt(f"{taken}, despite its name; pass --time-unit {unit}, or --time-unit s", certain=True)
    elif seconds > 1 and high < _EPOCH_SIZED and not 19_000_000 < high < 21_000_000:
        fix = f"write lengths as numbers of {unit}, as in --step 7"
        fix = "pass --time-format %Y" if unit == "years" and low >= 1000 else fix
        # Any time may be called a date, but only a count is called "day" or "hour".
        certain = names.part_named(layout.name(at)) is not None
        if (rows.time[rows.live] % (seconds * 10**scale.decimals)).any():
            yield Doubt(f"{taken}, despite its name; {fix}, or pass --time-unit s", certain=certain)


def _length_in_another_unit(scale: Scale, span: tuple[int, int], layout: Layout) -> Iterator[Doubt]:
    at, unit = layout.extra.get("length"), layout.options.time_unit
    if at is None or not layout.holds(at, NUMBER):
        return
    if scale.type == "date" or unit == "excel":
        unit = "d"
    elif unit is None and (scale.is_calendar or int(span[0] * scale.tick) in RECENT_SECONDS):
        unit = "s"
    unit = unit or names.length_unit_named(layout.name(layout.positions["time"]))
    if unit and names.length_unit_named(layout.name(at)) not in (None, unit):
        yield Doubt(
            f"a length of 1 is 1{unit}, despite the name of {layout.title(at)}; if it counts something else, "
            "convert it, or write lengths as 0:05:30"
        )


def _mixed_units(rows: ContactRows, scale: Scale, span: tuple[int, int]) -> Iterator[Doubt]:
    """Epoch times of which some are in a unit a thousand times finer."""
    low, high = (int(tick * scale.tick) for tick in span)
    powers = [[p for p in range(4) if amount // 1000**p in RECENT_SECONDS] for amount in (low, high)]
    if all(powers) and powers[0] != powers[1]:
        size = 1000 ** powers[0][0] * 10**scale.decimals
        between = (rows.time >= RECENT_SECONDS.stop * size) & (
            rows.time // 1000 < RECENT_SECONDS.start * size
        )
        if not (between & rows.live).any():
            yield Doubt(f"the times {low} and {high} seem to be in different units; write them all in one")


def _far_start(rows: ContactRows, scale: Scale, span: tuple[int, int]) -> Iterator[Doubt]:
    """Such as a 0 among epoch times, or 1900-01-01, which programs write for a time that is unknown."""
    low, high = span
    if not scale.is_calendar and not low * 100 < high >= RECENT_SECONDS.start / scale.tick:
        return
    rest = extent(rows.time, rows.contacts & (rows.time > low))
    if rest and _stands_apart(rest[0] - low, rest, scale) and (scale.is_calendar or low * 100 < rest[0]):
        yield Doubt(
            f"the time {scale.show(low)} lies far before all others; if it stands for an unknown one, "
            f'leave those rows out with --from "{scale.show(rest[0])}"'
        )


def _far_end(rows: ContactRows, scale: Scale, span: tuple[int, int]) -> Iterator[Doubt]:
    """Such as 2999-12-31 or 2147483647, which programs write for a contact that has not ended."""
    last: Integers = rows.time if rows.end is None else rows.end
    known: Flags = rows.contacts if rows.end is None else rows.contacts & (last != OPEN)
    high = (extent(last, known) or span)[1]
    if not scale.is_calendar and high * scale.tick not in _HUGE_ENDS:
        return
    lower = [
        extent(ticks, among & (ticks < high)) for ticks, among in ((rows.time, rows.live), (last, known))
    ]
    rest = span[0], max((some[1] for some in lower if some), default=high)
    if _stands_apart(high - rest[1], rest, scale):
        yield Doubt(
            f"the time {scale.show(high)} lies far after all others; if it stands for an open or unknown "
            f'one, end the graph with --to "{scale.show(rest[1])}"'
        )


def _stands_apart(gap: int, rest: tuple[int, int], scale: Scale) -> bool:
    """Whether a time is much further from the others than they are from each other."""
    years = not scale.is_calendar or gap * scale.tick > _TEN_YEARS_OF_DAYS * UNITS["d"]
    return years and 0 < 2 * (rest[1] - rest[0]) < gap


def _clocks_going_back(rows: ContactRows, scale: Scale) -> Iterator[Doubt]:
    """Rows that are in order but where clocks are put back, or where 12:59 turns into 1:00."""
    back = np.flatnonzero((rows.time[1:] < rows.time[:-1]) & rows.live[1:] & rows.live[:-1])
    if not 0 < len(back) <= _MOST_STEPS_BACK:
        return
    hour = int(UNITS["h"] / scale.tick)
    before, after = rows.time[back], rows.time[back + 1]
    where = f"the times go back from {scale.show(int(before[0]))} to {scale.show(int(after[0]))}"
    sunday_night = (before // hour // 24 % 7 == 3) & (before // hour % 24 < 4)
    in_season = np.isin(before.astype("M8[us]").astype("M8[M]").astype(np.int64) % 12 + 1, (4, 10, 11))
    if (sunday_night & in_season & (before - after < hour)).all():
        yield Doubt(f"{where}, as clocks do when summer time ends; if they are local, pass --timezone")
    elif (before // hour % 24 == 12).all() and np.isin(rows.time[rows.live] // hour % 24, range(1, 13)).all():
        yield Doubt(f"{where}, and no hour is above 12; if some are after noon, write AM and PM")
