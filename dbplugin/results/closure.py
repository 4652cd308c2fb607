"""The temporal closure as a stored result."""

from typing import TYPE_CHECKING

from dbplugin.model.declaration import AsRelationships, Column, Part, Table
from dbplugin.model.words import count
from dbplugin.results.result import Computed, Result
from dbplugin.runtime.progress import log

if TYPE_CHECKING:
    from dbplugin.analysis.run import Run

CLOSURE = Table(
    "closure",
    {
        "src": Column("vertex", "The vertex that the journey leaves"),
        "dst": Column("vertex", "The vertex that it reaches"),
        "arrival_step": Column("integer", "The earliest step at which a journey from src arrives at dst"),
        "departure_step": Column("integer", "The latest step at which a journey to dst leaves src"),
        "arrival_time": Column("time", "The start of arrival_step", step="arrival_step"),
        "departure_time": Column("time", "The start of departure_step", step="departure_step"),
    },
    view="Every ordered pair of distinct vertices that a journey joins",
    shape=AsRelationships("TG_REACHES", "src", "dst"),
)


def _compute(run: "Run") -> Computed:
    from dbplugin.analysis.reachability import Closure

    limit = run.reader.adapter.closure_row_limit
    closure = Closure(run.question, run.states, run.sources, run.reachability, limit)
    stored = run.record.results.get("closure")
    if stored is not None and closure.options and closure.options != stored.options:
        before = stored.options.get("sources")
        log.warning(
            "the closure from %s replaces the stored one, which was from %s",
            count(len(run.sources), "source"),
            "all vertices" if before is None else count(len(before), "source"),
        )
    return Computed([Part(CLOSURE.name, closure.batches(CLOSURE.schema(run.record)))], closure.options)


def _seconds(run: "Run") -> float:
    rows = min(len(run.sources) * run.record.vertices, run.reader.adapter.closure_row_limit)
    return rows * (4e-5 if run.reader.adapter.engine == "neo4j" else 3e-7)


RESULT = Result("closure", (CLOSURE,), _compute, _seconds)
