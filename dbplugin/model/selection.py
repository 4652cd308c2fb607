"""Which of the user's own rows to read."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Selection:
    """Rows that the user already has in the database: a table, a query, or Neo4j relationships.

    Relationships come back as the columns src, dst, time and, with `end`, end.
    """

    table: str | None = None
    query: str | None = None
    label: str | None = None
    key: str | None = None
    rel: str | None = None
    time: str | None = None
    end: str | None = None
