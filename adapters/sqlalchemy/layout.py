"""The tables and views of the graphs in one database.

A graph's tables are named after its `storage`, a random token. Each of its views mentions that
token, which is how they are told from a user's own objects of the same name.
"""

from abc import ABC, abstractmethod
from typing import ClassVar

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.formats import check_format
from dbplugin.model.record import GraphRecord
from dbplugin.model.timeline import NANOSECONDS, Timeline
from dbplugin.results import INPUT_TABLES, KEY_COLUMNS, RESULT_TABLES

from ..names import is_storable
from ..views import GRAPHS, VIEWS, View, column_list, graph_row, identifier, literal
from .columns import STEP_OF_TIME, holds_uuids, stored_schema
from .session import Session

_TABLES = INPUT_TABLES + RESULT_TABLES
_INDEXES: dict[str, list[tuple[str, ...]]] = {
    "vertices": [("number",)],
    "contacts": [("first_step",)],
    "closure": [("src", "dst"), ("dst",)],
    "pcc_members": [("pcc",)],
}


def indexes(storage: str, table: str) -> dict[str, str]:
    """The quoted columns of each of a table's indexes, by its quoted name."""
    return {
        identifier(f"_tg_{table}_{columns[0]}_{storage}"): column_list(columns)
        for columns in _INDEXES.get(table, [])
    }


class Layout(ABC):
    session_type: ClassVar[type[Session]]
    closure_row_limit: ClassVar[int]
    specially_ordered: ClassVar[str]
    """The vertex type whose ids the engine would not compare as dbplugin does."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.registry = self.internal("graphs")

    def table(self, storage: str, table: str) -> str:
        return self.internal(f"{table}_{storage}")

    def is_installed(self) -> bool:
        installed = bool(self.session.run("has_registry"))
        if installed:
            check_format(self.session.run("format_version", registry=self.registry)[0][0])
        return installed

    def install(self) -> None:
        self.session.run("create_registry", registry=self.registry)
        if self.definition("graphs") is not None:
            raise InputError(f"{self.view('graphs')} is not dbplugin's; rename it, or use another database")
        body = self.session.sql("read", columns=column_list(GRAPHS.columns), table=self.registry)
        self.create_view("graphs", body, GRAPHS)

    def records(self) -> list[GraphRecord]:
        rows = self.session.run("records", registry=self.registry) if self.is_installed() else []
        return sorted((GraphRecord.from_json(text) for (text,) in rows), key=lambda record: record.name)

    def find(self, name: str) -> tuple[str, GraphRecord] | None:
        """A graph's storage and record."""
        if not is_storable(name) or not self.is_installed():
            return None
        rows = self.session.run("find", name, registry=self.registry)
        return (rows[0][0], GraphRecord.from_json(rows[0][1])) if rows else None

    def register(self, record: GraphRecord, storage: str) -> None:
        row = graph_row(record) | {"storage": storage, "record": record.to_json()}
        self.unregister(record)
        slots = {"columns": column_list(row), "values": ", ".join("?" * len(row))}
        self.session.run("register", *row.values(), registry=self.registry, **slots)

    def unregister(self, record: GraphRecord) -> None:
        self.session.run("unregister", record.name, registry=self.registry)

    def check_names(self, graph: str, own_storage: str | None) -> None:
        """Refuse a name whose views would take the place of anything but the graph's own."""
        for name in (f"{graph}_{short}" for short in VIEWS):
            definition = self.definition(name)
            if definition is not None and not (own_storage and own_storage in definition):
                raise InputError(
                    f'graph "{graph}" needs the name {self.view(name)}, which is taken; choose another name'
                )

    def create_tables(self, record: GraphRecord, storage: str) -> None:
        for table in _TABLES:
            stored = stored_schema(record, table)
            columns = ", ".join(
                f"{identifier(name)} {self.column_type(kind, holds_uuids(record, table, name))}"
                for name, kind in zip(stored.names, stored.types, strict=True)
            )
            self.session.run("create_table", table=self.table(storage, table), columns=columns)

    def drop_tables(self, storage: str) -> None:
        for table in _TABLES:
            self.session.run("drop_table", table=self.table(storage, table))

    def clear(self, storage: str, table: str, key: str | None) -> None:
        """By DELETE, not TRUNCATE: PostgreSQL's readers then neither wait for it nor hold it up."""
        self.session.run("clear", table=self.table(storage, table), rows=self.rows_under(table, key))

    def rows_under(self, table: str, key: str | None) -> str:
        """The clause that keeps a key's rows; none for the whole table."""
        if key is None:
            return ""
        return self.session.sql("under_key", column=identifier(KEY_COLUMNS[table]), key=literal(key))

    def index(self, storage: str, table: str) -> None:
        """Called once the rows are in: building an index is faster than keeping one up."""
        name = self.table(storage, table)
        for index, columns in indexes(storage, table).items():
            self.session.run("index", index=index, table=name, columns=columns)
        if table == "contacts":
            self.session.run("index_lasting", index=identifier(f"_tg_lasting_{storage}"), table=name)

    def create_views(self, record: GraphRecord, storage: str) -> None:
        """In place of the graph's earlier views, if any."""
        slots = self._slots(record, storage)
        for short, view in VIEWS.items():
            name = f"{record.name}_{short}"
            if short in ("steps", "edges", "profile", "closure", "pcc"):
                body = self.session.sql(f"view_{short}", **slots)
            else:
                body = self.session.sql("read", columns=column_list(view.columns), table=slots[short])
            if self.definition(name) is None:
                self.create_view(name, body, view)
            else:
                self.replace_view(name, body, view)

    def drop_views(self, record: GraphRecord, storage: str) -> None:
        for name in (f"{record.name}_{short}" for short in VIEWS):
            if storage in (self.definition(name) or ""):
                self.session.run("drop_view", view=self.view(name))

    def create_view(self, name: str, body: str, view: View) -> None:
        self.session.run("create_view", view=self.view(name), body=body)

    def replace_view(self, name: str, body: str, view: View) -> None:
        self.session.run("drop_view", view=self.view(name))
        self.create_view(name, body, view)

    def _slots(self, record: GraphRecord, storage: str) -> dict[str, object]:
        sql, timeline = self.session.sql, record.timeline
        slots: dict[str, object] = {table: self.table(storage, table) for table in _TABLES}
        slots["directed"] = record.directed
        slots["last_step"] = sql("last_step", registry=self.registry, storage=literal(storage))
        slots["presences"] = sql("presences", **slots)
        for slot, vertex in {"src_key": "a.vertex", "dst_key": "b.vertex"}.items():
            special = record.vertex_type == self.specially_ordered
            slots[slot] = sql(f"order_{record.vertex_type}", vertex=vertex) if special else vertex
        for time, step in {"time": "step", **STEP_OF_TIME}.items():
            ticks = sql("ticks", origin=timeline.origin, step=step, width=timeline.width)
            slots[time] = self.time(timeline, ticks)
        slots["duration"] = self._duration(timeline)
        return slots

    def _duration(self, timeline: Timeline) -> str:
        if timeline.is_calendar:
            tick = NANOSECONDS[{"date": "d", "timestamp_ns": "ns"}.get(timeline.type, "us")]
            return self.session.sql("calendar_duration", nanoseconds=timeline.width * tick)
        ticks = self.session.sql("length_ticks", width=timeline.width)
        return ticks if pa.types.is_integer(timeline.arrow_type) else self.time(timeline, ticks)

    @abstractmethod
    def lock(self, graph: str) -> None:
        """Within a write, wait until no other writer has this graph."""

    @abstractmethod
    def internal(self, name: str) -> str:
        """The quoted name of one of our tables."""

    @abstractmethod
    def view(self, name: str) -> str:
        """The quoted name of one of our views."""

    @abstractmethod
    def definition(self, name: str) -> str | None:
        """The text of the view so named; empty for another kind of object; None if the name is free."""

    @abstractmethod
    def column_type(self, kind: pa.DataType, uuid: bool) -> str: ...

    @abstractmethod
    def time(self, timeline: Timeline, ticks: str) -> str:
        """The expression that shows ticks as the source's times."""
