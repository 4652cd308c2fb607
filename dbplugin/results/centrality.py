"""Closeness and betweenness as a stored result."""

from typing import TYPE_CHECKING

from dbplugin.model.declaration import VERTEX, Column, OnVertices, Table
from dbplugin.results.result import QUICK_SECONDS, Computed, Result, if_quick

if TYPE_CHECKING:
    from dbplugin.analysis.run import Run

_MEAN = "The mean over the other vertices, with 0 for those that it never reaches, of 1 / "

CENTRALITY = Table(
    "centrality",
    {
        "vertex": VERTEX,
        "closeness_foremost": Column("real", _MEAN + "the step of its earliest arrival there"),
        "closeness_fastest": Column("real", _MEAN + "the steps that its briefest journey there spans"),
        "closeness_shortest": Column("real", _MEAN + "the fewest hops that lead there"),
        "betweenness": Column(
            "real", "Summed over pairs of other vertices, its visits per journey with the fewest hops"
        ),
    },
    view="How quickly each vertex reaches the others, and how many journeys pass through it",
    shape=OnVertices(),
)


def _compute(run: "Run") -> Computed:
    from dbplugin.analysis.centrality import centrality_table

    run.tables[CENTRALITY.name] = centrality_table(run.question)
    return Computed([CENTRALITY.part(run.tables[CENTRALITY.name])])


def _seconds(run: "Run") -> float:
    from dbplugin.analysis.centrality import centrality_seconds

    return centrality_seconds(run.question, lambda seconds: seconds < QUICK_SECONDS)


RESULT = Result("centrality", (CENTRALITY,), _compute, _seconds, unasked=if_quick)
