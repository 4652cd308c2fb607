"""One source read to its end, with the options that act on single rows applied to it."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.expressions import matching
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.bad_rows import BadRows
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.lengths import with_lengths
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.reading import Reading, read
from dbplugin.ingest.pipeline.zoned_rows import in_zone
from dbplugin.ingest.sources.files import UNDECODED
from dbplugin.ingest.sources.opening import Input
from dbplugin.ingest.values.actions import DOWN, UP
from dbplugin.ingest.values.arrays import flags
from dbplugin.ingest.values.time_scale import OPEN
from dbplugin.ingest.values.times import Spelling
from dbplugin.ingest.values.typed_columns import Typed, table_of
from dbplugin.model.contacts import Flags
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS
from dbplugin.model.words import count

_TAKEN_NAMES = {*CONTACTS.view_columns, "hop", "arrival_time"}
"""Kept columns stand beside these, in the view of the contacts and in the hops of a journey."""


@dataclass(frozen=True)
class Piece:
    rows: ContactRows
    bad: BadRows
    options: LoadOptions
    history: LoadHistory
    """Both with what these rows have settled."""
    notes: list[str]
    filtered: int
    """How many rows `--where` left out."""

    def refuse_bad_rows(self) -> None:
        if not self.options.skip_bad_rows:
            self.bad.refuse()


def read_piece(
    data: Input, options: LoadOptions, history: LoadHistory, previous: GraphRecord | None = None
) -> Piece:
    """The rows of a log of links are not paired yet, since a stored link may end among them."""
    reading = read(data, options, history.learned, previous.timeline.is_calendar if previous else None)
    if options.directed is None:
        options = replace(options, directed=reading.directed)
    rows, bad, notes = reading.rows, reading.bad, list(reading.notes)
    mark = options.decimal or reading.learned.get("decimal")
    spelling = Spelling(reading.learned.get("time_format"), mark)

    def columns(option: str) -> dict[str, Typed]:
        return {
            name: reading.others.typed(
                f"{option} {name}", rows.live, history.types.get(name.casefold()), spelling
            )
            for name in reading.others.names(option)
        }

    kept, filtering = _named(columns("keep"), previous), columns("where")
    down = None if options.action is None else _actions(reading)
    filtered = 0 if options.where is None else _filter(reading, filtering, down, options)
    if options.encoding is None:
        _check_decoded(kept, reading)
    if down is not None:
        kept = {name: Typed(pc.if_else(down, None, one.values), one.type) for name, one in kept.items()}
    if options.arrival is not None and rows.end is not None:
        bad.add(np.flatnonzero((rows.end == OPEN) & ~rows.placeholder), "its arrival is empty")
    rows = replace(rows, kept=kept, down=down)

    # Lengths are in the unit of the source's numbers or dates, so they come before those become instants.
    if options.length is not None:
        cells = reading.others.cells("length", len(rows)).values
        rows = with_lengths(rows, cells, bad, options.time_unit, mark)
        if rows.scale and reading.rows.scale and reading.rows.scale.type == "date":
            notes.append("the times are dates, so lengths are in days")
    rows, options = in_zone(rows, options, first=previous is None)
    history = replace(history, learned=reading.learned).typed_as(filtering)
    return Piece(rows, bad, options, history, notes, filtered)


def filtered_notes(rows: int) -> list[str]:
    return [f"dropped {count(rows, 'row')} for which --where does not hold"] * (rows > 0)


def nothing_passes(where: str | None) -> InputError:
    return InputError(f'--where "{" ".join(str(where).split())}" holds for no contact; check the expression')


def _named(kept: dict[str, Typed], previous: GraphRecord | None) -> dict[str, Typed]:
    """Under the names that the graph has for them, if it has any."""
    for name in kept:
        if name.casefold() in _TAKEN_NAMES or not name.strip():
            raise InputError(
                f'--keep cannot store a column as "{name}", since contacts and journeys have their own '
                f"({', '.join(sorted(_TAKEN_NAMES))}); rename it in the source, or leave it out"
            )
    if previous is None:
        return kept
    by_folded = {name.casefold(): column for name, column in kept.items()}
    if by_folded and set(by_folded) != {name.casefold() for name in previous.kept}:
        raise InputError(
            f'--keep differs from the choice of graph "{previous.name}", which --append keeps; leave it out'
        )
    return {name: by_folded[name.casefold()] for name in previous.kept if by_folded}


def _actions(reading: Reading) -> Flags:
    """Which rows take a link down."""
    cells = reading.others.cells("action", len(reading.rows)).values.cast(pa.string())
    words = pc.utf8_lower(pc.utf8_trim_whitespace(cells))
    up, down = (flags(pc.is_in(words, pa.array(sorted(known)))) for known in (UP, DOWN))
    reading.bad.add(
        np.flatnonzero(~up & ~down & ~reading.rows.placeholder),
        lambda row: f'its action "{cells[row].as_py() or ""}" is none of up/down, add/delete, +/- and on/off',
        "leave such rows out with --where",
    )
    return down


def _filter(reading: Reading, columns: dict[str, Typed], down: Flags | None, options: LoadOptions) -> int:
    """Leave out the rows for which `--where` does not hold, be they good or bad, and count the good ones."""
    rows, where = reading.rows, str(options.where)
    if not (~rows.placeholder).any():
        return 0
    table = table_of(columns, len(rows))
    passes = matching(table, where, options.timezone) | rows.placeholder
    if down is not None:
        # A row that ends a link often has the link's other columns empty, and must still end it.
        passes |= down & matching(table, where, options.timezone, null=True)
    filtered = int((rows.live & ~passes).sum())
    reading.bad.excuse(~passes)
    rows.live[~passes] = False
    return filtered


def _check_decoded(kept: dict[str, Typed], reading: Reading) -> None:
    for name, column in kept.items():
        if column.type == "string" and f"keep {name}" not in reading.others.declared:
            garbled = np.flatnonzero(flags(pc.match_substring(column.values, UNDECODED)))
            reading.bad.add(garbled, f'its "{name}" is not UTF-8', "pass the code page as --encoding")
