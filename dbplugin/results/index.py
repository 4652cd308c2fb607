"""The index through which plain Cypher finds journeys, in any window and without a closure."""

from typing import TYPE_CHECKING

import pyarrow as pa

from dbplugin.model.declaration import VERTEX, AsNodes, AsRelationships, Column, Table
from dbplugin.model.record import GraphRecord
from dbplugin.model.timeline import INTEGER_TYPES
from dbplugin.results.result import Computed, Result

if TYPE_CHECKING:
    from dbplugin.analysis.run import Run

_INTEGER, _TIME = Column("integer"), Column("time")


class _WithWideTimes(Table):
    """The end of the last step may not fit the source's own type of integer."""

    def schema(self, record: GraphRecord) -> pa.Schema:
        narrow = record.timeline.type in INTEGER_TYPES
        return pa.schema(
            field.with_type(pa.int64()) if narrow and self.columns[field.name].kind == "time" else field
            for field in super().schema(record)
        )


# journeys/index.py explains both tables. Only an entry has the last three columns: its vertex again, by
# which a lookup finds it, and the times that stand for the open ends of a window.
STOPS = _WithWideTimes(
    "stops",
    {
        "stop": _INTEGER,
        "vertex": VERTEX,
        "step": _INTEGER,
        "entry": VERTEX,
        "earliest": _TIME,
        "latest": _TIME,
    },
    shape=AsNodes("TgStop", indexes=(("entry",),)),
)

# `leaves_before` is the end of departure_step.
LINKS = _WithWideTimes(
    "links",
    dict.fromkeys(("from_stop", "to_stop", "departure_step", "arrival_step"), _INTEGER)
    | dict.fromkeys(("departure_time", "arrival_time", "leaves_before"), _TIME),
    shape=AsRelationships("TG_NEXT", "from_stop", "to_stop", nodes_of=STOPS),
)


def _compute(run: "Run") -> Computed:
    from dbplugin.analysis.index import IndexRows

    return Computed(*IndexRows(run, STOPS, LINKS).computed())


def _seconds(run: "Run") -> float:
    return run.record.contacts * (1e-4 if run.record.directed else 2e-4)


def _in_place_of_the_closure(run: "Run", seconds: float) -> bool:
    stored = run.record.results.get("index")
    return "closure" in run.skipped and stored is None


RESULT = Result("index", (STOPS, LINKS), _compute, _seconds, _in_place_of_the_closure, engines=("neo4j",))
