"""The round-trip profile in two passes, with the turning points of the trips as lanes.

A trip from u that leaves at stage s and is home by stage t can turn at v if its earliest arrival
at v is no later than the latest departure from v that is home by t. A backward pass notes the
first for every stage in which u sends; a forward pass keeps the second. Both only rise, so each u
moves a single pointer through its notes, and one comparison of rows covers a block of v.

The backward pass turns each hand-over round, which is right only without travel times and waiting limits.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dbplugin.journeys.replay import carry_departure, lanes_of
from dbplugin.journeys.schedule import Schedule, hand_overs, split
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Contacts, Flags, Vertices
from dbplugin.model.profile import Profile
from dbplugin.parameters.bounds import Suspects, Sweeper, bounded_starts, bounds_pay
from dbplugin.parameters.departures import (
    LOOK_AHEAD,
    between,
    lanes_per_line,
    least,
    look_ahead,
    numbered,
    profile_of,
    sink_top,
    stages_in,
    stamp_type,
)
from dbplugin.parameters.round_trip_check import TripCheck
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, at_most, copy_row, merge_min, new_rows
from dbplugin.runtime.workers import Workers

NOTE_BYTES = LINE_BYTES + 8
_MOST_LINES = 4
_NOTES_IN_CACHE = 2**16
_FRESH_PER_VERTEX = 64
_FRESH_TO_REPLAYED = 4


class Notes(NamedTuple):
    """For each origin a linked list, earliest stage first."""

    arrivals: Rows
    """The earliest stage in which a journey that leaves then could turn back at each lane's vertex."""
    stage: Vertices
    next: Vertices
    head: Vertices
    """For each vertex its first note not yet passed, or −1."""


class Wanted(NamedTuple):
    """Which notes a backward pass takes."""

    first_origin: int
    last_origin: int
    latest_start: int
    """No later start is of use, so of an origin's notes from this stage on only the first is kept."""


class Starts(NamedTuple):
    """The heap of `sink_top`. An origin's start is the latest stage from which it has made all its trips."""

    heap: Vertices
    bounds: Rows
    by_stage: Rows
    """The least start after each stage."""


def round_trip_profile(contacts: Contacts, workers: Workers) -> Profile:
    """Sweep a stretch of steps at a time, replaying only the last passing window before each.

    Short stretches keep the notes in the cache, or at least within one pass.
    """
    first, last, _ = contacts.segments
    work = np.concatenate([[0], np.cumsum(hand_overs(contacts))])
    room = workers.task_memory // NOTE_BYTES
    profile = Profile.constant(contacts.first_step, contacts.first_step, 0)
    start, done = contacts.first_step, 0
    while done < len(first):
        replayed = work[done] - work[np.searchsorted(last, start)]
        fresh = min(max(_NOTES_IN_CACHE, _FRESH_TO_REPLAYED * replayed), room - replayed)
        if bounds_pay(contacts):
            fresh = max(fresh, _FRESH_PER_VERTEX * contacts.vertex_count, _FRESH_TO_REPLAYED * replayed)
        stop = min(int(np.searchsorted(work, work[done] + max(fresh, replayed // 2), "right")), len(first))
        profile = profile.then(_sweep(contacts.window(start, int(last[stop - 1])), workers), first[done])
        start, done = profile.start_at(profile.last_step) or start, stop
    return profile


def _sweep(contacts: Contacts, workers: Workers) -> Profile:
    # Stages that repeat can be far more than fit. Both passes then compile some anew, which takes room too.
    repeating = contacts.rule.strict and contacts.lasting
    schedule, starts = Schedule(contacts, workers.memory // 2 if repeating else workers.memory), None
    if bounds_pay(contacts):
        starts = bounded_starts(TripSweeper, schedule, workers, "round trips")
    if starts is None:
        n, lanes = contacts.vertex_count, lanes_per_line(schedule)
        affordable = workers.task_memory // (NOTE_BYTES * int(hand_overs(contacts).sum() + 1))
        blocks = split(n, lanes * max(1, min(_MOST_LINES, affordable, n // (lanes * workers.count))))
        groups = [blocks[offset :: workers.count] for offset in range(min(len(blocks), workers.count))]
        starts = least(workers.map(_starts_of_blocks, (schedule, workers.task_memory), groups, "round trips"))
    return profile_of(schedule, starts)


def _starts_of_blocks(shared: tuple[Schedule, int], blocks: list[range]) -> Rows:
    sweeper, starts = TripSweeper(*shared), None
    for block in blocks:
        starts = sweeper.starts(np.arange(block.start, block.stop, dtype=np.int32), starts)
    assert starts is not None
    return starts


class TripSweeper(Sweeper):
    """Its sources are the origins of trips, and the vertices that it sweeps are their turning points."""

    turns_back = True
    _notes: Notes | None = None

    def starts(self, vertices: Vertices, bound: Rows | None = None) -> Rows:
        schedule, kind = self.schedule, stamp_type(self.schedule)
        found = np.full(self._stage_count, self._stage_count, kind) if bound is None else bound.copy()
        rows, lane_of = schedule.new_rows(len(vertices), kind), lanes_of(schedule, vertices)
        if not found.any():
            return found
        groups, most_notes = self._groups(int(found[-1]), self.memory // (rows[0].nbytes + 8))
        notes, wait = self._room_for(most_notes, rows), int(schedule.contacts.rule.strict)
        for origins in groups:
            wanted, done = Wanted(origins.start, origins.stop - 1, int(found[-1])), len(found)
            rows[:], notes.head[:], noted = 0, -1, 0
            rows[:, : len(vertices)] = np.iinfo(kind).max
            for piece in reversed(schedule):
                done -= len(piece.ends)
                noted = _note_arrivals(rows, piece, done, lane_of, wait, wanted, notes, noted)
            heap = np.arange(origins.start, origins.stop, dtype=np.int32)
            rows[:], starts = 0, Starts(heap, np.zeros(len(heap), kind), np.empty_like(found))
            for done, piece in numbered(schedule):
                _find_starts(rows, piece, done, lane_of, notes, starts)
            np.minimum(found, starts.by_stage, out=found)
        return found

    def doubt(self, sources: Vertices, first: int, last: int, swept: Flags) -> Suspects:
        return self._check.failures(sources, first, last, swept)

    def _groups(self, latest_start: int, room: int) -> tuple[list[range], int]:
        """Ranges of origins whose notes fit in the room, and the most notes that one of them takes."""
        n = self.schedule.vertex_count

        def senders() -> Iterator[Vertices]:
            for _, piece, stages in between(self.schedule, 1, latest_start):
                yield piece.senders[: piece.ends[stages.stop - 1]]

        if (most := n + sum(map(len, senders()))) <= room:
            return [range(n)], most
        notes = 1 + sum(np.bincount(some, minlength=n)[:n] for some in senders()) + np.zeros(n, np.int64)
        before, cuts = np.append(0, np.cumsum(notes)), [0]
        while cuts[-1] < n:
            cuts.append(max(cuts[-1] + 1, int(before.searchsorted(before[cuts[-1]] + room, "right")) - 1))
        return [range(*pair) for pair in pairwise(cuts)], int(np.diff(before[cuts]).max())

    def _room_for(self, count: int, rows: Rows) -> Notes:
        """The last sweep's notes if they will do, since fresh memory is slow to touch."""
        if (
            self._notes is None
            or len(self._notes.stage) < count
            or self._notes.arrivals.shape[1] != rows.shape[1]
        ):
            self._notes = None
            columns = (np.empty(size, np.int32) for size in (count, count, self.schedule.vertex_count))
            self._notes = Notes(new_rows(count, rows.shape[1], rows.dtype), *columns)
        return self._notes

    @cached_property
    def _stage_count(self) -> int:
        return stages_in(self.schedule)

    @cached_property
    def _check(self) -> TripCheck:
        return TripCheck(self.schedule, self.memory)


@tight_kernel
def _note_arrivals(
    arrival: Rows,
    piece: Stages,
    done: int,
    lane_of: Vertices,
    wait: int,
    wanted: Wanted,
    notes: Notes,
    noted: int,
) -> int:
    """The hand-overs in reverse, each turned round. A strict trip must `wait` a stage to turn back."""
    for stage in range(len(piece.ends) - 1, -1, -1):
        now, begin, first_note = done + stage + 1, piece.ends[stage - 1] if stage else 0, noted
        for hand_over in range(piece.ends[stage] - 1, begin - 1, -1):
            look_ahead(arrival, piece, hand_over - LOOK_AHEAD)
            sender, receiver = piece.senders[hand_over], piece.receivers[hand_over]
            merge_min(arrival, sender, arrival, receiver)
            if lane_of[receiver] >= 0:
                arrival[sender, lane_of[receiver]] = now + wait
            if wanted.first_origin <= sender <= wanted.last_origin:
                note = notes.head[sender]
                if note < 0 or (note < first_note and now < wanted.latest_start):
                    notes.next[noted], notes.head[sender] = note, noted
                    note, noted = noted, noted + 1
                notes.stage[note] = now
                copy_row(notes.arrivals, note, arrival, sender)
                if lane_of[sender] >= 0:
                    notes.arrivals[note, lane_of[sender]] = 0
    return noted


@tight_kernel
def _find_starts(
    departure: Rows, piece: Stages, done: int, lane_of: Vertices, notes: Notes, starts: Starts
) -> None:
    begin, top_changed = 0, True
    for stage in range(len(piece.ends)):
        for hand_over in range(begin, piece.ends[stage]):
            look_ahead(departure, piece, hand_over + LOOK_AHEAD)
            carry_departure(departure, piece, hand_over, lane_of, done + stage + 1)
            top_changed |= piece.receivers[hand_over] == starts.heap[0]
        begin = piece.ends[stage]
        while top_changed:
            home, start = starts.heap[0], starts.bounds[0]
            note = notes.head[home]
            while note >= 0 and at_most(notes.arrivals, note, departure, home):
                start, note = notes.stage[note], notes.next[note]
            notes.head[home], top_changed = note, start > starts.bounds[0]
            sink_top(starts.heap, starts.bounds, start)
        starts.by_stage[done + stage] = starts.bounds[0]
