"""Which columns hold the parts of a time that is spread over several."""

import re

from dbplugin.ingest.sources import cells
from dbplugin.ingest.sources.layout import Layout
from dbplugin.ingest.sources.names import (
    LENGTHS,
    OFFSETS,
    has_word,
    is_about_another_time,
    names_a_later_time,
    part_named,
    simplified,
    speaks_of_time,
)
from dbplugin.ingest.values.dates import has_offset
from dbplugin.ingest.values.time_parts import part_role

_IN_ORDER = ("year", "month", "day", "hour", "minute", "second")
_DAY_OF_MONTH = re.compile(r"(?:0?[1-9]|[12]\d|3[01])(?:\.0+)?")


def take_listed(layout: Layout, role: str, option: str, listed: list[int]) -> None:
    """The columns of `--time A,B,...`, each known by its values, else by its name, else by its place."""
    parts: dict[str, int] = {}
    for at in listed:
        part = _evident_part(layout, at, parts) or _next_part(layout, at, parts, last=at == listed[-1])
        if part in parts or part in (None, "week", "quarter") or at in parts.values():
            raise layout.refusal(
                f"cannot tell which part of a time {layout.title(at)} is; --{option} takes a year, month, "
                "day, hour, minute and second, or a date, a time of day and an offset"
            )
        parts[str(part)] = at
    lead = next((part for part in ("date", "year", "day", "clock", "hour") if part in parts), None)
    clashes = [{"date", "year"}, {"date", "month"}, {"date", "day"}, {"clock", "hour"}, {"clock", "minute"}]
    yearless = "month" in parts and lead != "year"
    if lead in (None, "hour") or yearless or any(clash <= set(parts) for clash in clashes):
        raise layout.refusal(
            f"--{option} {layout.argument(*listed)} does not make one time; start with a date or a year, "
            "and name each part once"
        )
    layout.take(role, parts.pop(lead), "option")
    layout.positions |= {part_role(role, part): at for part, at in parts.items()}


def day_of_named_parts(layout: Layout) -> list[int]:
    """The columns that are named as the day of a contact, beside a year and a month."""
    days = [at for at in layout.free() if _may_be_day(layout, at) and named_date(layout, at)]
    tests = (is_about_another_time, names_a_later_time)
    return [at for at in days if not any(test(layout.name(at)) for test in tests)]


def complete(layout: Layout, role: str) -> None:
    """Add the parts that belong beyond doubt to the column which was chosen for a time or an end."""
    own, options = layout.positions[role], layout.options
    if len(layout.spread(role)) == 1:
        # With a header, an option that names the dates takes them alone.
        guessing = layout.reasons[role] != "option" or layout.source.names is None
        guessing &= "%" not in (options.time_format or "")
        if layout.holds(own, cells.CLOCK):
            _add_date(layout, role, own)
        elif role == "end" and has_clock(layout, "time") and _are_clock_digits(layout, own):
            _borrow(layout, ("", "month", "day"), clock=own)
        elif guessing:
            _add_to_guess(layout, role, own)
        if has_clock(layout, role) or (guessing and is_local_timestamp(layout, own)):
            _add_suffixes(layout, role)
    has_own = any(part_role("end", part) in layout.positions for part in ("offset", "zone"))
    if role == "end" and not has_own and (has_clock(layout, role) or is_local_timestamp(layout, own)):
        _borrow(layout, ("offset", "zone"))


def _add_to_guess(layout: Layout, role: str, own: int) -> None:
    if _may_be_day(layout, own) and (parts := named_date(layout, own)):
        _take_parts(layout, role, parts)
        clocks = [at for at in layout.free() if _is_time_of_day(layout, at)]
        if "hour" not in parts and len(clocks) == 1:
            layout.positions[part_role(role, "clock")] = clocks[0]
    elif layout.holds(own, cells.DAY) and _is_time_of_day(layout, own + 1):
        _add_clock(layout, role, own)
    elif layout.reasons[role] == "name" and _are_clock_digits(layout, own) and _is_padded(layout, own):
        _add_date(layout, role, own)


def _add_clock(layout: Layout, role: str, day: int) -> None:
    """The time of day that follows a date, unless a timetable has put the arrival before the departure."""
    clocks = [at for at in layout.free() if _is_time_of_day(layout, at)]
    starts = [at for at in clocks if role == "end" or not names_a_later_time(layout.name(at))]
    if len(starts) == 1 and (role == "time" or day + 1 in clocks):
        layout.positions[part_role(role, "clock")] = starts[0]
    elif day + 1 in clocks and (starts or not is_local_timestamp(layout, day)):
        layout.positions[part_role(role, "clock")] = day + 1


def _add_date(layout: Layout, role: str, clock: int) -> None:
    free = layout.free()
    days = [at for at in free if layout.holds(at, cells.DAY)]
    named = [at for at in free if simplified(layout.name(at)) in ("date", "day")]
    named = [at for at in named if at in days or layout.holds(at, cells.DAY_IN_DIGITS)]
    if clock - 1 in days and (not named or role == "end"):
        days = [clock - 1]
    elif role == "end" and has_clock(layout, "time"):
        _borrow(layout, ("", "month", "day"), clock=clock)
        return
    days = named or days
    if len(days) == 1:
        layout.positions |= {role: days[0], part_role(role, "clock"): clock}
    elif len(spread := day_of_named_parts(layout)) == 1 and not days:
        parts = named_date(layout, spread[0])
        _take_parts(layout, role, {part: parts[part] for part in _IN_ORDER[:3]} | {"clock": clock})
    elif days and layout.holds(clock, cells.CLOCK):
        example = layout.argument(days[0], clock)
        raise layout.refusal(
            f"several columns could be the date of {layout.title(clock)}; pass --{role} {example}"
        )


def _add_suffixes(layout: Layout, role: str) -> None:
    """AM or PM and an offset follow a time, but a column that is named as an offset may stand anywhere."""
    following = max(layout.spread(role)) + 1
    for part, form in (("half", cells.HALF), ("offset", cells.OFFSET)):
        if following in layout.free() and layout.holds(following, form) and not is_in_utc(layout, role):
            layout.positions[part_role(role, part)] = following
            following += 1
    named = [at for at in layout.free() if has_word(layout.name(at), OFFSETS)]
    named = [at for at in named if layout.holds(at, cells.NAMED_OFFSET)]
    if (len(named) == 1 or following in named) and not is_in_utc(layout, role):
        layout.positions.setdefault(part_role(role, "offset"), following if following in named else named[0])


def _borrow(layout: Layout, parts: tuple[str, ...], clock: int | None = None) -> None:
    """An end shares these parts with its start. The empty name is the date or the year."""
    for part in parts:
        if (own := part or "time") in layout.positions:
            layout.positions[f"end {part}".strip()] = layout.positions[own]
    if clock is not None:
        layout.positions["end clock"] = clock


def _take_parts(layout: Layout, role: str, parts: dict[str, int]) -> None:
    layout.positions[role] = parts.pop("year")
    layout.positions |= {part_role(role, part): at for part, at in parts.items()}


def named_date(layout: Layout, day: int) -> dict[str, int]:
    """The year, month and any finer parts that are named like this day. Empty unless they make a date."""
    stem = (part_named(layout.name(day)) or ("", ""))[1]
    named = {part_named(layout.name(at)): at for at in layout.free()} | {("day", stem): day}
    initials = {simplified(layout.name(at)): at for at in layout.free()}
    if {"y", "m"} <= set(initials) and layout.holds(initials["y"], cells.YEAR):
        named |= {("year", ""): initials["y"], ("month", ""): initials["m"]}
    parts = {}
    for part in _IN_ORDER:
        at = named.get((part, stem))
        if at is None or (layout.rows and part != "month" and not layout.holds(at, cells.WHOLE)):
            break
        parts[part] = at
    # A day that counts on through the months may be the whole time.
    numbers = filter(cells.WHOLE.fullmatch, layout.cells(day))
    return parts if "day" in parts and all(map(_DAY_OF_MONTH.fullmatch, numbers)) else {}


def _may_be_day(layout: Layout, at: int) -> bool:
    return _part(layout, at) == "day" or simplified(layout.name(at)) in ("d", "date")


def _evident_part(layout: Layout, at: int, known: dict[str, int]) -> str | None:
    forms = {"clock": cells.CLOCK, "half": cells.HALF, "offset": cells.NAMED_OFFSET, "zone": cells.ZONE}
    if layout.holds(at, cells.DAY_IN_DIGITS) or layout.holds(at, lambda c: cells.is_date(c, layout.options)):
        return "date"
    if any(cells.ZONE.fullmatch(cell) for cell in layout.cells(at)):
        return "zone"
    by_form = next((part for part, form in forms.items() if layout.holds(at, form)), None)
    signed = any(cell.startswith(("-", "+")) for cell in layout.cells(at))
    if by_form is None and (has_word(layout.name(at), OFFSETS) or (signed and known)):
        return "offset"
    if by_form is None and _part(layout, at) == "hour" and _is_padded(layout, at):
        return "clock"
    return by_form or _part(layout, at)


def _next_part(layout: Layout, at: int, known: dict[str, int], *, last: bool) -> str | None:
    if not known:
        return "year" if layout.holds(at, cells.YEAR) and not speaks_of_time(layout.name(at)) else "date"
    if "clock" in known or "second" in known:
        return None
    latest = max((_IN_ORDER.index(part) for part in known if part in _IN_ORDER), default=0)
    following = _IN_ORDER[max(latest, 2 * ("date" in known)) + 1]
    wide = any(len(cell.partition(".")[0]) > 2 for cell in layout.cells(at))
    return "clock" if following == "hour" and (last or wide) else following


def _part(layout: Layout, at: int) -> str | None:
    named = part_named(layout.name(at))
    return named and named[0]


def has_clock(layout: Layout, role: str) -> bool:
    return any(part_role(role, part) in layout.positions for part in ("clock", "hour"))


def _is_time_of_day(layout: Layout, at: int) -> bool:
    return layout.holds(at, cells.CLOCK) and not has_word(layout.name(at), LENGTHS)


def _are_clock_digits(layout: Layout, at: int) -> bool:
    return bool(layout.cells(at)) and all(map(cells.CLOCK_IN_DIGITS.fullmatch, layout.cells(at)))


def _is_padded(layout: Layout, at: int) -> bool:
    """No count is written as 0830 or 083000."""
    found = layout.cells(at)
    return {len(cell) for cell in found} in ({4}, {6}) and any(cell.startswith("0") for cell in found)


def is_local_timestamp(layout: Layout, at: int) -> bool:
    return layout.holds(at, lambda cell: ":" in cell and cells.is_date(cell, layout.options))


def is_timestamp(layout: Layout, at: int) -> bool:
    return is_local_timestamp(layout, at) or layout.holds(at, cells.EPOCH)


def is_in_utc(layout: Layout, role: str) -> bool:
    """Whether the times are instants already, so that an offset beside them only tells the local time."""
    at = layout.positions.get(part_role(role, "clock"), layout.positions[role])
    said = has_word(layout.name(at), frozenset(("utc", "gmt"))) or layout.source.has_zone(at)
    return said or layout.holds(at, has_offset)
