"""The round-trip diameter: the smallest d such that every window of d steps has, for every ordered
pair, a journey there and then one back.

Elements are closures labelled with earliest arrivals and latest departures (Casteigts, Klasing,
Neggaz and Peters, section 4.4). The sweep is in `round_trip_sweep`.
"""

from contextlib import closing
from typing import NamedTuple

import numpy as np

from dbplugin.hierarchy.snapshots import Reader, Snapshot, as_contacts
from dbplugin.journeys.closure import earliest_arrivals, latest_departures, source_blocks
from dbplugin.journeys.reach import reach
from dbplugin.journeys.schedule import Schedule, replay_seconds
from dbplugin.model.contacts import Contacts, Flags, Integers, Pair, Steps, Vertices
from dbplugin.model.profile import Profile
from dbplugin.parameters.builtin import BuiltIn
from dbplugin.parameters.departures import round_type
from dbplugin.parameters.round_trip_sweep import round_trip_profile
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, merge_min, new_rows
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers

_NEVER = 2**61
Schedules = tuple[Schedule, Schedule]
"""Those of time and of reversed time."""


class Trips(NamedTuple):
    """Row u is for the trips from u. Departures are negated, so that the best of either is the least."""

    out: Rows
    """At [u, v], the earliest arrival at v from u."""
    back: Rows
    """At [u, v], minus the latest departure from v to u."""


class RoundTripDiameter(BuiltIn):
    name, goal, hereditary = "round_trip_diameter", "min", False

    def element_bytes(self) -> int:
        return 16 * self.vertex_count * (self.vertex_count + 7)

    def leaf(self, snapshot: Snapshot) -> Trips:
        return self._trips(as_contacts(snapshot))

    def compose(self, earlier: Trips, later: Trips) -> Trips:
        joined = Trips(earlier.out.copy(), later.back.copy())
        _concatenate(earlier.out, later.out, joined.out)
        _concatenate(later.back, earlier.back, joined.back)
        return joined

    def test(self, element: Trips) -> bool:
        n = self.vertex_count
        out, back = element.out[:, :n], element.back[:, :n]
        return not _between_two(np.arange(n), out + back + self.rule.strict > 0).any()

    def query(self, reader: Reader, first_step: int, last_step: int) -> Trips:
        return self._trips(reader.fetch(first_step, last_step))

    def columns(self, element: Trips) -> dict[str, Integers]:
        n = self.vertex_count
        src, dst = np.nonzero(_between_two(np.arange(n), element.out[:, :n] < _NEVER))
        return {
            "src": src,
            "dst": dst,
            "arrival_step": element.out[src, dst],
            "departure_step": -element.back[dst, src],
        }

    def sweep(self, contacts: Contacts, workers: Workers) -> Profile:
        return round_trip_profile(contacts, workers)

    def sweep_seconds(self, contacts: Contacts) -> float:
        return 8 * replay_seconds(contacts, self.vertex_count * round_type(contacts).itemsize)

    def compose_seconds(self) -> float:
        return self.vertex_count * self.element_bytes() / LINE_BYTES * 1e-9

    def witness(self, contacts: Contacts, first_step: int, last_step: int, workers: Workers) -> Pair:
        window, n = contacts.window(first_step, last_step), self.vertex_count
        unmet = reach(window, workers, count=False).unmet
        if unmet is not None:
            return unmet
        blocks = [
            np.arange(block.start, block.stop, dtype=np.int32) for block in source_blocks(n, n, workers)
        ]
        schedules = _schedules(window, workers.memory // 2)
        with closing(workers.map(_first_without_trip, schedules, blocks, "witness")) as pairs:
            return next(pair for pair in pairs if pair is not None)

    def _trips(self, contacts: Contacts) -> Trips:
        n = self.vertex_count
        trips = Trips(new_rows(n, n, np.int64), new_rows(n, n, np.int64))
        if len(contacts):
            forwards, backwards = _schedules(contacts, DEFAULT_MEMORY)
            trips.out[:, :n] = earliest_arrivals(forwards, np.arange(n, dtype=np.int32))
            trips.back[:, :n] = -latest_departures(backwards, np.arange(n, dtype=np.int32))
        for rows in trips:
            rows[rows == 0] = _NEVER
        return trips


def _schedules(contacts: Contacts, memory: int) -> Schedules:
    return Schedule(contacts, memory), Schedule(contacts.reversed(), memory)


def _between_two(origins: Vertices | Integers, flags: Flags) -> Flags:
    """`flags` without the pairs of a vertex with itself."""
    flags[np.arange(len(origins)), origins] = False
    return flags


def _first_without_trip(schedules: Schedules, origins: Vertices) -> Pair | None:
    """In a temporally connected window."""
    forwards, backwards = schedules
    arrival, departure = earliest_arrivals(forwards, origins), latest_departures(backwards, origins)
    too_late = _between_two(origins, arrival + forwards.contacts.rule.strict > departure)
    lane, vertex = divmod(int(too_late.argmax()), forwards.vertex_count)
    return (int(origins[lane]), vertex) if too_late.any() else None


@tight_kernel
def _concatenate(near: Steps, far: Steps, joined: Steps) -> None:
    """A journey may go on in the far window from anywhere that it gets to in the near one."""
    for origin in range(len(near)):
        # What the near window offers is always the better, so a row that lacks nothing is final.
        lacking = False
        for vertex in range(len(near)):
            lacking |= vertex != origin and near[origin, vertex] == _NEVER
        for via in range(len(near) if lacking else 0):
            if via == origin or near[origin, via] < _NEVER:
                merge_min(joined, origin, far, via)
