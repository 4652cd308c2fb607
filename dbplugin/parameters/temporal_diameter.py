"""The temporal diameter: the smallest d such that every window of d steps has a journey for every
ordered pair.

Elements are transitive closures (Casteigts, Klasing, Neggaz and Peters, section 4.3), as bit
matrices. The sweep keeps, for each pair, the latest departure that has arrived; the least of these
is the latest start of a connected window. It takes O(n·m) lane operations and O(n) memory.
"""

from functools import cached_property

import numpy as np

from dbplugin.hierarchy.snapshots import Reader, Snapshot, as_contacts, keys_of
from dbplugin.journeys.closure import carry_departure, lanes_of
from dbplugin.journeys.reach import first_incomplete, own_bits, reach, spread
from dbplugin.journeys.rounds import Rounds
from dbplugin.journeys.schedule import Schedule, replay_seconds
from dbplugin.model.contacts import Contacts, Integers, Pair, Vertices
from dbplugin.model.profile import Profile
from dbplugin.parameters.builtin import BuiltIn
from dbplugin.parameters.departures import profile_of, round_type, sink_top
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, lowest_bit, merge_bits
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers


class TemporalDiameter(BuiltIn):
    name, goal, hereditary = "temporal_diameter", "min", False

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
        return first_incomplete(element, 0) == self.vertex_count

    def query(self, reader: Reader, first_step: int, last_step: int) -> Rows:
        return self._closure(reader.fetch(first_step, last_step))

    def columns(self, element: Rows) -> dict[str, Integers]:
        reached = np.unpackbits(element.view(np.uint8), axis=1, count=self.vertex_count, bitorder="little")
        np.fill_diagonal(reached, 0)
        return dict(zip(("src", "dst"), np.nonzero(reached.T), strict=True))

    def sweep(self, contacts: Contacts, workers: Workers) -> Profile:
        schedule = Schedule(contacts, workers.memory)
        blocks = schedule.blocks(LINE_BYTES // round_type(contacts).itemsize, workers)
        return profile_of(schedule, workers.map(_starts_of_block, schedule, blocks, "temporal diameter"))

    def sweep_seconds(self, contacts: Contacts) -> float:
        return replay_seconds(contacts, self.vertex_count * round_type(contacts).itemsize)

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


def _starts_of_block(schedule: Schedule, sources: range) -> Rows:
    kind, n = round_type(schedule.contacts), schedule.vertex_count
    latest_departure, lane_of = schedule.new_rows(len(sources), kind), lanes_of(schedule, sources)
    latest_departure[:, len(sources) :] = np.iinfo(kind).max
    heap, bounds = np.arange(n, dtype=np.int32), np.zeros(n, kind)
    starts, done = [], 0
    for piece in schedule:
        starts.append(np.empty(len(piece.ends), kind))
        _sweep(latest_departure, piece, done, lane_of, heap, bounds, starts[-1])
        done += len(piece.ends)
    return np.concatenate(starts)


@tight_kernel
def _sweep(
    latest_departure: Rows,
    piece: Rounds,
    done: int,
    lane_of: Vertices,
    heap: Vertices,
    bounds: Rows,
    starts: Rows,
) -> None:
    """A vertex's latest start is its oldest news of any source."""
    begin, top_changed = 0, True
    for round_ in range(len(piece.ends)):
        for hand_over in range(begin, piece.ends[round_]):
            sender, receiver = piece.senders[hand_over], piece.receivers[hand_over]
            carry_departure(latest_departure, sender, receiver, lane_of, done + round_ + 1)
            top_changed |= receiver == heap[0]
        begin = piece.ends[round_]
        while top_changed:
            oldest = _oldest_news(latest_departure[heap[0]], lane_of[heap[0]])
            top_changed = oldest > bounds[0]
            sink_top(heap, bounds, oldest)
        starts[round_] = bounds[0]


@tight_kernel
def _oldest_news(row: Rows, own_lane: int) -> int:
    """The least lane but the vertex's own, which holds nothing of use."""
    if own_lane >= 0:
        row[own_lane] = row[own_lane ^ 1]
    oldest = row[0]
    for lane in range(len(row)):
        oldest = min(oldest, row[lane])
    if own_lane >= 0:
        row[own_lane] = 0
    return oldest  # type: ignore[no-any-return]
