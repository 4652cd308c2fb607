"""The temporal diameter when a window only has to join some number of the ordered pairs.

A window that contains a passing one still passes, so the value is the least length at which no window
fails. One sweep of latest departures counts the pairs that every window of one length joins. A far
cheaper sweep of bits stretches a failing window as far as it fails, which gives the next length to try.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from dbplugin.journeys.reach import SOURCES_PER_LINE, own_bits
from dbplugin.journeys.replay import carry_bits, carry_departure, lanes_of
from dbplugin.journeys.schedule import Schedule, hand_overs, replay_seconds, split
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Contacts, Integers, Steps, Vertices
from dbplugin.model.profile import Optimum
from dbplugin.parameters.departures import (
    LOOK_AHEAD,
    lanes_per_line,
    look_ahead,
    numbered,
    stage_steps,
    stages_in,
    stamp_bytes,
    stamp_type,
)
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import Rows, count_bits, higher_lanes, lowest_bit, new_rows
from dbplugin.runtime.workers import Workers

_TASKS_PER_WORKER = 2
_GUESSES = 4
"""How many lengths are tried from below before every other try halves the range."""
_TYPICAL_LENGTHS = 5
_LANE_SECONDS = 1e-9


class Joined(NamedTuple):
    """By steps[i], journeys from the window's first step have joined pairs[i] ordered pairs. Both rise."""

    steps: Steps
    pairs: Integers

    def step_with(self, needed: int) -> int | None:
        """The first step by which that many are joined, for one pair or more."""
        place = np.searchsorted(self.pairs, needed)
        return int(self.steps[place]) if place < len(self.steps) else None


def joined(contacts: Contacts, workers: Workers) -> Joined:
    schedule = Schedule(contacts, workers.memory)
    tasks = _shared_out(schedule.blocks(SOURCES_PER_LINE, workers), workers)
    gained = sum(workers.map(_gains_of_blocks, schedule, tasks, "pairs joined"), np.zeros(1, np.int64))
    (stages,) = gained.nonzero()
    steps, pairs = stage_steps(schedule).early[stages], np.cumsum(gained[stages])
    last_of_step = np.diff(steps, append=contacts.last_step + 1) > 0
    return Joined(steps[last_of_step], pairs[last_of_step])


def joined_seconds(contacts: Contacts) -> float:
    """A rough estimate, for one core."""
    return 2 * replay_seconds(contacts, contacts.vertex_count / 8)


def diameter(contacts: Contacts, needed: int, connected_at: int, workers: Workers) -> Optimum:
    """The value and its earliest failing window, given the first step by which `needed` pairs are joined."""
    windows, first_step = _Windows(contacts, needed, workers), contacts.first_step
    at_start = connected_at - first_step
    # Some window of `failing` steps fails, and every window of `passing` steps passes.
    failing, passing = max(at_start, windows.failing_up_to(contacts.last_step)), contacts.step_count
    for attempt in count():
        if passing == failing + 1:
            break
        halving = attempt >= _GUESSES and attempt % 2 == 0
        length = min(2 * failing, (failing + passing) // 2) if halving else failing + 1
        starts, pairs = windows.counted(length)
        if pairs.min() >= needed:
            passing = length
        else:
            failing = windows.stretched(int(starts[pairs.argmin()]))
    if failing > at_start:
        starts, pairs = windows.counted(failing)
        first_step = int(starts[(pairs < needed).argmax()])
    return Optimum(passing, (first_step, first_step + failing - 1) if failing else None)


def diameter_seconds(contacts: Contacts) -> float:
    """A rough estimate, for one core."""
    n = contacts.vertex_count
    counting = n * float(hand_overs(contacts).sum()) * _LANE_SECONDS
    one_length = replay_seconds(contacts, n * stamp_bytes(contacts)) + counting + 2 * joined_seconds(contacts)
    return _TYPICAL_LENGTHS * one_length


class _Windows:
    def __init__(self, contacts: Contacts, needed: int, workers: Workers) -> None:
        self._contacts, self._needed, self._workers = contacts, needed, workers
        self._schedule = Schedule(contacts, workers.memory)

    def counted(self, length: int) -> tuple[Steps, Integers]:
        """The first steps of some windows of this length, and how many pairs each joins.

        Window q starts just after stage q has left, as only then can a window be worse than the one
        before. One that lies in a long run of unchanging steps may be credited with too many pairs,
        but an earlier window then joins no more than it truly does, and is counted exactly.
        """
        schedule, contacts, steps = self._schedule, self._contacts, stage_steps(self._schedule)
        starts = np.append(contacts.first_step, steps.late + 1)
        starts = starts[starts + length - 1 <= contacts.last_step]
        first_window = np.searchsorted(starts + length - 1, steps.early)
        tasks = _shared_out(split(contacts.vertex_count, lanes_per_line(schedule)), self._workers)
        changes = self._workers.map(_changes_of_blocks, (schedule, first_window), tasks, "coverage")
        return starts, np.cumsum(sum(changes, np.zeros(1, np.int64)))[: len(starts)]

    def stretched(self, first_step: int) -> int:
        """The length of a failing window that can grow no further, from one that starts at this step."""
        later = self._contacts.window(first_step, self._contacts.last_step)
        return self.failing_up_to(first_step + self._failing_steps(later) - 1)

    def failing_up_to(self, last_step: int) -> int:
        """The length of the longest failing window that ends at this step."""
        return self._failing_steps(self._contacts.window(self._contacts.first_step, last_step).reversed())

    def _failing_steps(self, contacts: Contacts) -> int:
        step = joined(contacts, self._workers).step_with(self._needed)
        return contacts.step_count if step is None else step - contacts.first_step


def _shared_out(blocks: list[range], workers: Workers) -> list[list[range]]:
    """A task returns a count for every stage, so each takes many blocks."""
    tasks = min(len(blocks), _TASKS_PER_WORKER * workers.count)
    return [blocks[offset::tasks] for offset in range(tasks)]


def _gains_of_blocks(schedule: Schedule, blocks: list[range]) -> Integers:
    """For each stage, how many pairs from these sources it joins for the first time."""
    n, gained = schedule.vertex_count, np.zeros(stages_in(schedule), np.int64)
    for sources in blocks:
        rows, lane_of = own_bits(schedule.row_count, n, sources).view(np.uint64), lanes_of(schedule, sources)
        bits = np.full(n, 64 * rows.shape[1] - len(sources)) + (lane_of[:n] >= 0)
        missing = len(sources) * (n - 1)
        for done, piece in numbered(schedule):
            missing = _count_gains(rows, piece, lane_of, bits, missing, gained[done:])
            if not missing:
                break
    return gained


def _changes_of_blocks(shared: tuple[Schedule, Integers], blocks: list[range]) -> Integers:
    """For each window, how many more pairs from these sources it joins than the window before."""
    schedule, first_window = shared
    kind, changes = stamp_type(schedule), np.zeros(len(first_window) + 2, np.int64)
    for sources in blocks:
        rows, lane_of = schedule.new_rows(len(sources), kind), lanes_of(schedule, sources)
        counted, limit = np.zeros(schedule.vertex_count, np.uint64), new_rows(1, len(sources), kind)
        for done, piece in numbered(schedule):
            _count_windows(rows, piece, done, lane_of, first_window, limit, counted, changes)
        lanes = np.unpackbits(counted[:, None].view(np.uint8), 1, rows.shape[1], "little").view(np.bool_)
        np.subtract.at(changes, rows[: len(counted)][lanes], 1)
    return changes


@tight_kernel
def _count_gains(
    rows: Rows, piece: Stages, lane_of: Vertices, bits: Integers, missing: int, gained: Integers
) -> int:
    """`bits` counts those of each vertex's row. Returns how many pairs are still missing."""
    begin = 0
    for stage in range(len(piece.ends)):
        for hand_over in range(begin, piece.ends[stage]):
            carry_bits(rows, piece, hand_over, lane_of)
            receiver = piece.receivers[hand_over]
            if receiver < len(bits):
                fresh = -bits[receiver]
                for word in range(rows.shape[1]):
                    fresh += count_bits(rows[receiver, word])
                bits[receiver] += fresh
                gained[stage] += fresh
                missing -= fresh
        if missing == 0:
            break
        begin = piece.ends[stage]
    return missing


@tight_kernel
def _count_windows(
    departure: Rows,
    piece: Stages,
    done: int,
    lane_of: Vertices,
    first_window: Integers,
    limit: Rows,
    counted: Rows,
    changes: Integers,
) -> None:
    """A journey that left in stage q lies in the windows from the first that sees it arrive up to q − 1.

    So a pair is joined in runs of windows, and only their ends are noted. `counted` has a bit for each pair
    whose run has begun. The run goes on as long as later journeys arrive before it is over.
    """
    begin = 0
    for stage in range(len(piece.ends)):
        window, begun = first_window[done + stage], 0
        for lane in range(limit.shape[1]):
            limit[0, lane] = window
        for hand_over in range(begin, piece.ends[stage]):
            look_ahead(departure, piece, hand_over + LOOK_AHEAD)
            receiver = np.uint32(piece.receivers[hand_over])
            running = counted[receiver] if receiver < len(counted) else np.uint64(0)
            over = running & ~higher_lanes(departure, receiver, limit, 0)
            running &= ~over
            while over:
                changes[departure[receiver, lowest_bit(over)]] -= 1
                over &= over - np.uint64(1)
            carry_departure(departure, piece, hand_over, lane_of, done + stage + 1)
            if receiver < len(counted):
                own = np.uint64(lane_of[receiver] >= 0) << np.uint64(lane_of[receiver] & 63)
                counted[receiver] = higher_lanes(departure, receiver, limit, 0) & ~own
                begun += count_bits(counted[receiver] & ~running)
        changes[window] += begun
        begin = piece.ends[stage]
