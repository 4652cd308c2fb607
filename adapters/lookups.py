"""The routines that answer lookups inside a SQL database, and the statement that calls one."""

import re
from functools import partial
from typing import Any

from dbplugin.errors import InputError
from dbplugin.model.lookup import Lookup, time_text
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import OPEN_END
from dbplugin.model.timeline import INTEGER_TYPES, Timeline

from .graph_sql import GraphSql
from .statements import first_statement
from .views import literal

_FILES = {"duckdb": "duckdb/macros.sql", "postgresql": "postgresql/lookups.sql"}
_COMMENTS = {
    "window": "The edges of the steps first_step..last_step, and in how many of them each is present",
    "reachable": "The earliest arrival at each vertex that source reaches within first_step..last_step",
    "reachable_between": "The earliest arrival at each vertex that source reaches from_time..to_time",
    "reaching_between": "The latest departure from each vertex that reaches target from_time..to_time",
}
ROUTINES = dict.fromkeys(_FILES, _COMMENTS)
"""For each engine, the comment of each routine by what follows `G_` in its name."""


def routine(short: str, name: str, graph: GraphSql) -> str:
    """The statement that creates or replaces a routine, under this quoted name."""
    backward = short == "reaching_between"
    slots = graph.slots | _rule_slots(graph.record) | {"name": name, "backward": backward}
    slots |= (_macro_slots if graph.engine == "duckdb" else _function_slots)(graph, slots)
    if not short.endswith("_between"):
        return _sql(graph.engine, short, **slots)
    slots |= {
        "root": "target" if backward else "source",
        "event": _event(backward),
        "from": _bound(graph, "from_time"),
        "to": _bound(graph, "to_time"),
        "low": graph.step_at("since"),
        "high": graph.step_at("until"),
        "found_time": graph.time_of("f.step"),
    }
    return _sql(graph.engine, "between", **slots)


def routine_for(lookup: Lookup) -> str:
    return "reaching_between" if lookup.backward else "reachable_between"


def lookup_query(engine: str, record: GraphRecord, lookup: Lookup) -> str:
    if engine not in ROUTINES:
        raise InputError(
            "SQLite stores no functions, so it has no statement for this lookup; "
            "leave out --show-query, or copy the graph to DuckDB"
        )
    graph, name = GraphSql(engine, record, ""), f"{record.name}_{routine_for(lookup)}"
    collated = engine == "postgresql" and record.vertex_type == "string"
    slots = {
        "name": f"tg.{name}" if re.fullmatch("[a-z_][a-z0-9_]*", name) else graph.dialect.public(name),
        "ids": ", ".join(_id_literal(engine, record, vertex) for vertex in lookup.vertices),
        "from": _time_literal(engine, record.timeline, lookup.first_step),
        "to": _time_literal(engine, record.timeline, lookup.last_step),
        "event": _event(lookup.backward),
        "best": "max" if lookup.backward else "min",
        "order": graph.sql("ordered", vertex="vertex") if collated else "vertex",
    }
    return _sql(engine, "from_one" if len(lookup.vertices) == 1 else "from_several", **slots) + ";"


def _sql(engine: str, name: str, /, **slots: object) -> str:
    return first_statement([_FILES[engine], "shared/lookups.sql"], name, **slots)


def _event(backward: bool) -> str:
    return "departure" if backward else "arrival"


def _rule_slots(record: GraphRecord) -> dict[str, object]:
    max_wait = OPEN_END if record.max_wait is None else record.max_wait
    return {
        "open_end": OPEN_END,
        "max_wait": max_wait,
        "travels": record.travels,
        # To and fro along one lasting contact, a journey can then be at either end in every later step.
        "bounces": not record.directed and max_wait > record.strict,
    }


def _macro_slots(graph: GraphSql, slots: dict[str, object]) -> dict[str, object]:
    sql = partial(_sql, graph.engine, **slots)
    labels = sql("labels" if graph.record.max_wait is None else "limited_labels")
    return {"search": sql("search", labels=labels)}


def _function_slots(graph: GraphSql, slots: dict[str, object]) -> dict[str, object]:
    sql, record, zone = partial(_sql, graph.engine, **slots), graph.record, graph.record.timeline.zone
    pieces = {name: sql(name) for name in ("settings", "in_window", "found", "cross")}
    ways = sql("one_way" if record.directed else "both_ways")
    # The widest type of each kind, to which PostgreSQL casts the others by itself.
    is_small = record.vertex_type in INTEGER_TYPES and record.vertex_type != "uint64"
    bounds = {"date": "timestamp", "decimal": "numeric"} | dict.fromkeys(INTEGER_TYPES, "numeric")
    return {
        **pieces,
        "search": sql("search", **pieces, ways=ways),
        "id_type": "bigint" if is_small else graph.vertex_type,
        "bound_type": "anycompatible" if zone else bounds.get(record.timeline.type, graph.time_type),
        "zone_setting": sql("zone_setting", zone=literal(zone)) if zone else "",
    }


def _bound(graph: GraphSql, argument: str) -> str:
    """An end of the window, as `GraphSql.step_at` takes it."""
    sql, timeline = partial(_sql, graph.engine), graph.record.timeline
    if not timeline.is_calendar:
        return argument
    if timeline.zone is None:
        return sql("moment", time=argument, time_type=graph.time_type)
    text = sql("as_text", time=argument)
    local = sql("local", wall=sql("moment", time=text, time_type="timestamp"), zone=literal(timeline.zone))
    return sql("zoned_moment", text=text, offset=sql("offset"), local=local)


def _id_literal(engine: str, record: GraphRecord, vertex: Any) -> str:
    if isinstance(vertex, int):
        return str(vertex)
    if engine == "postgresql" and "\\" in vertex:
        # Only this form means the same whatever the client's standard_conforming_strings is.
        return "E" + literal(vertex.replace("\\", "\\\\"))
    return literal(vertex) + "::uuid" * (record.vertex_type == "uuid")


def _time_literal(engine: str, timeline: Timeline, step: int | None) -> str:
    if step is None:
        return "NULL"
    tick = timeline.start(step)
    if timeline.type == "timestamp_ns" and (engine == "postgresql" or timeline.zone):
        tick += -tick % 1000
        if timeline.step_of(tick) != step:
            raise InputError(
                f"the statement takes whole microseconds, and step {step} holds none; "
                "move --from or --to, or derive a graph with a wider --step"
            )
    text = time_text(timeline, tick)
    return literal(text.replace("T", " ")) if timeline.is_calendar else text
