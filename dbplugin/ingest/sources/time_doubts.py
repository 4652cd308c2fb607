"""What a source says against the column that was taken for the time, and against reading it as numbers."""

import re
from collections.abc import Iterator

import numpy as np

from dbplugin.ingest.sources import cells, names
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.sources.missing_parts import missing_parts
from dbplugin.ingest.sources.surveyed_times import (
    agree,
    candidates,
    counts_up,
    is_calendar,
    is_in_order,
    values_of,
)
from dbplugin.ingest.values.serials import USUAL_SERIALS
from dbplugin.ingest.values.time_arguments import RECENT_SECONDS

_ROUNDED = re.compile(r"\d(?:[.,]\d{1,5})?E\+\d\d")
_DD, _MM, _YYYY = r"(?:0[1-9]|[12]\d|3[01])", r"(?:0[1-9]|1[0-2])", r"(?:19|20)\d\d"
_DATES_IN_DIGITS = {"%d%m%Y": f"(?:{_DD}|[1-9]){_MM}{_YYYY}", "%m%d%Y": f"(?:{_MM}|[1-9]){_DD}{_YYYY}"}
_NAMED_DATES_IN_DIGITS = {
    "%Y%m": f"{_YYYY}{_MM}",
    "%Y%j": rf"{_YYYY}(?:[0-2]\d\d|3[0-5]\d|36[0-6])",
    "%y%m%d": rf"\d\d{_MM}{_DD}",
    "%d%m%y": rf"{_DD}{_MM}\d\d",
    "%m%d%y": rf"{_MM}{_DD}\d\d",
    "%Y.%m": rf"{_YYYY}\.(?:{_MM}|[1-9])",
    "%d.%m": rf"(?:{_DD}|[1-9])\.{_MM}",
}
"""These could as well be counts, unless the column is named as a date."""
_CLOCKS_IN_DIGITS = {
    "%H%M": r"(?:[01]?\d|2[0-3])?[0-5]\d|\d",
    "%H%M%S": r"(?:[01]?\d|2[0-3])[0-5]\d[0-5]\d",
}


def time_doubts(layout: Layout) -> Iterator[Doubt]:
    if "time" not in layout.positions or not layout.rows:
        return
    at, options = layout.positions["time"], layout.options
    if len(layout.spread("time")) == 1:
        if options.time is None and not names.is_usual(layout.name(at), "time"):
            yield from _rivals(layout, at)
        elif options.time is None and is_calendar(layout, at):
            yield from _surer_dates(layout, at)
        if not options.given(("time_format", "time_unit")) and layout.holds(at, cells.NUMBER):
            yield from _forms(layout, at)
    elif options.time_unit is None and not options.time_format and layout.holds(at, _is_serial):
        yield Doubt(f"{layout.title(at)} looks like spreadsheet dates; pass --time-unit excel", certain=True)
    yield from missing_parts(layout, at)


def _is_serial(cell: str) -> bool:
    return cells.WHOLE.fullmatch(cell) is not None and USUAL_SERIALS.start <= float(cell) < USUAL_SERIALS.stop


def _rivals(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time was told by its values alone."""
    name, taken = layout.name(at), f"{layout.title(at)} is taken for the time"
    others = [other for other in candidates(layout) if layout.holds(other, cells.NUMBER)]
    counters = [other for other in others if names.is_counter(layout.name(other))]
    timed = [other for other in others if names.speaks_of_time(layout.name(other))]
    differing = [other for other in others if is_calendar(layout, other) and not agree(layout, at, other)]
    unordered = layout.holds(at, cells.NUMBER) and not is_in_order(values_of(layout, at)[0])
    if unordered:
        counters += [other for other in others if counts_up(layout, other)]
    if names.denies_time(name):
        better = sorted({*counters, *timed})
    else:
        better = [other for other in differing if names.is_surer_time(layout.name(other), name)]
    rivals = [other for other in differing if other in timed]
    if not names.speaks_of_time(name) and is_calendar(layout, at):
        rivals += [other for other in (*counters, *timed, *differing) if not agree(layout, at, other)]
    if better:
        yield Doubt(layout.either("time", [at, *better]), certain=True)
    elif rivals:
        yield Doubt(
            f"{taken}; if that is {layout.title(rivals[0])}, pass --time {layout.argument(rivals[0])}"
        )
    elif names.denies_time(name) or names.is_about_another_time(name):
        yield Doubt(f"{taken}, despite its name; if it is not, pass --time")
    elif name and not names.speaks_of_time(name) and _are_odd_epochs(layout, at):
        yield Doubt(f"{taken}, though its numbers are unusual for one; if it is not, pass --time")
    elif unordered and not layout.names and _may_be_no_time(layout, at):
        yield Doubt(f"{taken}; if it is not, pass --time, --src and --dst")


def _surer_dates(layout: Layout, at: int) -> Iterator[Doubt]:
    """The time has a usual name, but other dates are named as those of the contacts."""
    for other in candidates(layout):
        surer = names.is_surer_time(layout.name(other), "") and is_calendar(layout, other)
        if surer and not agree(layout, at, other):
            yield Doubt(
                f"{layout.title(at)} is taken for the time; if that is {layout.title(other)}, "
                f"pass --time {layout.argument(other)}"
            )
            return


def _are_odd_epochs(layout: Layout, at: int) -> bool:
    """Long numbers that are not all recent in any one unit are more likely amounts or ids."""
    if not layout.holds(at, cells.EPOCH) or names.is_counter(layout.name(at)):
        return False
    values = values_of(layout, at)[0]
    low, high = float(np.nanmin(values, initial=np.inf)), float(np.nanmax(values, initial=0))
    sizes = (1000**power for power in range(4))
    return not any(RECENT_SECONDS.start * size <= low and high < RECENT_SECONDS.stop * size for size in sizes)


def _may_be_no_time(layout: Layout, at: int) -> bool:
    """Fractions of 1 may be weights, and long numbers beside one column of names may be the other ids."""
    numeric = [layout.holds(layout.positions[role], cells.NUMBER) for role in ("src", "dst")]
    return bool(np.nanmax(np.abs(values_of(layout, at)[0]), initial=0) <= 1) or (
        at < 2 and len(set(numeric)) > 1
    )


def _forms(layout: Layout, at: int) -> Iterator[Doubt]:
    """Numbers that spell dates or times of day, whose distances and often whose order are then wrong."""
    found, example = set(layout.surveyed(at)), layout.cells(at)[0]
    if cells.mostly([_ROUNDED.fullmatch(cell) for cell in found]):
        yield Doubt(f"times such as {example} look rounded by a spreadsheet; export them with all digits")
    patterns = dict(_DATES_IN_DIGITS)
    if names.has_word(layout.name(at), frozenset(("date", "month"))):
        patterns |= _NAMED_DATES_IN_DIGITS
    padded = any(cell.startswith("0") and len(cell) > 3 for cell in found)
    # Sixty numbers in each hundred could be minutes, so only many of them tell.
    sexagesimal = len({cell[-2:] for cell in found}) > 20 and len({cell[:-2] for cell in found}) > 3
    if padded or sexagesimal:
        patterns |= _CLOCKS_IN_DIGITS
    fitting = [pattern for pattern, form in patterns.items() if all(re.fullmatch(form, c) for c in found)]
    if fitting and found:
        yield Doubt(
            f"times such as {example} are read as numbers; if they spell a date or a time of day, "
            f"pass --time-format {' or '.join(fitting)}"
        )
