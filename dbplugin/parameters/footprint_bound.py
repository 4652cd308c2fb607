"""The footprint bound: the smallest b such that every window of b steps holds every edge that ever appears.

Elements are unions (Casteigts, Klasing, Neggaz and Peters, section 4.2), as integers with a bit for
each edge. The sweep looks at each edge's absences, those at the two ends included.
"""

import numpy as np

from dbplugin.hierarchy.snapshots import Reader, Snapshot, keys_of
from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Pair, Rule, distinct
from dbplugin.model.profile import Profile
from dbplugin.parameters.builtin import OfEdges
from dbplugin.parameters.presence import presence, stand_ins
from dbplugin.runtime.workers import Workers


class FootprintBound(OfEdges):
    name, goal = "footprint_bound", "min"

    def __init__(self, vertex_count: int, rule: Rule) -> None:
        super().__init__(vertex_count, rule)
        self._bit_of: dict[int, int] = {}

    def prepare(self, reader: Reader, first_step: int, last_step: int) -> None:
        self.learn(reader.edges(first_step, last_step, "union"))

    def learn(self, keys: Integers) -> bool:
        """Add edges to the footprint, and say whether any was new."""
        before = len(self._bit_of)
        for key in keys.tolist():
            self._bit_of.setdefault(key, len(self._bit_of))
        return len(self._bit_of) > before

    def element_bytes(self) -> int:
        return len(self._bit_of) // 7 + 32

    def leaf(self, snapshot: Snapshot) -> int:
        return self._bits(keys_of(snapshot))

    def compose(self, earlier: int, later: int) -> int:
        return earlier | later

    def test(self, element: int) -> bool:
        return element.bit_count() == len(self._bit_of)

    def query(self, reader: Reader, first_step: int, last_step: int) -> int:
        return self._bits(reader.edges(first_step, last_step, "union"))

    def columns(self, element: int) -> dict[str, Integers]:
        packed = np.frombuffer(element.to_bytes(len(self._bit_of) // 8 + 1, "little"), np.uint8)
        keys = np.fromiter(self._bit_of, np.int64)[np.flatnonzero(np.unpackbits(packed, bitorder="little"))]
        return {"src": keys // self.vertex_count, "dst": keys % self.vertex_count}

    def sweep(self, contacts: Contacts, workers: Workers, from_step: int = 0) -> Profile:
        """The best window starts just before the oldest absence that is still going on."""
        spells, absent_since, _, last_seen = presence(contacts)
        first_step, last_step = contacts.first_step, contacts.last_step
        began = np.concatenate([absent_since, last_seen + 1])
        ended = np.concatenate([spells.arrays.first - 1, np.full(len(last_seen), last_step)])
        real = (began <= ended) & (ended >= from_step)
        began, ended = began[real], ended[real]
        # For each step at which absences begin, the end of the longest that has begun by then.
        onsets = distinct(np.sort(began))
        until = np.zeros(len(onsets), np.int64)
        np.maximum.at(until, np.searchsorted(onsets, began), ended)
        until = np.maximum.accumulate(until)
        oldest_from = np.maximum(onsets, np.append(first_step, until + 1)[:-1])
        # After each absence comes a run with none, which is empty if the next has begun already.
        first = np.append(first_step, np.column_stack([oldest_from, until + 1]))
        length = np.where(onsets == first_step, 0, oldest_from - onsets + 2)
        value = np.append(1, np.column_stack([length, np.ones_like(length)]))
        return Profile.of(first, value, np.arange(len(first)) % 2 == 1, last_step)

    def sweep_seconds(self, contacts: Contacts) -> float:
        return len(contacts) * 2e-7

    def witness(self, contacts: Contacts, first_step: int, last_step: int, workers: Workers) -> Pair:
        spells, absent_since, footprint, last_seen = presence(contacts)
        between = (absent_since <= first_step) & (spells.arrays.first > last_step)
        key = np.concatenate([spells.edge_keys()[between], footprint[last_seen < first_step]]).min()
        return divmod(int(key), self.vertex_count)

    def summary(self, contacts: Contacts) -> ContactArrays:
        _, _, footprint, last_seen = presence(contacts)
        return stand_ins(
            footprint, np.full(len(footprint), contacts.first_step), last_seen, self.vertex_count
        )

    def _bits(self, keys: Integers) -> int:
        if not len(keys):
            return 0
        present = np.zeros(len(self._bit_of), np.bool_)
        present[[self._bit_of[key] for key in keys.tolist()]] = True
        return int.from_bytes(np.packbits(present, bitorder="little").tobytes(), "little")
