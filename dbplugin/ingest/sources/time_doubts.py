"""What the other columns of a source say against the column that was taken for the time."""

import re
from collections.abc import Iterator

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.ingest.sources import cells, names
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.sources.split_times import has_clock, is_in_utc, is_local_timestamp
from dbplugin.ingest.values.dates import month_numbers

Values = npt.NDArray[np.float64]

_DAY = 86_400
_ABBREVIATION = re.compile(r"[A-Z]{2,4}T|UTC")
_SMALL_NUMBER = re.compile(r"[-+]?\d{1,5}(?:\.\d+)?")
_SIZES = list(names.PARTS)


def time_doubts(layout: Layout) -> Iterator[Doubt]:
    if "time" not in layout.positions or not layout.rows:
        return
    at, guessed = layout.positions["time"], layout.options.time is None
    if guessed and len(layout.spread("time")) == 1 and not names.is_usual(layout.name(at), "time"):
        yield from _rivals(layout, at)
    if len(layout.spread("time")) == 1 and not _is_calendar(layout, at):
        yield from _larger_parts(layout, at)
    if has_clock(layout, "time") or is_local_timestamp(layout, at):
        yield from _suffixes(layout)
    elif guessed:
        yield from _times_of_day(layout, at)


def _rivals(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time was told by its values alone."""
    name = layout.name(at)
    others = [other for other in _candidates(layout) if layout.holds(other, cells.NUMBER)]
    counters = [other for other in others if names.is_counter(layout.name(other))]
    timed = [other for other in others if names.speaks_of_time(layout.name(other))]
    differing = [other for other in others if _is_calendar(layout, other) and not _agree(layout, at, other)]
    if not layout.names and not _is_in_order(_values(layout, at)[0]):
        counters = [other for other in others if _counts_up(layout, other)]
    if (names.denies_time(name) and (rivals := sorted({*counters, *timed}))) or (
        rivals := [other for other in differing if other in timed]
    ):
        yield Doubt(layout.either("time", [at, *rivals]), certain=True)
    elif names.denies_time(name):
        yield Doubt(f"{layout.title(at)} is taken for the time, despite its name; if it is not, pass --time")
    elif not names.speaks_of_time(name) and (rivals := [*counters, *timed, *differing]):
        if _is_calendar(layout, at) and (rivals := [one for one in rivals if not _agree(layout, at, one)]):
            yield Doubt(
                f"{layout.title(at)} is taken for the time; if that is {layout.title(rivals[0])}, "
                f"pass --time {layout.argument(rivals[0])}"
            )


def _larger_parts(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time is a small number or a time of day, which may start again with each day, month or year."""
    (time, *_), own = _values(layout, at), names.part_named(layout.name(at))
    larger = {other: part for other in _candidates(layout) if (part := _larger_part(layout, other, own))}
    highest = float(np.nanmax(time, initial=0))
    of_day = layout.holds(at, cells.CLOCK) or (
        names.simplified(layout.name(at)) == "time" and highest < 240_000
    )
    for other, part in larger.items():
        readings = _values(layout, other)
        if all(_falls_back(time, values) for values in readings):
            # A month or an hour may also go round beside a time that runs on, and rows in order show which.
            restarts = not _is_in_order(time) and any(_is_in_order(values, time) for values in readings)
            restarts |= bool(own) and (part == "year" or highest <= 60)
            restarts |= of_day and part == "date" and names.is_usual(layout.name(other), "time")
            if restarts or part == "date" or not _is_in_order(time):
                problem = f"{layout.title(at)} goes back where {layout.title(other)} goes on"
                yield Doubt(
                    f"{problem}; {_whole_time(layout, at, larger, other)}",
                    certain=restarts and _guessed(layout),
                )
                return
        elif _varies(readings[0]) or (part == "date" and of_day and 1000 <= highest <= 2400):
            in_part = bool(own) and part in ("year", "month") and highest <= 31
            if in_part or not _varies(time) or (of_day and part in ("date", "day")):
                problem = f"the time is {layout.title(at)} alone, without {layout.title(other)}"
                yield Doubt(f"{problem}; {_whole_time(layout, at, larger, other)}")
                return


def _larger_part(layout: Layout, at: int, own: tuple[str, str] | None) -> str | None:
    name = layout.name(at)
    if cells.are_surely_dates(layout.cells(at)) or (names.speaks_of_time(name) and _is_calendar(layout, at)):
        return None if names.is_about_another_time(name) else "date"
    part, stem = names.part_named(name) or ("second", "")
    smallest = _SIZES.index(own[0]) if own else _SIZES.index("minute")
    return part if _SIZES.index(part) < smallest and stem in ("", own and own[1]) else None


def _whole_time(layout: Layout, at: int, larger: dict[int, str], other: int) -> str:
    """How to mend a time that is only a part of one."""
    listed = [other] if larger[other] == "date" else [one for one in larger if larger[one] != "date"]
    parts = {larger[one] for one in listed}
    alone = f", or --time {layout.argument(at)} to take it alone" * _guessed(layout)
    if parts & {"week", "quarter"} or ("month" in parts and "year" not in parts):
        return f"write whole dates and pass them as --time{alone}"
    if not layout.holds(other, cells.DAY) and cells.are_surely_dates(layout.cells(other)):
        return f"pass --time {layout.argument(other)} if that is the time{alone}"
    if larger[other] == "date" and (
        layout.holds(other, cells.EPOCH) or names.part_named(layout.name(at)) == ("day", "")
    ):
        return f"pass --time {layout.argument(other)} if that is the time{alone}"
    return f"pass --time {layout.argument(*listed, at)} if they are one time{alone}"


def _times_of_day(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time is a whole day, so contacts of one day have lost their order."""
    daily = "day" in layout.positions or layout.holds(at, cells.DAY) or layout.holds(at, cells.DAY_IN_DIGITS)
    if not daily and names.part_named(layout.name(at)) != ("day", ""):
        return
    free = [other for other in _candidates(layout) if not names.has_word(layout.name(other), names.LENGTHS)]
    named = {names.part_named(layout.name(other)): other for other in free}
    found = [other for other in free if layout.holds(other, cells.CLOCK)][:1]
    found = found or [named[part, ""] for part in ("hour", "minute", "second") if (part, "") in named]
    digits = (other for other in free if names.names_a_clock(layout.name(other)))
    found = found or [other for other in digits if layout.holds(other, cells.CLOCK_IN_DIGITS)][:1]
    if found:
        yield Doubt(
            f"{layout.title(found[0])} is not used, so a day's contacts have no order; if it is their time of "
            f"day, pass --time {layout.argument(*layout.spread('time'), *found)}"
        )


def _suffixes(layout: Layout) -> Iterator[Doubt]:
    """An AM or PM, an offset or a zone that was not joined to the time."""
    zoned = is_in_utc(layout, "time") or not {"offset", "zone"}.isdisjoint(layout.positions)
    for other in _candidates(layout):
        name, whole = layout.name(other), layout.argument(*layout.spread("time"), other)
        named = names.has_word(name, names.OFFSETS)
        counted = (
            named and names.simplified(name) not in ("zone", "offset") and layout.holds(other, _SMALL_NUMBER)
        )
        written = layout.holds(other, cells.NAMED_OFFSET) or (named and layout.holds(other, cells.ZONE))
        differs = len(set(layout.surveyed(other))) > 1
        if layout.holds(other, cells.HALF) and "half" not in layout.positions:
            yield Doubt(
                f"{layout.title(other)} is not used; if it is the time's AM or PM, pass --time {whole}"
            )
        elif zoned or not differs:
            continue
        elif counted or written:
            yield Doubt(
                f"{layout.title(other)} is not used; if the times are local to it, pass --time {whole}"
            )
        elif named and layout.holds(other, _ABBREVIATION):
            yield Doubt(
                f"{layout.title(other)} is not used, as names such as CST mean several zones; if the times are "
                "local to it, write offsets such as -05:00 there, or pass --timezone"
            )


def _guessed(layout: Layout) -> bool:
    return layout.options.time is None


def _candidates(layout: Layout) -> list[int]:
    """The unused columns, less those that say when a contact is over."""
    tests = (names.names_an_end, names.names_an_arrival)
    return [at for at in layout.free() if not any(test(layout.name(at)) for test in tests)]


def _is_calendar(layout: Layout, at: int) -> bool:
    forms = (cells.EPOCH, cells.DAY_IN_DIGITS)
    written = layout.holds(at, lambda cell: cells.is_date(cell, layout.options))
    return written or any(layout.holds(at, form) for form in forms)


def _values(layout: Layout, at: int) -> list[Values]:
    """The surveyed cells as numbers in their order, in each way to read them. Dates are in seconds."""
    texts = [row[at] for row in layout.survey]
    if (
        not layout.holds(at, cells.EPOCH)
        and _is_calendar(layout, at)
        and (readings := cells.seconds_of(texts))
    ):
        return readings
    if layout.holds(at, cells.CLOCK) and (readings := cells.seconds_of([f"1970-01-01 {t}" for t in texts])):
        return readings
    if layout.holds(at, cells.NUMBER):
        return [np.array([_number(text) for text in texts])]
    months = month_numbers(pa.array(texts, pa.string()))
    appearance = {text: place for place, text in enumerate(dict.fromkeys(texts))}
    return [np.array(months if months.all() else [appearance[text] for text in texts], np.float64)]


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return np.nan


def _agree(layout: Layout, one: int, other: int) -> bool:
    """Whether two columns hold the same days, an epoch time being in any unit."""
    pairs = ((a, b) for a in _values(layout, one) for b in _values(layout, other))
    scales = [1000.0**power for power in range(-3, 4)]
    return any(
        cells.mostly((np.abs(a * scale - b) < 2 * _DAY * max(scale, 1)).tolist())
        for a, b in pairs
        for scale in scales
    )


def _counts_up(layout: Layout, at: int) -> bool:
    values = _values(layout, at)[0]
    return _varies(values) and _is_in_order(values) and bool(np.nanmin(values) >= 10_000)


def _varies(values: Values) -> bool:
    return len(np.unique(values[~np.isnan(values)])) > 1


def _is_in_order(values: Values, then: Values | None = None) -> bool:
    """Whether the rows are sorted by the values, and where those are equal by `then`."""
    steps = np.diff(values)
    return not ((steps < 0).any() or (then is not None and (np.diff(then)[steps == 0] < 0).any()))


def _falls_back(time: Values, larger: Values) -> bool:
    known = ~np.isnan(time) & ~np.isnan(larger)
    return not _is_in_order(time[known][np.lexsort((time[known], larger[known]))])
