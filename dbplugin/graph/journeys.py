"""A graph's questions about journeys."""

from collections.abc import Iterable
from typing import Any

import pyarrow as pa

from dbplugin.analysis import journeys
from dbplugin.analysis.narrowing import hop_limit
from dbplugin.analysis.question import ROW_LIMIT
from dbplugin.analysis.reachability import Closure, Reachability, source_positions
from dbplugin.analysis.state import States
from dbplugin.graph.facts import GraphFacts
from dbplugin.model.lookup import Lookup
from dbplugin.results.closure import CLOSURE
from dbplugin.stored import Window


class JourneyQuestions(GraphFacts):
    def reachable(
        self,
        sources: Any,
        *,
        backward: bool = False,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        max_wait: Any = None,
        where: str | None = None,
        max_hops: int | None = None,
    ) -> pa.Table:
        """Whom any of the sources (one id or several) reaches in at most `max_hops` crossings, and how early.

        The columns are vertex, arrival_step and arrival_time. `backward` gives who reaches any of them, with
        the latest departure_step and departure_time. The sources themselves have no row. It needs no
        closure, and takes about one pass over the contacts.

        >>> g.reachable("a", max_wait=0).select(["vertex", "arrival_step"]).to_pylist()
        [{'vertex': 'b', 'arrival_step': 1}, {'vertex': 'c', 'arrival_step': 3}]
        """
        question = self._question(window, from_, to, False, max_wait, where)
        return journeys.reachable(question.reader, sources, backward, question.steps, hop_limit(max_hops))

    def journey(
        self,
        src: Any,
        dst: Any,
        kind: str = "foremost",
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        max_wait: Any = None,
        where: str | None = None,
        max_hops: int | None = None,
    ) -> pa.Table | None:
        """The hops of a best journey of at most `max_hops` crossings; None if there is no journey.

        `kind` is "foremost", "latest", "shortest" or "fastest". If src is dst, the journey is a cycle. The
        columns are hop, src, dst, step, time, arrival_step, arrival_time, and the kept columns of a contact
        that makes the hop. It takes a few passes over the contacts.

        >>> g.journey("c", "a").select(["src", "dst", "step"]).to_pylist()
        [{'src': 'c', 'dst': 'b', 'step': 3}, {'src': 'b', 'dst': 'a', 'step': 3}]
        """
        question = self._question(window, from_, to, False, max_wait, where)
        return journeys.journey(question.reader, src, dst, kind, question.steps, hop_limit(max_hops))

    def reach(
        self,
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        max_wait: Any = None,
        where: str | None = None,
        force: bool = False,
    ) -> pa.Table:
        """For each vertex, how many others it reaches and is reached by.

        The columns are vertex, reaches and reached_by. The cost grows as vertices × contacts / 512.

        >>> g.reach(to=2)["reaches"].to_pylist()
        [2, 2, 1]
        """
        question = self._question(window, from_, to, force, max_wait, where)
        return Reachability(question, States(), count=True).table()

    def closure(
        self,
        sources: Any = None,
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        max_wait: Any = None,
        where: str | None = None,
        force: bool = False,
    ) -> pa.Table:
        """A row for each ordered pair with a journey; only those from `sources` (one id or several) if given.

        The columns are src, dst, the earliest arrival_step, the latest departure_step, arrival_time and
        departure_time. It costs a few times as much as `reach`, and there may be n² rows.

        >>> g.closure("c").select(["dst", "arrival_step"]).to_pylist()
        [{'dst': 'a', 'arrival_step': 3}, {'dst': 'b', 'arrival_step': 2}]
        """
        question = self._question(window, from_, to, force, max_wait, where)
        positions, columns = (
            source_positions(question.reader, sources),
            CLOSURE.schema(question.reader.record),
        )
        closure = Closure(
            question, States(), positions, Reachability(question, States(), count=True), ROW_LIMIT
        )
        return pa.Table.from_batches(closure.batches(columns), columns)

    def periods(
        self,
        every: Any,
        period: Any = None,
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        max_wait: Any = None,
        where: str | None = None,
        force: bool = False,
    ) -> pa.Table:
        """Reach within periods that start `every` so many steps and last `period` steps (`every` by default).

        Each is a number of steps or a duration, such as "1d". The columns are first_step, last_step,
        first_time, vertex, reaches and reached_by; a vertex with two zeros has no row. Each period costs as
        much as `reach` over its own contacts.

        >>> g.periods(2).select(["first_step", "vertex", "reaches"]).to_pylist()[-1]
        {'first_step': 5, 'vertex': 'c', 'reaches': 1}
        """
        from dbplugin.analysis.periods import period_table

        return period_table(self._question(window, from_, to, force, max_wait, where), every, period)

    def centrality(
        self,
        only: str | Iterable[str] | None = None,
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        max_wait: Any = None,
        where: str | None = None,
        force: bool = False,
    ) -> pa.Table:
        """How soon each vertex reaches the others, and how many of their journeys pass through it.

        The columns are vertex, closeness_foremost, closeness_fastest, closeness_shortest and betweenness, or
        those that `only` names. Each is exact, and its cost grows as vertices × contacts; betweenness costs
        the most.

        >>> g.centrality("betweenness", to=4)["betweenness"].to_pylist()
        [0.0, 2.0, 0.0]
        """
        from dbplugin.analysis.centrality import centrality_table

        return centrality_table(self._question(window, from_, to, force, max_wait, where), only)


def lookup_query(graph: GraphFacts, vertices: list[Any], backward: bool, from_: Any, to: Any) -> str:
    """The statement that gives the rows of `reachable` in the engine's own client, for `--show-query`."""
    question = graph._question(None, from_, to)
    reader = question.reader
    ids = tuple(reader.names(reader.locate_any(vertices)).to_pylist())
    first, last = (
        None if time is None else step for time, step in zip((from_, to), question.steps, strict=True)
    )
    return reader.adapter.lookup_query(reader.record, Lookup(ids, backward, first, last))
