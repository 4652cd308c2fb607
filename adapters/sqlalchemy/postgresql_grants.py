"""Carries the owner and the grants of a table, view or function over to the one that takes its place."""

from dataclasses import dataclass
from typing import Self

from ..views import identifier
from .session import Session


@dataclass(frozen=True)
class Grants:
    session: Session
    kind: str
    """TABLE, which serves for a view too, or FUNCTION."""
    owner: str
    granted: frozenset[tuple[str, str, bool, str | None]]
    """The quoted role, the privilege, whether it may be passed on, and the column if it is for one."""

    @classmethod
    def on(cls, session: Session, kind: str, name: str) -> Self | None:
        """None if there is no such object."""
        rows = session.run(f"{kind.lower()}_grants", name)
        granted = frozenset(tuple(grant) for owner, *grant in rows if grant[0] not in (None, owner))
        return cls(session, kind, rows[0][0], granted) if rows else None

    def give(self, name: str) -> None:
        """Exactly these: a default privilege that the user had revoked does not come back."""
        session, subject = self.session, {"kind": self.kind, "name": name}
        now = self.on(session, self.kind, name)
        if now is None or now == self:
            return
        for role in {grant[0] for grant in now.granted}:
            session.run("revoke", role=role, **subject)
        if now.owner != self.owner:
            session.run("hand_over", owner=self.owner, **subject)
        columns = {column for (column,) in session.run("columns", name)} if self.kind == "TABLE" else set()
        for role, privilege, grantable, column in self.granted:
            if column is None or column in columns:
                privilege += f" ({identifier(column)})" if column else ""
                session.run(
                    "grant_with_option" if grantable else "grant", role=role, privilege=privilege, **subject
                )
