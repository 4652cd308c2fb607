"""A graph's views and macros in the schema `tg`."""

from collections.abc import Collection, Iterator

from ..dialects import DIALECTS
from ..graph_sql import GraphSql
from ..objects import Comments, Held, Objects, comment_script
from ..statements import statement
from ..views import identifier, literal
from .session import Session


class DuckDBObjects(Objects):
    dialect = DIALECTS["duckdb"]

    def __init__(self, session: Session, *, lasting: bool = False) -> None:
        self._session = session
        self._lasting = lasting

    def follow_append(self, graph: GraphSql, *, more_steps: bool, newly_lasting: bool) -> None:
        """Two views have a quicker form for as long as δ stays, and no contact lasts."""
        for short in ["steps"] * more_steps + ["edges"] * newly_lasting:
            held = self.owned_view(graph, short)
            if held is None:
                continue
            stays_right = short == "steps" and "tg_store.graphs" in held.definition
            if not (stays_right and has_dependents(self._session, "tg", held.name)):
                self.make(graph, short, held)

    def view_query(self, graph: GraphSql, short: str) -> str:
        if short == "edges" and self._lasting:
            return graph.sql("lasting_edges", **graph.slots)
        return graph.view_query(short)

    def qualified(self, name: str) -> str:
        return identifier(self._session.catalog, "tg", name)

    def relations(self, names: Collection[str]) -> Iterator[Held]:
        return self._listed("relations")

    def routines(self, names: Collection[str]) -> Iterator[Held]:
        """DuckDB lists its thousands of built-in functions too, which a first load is spared."""
        has_schema = self._session.rows(_sql("has_schema", catalog_name=literal(self._session.catalog)))
        return self._listed("macros") if has_schema else iter(())

    def put_view(self, name: str, query: str, comments: Comments, replaced: Held | None) -> None:
        self._session.run(_sql("view", name=self.qualified(name), query=query))
        self.describe("VIEW", name, comments)

    def put_routine(self, name: str, definition: str, comments: Comments, replaced: Held | None) -> None:
        self._session.run(definition)
        self.describe("MACRO TABLE", name, comments)

    def describe(self, kind: str, name: str, comments: Comments) -> None:
        self._session.run(comment_script(kind, self.qualified(name), comments))

    def remove(self, held: Held) -> None:
        self._session.run(_sql("drop", kind=held.kind, name=self.qualified(held.name)))

    def _listed(self, kinds: str) -> Iterator[Held]:
        rows = self._session.rows(_sql(kinds, catalog_name=literal(self._session.catalog)))
        return (Held(kind, name, text, lost_comments=lost) for kind, name, text, lost in rows)


def tracks_dependencies(session: Session) -> bool:
    """If so, whatever a view mentions can no longer be replaced."""
    return bool(session.rows(_sql("tracks_dependencies"))[0][0])


def has_dependents(session: Session, schema: str, name: str) -> bool:
    place = {"catalog_name": session.catalog, "schema": schema, "name": name}
    return bool(session.rows(_sql("dependents", **{slot: literal(text) for slot, text in place.items()})))


def _sql(statement_name: str, /, **slots: object) -> str:
    return statement("duckdb/objects.sql", statement_name, **slots)
