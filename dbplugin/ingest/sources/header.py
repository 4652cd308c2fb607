"""Where the rows of a sheet or a text file begin: after any title, and after the header if there is one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.sources.cells import CLOCK, is_time
from dbplugin.ingest.sources.names import named_roles
from dbplugin.ingest.sources.source import Positions
from dbplugin.ingest.sources.splitting import SPACES, Splitter

CellRows = Sequence[Sequence[str]]

_LONGEST_TITLE = 50


@dataclass(frozen=True)
class Heading:
    start: int
    """The first row after the title and the header."""
    width: int
    names: list[str] | None = None
    loose: bool = False
    """The header names fewer columns than the rows have, and too few roles to be known by them."""

    @property
    def titles(self) -> int:
        return self.start - (self.names is not None)

    def sample(self, rows: CellRows) -> list[list[str]]:
        """The rows below, cut or filled to one length."""
        below = rows[self.start :]
        whole = [row for row in below if len(row) == self.width and row != self.names] or below
        return [fitted(row, self.width) for row in whole]


def fitted(row: Sequence[str], width: int) -> list[str]:
    return [*row, *[""] * width][:width]


def names_in_comment(
    comments: Sequence[str], splitter: Splitter, width: int, options: LoadOptions
) -> list[str] | None:
    """A header that is written as a comment, such as "# src dst time". Prose names too few roles."""
    fewest_roles = {splitter: 2 if splitter.separator == SPACES else 1, Splitter(SPACES): 3, Splitter(","): 3}
    for comment in reversed(comments):
        for way, fewest in fewest_roles.items():
            cells = way.cells(comment) or []
            if len(cells) == width and named_roles(cells, options) >= fewest:
                return cells
        # A comment that does not stand right above the rows must name every role.
        fewest_roles = dict.fromkeys(fewest_roles, 3)
    return None


def may_repeat(header: Sequence[str], positions: Positions, options: LoadOptions) -> bool:
    """Whether a row that equals the header is a header again. One that is a valid contact is not."""
    if "time" in positions:
        return not is_time(header[positions["time"]], options)
    return named_roles(header, options) > 1


def numbering_doubts(rows: CellRows, options: LoadOptions) -> list[str]:
    """For a source without a header: pandas writes 0,1,2 above columns that have no names."""
    if (
        options.header is not None
        or len(rows) < 2
        or list(rows[0]) != [str(at) for at in range(len(rows[0]))]
    ):
        return []
    columns = zip(*rows[1:], strict=True)
    if not any(all(not cell.isdecimal() or len(cell) > 4 for cell in column) for column in columns):
        return []
    return ["the first row counts 0, 1, 2 and is read as a contact; if it is a header, pass --header"]


def find_heading(rows: CellRows, options: LoadOptions) -> Heading:
    """Nothing that could be a contact is taken for a title or a header, so that no row is lost unseen."""
    if not rows:
        return Heading(0, 0)
    width = Counter(len(row) for row in reversed(rows)).most_common(1)[0][0]
    if options.header is False:
        return Heading(0, width)
    named = _named_header(rows, options)
    if named is not None:
        return Heading(named + 1, len(rows[named]), list(rows[named]))
    needed = 2 if options.time_from_name else 3
    if options.header:
        at = next((at for at, row in enumerate(rows) if _filled(row) >= needed), 0)
        return Heading(at + 1, len(rows[at]), list(rows[at]))
    first = next(
        (at for at, row in enumerate(rows) if _filled(row) >= needed and any(_shape(row, options))), 0
    )
    if options.time_from_name and not all(all(_shape(row, options)[:2]) for row in rows[first:]):
        first = 0
    values = {cell for row in rows[first:] if row not in rows[:first] for cell in row if cell}
    foreign = [values.isdisjoint(row) for row in rows[:first]]
    if first and all(foreign) and len(rows[first - 1]) == width and _filled(rows[first - 1]) >= needed:
        return Heading(first, width, list(rows[first - 1]))
    above = rows[first - 1] if first and all(foreign) else ()
    short = needed <= _filled(above) == len(above) < width and not any(" " in cell for cell in above)
    if short and named_roles(above, options):
        return Heading(first, len(above), list(above), loose=True)
    start = 0
    while start < first and foreign[start] and _filled(rows[start]) not in (2, width):
        start += 1
    return Heading(start, width)


def _named_header(rows: CellRows, options: LoadOptions) -> int | None:
    """The row with the usual or the requested names, unless contacts come before it."""
    best, most = None, 1
    for at, row in enumerate(rows[:_LONGEST_TITLE]):
        roles = named_roles(row, options)
        if roles > most and (roles == 3 or not any(_shape(row, options))):
            best, most = at, roles
    if best is None or best + 1 == len(rows):
        return best
    below = rows[best + 1]
    shape = _shape(below, options)
    for row in rows[:best]:
        if _filled(row) >= max(_filled(below), 2) and _shape(row, options) == shape:
            return None
    return best


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _shape(row: Sequence[str], options: LoadOptions) -> list[bool]:
    return [is_time(cell, options) or CLOCK.fullmatch(cell) is not None for cell in row]
