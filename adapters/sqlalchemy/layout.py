"""The registry of the graphs in one database, and each graph's tables."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from dbplugin.errors import InputError
from dbplugin.model.declaration import AsRelationships, Part, Table
from dbplugin.model.formats import FORMAT_VERSION, check_format
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS, VERTICES

from .. import format_1
from ..dialects import Dialect
from ..graph_sql import GraphSql
from ..names import is_storable
from ..objects import GRAPHS_COMMENTS, Held, Objects
from ..stored_tables import STARTS, missing_tables
from ..views import GRAPHS, column_list, graph_row, identifier, literal
from .session import Session


class Layout(ABC):
    session_type: ClassVar[type[Session]]
    objects_type: ClassVar[type[Any]]
    dialect: ClassVar[Dialect]
    closure_row_limit: ClassVar[int] = 20_000_000

    def __init__(self, session: Session) -> None:
        self.session = session
        self.objects: Objects = self.objects_type(session)
        self.registry = self.dialect.internal("graphs")

    def is_installed(self) -> bool:
        installed = bool(self.registry_columns())
        if installed:
            check_format(self.session.run("format_version", registry=self.registry)[0][0])
        return installed

    def registry_columns(self) -> set[str]:
        return {name for (name,) in self.session.run("registry_columns")}

    def records(self) -> list[GraphRecord]:
        rows = self.session.run("records", registry=self.registry) if self.is_installed() else []
        return sorted((GraphRecord.from_json(text) for (text,) in rows), key=lambda record: record.name)

    def find(self, name: str) -> GraphSql | None:
        if not is_storable(name) or not self.is_installed():
            return None
        for storage, text in self.session.run("find", name, registry=self.registry):
            return GraphSql(self.dialect.engine, GraphRecord.from_json(text), storage)
        return None

    def create(self, graph: GraphSql, parts: Sequence[Part], old: GraphSql | None) -> None:
        old_storage = old.storage if old else None
        found = self.objects.check_names(graph.record.name, old_storage)
        self._prepare_registry()
        for table in graph.tables.values():
            self.create_table(graph, table, old)
        self._fill(graph, parts)
        for name in {CONTACTS.name, *(part.table for part in parts)}:
            self.index(graph, graph.tables[name])
        self._register(graph)
        self.objects.create(graph, found, old_storage)
        if old:
            self._drop_tables(old)

    def change(
        self, graph: GraphSql, old: GraphSql, added: Sequence[Part], replacing: Sequence[Part]
    ) -> None:
        """Write to a stored graph, and make whatever it lacks."""
        self._prepare_registry()
        missing = missing_tables(old.record, graph.engine, self.existing_tables(old))
        for table in missing:
            self.create_table(graph, table, None)
        if migrating := old.record.format < FORMAT_VERSION:
            self.migrate(graph)
        for part in replacing:
            self.clear(graph, graph.tables[part.table], part.key)
        self._fill(graph, [*added, *replacing])
        for name in {part.table for part in replacing}:
            self.index(graph, graph.tables[name])
        self._register(graph)
        self.objects.complete(graph, upgrading=migrating or bool(missing))

    def drop(self, graph: GraphSql) -> None:
        self.objects.drop(graph)
        self._drop_tables(graph)
        self.session.run("unregister", graph.record.name, registry=self.registry)

    def existing_tables(self, graph: GraphSql) -> set[str]:
        suffix = f"_{graph.storage}"
        return {name.removesuffix(suffix) for (name,) in self.session.run("tables_like", f"%{suffix}")}

    def rows_under(self, table: Table, key: str | None) -> str:
        """The clause that keeps a key's rows; none for the whole table."""
        if key is None:
            return ""
        return self.session.sql("under_key", column=identifier(str(table.key)), key=literal(key))

    def create_registry(self) -> None:
        self.session.create("create_registry", registry=self.registry)

    def create_table(self, graph: GraphSql, table: Table, replaced: GraphSql | None) -> None:
        columns = self.dialect.definitions(graph.record, table)
        self.session.create("create_table", table=graph.table(table.name), columns=columns)

    def clear(self, graph: GraphSql, table: Table, key: str | None) -> None:
        """By DELETE, not TRUNCATE: PostgreSQL's readers then neither wait for it nor hold it up."""
        self.session.run("clear", table=graph.table(table.name), rows=self.rows_under(table, key))

    def index(self, graph: GraphSql, table: Table) -> None:
        """Called once the rows are in: building an index is faster than keeping one up."""
        name = graph.table(table.name)
        for index, columns in indexes(graph, table).items():
            self.session.run("index", index=index, table=name, columns=columns)
        if table is CONTACTS:
            self.session.run("index_lasting", index=identifier(f"_tg_lasting_{graph.storage}"), table=name)

    def may_list(self) -> bool:
        """Whether this user may read the registry."""
        return True

    @abstractmethod
    def migrate(self, graph: GraphSql) -> None:
        """What the tables of an older format need, beside those that they lack."""

    @abstractmethod
    def begin_change(self, name: str) -> GraphSql | None:
        """Within a write, wait until no other writer has this graph, and find it."""

    def _prepare_registry(self) -> None:
        """Make the registry, or add the columns that an older one lacks."""
        columns = self.registry_columns()
        if columns >= GRAPHS.columns.keys():
            return
        held = self._graphs_view()
        if not columns:
            if held:
                view = self.dialect.public("graphs")
                raise InputError(f"{view} is not dbplugin's; rename it, or use another database")
            self.create_registry()
        for column, definition in format_1.LATER_COLUMNS.items():
            self.session.run("add_column", table=self.registry, column=column, definition=definition)
        if held is None or "format_version" in held.definition:
            query = self.session.sql("read", columns=column_list(GRAPHS.columns), table=self.registry)
            self.objects.put_view("graphs", query, GRAPHS_COMMENTS, held)

    def _graphs_view(self) -> Held | None:
        found = self.objects.relations(["graphs"])
        return next((held for held in found if self.dialect.folded(held.name) == "graphs"), None)

    def _register(self, graph: GraphSql) -> None:
        row = graph_row(graph.record) | {"storage": graph.storage, "record": graph.record.to_json()}
        self.session.run("unregister", graph.record.name, registry=self.registry)
        slots = {"columns": column_list(row), "values": ", ".join("?" * len(row))}
        self.session.run("register", *row.values(), registry=self.registry, **slots)

    def _fill(self, graph: GraphSql, parts: Sequence[Part]) -> None:
        for part in parts:
            self.session.insert(graph.table(part.table), part.batches)

    def _drop_tables(self, graph: GraphSql) -> None:
        for table in self.existing_tables(graph):
            self.session.run("drop_table", table=graph.table(table))


def indexes(graph: GraphSql, table: Table) -> dict[str, str]:
    """The quoted columns of each of a table's indexes, by its quoted name."""
    shape = table.shape
    if isinstance(shape, AsRelationships):
        wanted = [[shape.end]] if shape.nodes_of else [[shape.start, shape.end], [shape.end]]
    else:
        column = {VERTICES: "number", CONTACTS: "first_step", STARTS: "start_of_step"}.get(table)
        wanted = [[column]] if column else []
    return {
        identifier(f"_tg_{table.name}_{columns[0]}_{graph.storage}"): column_list(columns)
        for columns in wanted
    }
