"""On SQLite the views' names begin with tg_, and those of the tables behind them with _tg_."""

import pyarrow as pa

from dbplugin.model.timeline import Timeline

from ..views import identifier
from .layout import Layout, indexes
from .sqlite_session import SqliteSession

# A blob column converts nothing, so the digits of a very large id stay text.
_TYPES = {"bool": "boolean", "binary": "blob", "string": "text", "uint64": "blob"}


class SqliteLayout(Layout):
    session_type = SqliteSession
    closure_row_limit = 20_000_000
    specially_ordered = "uint64"

    def lock(self, graph: str) -> None:
        """A write already has the whole file."""

    def clear(self, storage: str, table: str, key: str | None) -> None:
        """The indexes go too, to be built again over the new rows."""
        for index in indexes(storage, table):
            self.session.run("drop_index", index=index)
        super().clear(storage, table, key)

    def internal(self, name: str) -> str:
        return identifier(f"_tg_{name}")

    def view(self, name: str) -> str:
        return identifier(f"tg_{name}")

    def definition(self, name: str) -> str | None:
        rows = self.session.run("definition", f"tg_{name}")
        return rows[0][0] if rows else None

    def column_type(self, kind: pa.DataType, uuid: bool) -> str:
        return _TYPES.get(str(kind), "integer")

    def time(self, timeline: Timeline, ticks: str) -> str:
        sql = self.session.sql
        if timeline.type == "date":
            return sql("time_date", ticks=ticks)
        if timeline.is_calendar:
            digits = 9 if timeline.type == "timestamp_ns" else 6
            fraction = sql("fraction", ticks=ticks, second=10**digits)
            return sql("time_timestamp", ticks=ticks, fraction=fraction, second=10**digits, digits=digits)
        if timeline.type == "double" or timeline.decimals:
            return sql("time_double", ticks=ticks, decimals=timeline.decimals)
        return ticks
