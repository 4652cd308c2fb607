"""The round-trip profile in two passes, with the turning points of the trips as lanes.

A trip from u that leaves at round s and is home by round t can turn at v if its earliest arrival
at v is no later than the latest departure from v that is home by t. A backward pass notes the
first for every round in which u sends; a forward pass keeps the second. Both only rise, so each u
moves a single pointer through its notes, and one comparison of rows covers a block of v.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.journeys.closure import carry_departure, lanes_of
from dbplugin.journeys.rounds import Rounds
from dbplugin.journeys.schedule import Schedule, hand_overs, split
from dbplugin.model.contacts import Contacts, Vertices
from dbplugin.model.profile import Profile
from dbplugin.parameters.departures import profile_of, round_type, sink_top
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, at_most, copy_row, merge_min, new_rows
from dbplugin.runtime.workers import Workers

_MOST_LINES = 4
_NOTES_IN_CACHE = 2**16
_FRESH_TO_REPLAYED = 4


class Notes(NamedTuple):
    """For each vertex a linked list, earliest round first."""

    arrivals: Rows
    """The earliest round in which a journey that leaves then could turn back at each lane's vertex."""
    round: Vertices
    next: Vertices
    head: Vertices
    """For each vertex its first note not yet passed, or −1."""


class Starts(NamedTuple):
    """The heap of `sink_top`. A vertex's start is the latest round from which it has made all its trips."""

    heap: Vertices
    bounds: Rows
    by_round: Rows
    """The least start after each round."""


def round_trip_profile(contacts: Contacts, workers: Workers) -> Profile:
    """Sweep a stretch of steps at a time, replaying only the last passing window before each."""
    first, last, _ = contacts.segments
    work = np.concatenate([[0], np.cumsum(hand_overs(contacts))])
    room = 2 * workers.task_memory // LINE_BYTES
    profile = Profile.constant(contacts.first_step, contacts.first_step, 0)
    start, done = contacts.first_step, 0
    while done < len(first):
        replayed = work[done] - work[np.searchsorted(last, start)]
        fresh = max(min(max(_NOTES_IN_CACHE, _FRESH_TO_REPLAYED * replayed), room - replayed), replayed // 2)
        stop = min(int(np.searchsorted(work, work[done] + fresh, side="right")), len(first))
        profile = profile.then(_sweep(contacts.window(start, int(last[stop - 1])), workers), first[done])
        start, done = profile.start_at(profile.last_step) or start, stop
    return profile


def _sweep(contacts: Contacts, workers: Workers) -> Profile:
    schedule = Schedule(contacts, 2 * workers.memory)
    n, lanes = contacts.vertex_count, LINE_BYTES // round_type(contacts).itemsize
    affordable = 2 * workers.task_memory // (LINE_BYTES * int(hand_overs(contacts).sum() + 1))
    blocks = split(n, lanes * max(1, min(_MOST_LINES, affordable, n // (lanes * workers.count))))
    # A vertex alone in its block would have no trip to make.
    blocks[-1] = range(min(blocks[-1].start, n - 2), blocks[-1].stop)
    groups = [blocks[offset :: workers.count] for offset in range(min(len(blocks), workers.count))]
    return profile_of(schedule, workers.map(_starts_of_blocks, schedule, groups, "round trips"))


def _starts_of_blocks(schedule: Schedule, blocks: list[range]) -> Rows:
    pieces, kind, n = list(schedule), round_type(schedule.contacts), schedule.vertex_count
    done = np.cumsum([0, *(len(piece.ends) for piece in pieces)]).tolist()
    most, lanes = sum(len(piece.senders) for piece in pieces), max(map(len, blocks))
    notes = Notes(new_rows(most, lanes, kind), *(np.empty(size, np.int32) for size in (most, most, n)))
    least = np.full(done[-1], np.iinfo(kind).max, kind)
    for turning_points in blocks:
        rows, lane_of = schedule.new_rows(lanes, kind), lanes_of(schedule, turning_points)
        rows[:, : len(turning_points)], notes.head[:], noted = np.iinfo(kind).max, -1, 0
        for piece, before in zip(pieces[::-1], done[-2::-1], strict=True):
            noted = _note_arrivals(
                rows, piece, before, lane_of, int(schedule.contacts.rule.strict), notes, noted
            )
        rows[:], starts = 0, Starts(np.arange(n, dtype=np.int32), np.zeros(n, kind), np.empty_like(least))
        for piece, before in zip(pieces, done, strict=False):
            _find_starts(rows, piece, before, lane_of, notes, starts)
        np.minimum(least, starts.by_round, out=least)
    return least


@tight_kernel
def _note_arrivals(
    arrival: Rows, piece: Rounds, done: int, lane_of: Vertices, wait: int, notes: Notes, noted: int
) -> int:
    """The hand-overs in reverse, each turned round. A strict trip must `wait` a round to turn back."""
    for round_ in range(len(piece.ends) - 1, -1, -1):
        now, begin, first_note = done + round_ + 1, piece.ends[round_ - 1] if round_ else 0, noted
        for hand_over in range(piece.ends[round_] - 1, begin - 1, -1):
            sender, receiver = piece.senders[hand_over], piece.receivers[hand_over]
            merge_min(arrival, sender, arrival, receiver)
            if lane_of[receiver] >= 0:
                arrival[sender, lane_of[receiver]] = now + wait
            if sender < len(notes.head):
                if notes.head[sender] < first_note:
                    notes.round[noted], notes.next[noted], notes.head[sender] = now, notes.head[sender], noted
                    noted += 1
                copy_row(notes.arrivals, notes.head[sender], arrival, sender)
                if lane_of[sender] >= 0:
                    notes.arrivals[notes.head[sender], lane_of[sender]] = 0
    return noted


@tight_kernel
def _find_starts(
    departure: Rows, piece: Rounds, done: int, lane_of: Vertices, notes: Notes, starts: Starts
) -> None:
    begin, top_changed = 0, True
    for round_ in range(len(piece.ends)):
        for hand_over in range(begin, piece.ends[round_]):
            receiver = piece.receivers[hand_over]
            carry_departure(departure, piece.senders[hand_over], receiver, lane_of, done + round_ + 1)
            top_changed |= receiver == starts.heap[0]
        begin = piece.ends[round_]
        while top_changed:
            home, start = starts.heap[0], starts.bounds[0]
            note = notes.head[home]
            while note >= 0 and at_most(notes.arrivals, note, departure, home):
                start, note = notes.round[note], notes.next[note]
            notes.head[home], top_changed = note, start > starts.bounds[0]
            sink_top(starts.heap, starts.bounds, start)
        starts.by_round[done + round_] = starts.bounds[0]
