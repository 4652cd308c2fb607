"""What a round of `watch` does with or without `--mirror`: read the graph's source again, and compare."""

from collections import Counter
from dataclasses import replace

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.appending import Target, append
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.load_history import LoadHistory, Marks
from dbplugin.ingest.pipeline.marked_files import MarkedFiles
from dbplugin.ingest.pipeline.marked_rows import MarkedRows
from dbplugin.ingest.pipeline.pieces import Piece, read_piece
from dbplugin.ingest.pipeline.zoned_rows import has_repeated_hour
from dbplugin.ingest.sources.files import expand
from dbplugin.ingest.sources.opening import Input
from dbplugin.model.tables import BAD_ROWS
from dbplugin.stored import read_table

Marked = MarkedFiles | MarkedRows


class Round:
    def __init__(self, target: Target) -> None:
        self.target, self.record, self.history = target, target.record, LoadHistory.of(target.record)
        self.history.check_growable(self.record.name)
        if self.history.address is None:
            raise InputError(
                f'the source of graph "{self.record.name}" cannot be read again, being standard input, '
                "a Python object, a query with a password or rows of another database; "
                "load it from a file or a table"
            )
        self._patterns = self.history.address.get("files")
        selection = LoadOptions.of(self.history.address.get("selection", {}))
        self._options = self.history.options(self.record, selection)

    def open(self, earlier: Marks | None, *, growing: bool) -> Marked:
        """Where the `earlier` marks show that the source has only grown, it gives just its new rows."""
        known = earlier and earlier.source
        if self._patterns is None:
            return MarkedRows(self.target.adapter, self._options, known)
        paths = expand(self._patterns, missing_ok=True)
        if not paths:
            raise InputError(f"there is no file {self._patterns[0]} any more; put it back, or load again")
        return MarkedFiles(paths, self._options, known, growing=growing)

    def read(self, source: Marked, history: LoadHistory | None = None) -> Piece:
        return read_piece(Input(source), self._options, history or self.history, self.record)

    def stands_alone(self, new: Piece) -> bool:
        """Whether the last rows of the source mean the same without those before them."""
        rows, zone = new.rows, self.record.timeline.zone
        return not rows.contacts.any() or not (
            rows.down is not None
            or self.turned_to_text(rows)
            or new.history.learned.get("beginning") != self.history.learned.get("beginning")
            or (zone and has_repeated_hour(rows, zone))
        )

    def turned_to_text(self, rows: ContactRows) -> list[str]:
        """The kept columns that are no longer all numbers or times. Only the source knows their spelling."""
        return [
            name for name, column in rows.kept.items() if column.type == "string" != self.record.kept[name]
        ]

    def stored_bad_rows(self) -> pa.Table:
        if self.record.bad_rows:
            return read_table(self.target.adapter, self.record, BAD_ROWS)
        return BAD_ROWS.schema(self.record).empty_table()

    def append(self, piece: Piece, marks: Marks, *, whole: bool) -> int:
        """Store the live rows and the marks. The bad rows of a `whole` source may be stored already."""
        if not piece.rows.live.any() and not piece.bad and marks == self.history.marks:
            return 0
        known_bad = Counter(self.stored_bad_rows()["text"].to_pylist() if whole else ())
        record = append(self.target, replace(piece, history=replace(piece.history, marks=marks)), known_bad)
        return max(record.contacts - self.record.contacts, 0)
