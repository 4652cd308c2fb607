"""The temporal diameter and `connected_at` for a share of the pairs, as a stored result."""

from fractions import Fraction
from typing import TYPE_CHECKING

import pyarrow as pa

from dbplugin.model.coverage import parse_coverages
from dbplugin.model.declaration import AsNodes, Column, Table
from dbplugin.results.result import Computed, Result, if_quick

if TYPE_CHECKING:
    from dbplugin.analysis.run import Request, Run

COVERAGE = Table(
    "coverage",
    {
        "coverage": Column("real", "The share of the ordered pairs that a window must join by journeys"),
        "temporal_diameter": Column("integer", "The fewest steps in which every window does; NULL if none"),
        "connected_at": Column("integer", "The first step by which that share is joined; NULL if never"),
    },
    view="The temporal diameter and connected_at when only a share of the pairs has to be joined",
    shape=AsNodes("TgCoverage"),
)


def _compute(run: "Run") -> Computed:
    shares = parse_coverages(run.request.coverage)
    columns = [list(map(float, shares)), *zip(*(_values(run, share) for share in shares), strict=True)]
    run.tables["coverage"] = pa.table(list(map(list, columns)), COVERAGE.schema(run.record))
    run.states.note_recomputed("coverage", "it keeps no state to go on from")
    # A share such as 2/3 has no float that stands for it, so it is stored as text.
    stored = [float(share) if Fraction(str(float(share))) == share else str(share) for share in shares]
    return Computed([COVERAGE.part(run.tables["coverage"])], {"coverage": stored})


def _values(run: "Run", share: Fraction) -> list[int | None]:
    names = ("temporal_diameter", "connected_at")
    known = run.answers if share == 1 else {}
    return [(known.get(name) or run.solver.solve(name, run.request.method, share)).value for name in names]


def _seconds(run: "Run") -> float:
    return run.solver.coverage_seconds(parse_coverages(run.request.coverage), run.request.method)


def _check(request: "Request") -> None:
    parse_coverages(request.coverage)


RESULT = Result("coverage", (COVERAGE,), _compute, _seconds, if_quick, options=("coverage",), check=_check)
