"""What an analysis keeps in the database so that the next one, after an append, can go on from it.

State is taken one step before δ, since an append may add rows to the last step.
"""

import io
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.analysis.question import Question
from dbplugin.model.contacts import Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.tables import STATE
from dbplugin.stored import read_table

Arrays = dict[str, npt.NDArray[Any]]

_PIECE_BYTES = 2**18
"""DuckDB exports a piece as one CSV line, up to four times as long, and imports none over 2 MB."""
_ALWAYS_KEPT_BYTES = 2**20
_BYTES_PER_CONTACT = 24


class State(NamedTuple):
    arrays: Arrays
    step: int
    """The last step that it covers."""
    moved: Vertices
    """Where each of its vertices stands now."""


class States:
    """Loads and saves the state of each result, and notes which were resumed and which were not.

    This base keeps nothing: it serves the calls that only read.
    """

    def unchanged_through(self, result: str) -> int:
        """The last step up to which a stale result still holds; 0 if there is nothing to go on from."""
        return 0

    def load(self, result: str, size: int = 0, **options: Any) -> State | None:
        """`size` is the bytes that the state takes once it covers any new vertices too."""
        return None

    def keeps(self, size: int) -> bool:
        """Whether state of this many bytes is worth saving."""
        return False

    def save(self, result: str, arrays: Arrays) -> None:
        pass

    def note_resumed(self, result: str, step: int) -> None:
        pass

    def note_recomputed(self, result: str, reason: str) -> None:
        pass

    def note_like(self, result: str, basis: str) -> None:
        """The result was resumed or recomputed as its basis was."""


class StoredStates(States):
    def __init__(self, question: Question) -> None:
        self._question, self._record = question, question.reader.record
        self._saved: dict[str, Arrays] = {}
        self.resumed: dict[str, int] = {}
        self.recomputed: dict[str, str] = {}

    def unchanged_through(self, result: str) -> int:
        stored = self._record.results.get(result)
        return (
            0 if stored is None or stored.changed_from is None else min(stored.changed_from - 1, stored.steps)
        )

    def load(self, result: str, size: int = 0, **options: Any) -> State | None:
        stored, reader = self._record.results.get(result), self._question.reader
        if stored is None or stored.changed_from is None:
            return None
        if stored.options != options:
            self.note_recomputed(result, "its options are not those of the last analysis")
        elif stored.changed_from < stored.steps:
            self.note_recomputed(result, f"late rows changed step {stored.changed_from:,}")
        elif self.keeps(size) and (packed := self._read(result)):
            self.note_resumed(result, stored.steps)
            arrays = dict(np.load(io.BytesIO(packed), allow_pickle=False))
            return State(arrays, stored.steps - 1, reader.positions_of_first(stored.vertices))
        else:
            self.note_recomputed(result, "reading the contacts again is cheaper than keeping its state")
        return None

    def keeps(self, size: int) -> bool:
        # State that outweighs the history takes longer to read than the history does.
        history = max(_ALWAYS_KEPT_BYTES, _BYTES_PER_CONTACT * self._record.contacts)
        return self._record.steps > 1 and size <= min(history, self._question.workers.memory // 8)

    def save(self, result: str, arrays: Arrays) -> None:
        if self.keeps(sum(array.nbytes for array in arrays.values())):
            self._saved[result] = arrays

    def note_resumed(self, result: str, step: int) -> None:
        self.recomputed.pop(result, None)
        self.resumed[result] = step

    def note_recomputed(self, result: str, reason: str) -> None:
        stored = self._record.results.get(result)
        if stored is not None and stored.changed_from is not None:
            self.resumed.pop(result, None)
            self.recomputed[result] = reason

    def note_like(self, result: str, basis: str) -> None:
        if basis in self.resumed and self.unchanged_through(result):
            self.note_resumed(result, self.resumed[basis])
        else:
            self.note_recomputed(result, self.recomputed.get(basis, "no state was kept for it"))

    def part(self, result: str) -> Part:
        """What was saved for a result, in NumPy's .npz format; empty if nothing was."""
        if result not in self._saved:
            return Part("state", [], result)
        packed = io.BytesIO()
        np.savez(packed, **self._saved[result])  # type: ignore[arg-type]
        data = packed.getvalue()
        pieces = [data[start : start + _PIECE_BYTES] for start in range(0, len(data), _PIECE_BYTES)]
        columns = [[result] * len(pieces), range(len(pieces)), pieces]
        return Part("state", [pa.record_batch(columns, STATE.schema(self._record))], result)

    def _read(self, result: str) -> bytes:
        pieces = read_table(self._question.reader.adapter, self._record, STATE, result)
        return b"".join(pieces.sort_by("piece")["data"].to_pylist())
