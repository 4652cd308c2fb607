"""`tg_store.graphs`: each graph's record, and where its tables are."""

from dataclasses import dataclass

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import InputError
from dbplugin.model.formats import check_format
from dbplugin.model.record import GraphRecord

from ..statements import statement
from ..views import GRAPHS, graph_row, identifier, literal
from .session import Session

_MARK = "The temporal graphs of dbplugin"


@dataclass(frozen=True)
class Entry:
    record: GraphRecord
    store: str
    """The random token with which the names of the graph's tables end."""
    lasting: bool
    """Whether any contact is stored with more than one step."""

    def name(self, table: str) -> str:
        """A table's name without its catalog, so that a view outlives the file's name."""
        return identifier("tg_store", f"{table}_{self.store}")

    def table(self, session: Session, table: str) -> str:
        return f"{identifier(session.catalog)}.{self.name(table)}"


def _sql(session: Session, name: str, **slots: object) -> str:
    catalog = session.catalog
    return statement(
        "duckdb/registry.sql", name, catalog=identifier(catalog), catalog_name=literal(catalog), **slots
    )


def exists(session: Session) -> bool:
    """Asked first, because reading a missing table would abort the caller's transaction."""
    return bool(session.rows(_sql(session, "exists", mark=literal(_MARK))))


def entries(session: Session, name: str | None = None) -> list[Entry]:
    sql = _sql(session, "all") if name is None else _sql(session, "one", graph=literal(name))
    found = [Entry(GraphRecord.from_json(record), *rest) for record, *rest in session.rows(sql)]
    # The connection's collation may ignore case.
    return [entry for entry in found if name in (None, entry.record.name)]


def install(session: Session) -> None:
    for (taken,) in session.rows(_sql(session, "taken")):
        raise InputError(f"{taken} already exists and is not dbplugin's; rename it, or use another database")
    session.run(_sql(session, "install", mark=literal(_MARK), columns=", ".join(GRAPHS.columns)))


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
    session.run(_sql(session, "add", **{column: literal(str(value)) for column, value in row.items()}))
