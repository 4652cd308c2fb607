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
from dbplugin.journeys.reach import SOURCES_PER_LINE, reach
from dbplugin.journeys.schedule import Schedule, hand_overs, split
from dbplugin.model.contacts import Contacts, Flags, Integers, Pair, Steps, Vertices
from dbplugin.model.profile import Profile
from dbplugin.parameters.bounds import FEWEST_VERTICES, bounds_pay, sweep_seconds
from dbplugin.parameters.builtin import BuiltIn
from dbplugin.parameters.round_trip_check import TripCheck
from dbplugin.parameters.round_trip_sweep import NOTE_BYTES, round_trip_profile
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, merge_min, new_rows
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers

_NEVER = 2**61
_LINES_PER_TASK = 4
_TIMES_THE_DIAMETER = 5
_NOTES_PER_VERTEX = 64
Schedules = tuple[Schedule, Schedule]
"""Those of time and of reversed time."""


class RoundTrips(NamedTuple):
    """Row u is for the trips from u. Departures are negated, so that the best of either is the least."""

    out: Rows
    """At [u, v], the earliest arrival at v from u."""
    back: Rows
    """At [u, v], minus the latest departure from v to u."""


class _Search(NamedTuple):
    """For the first pair without a round trip."""

    schedules: Schedules
    memory: int
    width: int
    """How many origins' arrivals and departures fit in that memory."""
    sifted: bool
    """Whether a check by bits first leaves out the origins that make all their trips."""


class RoundTripDiameter(BuiltIn):
    name, goal, hereditary = "round_trip_diameter", "min", False
    follows_journeys = True

    def element_bytes(self) -> int:
        return 16 * self.vertex_count * (self.vertex_count + 7)

    def leaf(self, snapshot: Snapshot) -> RoundTrips:
        return self._trips(as_contacts(snapshot))

    def compose(self, earlier: RoundTrips, later: RoundTrips) -> RoundTrips:
        joined = RoundTrips(earlier.out.copy(), later.back.copy())
        _concatenate(earlier.out, later.out, joined.out)
        _concatenate(later.back, earlier.back, joined.back)
        return joined

    def test(self, element: RoundTrips) -> bool:
        n = self.vertex_count
        out, back = element.out[:, :n], element.back[:, :n]
        return not _between_two(np.arange(n), out + back + self.rule.strict > 0).any()

    def query(self, reader: Reader, first_step: int, last_step: int) -> RoundTrips:
        return self._trips(reader.fetch(first_step, last_step))

    def columns(self, element: RoundTrips) -> dict[str, Integers]:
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

    def sweep_seconds(self, contacts: Contacts, workers: Workers) -> float:
        # Notes that outgrow a task's memory take several passes.
        notes = min(
            hand_overs(contacts).sum(), _NOTES_PER_VERTEX * self.vertex_count + hand_overs(contacts).max()
        )
        passes = 1 if bounds_pay(contacts) else max(1, notes * NOTE_BYTES / workers.task_memory)
        return float(_TIMES_THE_DIAMETER * passes * sweep_seconds(contacts) / workers.count)

    def compose_seconds(self) -> float:
        return self.vertex_count * self.element_bytes() / LINE_BYTES * 1e-9

    def witness(self, contacts: Contacts, first_step: int, last_step: int, workers: Workers) -> Pair:
        window, n = contacts.window(first_step, last_step), self.vertex_count
        schedules = _schedules(window, workers.memory // 2)
        unmet = reach(window, workers, count=False).unmet
        if unmet is not None:
            return unmet
        # On a small graph the check by bits would take longer to compile than it saves.
        sifted = n >= FEWEST_VERTICES
        search = _Search(schedules, workers.task_memory, len(source_blocks(n, n, workers)[0]), sifted)
        tasks = split(n, _LINES_PER_TASK * SOURCES_PER_LINE if sifted else search.width)
        with closing(workers.map(_first_without_trip, search, tasks, "witness")) as pairs:
            return next(pair for pair in pairs if pair is not None)

    def _trips(self, contacts: Contacts) -> RoundTrips:
        n = self.vertex_count
        trips = RoundTrips(new_rows(n, n, np.int64), new_rows(n, n, np.int64))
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


def _first_without_trip(search: _Search, block: range) -> Pair | None:
    """In a temporally connected window."""
    (forwards, backwards), origins = search.schedules, np.arange(block.start, block.stop, dtype=np.int32)
    if search.sifted:
        check, nobody = TripCheck(forwards, search.memory), np.zeros(forwards.vertex_count, np.bool_)
        lines = np.split(origins, range(SOURCES_PER_LINE, len(origins), SOURCES_PER_LINE))
        origins = np.concatenate(
            [check.failures(line, 1, check.stage_count, nobody).sources for line in lines]
        )
    for start in range(0, len(origins), search.width):
        some = origins[start : start + search.width]
        arrival, departure = earliest_arrivals(forwards, some), latest_departures(backwards, some)
        too_late = _between_two(some, arrival + forwards.contacts.rule.strict > departure)
        if too_late.any():
            lane, vertex = divmod(int(too_late.argmax()), forwards.vertex_count)
            return int(some[lane]), vertex
    return None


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
