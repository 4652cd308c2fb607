"""Rows with more cells than the header. They load where the surplus cannot have moved a cell that is used."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest.sources.cells import count_the_rows, mostly
from dbplugin.ingest.sources.source import Positions, Source
from dbplugin.ingest.sources.splitting import SPACES
from dbplugin.ingest.values import dates
from dbplugin.ingest.values.arrays import matches
from dbplugin.ingest.values.numerals import NUMBER
from dbplugin.model.contacts import Flags

_TIME = rf"(?i)\s*(?:{NUMBER}|{re.sub(r'[(][?]P<[a-z_]+>', '(?:', f'{dates.DATE}|{dates.CLOCK}')})\s*"
_INTEGER = r"\d+"
_EVIDENT_COUNTER = 5


def has_row_names(rows: Sequence[Sequence[str]], lines: Sequence[str], width: int) -> bool:
    """R writes a quoted name before each row, and no name for that column in the header."""
    longer = all(len(row) == width + 1 and row[-1] for row in rows)
    distinct = 0 < len({row[0] for row in rows}) == len(rows)
    return longer and distinct and all(re.match(r'"\d+"', line) for line in lines)


def is_the_rule(rows: Sequence[Sequence[str]], width: int) -> bool:
    """Whether most rows are long, other than by a first cell that counts them."""
    counted = len(rows) >= _EVIDENT_COUNTER and count_the_rows([row[0] for row in rows])
    return mostly([any(row[width:]) for row in rows]) and not counted


def harmless(rows: pa.Array, positions: Positions, source: Source, separator: str, *, usual: bool) -> Flags:
    """For long rows as lists of cells. `usual` says that the file's rows are long as a rule."""

    def holds(position: int, form: str) -> Flags:
        return matches(pc.list_element(rows, position), form)

    time, last = positions.get("time"), max(positions.values())
    timed = np.ones(len(rows), np.bool_) if time is None else holds(time, _TIME)
    if usual:
        return timed
    if not source.names:
        # Without a header, only a time that no later cell could replace vouches for the cells before it.
        ends = rows.values.take(rows.offsets.to_numpy()[1:] - 1)
        return timed & ~matches(ends, _TIME) & (time == last)
    # A separator inside a name would be followed by a space, and one inside a number by digits.
    ids = [positions["src"], positions["dst"]]
    cut = np.logical_or.reduce([holds(at + after, r"\s.*") for at in ids for after in (0, 1)])
    if separator == SPACES and time != last:
        cut |= ~holds(ids[0], _INTEGER) | ~holds(ids[1], _INTEGER)
    if separator in (",", SPACES) and time is not None and last == source.width - 1:
        cut |= holds(time, _INTEGER) & holds(time + 1, _INTEGER)
    return np.asarray(timed & ~cut)


def warning(line: int, width: int, *, usual: bool) -> str:
    fix = (
        "check that the header names the first ones" if usual else "quote any value that holds the separator"
    )
    return f"line {line} is the first with more than {width} cells; the further ones are left out, so {fix}"
