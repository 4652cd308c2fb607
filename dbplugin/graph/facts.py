"""What a graph is, and what all its questions start from."""

from collections.abc import Mapping
from typing import Any

from dbplugin.analysis.narrowing import narrowed, window_steps
from dbplugin.analysis.question import Question
from dbplugin.model.record import GraphRecord
from dbplugin.model.words import describe_graph
from dbplugin.runtime.workers import Workers
from dbplugin.stored import StoredGraph, Window


class GraphFacts:
    def __init__(self, stored: StoredGraph, workers: Workers) -> None:
        self._stored = stored
        self._workers = workers

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {describe_graph(record_of(self))}>"

    @property
    def name(self) -> str:
        return record_of(self).name

    @property
    def directed(self) -> bool:
        return record_of(self).directed

    @property
    def strict(self) -> bool:
        return record_of(self).strict

    @property
    def vertices(self) -> int:
        """How many vertices there are."""
        return record_of(self).vertices

    @property
    def steps(self) -> int:
        """How many steps there are, empty ones included: the papers' δ."""
        return record_of(self).steps

    @property
    def contacts(self) -> int:
        """How many rows of the source were kept."""
        return record_of(self).contacts

    @property
    def stale(self) -> bool:
        """Whether contacts were loaded since a stored result. It knows nothing of the source itself."""
        return record_of(self).stale

    @property
    def tables(self) -> Mapping[str, Any]:
        """The views as SQLAlchemy tables, by short name: `g.tables["closure"]` or `g.tables.closure`."""
        reader = self._stored.current()
        return reader.adapter.tables(reader.record)

    def step_at(self, time: Any) -> int:
        """The step that covers a time. It is outside 1..δ if the time is outside the graph's life.

        `time` is a number, a date, a datetime, or text as the source wrote its times. Nothing is read.

        >>> g.step_at(4)
        4
        """
        from dbplugin.ingest import step_at

        return step_at(record_of(self), time)

    def _question(
        self,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
        max_wait: Any = None,
        where: str | None = None,
    ) -> Question:
        reader = self._stored.current()
        steps = window_steps(reader, window, from_, to)
        return Question(narrowed(reader, max_wait, where), self._workers, *steps, force)


def record_of(graph: GraphFacts) -> GraphRecord:
    """The graph's choices and counts as they now stand, for dbplugin's own command line."""
    return graph._stored.current().record
