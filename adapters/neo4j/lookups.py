"""The Cypher that answers a lookup over the index, written to be read and changed by the user."""

import json
from dataclasses import replace
from typing import Any

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.lookup import Lookup, time_text
from dbplugin.model.record import GraphRecord
from dbplugin.model.timeline import INTEGER_TYPES, Timeline

from ..statements import statement
from .columns import to_cypher
from .connection import text_literal

_TYPES = {"date": "date", "timestamp": "localdatetime", "timestamp_ns": "localdatetime"}
_NANOSECONDS = {"seconds": 10**9, "milliseconds": 10**6, "microseconds": 10**3, "nanoseconds": 1}


def lookup_query(record: GraphRecord, lookup: Lookup) -> str:
    index, timeline = record.results.get("index"), record.timeline
    if index is None or index.changed_from is not None:
        raise InputError(
            f'the Cypher needs the index of graph "{record.name}", which is '
            f"{'stale' if index else 'not written yet'}; run analyze with --only index"
        )
    ids = to_cypher(pa.array(lookup.vertices, record.vertex_arrow_type))
    graph = _literal(record.name)
    slots = {
        "graph": graph,
        "ids": ", ".join(map(_literal, ids)),
        "from": _start_of(timeline, lookup.first_step),
        "to": _start_of(timeline, lookup.last_step),
        "guard": _cypher("guard", graph=graph, options=_literal(json.dumps(index.options))),
        "bounds": _bounds(timeline, "targets" if lookup.backward else "sources"),
        "answer": _answer(timeline, lookup.backward, has_runs="runs" in index.options),
    }
    return _cypher("backward" if lookup.backward else "forward", **slots)


def _cypher(name: str, /, **slots: object) -> str:
    return statement("neo4j/lookups.cypher", name, **slots)


def _literal(value: Any) -> str:
    """In Cypher's usual single quotes, where the text allows."""
    if not isinstance(value, str):
        return str(value)
    return f"'{value}'" if value.isprintable() and not {"'", "\\"} & set(value) else text_literal(value)


def _start_of(timeline: Timeline, step: int | None) -> str:
    if step is None:
        return "null"
    text = time_text(timeline, timeline.start(step))
    if not timeline.is_calendar:
        return text
    kind = "datetime" if timeline.zone else _TYPES.get(timeline.type, "datetime")
    return _cypher("as_type", type=kind, time=_literal(text))


def _bounds(timeline: Timeline, roots: str) -> str:
    """Gives the window's ends the type of the stored times, or fails: unlike types compare as null, silently.

    Times with a zone are stored in UTC, and Cypher orders those of one instant by their zones. They go
    through the epoch, as its own change of zone mistakes an hour that comes twice.
    """
    names = {"since": "earliest", "until": "latest"}
    clauses = [{name: _cypher("or_open", time=name, open=end) for name, end in names.items()}]
    if timeline.zone:
        clauses.append({name: _cypher("in_zone", time=name, zone=_literal(timeline.zone)) for name in names})
    if timeline.zone or timeline.type == "timestamptz":
        clauses.append({name: _cypher("in_utc", time=name) for name in names})
    if timeline.type != "timestamptz":
        form = "as_type" if timeline.is_calendar else "as_number"
        kind = _TYPES.get(timeline.type)
        clauses[-1] = {name: _cypher(form, type=kind, time=time) for name, time in clauses[-1].items()}
    return "\n".join(_cypher("bounds", roots=roots, **ends) for ends in clauses)


def _answer(timeline: Timeline, backward: bool, *, has_runs: bool) -> str:
    """A link that stands for a run of steps may reach out of the window, and is then cut at its end."""
    best, event, outside, end = (
        ("max", "departure", ">", "until") if backward else ("min", "arrival", "<", "since")
    )
    if not has_runs:
        return _cypher("answer", best=best, event=event)
    kind, slots = _arithmetic(timeline)
    return _cypher(
        "answer_with_runs",
        best=best,
        event=event,
        outside=outside,
        end=end,
        step_of_end=_cypher(f"step_of_{kind}", time=end, **slots),
        time_of_step=_cypher(f"time_of_{kind}", **slots),
    )


def _arithmetic(timeline: Timeline) -> tuple[str, dict[str, object]]:
    """How to get from a time to its step and back, where steps are even."""
    if not timeline.is_calendar:
        slots = {"origin": timeline.origin, "width": timeline.width, "decimals": timeline.decimals}
        return "integer" if timeline.type in INTEGER_TYPES else "float", {**slots}
    origin = _start_of(replace(timeline, zone=None), 1)
    if timeline.type == "date":
        return "moment", {"origin": origin, "width": timeline.width, "between": "inDays", "unit": "days"}
    width = timeline.width * (1 if timeline.type == "timestamp_ns" else 1000)
    unit, size = next((unit, size) for unit, size in _NANOSECONDS.items() if width % size == 0)
    return "moment", {"origin": origin, "width": width // size, "between": "inSeconds", "unit": unit}
