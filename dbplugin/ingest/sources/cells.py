"""What single cells look like. Whole columns are read by the modules of `values`."""

import re
from collections.abc import Sequence

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.values import dates
from dbplugin.ingest.values.numerals import NUMBER as _NUMBER

_ANY_CASE = re.IGNORECASE | re.ASCII
_DATE = re.compile(f"{dates.DATE}|{dates.COMPACT}.*", _ANY_CASE)

NUMBER = re.compile(_NUMBER, re.ASCII)
WHOLE = re.compile(r"\d+(?:\.0+)?", re.ASCII)
YEAR = re.compile(r"(?:18|19|20)\d\d(?:\.0+)?")
CLOCK = re.compile(dates.CLOCK, _ANY_CASE)
DAY = re.compile(rf"(?!.*(?::|\dh\d)){dates.DATE}|{dates.MIDNIGHT}", _ANY_CASE)
"""A date without a time of day."""
DAY_IN_DIGITS = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])")
CLOCK_IN_DIGITS = re.compile(r"(?:[01]?\d|2[0-4])?[0-5]?\d(?:\.0+)?|(?:[01]?\d|2[0-4])[0-5]\d[0-5]\d")
HALF = re.compile(r"[ap]\.?m\.?", _ANY_CASE)
OFFSET = re.compile(r"[-+][01]\d:?[0-4][05]|UTC|GMT", re.ASCII)
NAMED_OFFSET = re.compile(
    r"(?:UTC|GMT)?[-+][01]?\d:[0-4][05]|(?:UTC|GMT)[-+]\d\d?|[-+][01]\d[0-4][05]|UTC|GMT|Z"
)
"""The forms that are an offset beyond doubt, in a column that is named as one."""
ZONE = re.compile(r"[A-Za-z]+(?:/[\w+-]+)+", re.ASCII)
EPOCH = re.compile(r"\d{9,}(?:[.,]\d*)?")


def is_date(cell: str, options: LoadOptions) -> bool:
    if options.time_format not in (None, *dates.ORDERS):
        return dates.by_pattern(cell, str(options.time_format)) is not None
    return _DATE.fullmatch(cell) is not None and NUMBER.fullmatch(cell) is None


def is_time(cell: str, options: LoadOptions) -> bool:
    return NUMBER.fullmatch(cell) is not None or is_date(cell, options)


def mostly(verdicts: Sequence[object]) -> bool:
    return 2 * sum(map(bool, verdicts)) > len(verdicts)


def count_the_rows(cells: Sequence[str]) -> bool:
    return any(list(cells) == [str(start + row) for row in range(len(cells))] for start in (0, 1))


def seconds_of(cells: Sequence[str]) -> list[npt.NDArray[np.float64]]:
    """The cells as seconds since 1970 (NaN if no date), in each order of day and month that fits best."""
    texts = pa.array(
        [f"{c[:4]}-{c[4:6]}-{c[6:]}" if DAY_IN_DIGITS.fullmatch(c) else c for c in cells], "string"
    )
    readings = [dates.read_dates([texts], order, "")[0] for order in dates.ORDERS]
    most = max(int(reading.valid.sum()) for reading in readings)
    return [np.where(one.valid, one.seconds, np.nan) for one in readings if 0 < most == one.valid.sum()]


def are_surely_dates(cells: Sequence[str]) -> bool:
    """Unlike ids such as 10.1.12 or rack-1-2, which merely have the form of dates."""
    full = [cell for cell in cells if re.search(r"(?<!\d)(19|20)\d\d(?!\d)", cell) and _DATE.fullmatch(cell)]
    return 2 * len(full) > len(cells) and bool(seconds_of(full))
