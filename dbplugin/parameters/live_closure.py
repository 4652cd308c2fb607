"""The temporal closure of a network that is still changing, kept up to date one snapshot at a time.

This is the streaming algorithm of Barjon, Casteigts, Chaumette, Johnen and Neggaz, "Testing Temporal
Connectivity in Sparse Dynamic Graphs": each arc hands its tail's predecessors to its head. A predecessor
is kept with its latest departure. A snapshot of µ edges takes O(µ·n), whatever came before it.
"""

import numpy as np

from dbplugin.journeys.schedule import Schedule
from dbplugin.model.contacts import Contacts, Integers, Rule
from dbplugin.runtime.workers import DEFAULT_MEMORY


class LiveClosure:
    def __init__(self, vertex_count: int, rule: Rule) -> None:
        # At [v, u] is a step of a journey from u to v, or 0. Strict hand-overs need spare rows.
        self._departure = np.zeros(((1 + rule.strict) * vertex_count, vertex_count), np.int64)
        self._arrival = np.zeros((vertex_count, vertex_count), np.int64)
        self._missing = vertex_count * (vertex_count - 1)
        self.connected_at: int | None = None

    @staticmethod
    def bytes_for(vertex_count: int, rule: Rule) -> int:
        return 8 * (2 + rule.strict) * vertex_count**2

    def add(self, snapshot: Contacts) -> None:
        step, departure = snapshot.first_step, self._departure
        present = np.union1d(snapshot.arrays.src, snapshot.arrays.dst)
        departure[present, present] = step
        for piece in Schedule(snapshot, DEFAULT_MEMORY):
            for sender, receiver in zip(piece.senders.tolist(), piece.receivers.tolist(), strict=True):
                np.maximum(departure[receiver], departure[sender], out=departure[receiver])
        departure[present, present] = 0
        for vertex in present.tolist() if self._missing else ():
            (fresh,) = ((departure[vertex] > 0) & (self._arrival[vertex] == 0)).nonzero()
            self._arrival[vertex, fresh] = step
            self._missing -= len(fresh)
        if not self._missing:
            self.connected_at = self.connected_at or step

    def joins(self, src: int, dst: int) -> bool:
        return bool(self._arrival[dst, src])

    def columns(self) -> dict[str, Integers]:
        """A row for each pair with a journey, ordered by src and then by dst."""
        src, dst = self._arrival.T.nonzero()
        steps = {"arrival_step": self._arrival[dst, src], "departure_step": self._departure[dst, src]}
        return {"src": src, "dst": dst} | steps
