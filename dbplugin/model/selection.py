"""Which of the user's own rows to read."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Selection:
    """Rows that the user already has in the database: a table, a query, or Neo4j relationships.

    Relationships come back as the columns src and dst, then time and end where those are named, and then
    the `properties` under their own names.
    """

    table: str | None = None
    query: str | None = None
    node_keys: dict[str, str] = field(default_factory=dict)
    """Each label with its key. A node comes back as its key, or as `Label:key` if there are several."""
    ends: tuple[str | int | None, str | int | None] = (None, None)
    """The columns of a query that the user chose as the two vertices, by name or by position from 1."""
    rel: str | None = None
    time: str | None = None
    end: str | None = None
    properties: tuple[str, ...] = ()
    """Further properties of the relationships. It is an error if none of them has one of these."""
    mentioned: tuple[str, ...] = ()
    """Names that may be properties, in any case. Those that are come back too."""
