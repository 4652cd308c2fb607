"""On SQLite the views' names begin with tg_, and those of the tables behind them with _tg_."""

from collections.abc import Collection, Iterator

from dbplugin.model.declaration import Table

from ..dialects import DIALECTS
from ..graph_sql import GraphSql
from ..objects import Comments, Held, Objects
from .layout import Layout, indexes
from .session import Session
from .sqlite_session import SqliteSession


class SqliteObjects(Objects):
    dialect = DIALECTS["sqlite"]

    def __init__(self, session: Session) -> None:
        self._session = session

    def relations(self, names: Collection[str]) -> Iterator[Held]:
        return (Held(*row) for row in self._session.run("relations"))

    def put_view(self, name: str, query: str, comments: Comments, replaced: Held | None) -> None:
        if replaced:
            self.remove(replaced)
        self._session.run("create_view", view=self.qualified(name), query=query)

    def remove(self, held: Held) -> None:
        self._session.run("drop", kind=held.kind, name=self.qualified(held.name))


class SqliteLayout(Layout):
    session_type = SqliteSession
    objects_type = SqliteObjects
    dialect = DIALECTS["sqlite"]

    def begin_change(self, name: str) -> GraphSql | None:
        """A write already has the whole file."""
        return self.find(name)

    def migrate(self, graph: GraphSql) -> None:
        """They need nothing."""

    def clear(self, graph: GraphSql, table: Table, key: str | None) -> None:
        """The indexes go too, to be built again over the new rows."""
        for index in indexes(graph, table):
            self.session.run("drop_index", index=index)
        super().clear(graph, table, key)
