"""A graph's views and functions. They are replaced in place where their types allow, for the user's own
views to survive; where not, they are made anew with the same owner, grants and options."""

from collections.abc import Collection, Iterator

from ..dialects import DIALECTS
from ..objects import Comments, Held, Objects, comment_script
from .postgresql_grants import Grants
from .postgresql_session import PostgresSession

LONGEST_NAME = 63
"""In bytes. PostgreSQL silently cuts a longer one."""
_OTHER_TYPES = ("42P16", "42P13")


class PostgresObjects(Objects):
    dialect = DIALECTS["postgresql"]

    def __init__(self, session: PostgresSession) -> None:
        self._session = session

    def fits(self, name: str) -> bool:
        return len(name.encode()) <= LONGEST_NAME

    def relations(self, names: Collection[str]) -> Iterator[Held]:
        return (Held(*row) for row in self._session.run("relations", list(names)))

    def routines(self, names: Collection[str]) -> Iterator[Held]:
        return (Held(*row) for row in self._session.run("functions", list(names)))

    def put_view(self, name: str, query: str, comments: Comments, replaced: Held | None) -> None:
        session, view = self._session, self.qualified(name)
        # CREATE OR REPLACE would clear options such as security_barrier.
        options = session.run("view_options", view)[0][0] if replaced else ""
        definition = session.sql("create_view", view=view, options=options, query=query)
        grants = replaced and Grants.on(session, "TABLE", view)
        self._put(definition, replaced)
        if grants:
            grants.give(view)
        session.execute(comment_script("VIEW", view, comments))

    def put_routine(self, name: str, definition: str, comments: Comments, replaced: Held | None) -> None:
        session = self._session
        grants = replaced and Grants.on(session, "FUNCTION", self._signature(replaced))
        before = set(self.routines([name]))
        self._put(definition, replaced)
        after = set(self.routines([name]))
        if replaced in after:  # With other argument types, the new function stands beside the old.
            self.remove(replaced)
        [function] = map(self._signature, after - before)
        if grants:
            grants.give(function)
        else:
            # It reads with its owner's rights, so not everyone may call it.
            session.run("revoke", kind="FUNCTION", name=function, role="PUBLIC")
        session.execute(comment_script("FUNCTION", function, comments))

    def remove(self, held: Held) -> None:
        self._session.run("drop", kind=held.kind, name=self._signature(held))

    def _put(self, definition: str, replaced: Held | None) -> None:
        session = self._session
        if replaced:
            try:
                session.run("in_savepoint", statement=definition)
                return
            except session.connection.ProgrammingError as error:
                if error.diag.sqlstate not in _OTHER_TYPES:
                    raise
            session.run("back_to_savepoint")
            self.remove(replaced)
        session.execute(session.as_owner(definition))

    def _signature(self, held: Held) -> str:
        return self.qualified(held.name) + held.arguments
