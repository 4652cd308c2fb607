"""A graph's views and macros in the schema `tg`. Each holds the graph's token, which marks it as ours."""

import string
from decimal import Decimal

from dbplugin.errors import InputError
from dbplugin.model.timeline import INTEGER_TYPES, Timeline

from ..statements import statement
from ..views import GRAPHS, VIEWS, View, column_list, identifier, literal
from .columns import sql_type, vertex_type
from .registry import Entry
from .session import Session

_MACROS = {
    "window": "The edges of the steps first_step..last_step, and in how many of them each is present",
    "reachable": "The earliest arrival at each vertex that source reaches within first_step..last_step",
}
# DuckDB ignores the case of ASCII letters only.
_FOLD = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


def check_names(session: Session, name: str, previous: Entry | None) -> list[tuple[str, str]]:
    """Refuse a graph's name if its objects' names are taken. Returns the objects of `previous`."""
    owned = []
    for kind, held, definition in _namesakes(session, name):
        if previous is None or previous.store not in definition:
            raise InputError(
                f'graph "{name}" needs the name tg.{identifier(held)}, which is taken (DuckDB ignores case); '
                "choose another name for the graph"
            )
        owned.append((kind, held))
    return owned


def owned_by(session: Session, entry: Entry) -> list[tuple[str, str]]:
    """The graph's objects, less any that the user has replaced with their own."""
    namesakes = _namesakes(session, entry.record.name)
    return [(kind, held) for kind, held, definition in namesakes if entry.store in definition]


def drop(session: Session, owned: list[tuple[str, str]]) -> None:
    for kind, name in owned:
        session.run(statement("duckdb/objects.sql", "drop", kind=kind, name=_in_tg(session, name)))


def create(session: Session, entry: Entry) -> None:
    script = [sql for short in VIEWS for sql in _view(session, entry, short)]
    for short, comment in _MACROS.items():
        name = _in_tg(session, f"{entry.record.name}_{short}")
        script.append(statement("duckdb/macros.sql", short, name=name, **_slots(entry)))
        script.append(_comment("MACRO TABLE", name, comment))
    session.run(";\n".join(script))


def describe_graphs(session: Session) -> None:
    session.run(";\n".join(_comments(_in_tg(session, "graphs"), GRAPHS)))


def refresh(session: Session, entry: Entry, short: str) -> None:
    """Make a view again after an append has changed its query, unless the user has replaced it."""
    name = f"{entry.record.name}_{short}"
    found = _listed(session, "relations")
    if any(held == name and entry.store in definition for _, held, definition in found):
        drop(session, [("VIEW", name)])
        session.run(";\n".join(_view(session, entry, short)))


def _view(session: Session, entry: Entry, short: str) -> list[str]:
    name, view = _in_tg(session, f"{entry.record.name}_{short}"), VIEWS[short]
    shown = {"stored": entry.name(short), "columns": column_list(view.columns)}
    query = statement("duckdb/views.sql", _query_of(short, entry), **_slots(entry), **shown)
    return [statement("duckdb/objects.sql", "view", name=name, query=query), *_comments(name, view)]


def _query_of(view: str, entry: Entry) -> str:
    if view == "edges":
        return "lasting_edges" if entry.lasting else "instant_edges"
    return view if view in ("steps", "profile", "pcc") else "stored"


def _slots(entry: Entry) -> dict[str, object]:
    record = entry.record
    slots: dict[str, object] = {table: entry.name(table) for table in ("vertices", "contacts", "profile")}
    slots |= {"directed": record.directed, "strict": int(record.strict), "vertex_type": vertex_type(record)}
    slots |= {"store": entry.store, "last_step": record.steps}
    slots["steps"] = statement("duckdb/views.sql", "step_count", store=literal(entry.store))
    slots["time"], slots["duration"] = _time(record.timeline), _duration(record.timeline)
    slots["each_step"] = statement("duckdb/views.sql", "each_step")
    slots["presence"] = statement("duckdb/contacts.sql", "presence")
    slots["spans"] = statement("duckdb/contacts.sql", "spans", **slots)
    slots["ends"] = statement("duckdb/views.sql", "ends", **slots)
    return slots


def _time(timeline: Timeline) -> str:
    return statement(
        "duckdb/times.sql",
        "integer" if timeline.type in INTEGER_TYPES else timeline.type,
        ticks=statement("duckdb/times.sql", "ticks", origin=timeline.origin, width=timeline.width),
        type=sql_type(timeline.arrow_type),
        decimals=timeline.decimals,
        tick=f"{Decimal(1).scaleb(-timeline.decimals):f}",
    )


def _duration(timeline: Timeline) -> str:
    if not timeline.is_calendar:
        return statement("duckdb/times.sql", "numeric_duration")
    per_microsecond = 1000 if timeline.type == "timestamp_ns" else 1
    return statement("duckdb/times.sql", "calendar_duration", per_microsecond=per_microsecond)


def _namesakes(session: Session, graph: str) -> list[tuple[str, str, str]]:
    wanted = {f"{graph}_{short}".translate(_FOLD): short in _MACROS for short in (*VIEWS, *_MACROS)}
    found = _listed(session, "relations") + _listed(session, "macros")
    return [
        (kind, name, definition)
        for kind, name, definition in found
        if wanted.get(name.translate(_FOLD)) == kind.startswith("MACRO")
    ]


def _listed(session: Session, kinds: str) -> list[tuple[str, str, str]]:
    """The kind, name and definition of what is in `tg`."""
    return session.rows(statement("duckdb/objects.sql", kinds, catalog_name=literal(session.catalog)))


def _in_tg(session: Session, name: str) -> str:
    return identifier(session.catalog, "tg", name)


def _comments(name: str, view: View) -> list[str]:
    columns = (_comment("COLUMN", f"{name}.{identifier(c)}", text) for c, text in view.columns.items())
    return [_comment("VIEW", name, view.comment), *columns]


def _comment(kind: str, name: str, text: str) -> str:
    return statement("duckdb/objects.sql", "comment", kind=kind, name=name, comment=literal(text))
