"""Rows with more cells than the header. They load where the surplus cannot have moved a cell that is used."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest.sources.cells import mostly
from dbplugin.ingest.sources.source import Positions
from dbplugin.ingest.values import dates
from dbplugin.ingest.values.arrays import matches
from dbplugin.ingest.values.numerals import NUMBER
from dbplugin.model.contacts import Flags

_TIME = rf"(?i)\s*(?:{NUMBER}|{re.sub(r'[(][?]P<[a-z_]+>', '(?:', f'{dates.DATE}|{dates.CLOCK}')})\s*"
_EVIDENT_COUNTER = 5


def has_row_names(rows: Sequence[Sequence[str]], lines: Sequence[str], width: int) -> bool:
    """R writes a quoted name before each row, and no name for that column in the header."""
    named = all(len(row) == width + 1 and row[-1] for row in rows) and len({row[0] for row in rows}) == len(
        rows
    )
    return bool(rows) and named and all(re.match(r'"\d+"', line) for line in lines)


def is_the_rule(rows: Sequence[Sequence[str]], width: int) -> bool:
    """Whether most rows are long, other than by a first cell that counts them."""
    firsts = [row[0] for row in rows]
    counted = any(firsts == [str(start + at) for at in range(len(rows))] for start in (0, 1))
    return mostly([any(row[width:]) for row in rows]) and not (counted and len(rows) >= _EVIDENT_COUNTER)


def harmless(rows: pa.Array, positions: Positions, width: int, *, named: bool, usual: bool) -> Flags:
    """For long rows as lists of cells. `usual` says that the file's rows are long as a rule."""
    last = max(positions.values())
    timed = np.ones(len(rows), np.bool_)
    if "time" in positions:
        timed = matches(pc.list_element(rows, positions["time"]), _TIME)
    if usual:
        return timed
    if named and last < width - 1:
        # The last column is text that runs over. A separator inside a name would be followed by a space.
        spaced = [matches(pc.list_element(rows, at), r"\s.*") for at in (positions["src"], positions["dst"])]
        return timed & ~(spaced[0] | spaced[1])
    # A time that is still in its place vouches for the cells before it, unless a later cell could be the time.
    ends = rows.values.take(rows.offsets.to_numpy()[1:] - 1)
    return timed & ~matches(ends, _TIME) & (positions.get("time") == last)
