"""Reach counts as a stored result."""

from typing import TYPE_CHECKING

from dbplugin.model.declaration import VERTEX, Column, OnVertices, Table
from dbplugin.model.record import PREDECESSORS
from dbplugin.results.result import Computed, Result

if TYPE_CHECKING:
    from dbplugin.analysis.run import Run

REACH = Table(
    "reach",
    {
        "vertex": VERTEX,
        "reaches": Column("integer", "The number of other vertices that it has a journey to"),
        "reached_by": Column("integer", "The number of other vertices that have a journey to it"),
    },
    view="How many other vertices each vertex is joined to by journeys",
    shape=OnVertices(),
)


def _compute(run: "Run") -> Computed:
    rows = run.reachability.table()
    run.states.note_like("reach", PREDECESSORS)
    return Computed([REACH.part(rows)])


RESULT = Result("reach", (REACH,), _compute, lambda run: run.reachability.seconds())
