"""On PostgreSQL the views are in the schema tg, and the tables behind them in tg_store."""

import zlib
from collections.abc import Sequence

from dbplugin.errors import InputError
from dbplugin.model.declaration import Part, Table
from dbplugin.model.tables import CONTACTS
from dbplugin.results import INPUT_TABLES

from ..dialects import DIALECTS
from ..graph_sql import GraphSql
from ..views import GRAPHS, identifier
from .layout import Layout
from .postgresql_grants import Grants
from .postgresql_objects import LONGEST_NAME, PostgresObjects
from .postgresql_session import PostgresSession
from .session import WAIT_SECONDS

_LONGEST_GRAPH_NAME = 51
_INSTALLATION_LOCK = -1


class PostgresLayout(Layout):
    session_type = PostgresSession
    objects_type = PostgresObjects
    dialect = DIALECTS["postgresql"]
    session: PostgresSession

    def may_list(self) -> bool:
        return bool(self.session.run("may_list"))

    def begin_change(self, name: str) -> GraphSql | None:
        # Whoever installs or migrates may be loading quite another graph, so that wait has no limit.
        if not self.registry_columns() >= GRAPHS.columns.keys():
            self.session.run("lock", _INSTALLATION_LOCK)
        self.session.run("limit_waiting", seconds=WAIT_SECONDS)
        self.session.run("lock", zlib.crc32(name.encode()) >> 1)
        graph = self.find(name)
        self.session.choose_owner(graph.table(CONTACTS.name) if graph else None)
        return graph

    def create(self, graph: GraphSql, parts: Sequence[Part], old: GraphSql | None) -> None:
        _check_length("a graph", graph.record.name, _LONGEST_GRAPH_NAME)
        for name in graph.record.kept:
            _check_length("a kept column", name, LONGEST_NAME)
        super().create(graph, parts, old)

    def create_registry(self) -> None:
        for schema in ("tg", "tg_store"):
            # IF NOT EXISTS would need the right to create schemas even where both exist.
            if not self.session.run("has_schema", schema):
                self.session.run("create_schema", schema=identifier(schema))
        super().create_registry()

    def create_table(self, graph: GraphSql, table: Table, replaced: GraphSql | None) -> None:
        super().create_table(graph, table, replaced)
        self._identify_rows(graph, table)
        if replaced and (grants := Grants.on(self.session, "TABLE", replaced.table(table.name))):
            grants.give(graph.table(table.name))

    def migrate(self, graph: GraphSql) -> None:
        for name in self.existing_tables(graph) & graph.tables.keys():
            self._identify_rows(graph, graph.tables[name])

    def index(self, graph: GraphSql, table: Table) -> None:
        name = graph.table(table.name)
        if not self.session.run("owns", name):
            return  # Only an owner may index or analyse; the rows are right without.
        super().index(graph, table)
        if table is CONTACTS:
            self.session.create("count_lasting", name=graph.table("lengths"), table=name)
        self.session.run("analyze", table=name)

    def _identify_rows(self, graph: GraphSql, table: Table) -> None:
        """Without a replica identity, no row can be deleted from a table that a publication covers."""
        if table.name not in INPUT_TABLES:
            self.session.run("identify_rows", table=graph.table(table.name))


def _check_length(what: str, name: str, longest: int) -> None:
    if (size := len(name.encode())) > longest:
        raise InputError(
            f'the name "{name}" has {size} bytes, and on PostgreSQL that of {what} has at most {longest}; '
            "choose a shorter one"
        )
