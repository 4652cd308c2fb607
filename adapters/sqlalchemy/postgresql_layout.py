"""On PostgreSQL the views are in the schema tg, and the tables behind them in tg_store."""

import zlib

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.timeline import INTEGER_TYPES, Timeline

from ..views import VIEWS, View, identifier, literal
from .layout import Layout
from .postgresql_session import PostgresSession
from .session import WAIT_SECONDS

_TYPES = {
    "bool": "boolean",
    "binary": "bytea",
    "string": "text",
    "int8": "smallint",
    "uint8": "smallint",
    "int16": "smallint",
    "uint16": "integer",
    "int32": "integer",
    "uint32": "bigint",
    "int64": "bigint",
    "uint64": "numeric(20)",
}
# PostgreSQL silently cuts a name at 63 bytes.
_LONGEST_GRAPH_NAME = 63 - len("_") - max(map(len, VIEWS))
_INSTALLATION_LOCK = -1
_OTHER_COLUMN_TYPES = "42P16"


class PostgresLayout(Layout):
    session_type = PostgresSession
    closure_row_limit = 20_000_000
    specially_ordered = "string"

    def lock(self, graph: str) -> None:
        # Whoever installs may be loading quite another graph, so that wait has no limit.
        if not self.is_installed():
            self.session.run("lock", _INSTALLATION_LOCK)
        self.session.run("limit_waiting", seconds=WAIT_SECONDS)
        self.session.run("lock", zlib.crc32(graph.encode()) >> 1)

    def internal(self, name: str) -> str:
        return identifier("tg_store", name)

    def view(self, name: str) -> str:
        return identifier("tg", name)

    def definition(self, name: str) -> str | None:
        rows = self.session.run("definition", self.view(name), self.view(name))
        return rows[0][0] if rows else None

    def column_type(self, kind: pa.DataType, uuid: bool) -> str:
        return "uuid" if uuid else _TYPES[str(kind)]

    def time(self, timeline: Timeline, ticks: str) -> str:
        if timeline.type in INTEGER_TYPES:
            return self.session.sql("time_integer", ticks=ticks, type=_TYPES[timeline.type])
        return self.session.sql(f"time_{timeline.type}", ticks=ticks, decimals=timeline.decimals)

    def install(self) -> None:
        for schema in ("tg", "tg_store"):
            # IF NOT EXISTS would need the right to create schemas even where both exist.
            if not self.session.run("has_schema", schema):
                self.session.run("create_schema", schema=identifier(schema))
        super().install()

    def check_names(self, graph: str, own_storage: str | None) -> None:
        if (size := len(graph.encode())) > _LONGEST_GRAPH_NAME:
            raise InputError(
                f'the name "{graph}" has {size} bytes, and on PostgreSQL a graph\'s name has at most '
                f"{_LONGEST_GRAPH_NAME}; choose a shorter one"
            )
        super().check_names(graph, own_storage)

    def index(self, storage: str, table: str) -> None:
        super().index(storage, table)
        name = self.table(storage, table)
        if table == "contacts":
            self.session.run("count_lasting", name=self.table(storage, "lengths"), table=name)
        self.session.run("analyze", table=name)

    def create_view(self, name: str, body: str, view: View) -> None:
        super().create_view(name, body, view)
        subjects = [("VIEW", self.view(name), view.comment)]
        subjects += [
            ("COLUMN", identifier("tg", name, column), text) for column, text in view.columns.items()
        ]
        comments = (
            self.session.sql("comment", kind=kind, name=subject, comment=literal(text))
            for kind, subject, text in subjects
        )
        self.session.execute(";".join(comments))

    def replace_view(self, name: str, body: str, view: View) -> None:
        """In place where the types allow, which keeps the user's grants and dependent views."""
        try:
            self.session.run("replace_view", view=self.view(name), body=body)
        except self.session.connection.ProgrammingError as error:
            if error.diag.sqlstate != _OTHER_COLUMN_TYPES:
                raise
            self.session.run("undo_replace_view")
            super().replace_view(name, body, view)
