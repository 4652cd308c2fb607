"""A round of `watch --mirror`: the graph becomes what a load of its source would make now."""

from collections import Counter
from dataclasses import replace

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest.pipeline.appending import before_origin
from dbplugin.ingest.pipeline.comparing import compare
from dbplugin.ingest.pipeline.contact_rows import stored_rows
from dbplugin.ingest.pipeline.load_history import Marks
from dbplugin.ingest.pipeline.loading import whole_graph
from dbplugin.ingest.pipeline.marked_files import MarkedFiles
from dbplugin.ingest.pipeline.pieces import Piece
from dbplugin.ingest.pipeline.rounds import Marked, Round
from dbplugin.model.words import count
from dbplugin.runtime.progress import log


class Mirroring(Round):
    def run(self) -> int:
        earlier = self.history.marks
        # Contacts without a start begin with the earliest of the others, whichever that is now.
        usable = earlier is not None and earlier.exact and "beginning" not in self.history.learned
        source, piece, marks = self._read_finished(earlier if usable else None)
        if source.partial:
            if self.stands_alone(piece) and not before_origin(piece.rows, self.record, None).any():
                return self.append(piece, marks, whole=False)
            _, piece, marks = self._read_finished(None)
        return self.become(piece, marks)

    def become(self, piece: Piece, marks: Marks) -> int:
        """Append where that gives the graph of these rows, and else rebuild. Counts the new contacts."""
        old, target = self.record, self.target
        piece.refuse_bad_rows()
        if not piece.rows.live.any() and not (old.fixed_vertices and old.fixed_origin and old.fixed_steps):
            raise InputError(
                f'{self.history.source_name} has no contacts now, so graph "{old.name}" stays as it was; '
                "run watch again once it has some, or drop the graph"
            )
        stored = stored_rows(target.adapter, old)
        known, change = stored.ids, compare(stored, piece.rows, self.history)
        piece = replace(piece, history=replace(piece.history, marks=marks))
        draft = whole_graph(old.name, piece, known if old.fixed_vertices else None, old.nodes, known)
        bad_rows = piece.bad.table()
        same_bad_rows = _without_sources(bad_rows) == _without_sources(self.stored_bad_rows())
        same_form = draft.record.kept == old.kept and target.grows_into(draft, known)
        if same_form and same_bad_rows and not change.gone.any():
            piece.rows.live[piece.rows.contacts & ~change.new] = False
            return self.append(piece, marks, whole=True)
        first_change = min(
            target.first_step_of(change.stored, change.gone), target.first_step_of(piece.rows, change.new)
        )
        record = target.rewrite(draft.with_bad_rows(bad_rows), known, first_change)
        without = f" without {count(int(change.gone.sum()), 'row')} gone from it" * bool(change.gone.any())
        removed = ", and removed its results" * bool(old.results and not record.results)
        log.info(f'rebuilt graph "{old.name}" from {self.history.source_name}{without}{removed}')
        return max(record.contacts - (old.contacts - change.contacts_gone), 0)

    def _read_finished(self, earlier: Marks | None) -> tuple[Marked, Piece, Marks]:
        """Like `load` this takes a last line without a line end, unless that would make it fail."""
        source = self.open(earlier, growing=False)
        try:
            piece = self._read_afresh(source)
            piece.refuse_bad_rows()
        except InputError:
            if not source.in_mid_line:
                raise
            source = self.open(earlier, growing=True)
            return source, self._read_afresh(source), Marks(source.marks(), exact=False)
        return source, piece, Marks(source.marks(), exact=True)

    def _read_afresh(self, source: Marked) -> Piece:
        """Without what only rows that may be gone had shown. A table declares its types itself."""
        learned = {name: value for name, value in self.history.learned.items() if name != "beginning"}
        types = {} if isinstance(source, MarkedFiles) and not source.partial else self.history.types
        return self.read(source, replace(self.history, learned=learned, types=types))


def _without_sources(bad_rows: pa.Table) -> Counter[tuple[int, str]]:
    """A load calls a file what its user did, and a round by its whole path."""
    return Counter((row["line"], row["text"]) for row in bad_rows.to_pylist())
