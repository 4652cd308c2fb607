"""The footprint bound: the smallest b such that every window of b steps holds every edge that ever appears.

Elements are unions (Casteigts, Klasing, Neggaz and Peters, section 4.2), as integers with a bit for
each edge. The sweep looks at each edge's absences, those at the two ends included.
"""

import numpy as np

from dbplugin.hierarchy.snapshots import Reader, Snapshot, keys_of
from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Pair, Rule, edge_ends
from dbplugin.model.profile import Profile
from dbplugin.parameters.builtin import OfEdges
from dbplugin.parameters.presence import presence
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
        # The absences in the order in which they end; those that run to the last step count as one.
        began = np.append(absent_since, last_seen.min(initial=last_step) + 1)
        ended = np.append(spells.arrays.first - 1, last_step)
        oldest_from_here = np.minimum.accumulate(began[::-1])[::-1]
        oldest = np.append(began[:-1] < oldest_from_here[1:], True)
        began, ended = began[oldest], ended[oldest]
        # Each takes over when the one before ends, or after a run in which nothing is absent.
        after = np.append(first_step, ended[:-1] + 1)
        takes_over = np.maximum(after, began)
        length = np.where(began == first_step, 0, takes_over - began + 2)
        first = np.column_stack([after, takes_over]).ravel()
        value = np.column_stack([np.ones_like(length), length]).ravel()
        return Profile.of(first, value, np.arange(len(first)) % 2 == 1, last_step)

    def sweep_seconds(self, contacts: Contacts, workers: Workers) -> float:
        return len(contacts) * 2e-7

    def witness(self, contacts: Contacts, first_step: int, last_step: int, workers: Workers) -> Pair:
        spells, absent_since, footprint, last_seen = presence(contacts)
        between = (absent_since <= first_step) & (spells.arrays.first > last_step)
        key = np.concatenate([spells.edge_keys()[between], footprint[last_seen < first_step]]).min()
        return divmod(int(key), self.vertex_count)

    def summary(self, contacts: Contacts) -> ContactArrays:
        spells, absent_since, footprint, last_seen = presence(contacts)
        step, ends = contacts.last_step - 1, spells.arrays.last == contacts.last_step
        seen_before = np.where(spells.arrays.first[ends] <= step, step, absent_since[ends] - 1)
        keys = np.concatenate([footprint[last_seen <= step], spells.edge_keys()[ends]])
        last = np.concatenate([last_seen[last_seen <= step], seen_before])
        known = last >= contacts.first_step
        first = np.full(known.sum(), contacts.first_step)
        return ContactArrays(*edge_ends(keys[known], self.vertex_count), first, last[known])

    def _bits(self, keys: Integers) -> int:
        if not len(keys):
            return 0
        present = np.zeros(len(self._bit_of), np.bool_)
        present[[self._bit_of[key] for key in keys.tolist()]] = True
        return int.from_bytes(np.packbits(present, bitorder="little").tobytes(), "little")
