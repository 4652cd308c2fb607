"""Keeping a graph level with its source. That may be a rolling one, so by default stored rows stay."""

import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from dbplugin.errors import InputError
from dbplugin.ingest.pipeline.appending import Target
from dbplugin.ingest.pipeline.comparing import compare
from dbplugin.ingest.pipeline.contact_rows import ContactRows, stored_rows
from dbplugin.ingest.pipeline.load_history import LoadHistory, Marks
from dbplugin.ingest.pipeline.mirroring import Mirroring
from dbplugin.ingest.pipeline.pieces import Piece
from dbplugin.ingest.pipeline.rounds import Marked, Round
from dbplugin.ingest.sources.files import expand
from dbplugin.ingest.values.arrays import extent
from dbplugin.model.record import GraphRecord
from dbplugin.model.words import count
from dbplugin.runtime.progress import log


def catch_up(target: Target, *, mirror: bool = False) -> int:
    """Read the graph's source again, store the rows that are new, and count them."""
    try:
        return (Mirroring if mirror else _Accumulating)(target).run()
    except InputError as error:
        # A round reads as the load did, so `watch` has no such flag.
        cause, flag, _ = str(error).rpartition("pass --skip-bad-rows")
        if flag:
            raise InputError(f"{cause}load the graph again with --replace and --skip-bad-rows") from error
        raise


def fingerprint(record: GraphRecord) -> object | None:
    """A value that changes when the graph's files do. None if its source is not files."""
    patterns = (LoadHistory.of(record).address or {}).get("files")
    if patterns is None:
        return None
    states = []
    for path in expand(patterns, missing_ok=True):
        with suppress(OSError):
            status = Path(path).stat()
            states.append((path, status.st_size, status.st_mtime_ns))
    return tuple(states)


class _Accumulating(Round):
    def run(self) -> int:
        earlier = self.history.marks
        piece = self.read(source := self.open(earlier, growing=True))
        if earlier and source.partial:
            if self.stands_alone(piece) and not _may_have_come_back(piece.rows, earlier):
                now = source.marks()
                marks = replace(earlier, source=now, exact=earlier.exact and now == earlier.source)
                return self._append_and_warn(piece, marks, whole=False)
            piece = self.read(source := self.open(None, growing=True))
        return self._from_all_rows(source, piece)

    def _from_all_rows(self, source: Marked, piece: Piece) -> int:
        stored = stored_rows(self.target.adapter, self.record)
        respelt = self.turned_to_text(piece.rows)
        change = compare(stored, piece.rows, self.history, ignoring=respelt)
        if respelt and not change.gone.any():
            return Mirroring(self.target).become(piece, Marks(source.marks(), exact=False))
        times, scale = extent(change.stored.time, change.gone), change.stored.scale
        last_gone = math.ceil(times[1] * scale.tick) if times and scale else None
        gone = change.gone
        if gone.any() and source.in_mid_line:
            # `load` takes a last line without a line end, which a round leaves for later.
            with suppress(InputError):
                gone = compare(stored, self.read(self.open(None, growing=False)).rows, self.history).gone
        piece.rows.live[piece.rows.contacts & ~change.new] = False
        return self._append_and_warn(
            piece, Marks(source.marks(), False, int(gone.sum()), last_gone), whole=True
        )

    def _append_and_warn(self, piece: Piece, marks: Marks, *, whole: bool) -> int:
        added = self.append(piece, marks, whole=whole)
        if marks.gone:
            log.warning(
                f'graph "{self.record.name}" keeps {count(marks.gone, "stored row")} that '
                f"{'is' if marks.gone == 1 else 'are'} gone from {self.history.source_name}; "
                "to follow deletes and updates too, pass --mirror"
            )
        return added


def _may_have_come_back(rows: ContactRows, earlier: Marks) -> bool:
    """A row that was gone from the source and is there again is stored already."""
    times = extent(rows.time, rows.contacts)
    if times is None or rows.scale is None or earlier.last_gone is None:
        return False
    return times[0] * rows.scale.tick <= earlier.last_gone
