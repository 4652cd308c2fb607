"""Reach counts for each period as a stored result."""

from typing import TYPE_CHECKING

from dbplugin.model.declaration import VERTEX, AsNodes, Column, Table
from dbplugin.results.result import Computed, Result

if TYPE_CHECKING:
    from dbplugin.analysis.run import Request, Run

PERIODS = Table(
    "periods",
    {
        "first_step": Column("integer", "The period's first step"),
        "last_step": Column("integer", "Its last step"),
        "first_time": Column("time", "The start of first_step", step="first_step"),
        "vertex": VERTEX,
        "reaches": Column("integer", "The number of other vertices that it has a journey to in the period"),
        "reached_by": Column("integer", "The number of other vertices that have a journey to it"),
    },
    view="Reach within each period, for the vertices that reach or are reached in it",
    shape=AsNodes("TgPeriod", indexes=(("vertex",),)),
)


def _compute(run: "Run") -> Computed:
    from dbplugin.analysis.periods import period_steps, period_table

    every, period = period_steps(run.record, run.request.every, run.request.period)
    run.tables[PERIODS.name] = period_table(run.question, run.request.every, run.request.period)
    return Computed([PERIODS.part(run.tables[PERIODS.name])], {"every": every, "period": period})


def _check(request: "Request") -> None:
    from dbplugin.analysis.periods import check_lengths

    check_lengths(request.every, request.period)


def _seconds(run: "Run") -> float:
    from dbplugin.analysis.periods import period_seconds

    return period_seconds(run.question, run.request.every, run.request.period)


RESULT = Result(
    "periods", (PERIODS,), _compute, _seconds, unasked=None, options=("every", "period"), check=_check
)
