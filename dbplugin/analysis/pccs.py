"""The persistent connected components of a stored graph, as tables."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from dbplugin.analysis.question import ROW_LIMIT, Question
from dbplugin.analysis.state import States
from dbplugin.components.pccs import Pccs
from dbplugin.components.piccnic import Piccnic
from dbplugin.model.contacts import Contacts
from dbplugin.model.timeline import Timeline
from dbplugin.runtime.workers import Workers

MEMBERS_LEFT_OUT = (
    f"the dominated PCCs have over {ROW_LIMIT:,} members in all, so only those of the front are listed; "
    "pass --force, or use a higher --kmin or --lmin"
)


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
    contacts = question.contacts(state.step + 1 if state else None)
    question.check_cost("the persistent components", pcc_seconds(contacts, question.workers))
    if states.keeps(0):
        if contacts.first_step < question.last_step:
            piccnic.add(contacts.window(contacts.first_step, question.last_step - 1), question.workers)
        if piccnic.has_all_members:
            states.save("pcc", piccnic.state())
        contacts = contacts.window(question.last_step, question.last_step)
    piccnic.add(contacts, question.workers)
    return piccnic.result()


def pcc_seconds(contacts: Contacts, workers: Workers) -> float:
    return float(contacts.segments.contacts.sum()) * 5e-8 / workers.count


def pcc_table(ids: pa.Array, timeline: Timeline, front: Pccs, dominated: Pccs) -> pa.Table:
    """The columns of the pcc view, and `members`: NULL where they were not kept."""
    pccs = Pccs.joined([front, dominated])
    numbers = np.arange(1, len(pccs.size) + 1)
    offsets = np.append(0, np.cumsum(pccs.kept_sizes))
    members = pa.LargeListArray.from_arrays(
        offsets, ids.take(pccs.sorted_members()), mask=pa.array(pccs.offset < 0)
    )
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
            "duration": timeline.durations(pccs.length),
            "members": members,
        }
    )


def member_table(pccs: pa.Table) -> pa.Table:
    members = pccs["members"].combine_chunks()
    numbers = np.repeat(pccs["pcc"].to_numpy(), members.value_lengths().fill_null(0).to_numpy())
    return pa.table({"pcc": numbers, "vertex": members.flatten()})
