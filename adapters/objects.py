"""The life of a graph's views and routines, which are macros on DuckDB and functions on PostgreSQL.

The definition of each mentions the graph's storage token. That is how it is told from a user's own
object of the same name, which is never changed or dropped.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from dbplugin.errors import InputError
from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.lookup import Lookup
from dbplugin.runtime.progress import log

from . import format_1, lookups
from .dialects import Dialect
from .graph_sql import GraphSql
from .statements import statement
from .views import GRAPHS, VIEWS, identifier, literal, shown_columns, views_on


class Held(NamedTuple):
    """Something that the database holds where our views are."""

    kind: str
    """As DROP calls it."""
    name: str
    definition: str
    arguments: str = ""
    """In brackets, where the engine needs them to tell functions apart."""
    lost_comments: bool = False


class Comments(NamedTuple):
    whole: str
    columns: Mapping[str, str]


class Objects(ABC):
    dialect: Dialect

    def check_names(self, graph: str, own_storage: str | None) -> dict[str, list[Held]]:
        """Refuse a graph's name if it leaves no room for its objects. Returns what bears their names.

        Only the objects of format 1 count: later names must not keep a graph from loading that once did.
        """
        needed = *format_1.VIEWS, *format_1.ROUTINES.get(self.dialect.engine, ())
        found = self._namesakes(graph)
        for held in (held for short in needed for held in found[short]):
            if own_storage is None or own_storage not in held.definition:
                raise InputError(
                    f'graph "{graph}" needs the name {self.dialect.public(held.name)}, which is taken'
                    f"{'' if held.name.startswith(graph) else ' (case is ignored)'}; "
                    "choose another name for the graph"
                )
        return found

    def create(self, graph: GraphSql, found: Mapping[str, list[Held]], old_storage: str | None) -> None:
        """Make every object, in place of those of the graph that this one replaces."""
        for short, namesakes in found.items():
            ours = _owned(namesakes, old_storage)
            if ours or self._has_room(graph, short, namesakes, warn=True):
                self.make(graph, short, ours)

    def complete(self, graph: GraphSql, *, upgrading: bool) -> None:
        """Make what a stored graph lacks. Routines are slow to list, so they wait for a sign of need."""
        found = self._namesakes(graph.record.name, routines=False)
        if upgrading or any(not held or held[0].lost_comments for held in found.values()):
            found = self._namesakes(graph.record.name)
        for short, namesakes in found.items():
            if ours := _owned(namesakes, graph.storage):
                if ours.lost_comments:
                    self.describe(ours.kind, ours.name, self._comments(graph, short))
            elif self._has_room(graph, short, namesakes, warn=upgrading):
                self.make(graph, short, None)

    def drop(self, graph: GraphSql) -> None:
        for namesakes in self._namesakes(graph.record.name).values():
            if ours := _owned(namesakes, graph.storage):
                self.remove(ours)

    def owned_view(self, graph: GraphSql, short: str) -> Held | None:
        return _owned(self._namesakes(graph.record.name, routines=False)[short], graph.storage)

    def lookup_query(self, graph: GraphSql, lookup: Lookup) -> str:
        """Only if the routine that it calls is there, and is not the user's own."""
        query, short = lookups.lookup_query(graph.engine, graph.record, lookup), lookups.routine_for(lookup)
        if _owned(self._namesakes(graph.record.name)[short], graph.storage):
            return query
        if graph.record.format < FORMAT_VERSION:
            why = "the graph is from an earlier release; run analyze, which adds it"
        else:
            why = "it was dropped, or its name is taken or too long; derive a graph of another name"
        raise InputError(f"{self.dialect.public(f'{graph.record.name}_{short}')} is missing, as {why}")

    def view_query(self, graph: GraphSql, short: str) -> str:
        return graph.view_query(short)

    def fits(self, name: str) -> bool:
        return True

    def make(self, graph: GraphSql, short: str, replaced: Held | None) -> None:
        name, comments = f"{graph.record.name}_{short}", self._comments(graph, short)
        if short in VIEWS:
            self.put_view(name, self.view_query(graph, short), comments, replaced)
        else:
            self.put_routine(name, lookups.routine(short, self.qualified(name), graph), comments, replaced)

    def _comments(self, graph: GraphSql, short: str) -> Comments:
        if short not in VIEWS:
            return Comments(lookups.ROUTINES[graph.engine][short], {})
        columns = shown_columns(VIEWS[short], graph.record)
        return Comments(VIEWS[short].comment, {name: column.comment for name, column in columns.items()})

    def _has_room(self, graph: GraphSql, short: str, namesakes: list[Held], *, warn: bool) -> bool:
        name = f"{graph.record.name}_{short}"
        if not namesakes and self.fits(name):
            return True
        if warn:
            maker = "the next write" if short in VIEWS else "a load with --replace"
            taken = f"something of yours has that name; rename yours, and {maker} makes it"
            too_long = "the name is too long; give the graph a shorter one"
            log.warning("%s was not made, as %s", self.dialect.public(name), taken if namesakes else too_long)
        return False

    def _namesakes(self, graph: str, *, routines: bool = True) -> dict[str, list[Held]]:
        """What bears the name of each of a graph's objects, by what follows `G_`."""
        engine, folded = self.dialect.engine, self.dialect.folded
        wanted = lookups.ROUTINES.get(engine, {}) if routines else {}
        found: dict[str, list[Held]] = {}
        for shorts, listed in (list(views_on(engine)), self.relations), (list(wanted), self.routines):
            names = {f"{graph}_{short}": short for short in shorts}
            present = list(listed(names)) if names else []
            for name, short in names.items():
                found[short] = [held for held in present if folded(held.name) == folded(name)]
        return found

    def qualified(self, name: str) -> str:
        return self.dialect.public(name)

    @abstractmethod
    def relations(self, names: Collection[str]) -> Iterator[Held]:
        """At least the tables, views and the like that bear these names."""

    @abstractmethod
    def put_view(self, name: str, query: str, comments: Comments, replaced: Held | None) -> None: ...

    @abstractmethod
    def remove(self, held: Held) -> None: ...

    def routines(self, names: Collection[str]) -> Iterator[Held]:
        """Like `relations`. This and the next two are for the engines that have routines and comments."""
        raise NotImplementedError

    def put_routine(self, name: str, definition: str, comments: Comments, replaced: Held | None) -> None:
        raise NotImplementedError

    def describe(self, kind: str, name: str, comments: Comments) -> None:
        raise NotImplementedError


def _owned(namesakes: list[Held], storage: str | None) -> Held | None:
    return next((held for held in namesakes if storage and storage in held.definition), None)


def comment_script(kind: str, subject: str, comments: Comments) -> str:
    """The statements that put comments on an object, whose name is quoted already."""
    subjects = [(kind, subject, comments.whole)]
    subjects += [("COLUMN", f"{subject}.{identifier(name)}", text) for name, text in comments.columns.items()]
    return ";\n".join(
        statement("shared/views.sql", "comment", kind=kind, name=name, comment=literal(text))
        for kind, name, text in subjects
    )


GRAPHS_COMMENTS = Comments(GRAPHS.comment, {name: column.comment for name, column in GRAPHS.columns.items()})
