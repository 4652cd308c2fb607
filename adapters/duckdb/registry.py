"""`tg_store.graphs`: each graph's record, and where its tables are."""

from dataclasses import dataclass

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import InputError
from dbplugin.model.formats import check_format
from dbplugin.model.record import GraphRecord
from dbplugin.runtime.progress import log

from .. import format_1
from ..graph_sql import GraphSql
from ..objects import GRAPHS_COMMENTS
from ..statements import statement
from ..views import GRAPHS, column_list, graph_row, identifier, literal
from .objects import DuckDBObjects, has_dependents
from .session import Session


@dataclass(frozen=True)
class Entry:
    record: GraphRecord
    store: str
    """The random token with which the names of the graph's tables end."""
    lasting: bool
    """Whether any contact is stored with more than one step."""

    @property
    def sql(self) -> GraphSql:
        return GraphSql("duckdb", self.record, self.store)

    def table(self, session: Session, table: str) -> str:
        return f"{identifier(session.catalog)}.{self.sql.table(table)}"

    def existing_tables(self, session: Session) -> set[str]:
        suffix = f"_{self.store}"
        slots = {"catalog_name": literal(session.catalog), "suffix": literal(suffix)}
        rows = session.rows(statement("duckdb/tables.sql", "existing", **slots))
        return {name.removesuffix(suffix) for (name,) in rows}


def _sql(session: Session, name: str, **slots: object) -> str:
    catalog = session.catalog
    return statement(
        "duckdb/registry.sql", name, catalog=identifier(catalog), catalog_name=literal(catalog), **slots
    )


def exists(session: Session) -> bool:
    """Asked first, because reading a missing table would abort the caller's transaction."""
    return bool(session.rows(_sql(session, "state")))


def entries(session: Session, name: str | None = None) -> list[Entry]:
    sql = _sql(session, "all") if name is None else _sql(session, "one", graph=literal(name))
    found = [Entry(GraphRecord.from_json(record), *rest) for record, *rest in session.rows(sql)]
    # The connection's collation may ignore case.
    return [entry for entry in found if name in (None, entry.record.name)]


def install(session: Session) -> None:
    for (taken,) in session.rows(_sql(session, "taken")):
        raise InputError(f"{taken} already exists and is not dbplugin's; rename it, or use another database")
    session.run(_sql(session, "install"))


def bring_up_to_date(session: Session) -> None:
    """Add the columns that an older registry lacks, and the comments that an export has lost.

    The registry's own comment comes last, and so says that all this is done.
    """
    [(current, finished)] = session.rows(_sql(session, "state"))
    if current and finished:
        return
    if not current:
        for column, definition in format_1.LATER_COLUMNS.items():
            session.run(_sql(session, "add_column", column=column, definition=definition))
        session.run(_sql(session, "mark_unfinished"))
    objects = DuckDBObjects(session)
    held = next((held for held in objects.relations(["graphs"]) if held.name.lower() == "graphs"), None)
    if held is None or "tg_store.graphs" in held.definition:
        if has_dependents(session, "tg", "graphs"):
            if not current:
                log.warning("tg.graphs keeps its old columns for as long as a view of yours depends on it")
            return
        query = _sql(session, "shown", columns=column_list(GRAPHS.columns))
        objects.put_view("graphs", query, GRAPHS_COMMENTS, held)
    session.run(_sql(session, "describe"))


def claim(session: Session, name: str, previous: GraphRecord | None) -> Entry | None:
    """The stored entry, provided that it is the one that the writer last saw."""
    check_format(session.rows(_sql(session, "newest_format"))[0][0])
    entry = next(iter(entries(session, name)), None)
    if (entry and entry.record.revision) != (previous and previous.revision):
        raise changed_meanwhile(name)
    return entry


def remove(session: Session, entry: Entry) -> None:
    session.run(_sql(session, "remove", store=literal(entry.store)))


def save(session: Session, entry: Entry) -> None:
    """Delete and insert: DuckDB sees a conflict between two deletes, but not an update and a delete."""
    remove(session, entry)
    row = graph_row(entry.record)
    row |= {"record": entry.record.to_json(), "store": entry.store, "lasting": entry.lasting}
    values = ", ".join("NULL" if value is None else literal(str(value)) for value in row.values())
    session.run(_sql(session, "add", columns=column_list(row), values=values))
