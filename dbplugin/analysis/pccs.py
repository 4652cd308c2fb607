"""The persistent connected components of a stored graph, as tables."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.analysis.question import ROW_LIMIT, Question
from dbplugin.analysis.state import States
from dbplugin.components.pccs import Pccs
from dbplugin.components.per_step import partition_seconds
from dbplugin.components.piccnic import Piccnic
from dbplugin.model.contacts import Contacts
from dbplugin.model.timeline import Timeline

MEMBERS_LEFT_OUT = (
    f"the dominated PCCs have over {ROW_LIMIT:,} members in all, so only those of the front are listed; "
    "pass --force, or use a higher --kmin or --lmin"
)
_BYTES_WHILE_READ = 48
_ALLOWANCE_FOR_BURSTS = 4
_SAMPLES = 8
_MEMBERS_PER_BATCH = 2**20


class PccOptions(NamedTuple):
    kmin: int
    lmin: int
    all_pccs: bool


def find_pccs(question: Question, states: States, options: PccOptions) -> tuple[Pccs, Pccs]:
    """The front, and the dominated PCCs if they are wanted."""
    piccnic = Piccnic(
        question.vertex_count, question.first_step, *options, np.inf if question.force else ROW_LIMIT
    )
    state = states.load("pcc", **options._asdict())
    if state:
        piccnic.restore(*state)
    first_step = state.step + 1 if state else question.first_step
    question.check_cost("the persistent components", pcc_seconds(question, first_step))
    for contacts in _stretches(question, first_step):
        if contacts.last_step == question.last_step and states.keeps(0):
            if contacts.first_step < question.last_step:
                piccnic.add(contacts.window(contacts.first_step, question.last_step - 1), question.workers)
            if piccnic.has_all_members:
                states.save("pcc", piccnic.state())
            contacts = contacts.window(question.last_step, question.last_step)
        piccnic.add(contacts, question.workers)
        del contacts  # Let go of these before the next are read.
    return piccnic.result()


def pcc_seconds(question: Question, first_step: int) -> float:
    """A rough estimate. Contacts that are too many to hold are judged by a few short windows."""
    steps, workers = range(first_step, question.last_step + 1), question.workers
    if _stretch_steps(question) >= len(steps):
        return partition_seconds(question.contacts(first_step), workers)
    stride = -(-len(steps) // _SAMPLES)
    width = -(-min(stride, _stretch_steps(question)) // _SAMPLES)
    windows = [steps[start : start + width] for start in range(stride // 2, len(steps), stride)]
    samples = (question.reader.fetch(window[0], window[-1]) for window in windows)
    return sum(partition_seconds(sample, workers) for sample in samples) * len(steps) / sum(map(len, windows))


def _stretches(question: Question, first_step: int) -> Iterator[Contacts]:
    """PICCNIC never looks back, so contacts too many to hold are read a stretch of steps at a time."""
    width, last_step = _stretch_steps(question), question.last_step
    if width > last_step - first_step:
        yield question.contacts(first_step)
        return
    for start in range(first_step, last_step + 1, width):
        yield question.reader.fetch(start, min(start + width - 1, last_step))


def _stretch_steps(question: Question) -> int:
    record, room = question.reader.record, question.workers.memory // _BYTES_WHILE_READ
    if record.contacts <= room:
        return record.steps
    return -(-record.steps * room // (_ALLOWANCE_FOR_BURSTS * record.contacts))


def pcc_table(ids: pa.Array, timeline: Timeline, front: Pccs, dominated: Pccs) -> pa.Table:
    """The columns of the pcc view, and `members`: NULL where they were not kept."""
    pccs = Pccs.joined([front, dominated])
    offsets = np.append(0, np.cumsum(pccs.kept_sizes))
    members = pa.LargeListArray.from_arrays(offsets, _names(ids, pccs), mask=pa.array(pccs.offset < 0))
    return table_without_members(timeline, front, dominated).append_column("members", members)


def table_without_members(timeline: Timeline, front: Pccs, dominated: Pccs) -> pa.Table:
    pccs = Pccs.joined([front.without_members(), dominated.without_members()])
    numbers = np.arange(1, len(pccs.size) + 1)
    return pa.table(
        {
            "pcc": numbers,
            "size": pccs.size,
            "length": pccs.length,
            "first_step": pccs.first,
            "last_step": pccs.last,
            "first_time": timeline.times(pccs.first),
            "last_time": timeline.times(pccs.last),
            "dominant": numbers <= len(front.size),
            "duration": timeline.durations(pccs.first, pccs.last),
        }
    )


def member_batches(ids: pa.Array, front: Pccs, dominated: Pccs) -> Iterator[pa.RecordBatch]:
    """The rows of pcc_members, as a stream, since a large graph's front can have many millions."""
    for first_number, pccs in (1, front), (1 + len(front.size), dominated):
        batch_of = np.cumsum(pccs.kept_sizes) // _MEMBERS_PER_BATCH
        for chosen in np.split(np.arange(len(batch_of)), np.flatnonzero(np.diff(batch_of)) + 1):
            if len((some := pccs.take(chosen)).members):
                numbers = np.repeat(first_number + chosen, some.kept_sizes)
                yield pa.record_batch({"pcc": numbers, "vertex": _names(ids, some)})


def _names(ids: pa.Array, pccs: Pccs) -> pa.Array:
    # Unchecked, which takes a third of the time: a member is always a position in the ids.
    return pc.array_take(ids, pccs.sorted_members(), boundscheck=False)
