"""Which tables people see as nodes and relationships, and what depends on what. All from the declarations."""

from collections.abc import Iterable

from dbplugin.model.declaration import VERTEX, AsNodes, AsRelationships, Table
from dbplugin.model.tables import CONTACTS, VERTICES
from dbplugin.results import TABLES

VERTEX_NODES = Table(VERTICES.name, {"id": VERTEX}, shape=AsNodes("TgVertex", indexes=(("id",),)))

Section = tuple[str, str | None]
"""A table, and the key of some of its rows or None for all."""


def shown_tables() -> dict[str, Table]:
    """In the order of writing: nodes come before their relationships. Only contacts have no shape."""
    shaped = {name: table for name, table in TABLES.items() if table.shape}
    return {VERTICES.name: VERTEX_NODES, CONTACTS.name: CONTACTS, **shaped}


def everything() -> list[Section]:
    return [(name, None) for name in shown_tables()]


def sections(wanted: Iterable[Section]) -> list[Section]:
    """What to write again so that `wanted` is current, in order: a new node needs new relationships."""
    shown, chosen = shown_tables(), set()
    for name, key in wanted:
        if name == VERTICES.name:
            return everything()
        if name in shown:
            links = links_to(shown[name])
            by_key = isinstance(shown[name].shape, AsNodes) and not links
            chosen |= {(name, key if by_key else None), *((link, None) for link in links)}
    distinct = [(name, key) for name, key in chosen if key is None or (name, None) not in chosen]
    return [section for name in shown for section in distinct if section[0] == name]


def links_to(nodes: Table) -> list[str]:
    """The tables whose relationships are declared to end at this table's nodes."""
    return [
        name
        for name, table in TABLES.items()
        if isinstance(table.shape, AsRelationships) and table.shape.nodes_of is nodes
    ]


def vertex_ends(table: Table) -> list[str]:
    """The columns that name a vertex at which the table's relationships attach."""
    if not isinstance(table.shape, AsRelationships):
        return []
    return [end for end in (table.shape.start, table.shape.end) if table.columns[end].kind == "vertex"]


def label_of(table: Table) -> str:
    assert isinstance(table.shape, AsNodes), f"the rows of {table.name} are not nodes"
    return table.shape.label


def identity_of(table: Table) -> str:
    """The column by which relationships name this table's nodes."""
    return next(iter(table.columns))
