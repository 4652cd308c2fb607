"""What waits at each vertex under a waiting limit, kept in spare rows while hand-overs are compiled.

A vertex can pass on the merge of its recent arrivals, a sliding window. Each arrival is a row in a queue
of two stacks. A row of the front stack holds itself and all later rows of that stack; the first row of
the back stack, its pivot, gathers the rest. So an arrival costs O(1) hand-overs, whatever the limit.

Row 0 is a vertex and never a spare row, so in these records 0 means none.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.journeys.stages import Stages
from dbplugin.runtime.kernels import Records, inner_kernel, wide

_TALLY = np.dtype(
    [(name, np.int64) for name in ("used", "blank", "rows", "free", "waiting", "first_due", "last_due")]
)
_QUEUE = np.dtype(
    [(name, np.uint32) for name in ("oldest", "newest", "pivot", "gathered", "changed", "arriving")]
)
_SPARE = np.dtype(
    [("expiry", np.int64), *((name, np.uint32) for name in ("vertex", "older", "newer", "next"))]
)


class Waiting(NamedTuple):
    tally: Records
    """One record: the hand-overs `used`, the `blank` row that stays empty, the `rows` ever needed, the
    first `free` one, how many are `waiting`, and the first and last of those in order of expiry."""
    queues: Records
    """For each vertex the ends of its queue, its `pivot` and the newest row `gathered` in that, whether
    it has `changed` since it was last offered, and the row for what is `arriving` by open contacts."""
    spare: Records
    """For each row the last step in which it can leave, its vertex and its neighbours in that queue, and
    the `next` row to expire or, if it is free, the next free one."""

    @classmethod
    def empty(cls, vertex_count: int) -> "Waiting":
        tally = np.zeros(1, _TALLY)
        tally["blank"], tally["rows"] = vertex_count, vertex_count + 1
        return cls(tally, np.zeros(vertex_count, _QUEUE), np.zeros(0, _SPARE))

    def with_room(self, more_rows: int) -> "Waiting":
        rows = int(self.tally["rows"][0])
        if rows + more_rows <= len(self.spare):
            return self
        spare = np.empty(2 * (rows + more_rows), _SPARE)
        spare[: min(rows, len(self.spare))] = self.spare[:rows]
        return self._replace(spare=spare)


@inner_kernel
def write(waiting: Waiting, out: Stages, receiver: int, kept: int, sender: int, tail: int) -> None:
    used = np.uint64(waiting.tally[0].used)
    out.receivers[used], out.kept[used], out.senders[used], out.tails[used] = receiver, kept, sender, tail
    waiting.tally[0].used += 1


@inner_kernel
def merge(waiting: Waiting, out: Stages, receiver: int, sender: int) -> None:
    """A hand-over that crosses nothing."""
    write(waiting, out, receiver, receiver, sender, waiting.tally[0].blank)


@inner_kernel
def take_row(waiting: Waiting) -> int:
    tally = waiting.tally[0]
    row: int = tally.free
    if row:
        tally.free = waiting.spare[np.uint64(row)].next
        return row
    tally.rows += 1
    return tally.rows - 1  # type: ignore[no-any-return]


@inner_kernel
def free_row(waiting: Waiting, row: int) -> None:
    waiting.spare[np.uint64(row)].next, waiting.tally[0].free = waiting.tally[0].free, row


@inner_kernel
def enqueue(waiting: Waiting, vertex: int, row: int, expiry: int) -> None:
    """Rows come in order of expiry, as all wait equally long."""
    tally, queue, entry = waiting.tally[0], waiting.queues[np.uint64(vertex)], waiting.spare[np.uint64(row)]
    entry.expiry, entry.vertex, entry.older, entry.newer, entry.next = expiry, vertex, queue.newest, 0, 0
    if queue.oldest:
        waiting.spare[queue.newest].newer = row
    else:
        queue.oldest = row
    if not queue.pivot:
        queue.pivot = queue.gathered = row
    queue.newest, queue.changed = row, 1
    if tally.first_due:
        waiting.spare[np.uint64(tally.last_due)].next = row
    else:
        tally.first_due = row
    tally.last_due = row
    tally.waiting += 1


@inner_kernel
def expire(waiting: Waiting, step: int) -> None:
    """Free the rows that cannot leave at this step or later."""
    tally = waiting.tally[0]
    while tally.first_due and waiting.spare[np.uint64(tally.first_due)].expiry < step:
        row = tally.first_due
        entry = waiting.spare[np.uint64(row)]
        queue = waiting.queues[entry.vertex]
        queue.oldest, queue.changed = entry.newer, 1
        if queue.pivot == row:
            queue.pivot = queue.gathered = entry.newer
        tally.first_due = entry.next
        tally.waiting -= 1
        free_row(waiting, row)


@inner_kernel
def offer(waiting: Waiting, out: Stages, vertex: int) -> int:
    """A row that holds all that can leave the vertex now. It is the oldest, which the rest outlive."""
    queue = waiting.queues[np.uint64(vertex)]
    oldest, pivot, arriving = wide(queue.oldest), wide(queue.pivot), wide(queue.arriving)
    if not oldest:
        return arriving if arriving else waiting.tally[0].blank
    if pivot == oldest:
        # The front stack has run out, and the back one takes its place.
        row = wide(queue.newest)
        while row != oldest:
            older = wide(waiting.spare[row].older)
            merge(waiting, out, older, row)
            row = older
        queue.pivot = 0
    elif pivot and queue.changed:
        while queue.gathered != queue.newest:
            queue.gathered = waiting.spare[queue.gathered].newer
            merge(waiting, out, pivot, wide(queue.gathered))
        merge(waiting, out, oldest, pivot)
    queue.changed = 0
    if arriving:
        merge(waiting, out, oldest, arriving)
    return oldest
