"""The temporal diameter: the smallest d such that every window of d steps has a journey for every
ordered pair.

Elements are transitive closures (Casteigts, Klasing, Neggaz and Peters, section 4.3), as bit
matrices. The sweep is in `diameter_sweep`.
"""

from functools import cached_property

import numpy as np

from dbplugin.hierarchy.snapshots import Reader, Snapshot, as_contacts, keys_of
from dbplugin.journeys.reach import first_incomplete, own_bits, reach, spread
from dbplugin.journeys.schedule import Schedule
from dbplugin.model.contacts import Contacts, Integers, Pair, Rule
from dbplugin.model.profile import Profile
from dbplugin.parameters.bounds import sweep_seconds
from dbplugin.parameters.builtin import BuiltIn
from dbplugin.parameters.diameter_sweep import diameter_profile
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, lowest_bit, merge_bits
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers


class TemporalDiameter(BuiltIn):
    name, goal, hereditary = "temporal_diameter", "min", False
    follows_journeys = True

    def __init__(self, vertex_count: int, rule: Rule, pairs_needed: int | None = None) -> None:
        """With `pairs_needed`, a window of the hierarchy passes once it joins that many ordered pairs."""
        super().__init__(vertex_count, rule)
        self._pairs_needed = pairs_needed

    def element_bytes(self) -> int:
        return self.vertex_count * -(-self.vertex_count // (8 * LINE_BYTES)) * LINE_BYTES

    def leaf(self, snapshot: Snapshot) -> Rows:
        return self._closure(as_contacts(snapshot)) if len(keys_of(snapshot)) else self._no_journeys

    def compose(self, earlier: Rows, later: Rows) -> Rows:
        if earlier is self._no_journeys or later is self._no_journeys:
            return later if earlier is self._no_journeys else earlier
        joined = later.copy()
        _concatenate(earlier, later, joined)
        return joined

    def test(self, element: Rows) -> bool:
        if self._pairs_needed is None:
            return first_incomplete(element, 0) == self.vertex_count
        # The spare bits and each vertex's own are always set, so the clear ones are the pairs not joined.
        unjoined = int.from_bytes((~element).tobytes()).bit_count()
        return self.vertex_count * (self.vertex_count - 1) - unjoined >= self._pairs_needed

    def query(self, reader: Reader, first_step: int, last_step: int) -> Rows:
        return self._closure(reader.fetch(first_step, last_step))

    def columns(self, element: Rows) -> dict[str, Integers]:
        reached = np.unpackbits(element.view(np.uint8), axis=1, count=self.vertex_count, bitorder="little")
        np.fill_diagonal(reached, 0)
        return dict(zip(("src", "dst"), np.nonzero(reached.T), strict=True))

    def sweep(self, contacts: Contacts, workers: Workers) -> Profile:
        return diameter_profile(contacts, workers)

    def sweep_seconds(self, contacts: Contacts, workers: Workers) -> float:
        return sweep_seconds(contacts) / workers.count

    def compose_seconds(self) -> float:
        return self.vertex_count * self.element_bytes() / LINE_BYTES * 1e-9

    def witness(self, contacts: Contacts, first_step: int, last_step: int, workers: Workers) -> Pair:
        unmet = reach(contacts.window(first_step, last_step), workers, count=False).unmet
        assert unmet is not None
        return unmet

    @cached_property
    def _no_journeys(self) -> Rows:
        return own_bits(self.vertex_count, self.vertex_count, range(self.vertex_count)).view(np.uint64)

    def _closure(self, contacts: Contacts) -> Rows:
        return spread(Schedule(contacts, DEFAULT_MEMORY), range(self.vertex_count))[0].copy()


@tight_kernel
def _concatenate(earlier: Rows, later: Rows, joined: Rows) -> None:
    """Whoever had reached a later predecessor of v reaches v."""
    for vertex in range(len(later)):
        for word in range(later.shape[1]):
            if first_incomplete(joined[: vertex + 1], vertex) > vertex:
                break
            via = later[vertex, word]
            while via and 64 * word + lowest_bit(via) < len(earlier):
                merge_bits(joined, vertex, earlier, 64 * word + lowest_bit(via))
                via &= via - np.uint64(1)
