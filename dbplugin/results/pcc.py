"""The persistent connected components as a stored result."""

from typing import TYPE_CHECKING

from dbplugin.model.declaration import VERTEX, AsNodes, AsRelationships, Column, Part, Table
from dbplugin.results.result import Computed, Result

if TYPE_CHECKING:
    from dbplugin.analysis.run import Run

_NUMBER = Column("integer", "The component's number within this graph")

PCC = Table(
    "pcc",
    {
        "pcc": _NUMBER,
        "size": Column("integer", "The number of its vertices"),
        "length": Column("integer", "The number of steps for which it lasts"),
        "first_step": Column("integer", "Its first step"),
        "last_step": Column("integer", "Its last step"),
        "first_time": Column("time", "The start of first_step", step="first_step"),
        "last_time": Column("time", "The start of last_step", step="last_step"),
        "dominant": Column("flag", "Whether it is on the Pareto front of size and length"),
        "duration": Column("duration", "Its length in real time"),
    },
    view="Persistent connected components: vertices that stay connected through consecutive steps",
    shape=AsNodes("TgPcc"),
)
PCC_MEMBERS = Table(
    "pcc_members",
    {"pcc": _NUMBER, "vertex": VERTEX},
    view="The vertices of each persistent connected component",
    shape=AsRelationships("TG_IN_PCC", "vertex", "pcc", nodes_of=PCC),
)


def _compute(run: "Run") -> Computed:
    from dbplugin.analysis import pccs

    options = pccs.PccOptions(int(run.request.kmin), int(run.request.lmin), bool(run.request.all_pccs))
    front, dominated = pccs.find_pccs(run.question, run.states, options)
    run.tables["pcc"] = pccs.table_without_members(run.record.timeline, front, dominated)
    if (dominated.offset < 0).any():
        run.skip("pcc_members", pccs.MEMBERS_LEFT_OUT)
    members = Part(PCC_MEMBERS.name, pccs.member_batches(run.reader.ids, front, dominated))
    return Computed([PCC.part(run.tables["pcc"]), members], options._asdict())


def _seconds(run: "Run") -> float:
    from dbplugin.analysis.pccs import pcc_seconds

    return pcc_seconds(run.question, run.question.first_step)


RESULT = Result("pcc", (PCC, PCC_MEMBERS), _compute, _seconds)
