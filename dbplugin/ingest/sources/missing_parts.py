"""Unused columns that seem to be a part of the time: a larger one, a smaller one, or its offset."""

import re
from collections.abc import Iterator

import numpy as np

from dbplugin.ingest.sources import cells, names
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.sources.split_times import has_clock, is_in_utc, is_local_timestamp, is_timestamp
from dbplugin.ingest.sources.surveyed_times import (
    agree,
    candidates,
    falls_back,
    is_calendar,
    is_in_order,
    values_of,
    varies,
)

_ABBREVIATION = re.compile(r"[A-Z]{2,4}T|UTC|MSK|WIB")
_ZONE_NAMES = frozenset(("tz", "timezone", "tzname", "timezonename"))
_DOTTED_CLOCK = re.compile(r"(?:[01]?\d|2[0-4])\.[0-5]\d(?:\.[0-5]\d)?")
_REGION_AND_CITY = re.compile(r"(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)/[\w/+-]+")
_WHOLE_DAY = re.compile(rf"(?:{cells.DAY.pattern})(?:Z|\+00:?(?:00)?)?", cells.DAY.flags)
_SMALL_NUMBER = re.compile(r"[-+]?\d{1,5}(?:\.\d+)?")
_SIGNED_HOURS = re.compile(r"[-+](?:0?\d|1[0-4])(?:\.\d+)?")
_MONTH = re.compile(r"0?[1-9]|1[0-2]")
_SIZES = list(names.PARTS)


def missing_parts(layout: Layout, at: int) -> Iterator[Doubt]:
    guessed = layout.options.time is None
    if len(layout.spread("time")) == 1 and not is_calendar(layout, at):
        yield from _larger_parts(layout, at)
        yield from _runs(layout, at)
    if guessed:
        yield from _finer_columns(layout, at)
    if has_clock(layout, "time") or is_local_timestamp(layout, at):
        yield from _suffixes(layout)
    if guessed and not has_clock(layout, "time"):
        yield from _times_of_day(layout, at)


def _larger_parts(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time is a small number or a time of day, which may start again with each day, month or year."""
    (time, *_), own = values_of(layout, at), names.part_named(layout.name(at))
    larger = {other: part for other in candidates(layout) if (part := _larger_part(layout, other, own))}
    highest = float(np.nanmax(time, initial=0))
    of_day = layout.holds(at, cells.CLOCK) or (names.names_a_clock(layout.name(at)) and highest < 240_000)
    ordered, guessed = is_in_order(time), layout.options.time is None
    dated = of_day and {"month", "day"} <= set(larger.values())
    for other, part in larger.items():
        readings = values_of(layout, other)
        if all(falls_back(time, values) for values in readings):
            # A month or an hour may also go round beside a time that runs on, and rows in order show which.
            restarts = any(is_in_order(values, time) for values in readings)
            restarts |= bool(own) and (layout.holds(other, cells.YEAR) if part == "year" else highest <= 60)
            restarts |= of_day and part == "date" and names.is_usual(layout.name(other), "time")
            # Rows may be sorted by a date that is no part of the time, such as that of opening an account.
            restarts &= part != "date" or not layout.names or names.speaks_of_time(layout.name(other))
            if restarts or part == "date" or not ordered:
                problem = f"{layout.title(at)} goes back where {layout.title(other)} goes on"
                fix = _whole_time(layout, at, larger, other)
                yield Doubt(f"{problem}; {fix}", certain=restarts and guessed and not ordered)
                return
        elif varies(readings[0]) or (part == "date" and of_day and 1000 <= highest <= 2400):
            in_part = bool(own) and part in ("year", "month") and highest <= 31
            if in_part or not varies(time) or (of_day and part in ("date", "day")) or dated:
                problem = f"the time is {layout.title(at)} alone, without {layout.title(other)}"
                yield Doubt(f"{problem}; {_whole_time(layout, at, larger, other)}")
                return


def _larger_part(layout: Layout, at: int, own: tuple[str, str] | None) -> str | None:
    name = layout.name(at)
    if cells.are_surely_dates(layout.cells(at)) or (names.speaks_of_time(name) and is_calendar(layout, at)):
        return None if names.is_about_another_time(name) else "date"
    if own == ("day", "") and _is_unnamed_month(layout, at):
        return "month"
    part, stem = names.part_named(name) or ("day" if names.simplified(name) == "date" else "second", "")
    smallest = _SIZES.index(own[0]) if own else _SIZES.index("minute")
    return part if _SIZES.index(part) < smallest and stem in ("", own and own[1]) else None


def _is_unnamed_month(layout: Layout, at: int) -> bool:
    """Whatever its name, a column of months between a year and a day."""
    if not 0 < at < layout.source.width - 1 or not all(map(_MONTH.fullmatch, layout.surveyed(at))):
        return False
    return {names.part_named(layout.name(beside)) for beside in (at - 1, at + 1)} == {
        ("year", ""),
        ("day", ""),
    }


def _whole_time(layout: Layout, at: int, larger: dict[int, str], other: int) -> str:
    """How to mend a time that is only a part of one."""
    listed = [other] if larger[other] == "date" else [one for one in larger if larger[one] != "date"]
    parts = {larger[one] for one in listed}
    alone = f", or --time {layout.argument(at)} to take it alone" * (layout.options.time is None)
    if parts & {"week", "quarter"} or ("month" in parts and "year" not in parts):
        return f"write whole dates and pass them as --time{alone}"
    stamps = is_local_timestamp(layout, other) and not layout.holds(other, cells.DAY)
    has_all = stamps or layout.holds(other, cells.EPOCH) or names.part_named(layout.name(at)) == ("day", "")
    if larger[other] == "date" and has_all:
        return f"pass --time {layout.argument(other)} if that is the time{alone}"
    return f"pass --time {layout.argument(*listed, at)} if they are one time{alone}"


def _runs(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time starts again with each session or trial."""
    time = values_of(layout, at)[0]
    for other in candidates(layout) if layout.options.where is None else ():
        if names.words(layout.name(other))[:1] in ([run] for run in names.RUNS):
            runs = values_of(layout, other)[0]
            if is_in_order(runs, time) and not is_in_order(time):
                yield Doubt(
                    f"{layout.title(at)} starts again where {layout.title(other)} changes, so those contacts "
                    "are mixed; load each part with --where, or write times that run on"
                )


def _times_of_day(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time is a whole day, so contacts of one day have lost their order."""
    daily = "day" in layout.positions or layout.holds(at, cells.DAY) or layout.holds(at, cells.DAY_IN_DIGITS)
    if not daily and names.part_named(layout.name(at)) != ("day", ""):
        return
    free = [other for other in candidates(layout) if not names.has_word(layout.name(other), names.LENGTHS)]
    own = {names.simplified(layout.name(other)): other for other in free}
    if "max" in own and "min" in own:
        free.remove(own["min"])
    named = {names.part_named(layout.name(other)): other for other in free}
    found = [other for other in free if layout.holds(other, cells.CLOCK)][:1]
    found = found or [named[part, ""] for part in ("hour", "minute", "second") if (part, "") in named]
    clocks = [other for other in free if names.names_a_clock(layout.name(other))]
    found = found or [other for other in clocks if layout.holds(other, cells.CLOCK_IN_DIGITS)][:1]
    if not found and all(letter in own and layout.holds(own[letter], cells.WHOLE) for letter in "hm"):
        found = [own[letter] for letter in "hms" if letter in own]
    dotted = [] if found else [other for other in clocks if layout.holds(other, _DOTTED_CLOCK)][:1]
    if found := found or dotted:
        yield Doubt(
            f"{layout.title(found[0])} is not used, so a day's contacts have no order; if it is their time "
            f"of day, pass --time {layout.argument(*layout.spread('time'), *found)}"
            + " and a --time-format for both"
            * bool(dotted)
        )
    elif halves := [other for other in free if layout.holds(other, cells.HALF)]:
        yield Doubt(
            f"{layout.title(halves[0])} is not used, so a day's contacts have no order; if it tells morning "
            "from afternoon, write a time of day for each, such as 09:00 and 15:00"
        )


def _finer_columns(layout: Layout, at: int) -> Iterator[Doubt]:
    """Unused columns that tell apart the contacts to which the time gives no order."""
    whole = len(layout.spread("time")) == 1
    constant = whole and len(set(layout.surveyed(at))) == 1
    for other in candidates(layout):
        name, title = layout.name(other), layout.title(other)
        if len(set(layout.surveyed(other))) < 2:
            continue
        timed = names.is_counter(name) or names.speaks_of_time(name) or names.is_usual(name, "time")
        of_that_day = layout.holds(at, cells.DAY) and names.names_a_clock(name)
        timed &= names.simplified(name) not in names.OFFSETS
        counts = timed and layout.holds(other, cells.NUMBER) and not of_that_day
        stamps = is_timestamp(layout, other)
        finer = whole and layout.holds(at, _WHOLE_DAY) and stamps and not layout.holds(other, cells.DAY)
        if names.simplified(name) in names.FRACTIONS and layout.holds(other, cells.WHOLE):
            yield Doubt(
                f"{title} is not used; if it is the time's fraction of a second, write the two as one"
            )
        elif (finer and agree(layout, at, other)) or (constant and counts):
            yield Doubt(
                f"{layout.title(at)} is taken for the time, though {title} tells more contacts apart; "
                f"if that is the time, pass --time {layout.argument(other)}"
            )


def _suffixes(layout: Layout) -> Iterator[Doubt]:
    """An AM or PM, an offset or a zone that was not joined to the time."""
    zoned = is_in_utc(layout, "time") or not {"offset", "zone"}.isdisjoint(layout.positions)
    for other in candidates(layout):
        name, whole = layout.name(other), layout.argument(*layout.spread("time"), other)
        named = names.has_word(name, names.OFFSETS | {"utc", "gmt"})
        # A bare "offset" or "zone" is more often a place in a log or in a town.
        vague = names.simplified(name) in ("zone", "offset")
        counted = named and layout.holds(other, _SIGNED_HOURS if vague else _SMALL_NUMBER)
        forms = (cells.NAMED_OFFSET, cells.ZONE if named else _REGION_AND_CITY)
        written = any(layout.holds(other, form) for form in forms)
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
        elif names.has_word(name, _ZONE_NAMES) or (named and layout.holds(other, _ABBREVIATION)):
            yield Doubt(
                f"{layout.title(other)} is not used, as it holds neither offsets nor IANA zones; if the "
                "times are local to it, write offsets such as -05:00 there, or pass --timezone"
            )
