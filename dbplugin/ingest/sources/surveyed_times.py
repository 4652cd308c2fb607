"""The surveyed cells of columns that may be times, as numbers that can be compared."""

import re
from calendar import timegm

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.ingest.sources import cells, names
from dbplugin.ingest.sources.layout import Layout
from dbplugin.ingest.values.dates import by_pattern, month_numbers

Values = npt.NDArray[np.float64]

_DAY, _YEAR = 86_400, 366 * 86_400


def candidates(layout: Layout) -> list[int]:
    """The unused columns, less those that say when a contact is over."""
    return [at for at in layout.free() if not names.names_a_later_time(layout.name(at))]


def is_calendar(layout: Layout, at: int) -> bool:
    forms, pattern = (cells.EPOCH, cells.DAY_IN_DIGITS), layout.options.time_format or ""
    if "%" in pattern and not re.search("%[dmbBjyYcx]", pattern):
        return layout.holds(at, cells.DAY)
    written = layout.holds(at, lambda cell: cells.is_date(cell, layout.options))
    return written or any(layout.holds(at, form) for form in forms)


def values_of(layout: Layout, at: int) -> list[Values]:
    """The surveyed cells as numbers in their order, in each way to read them. Dates are in seconds."""
    texts, pattern = [row[at] for row in layout.survey], layout.options.time_format or ""
    if "%" in pattern and layout.holds(at, lambda cell: cells.is_date(cell, layout.options)):
        moments = (by_pattern(text, pattern) for text in texts)
        return [np.array([np.nan if one is None else timegm(one.utctimetuple()) for one in moments])]
    if (
        not layout.holds(at, cells.EPOCH)
        and is_calendar(layout, at)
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


def agree(layout: Layout, one: int, other: int, seconds: int = 2 * _DAY) -> bool:
    """Whether two columns mostly lie within these seconds of each other, an epoch time being in any unit."""
    pairs = ((a, b) for a in values_of(layout, one) for b in values_of(layout, other))
    scales = [1000.0**power for power in range(-3, 4)]
    return any(
        cells.mostly((np.abs(a * scale - b) < seconds * max(scale, 1)).tolist())
        for a, b in pairs
        for scale in scales
    )


def counts_up(layout: Layout, at: int) -> bool:
    values = values_of(layout, at)[0]
    return varies(values) and is_in_order(values) and bool(np.nanmin(values) >= 10_000)


def varies(values: Values) -> bool:
    return len(np.unique(values[~np.isnan(values)])) > 1


def is_in_order(values: Values, then: Values | None = None) -> bool:
    """Whether the rows are sorted by the values, and where those are equal by `then`."""
    steps = np.diff(values)
    return not ((steps < 0).any() or (then is not None and (np.diff(then)[steps == 0] < 0).any()))


def falls_back(time: Values, larger: Values) -> bool:
    known = ~np.isnan(time) & ~np.isnan(larger)
    return not is_in_order(time[known][np.lexsort((time[known], larger[known]))])


def follows_the_time(layout: Layout, at: int) -> bool:
    """Whether a column without a telling name holds later times of the same kind, as an end does."""
    own = layout.positions.get("time")
    if own is None or (layout.name(at) and not names.are_numbered(layout.name(own), layout.name(at))):
        return False
    if not layout.name(at) and not (is_calendar(layout, own) and is_calendar(layout, at)):
        return False
    lengths = values_of(layout, at)[0] - values_of(layout, own)[0]
    return bool((lengths > 0).any() and not (lengths < 0).any()) and agree(layout, own, at, _YEAR)
