"""Whether one window has all the round trips from a line of origins, with a bit for each origin.

A forward pass lists every meeting: the origins that reach a vertex for the first time. A backward pass
keeps, for each vertex, the origins that it can still get back to, and checks each meeting as it goes by.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.journeys.reach import SOURCES_PER_LINE, first_incomplete, own_bits
from dbplugin.journeys.schedule import Schedule
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Flags, Pair, Vertices
from dbplugin.parameters.bounds import Suspects
from dbplugin.parameters.departures import LOOK_AHEAD, between, look_ahead, places_in, stages_in
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, has_bits_of, merge_bits, new_rows

_WORDS = LINE_BYTES // 8


class Meetings(NamedTuple):
    origins: Rows
    vertex: Vertices
    turn: Vertices
    """The first stage in which a trip can leave the vertex again."""


class TripCheck:
    """For contacts without travel times and waiting limits. The meetings take at most `memory`."""

    def __init__(self, schedule: Schedule, memory: int) -> None:
        self._schedule, self.stage_count = schedule, stages_in(schedule)
        most = min(sum(len(piece.senders) for piece in schedule), SOURCES_PER_LINE * schedule.vertex_count)
        room = min(most, memory // (LINE_BYTES + 8))
        self._meetings = Meetings(new_rows(room, _WORDS, np.uint64), *np.empty((2, room), np.int32))

    def failures(self, origins: Vertices, first: int, last: int, spared: Flags) -> Suspects:
        """The origins and the turning points of the trips that the stages first..last lack, but for those
        that turn at a vertex in `spared`. If the meetings do not fit, all of them stay in doubt."""
        schedule, n, meetings = self._schedule, self._schedule.vertex_count, self._meetings
        reached = own_bits(schedule.row_count, n, origins).view(np.uint64)
        returning, met, incomplete = reached.copy(), 0, 0
        for done, piece, stages in between(schedule, first, last):
            turn = done + 1 + schedule.contacts.rule.strict
            met, incomplete = _list_meetings(
                reached, n, piece, stages.start, stages.stop, turn, meetings, met, incomplete
            )
            if met < 0:
                return Suspects(origins, np.flatnonzero(~spared).astype(np.int32))
            if incomplete == n:
                break
        # From here on `reached` has a bit for each trip that has not been found to fail.
        incomplete, done = 0, self.stage_count
        for piece in reversed(schedule):
            done -= len(piece.ends)
            if stages := places_in(piece, done, first, last):
                met, incomplete = _check_meetings(
                    returning,
                    reached[:n],
                    piece,
                    stages.start,
                    stages.stop,
                    done + 1,
                    meetings,
                    met,
                    incomplete,
                )
            if incomplete == n or done < first:
                break
        turning_points = np.flatnonzero(_is_incomplete(reached[:n]) & ~spared).astype(np.int32)
        everywhere = np.bitwise_and.reduce(reached[turning_points]).view(np.uint8)
        return Suspects(
            origins[np.unpackbits(everywhere, count=len(origins), bitorder="little") == 0], turning_points
        )


def _is_incomplete(rows: Rows) -> Flags:
    # The comparison gives eight bytes for each row, which one more comparison takes as a single word.
    incomplete: Flags = (~rows != 0).view(np.uint64)[:, 0] != 0
    return incomplete


@tight_kernel
def _list_meetings(
    reached: Rows,
    vertex_count: int,
    piece: Stages,
    start: int,
    stop: int,
    first_turn: int,
    meetings: Meetings,
    met: int,
    incomplete: int,
) -> Pair:
    """Returns the number of meetings, which is −1 if they do not fit, and the first incomplete row."""
    for stage in range(start, stop):
        for hand_over in range(piece.ends[stage - 1] if stage else 0, piece.ends[stage]):
            look_ahead(reached, piece, hand_over + LOOK_AHEAD)
            sender, receiver = piece.senders[hand_over], piece.receivers[hand_over]
            if receiver < vertex_count and not has_bits_of(reached, receiver, reached, sender):
                if met == len(meetings.vertex):
                    return -1, incomplete
                for word in range(_WORDS):
                    meetings.origins[met, word] = reached[sender, word] & ~reached[receiver, word]
                meetings.vertex[met], meetings.turn[met] = receiver, first_turn + stage
                met += 1
            merge_bits(reached, receiver, reached, sender)
            if receiver == incomplete:
                incomplete = first_incomplete(reached[:vertex_count], incomplete)
                if incomplete == vertex_count:
                    return met, incomplete
    return met, incomplete


@tight_kernel
def _check_meetings(
    returning: Rows,
    trips: Rows,
    piece: Stages,
    start: int,
    stop: int,
    first_stage: int,
    meetings: Meetings,
    met: int,
    incomplete: int,
) -> Pair:
    """Clear the trips that cannot get back. Returns the meetings left, and the first incomplete row.

    The meetings that turn at a stage are checked once the hand-overs from that stage on have been undone.
    """
    for stage in range(stop, start - 1, -1):
        if stage < stop:
            for hand_over in range(piece.ends[stage] - 1, (piece.ends[stage - 1] if stage else 0) - 1, -1):
                look_ahead(returning, piece, hand_over - LOOK_AHEAD)
                merge_bits(returning, piece.senders[hand_over], returning, piece.receivers[hand_over])
                if piece.senders[hand_over] == incomplete:
                    incomplete = first_incomplete(returning[: len(trips)], incomplete)
                    if incomplete == len(trips):
                        return met, incomplete
        while met > 0 and meetings.turn[met - 1] >= first_stage + stage:
            met -= 1
            vertex = meetings.vertex[met]
            if not has_bits_of(returning, vertex, meetings.origins, met):
                for word in range(_WORDS):
                    trips[vertex, word] &= returning[vertex, word] | ~meetings.origins[met, word]
    return met, incomplete
