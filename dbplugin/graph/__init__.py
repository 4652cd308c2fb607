"""A stored graph, and the questions that it answers.

The examples use the graph `g` of docs/concepts.md: a–b at the steps 1, 3 and 4; b–c at 2, 3 and 4; a–c at 6.
"""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from dbplugin.analysis.pccs import MEMBERS_LEFT_OUT, PccOptions, find_pccs, pcc_table
from dbplugin.analysis.run import Request
from dbplugin.analysis.state import States
from dbplugin.errors import require
from dbplugin.graph.facts import record_of
from dbplugin.graph.journeys import JourneyQuestions
from dbplugin.graph.parameters import ParameterQuestions
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import Analysis
from dbplugin.model.contacts import edge_ends
from dbplugin.results import write_back
from dbplugin.runtime.progress import log
from dbplugin.stored import Window

if TYPE_CHECKING:
    import networkx
    from matplotlib.figure import Figure

__all__ = ["Graph", "record_of"]


class Graph(JourneyQuestions, ParameterQuestions):
    """Made by `Database.load` and `Database.graph`. Only `analyze` writes; the rest read and compute.

    These arguments mean the same in every method that has them:

    from_, to   The window that counts as the whole graph, in the graph's own times. Each stands for the step
                that covers it, and None is that end of the graph's life. Steps keep their numbers.
    window      The same as (first_step, last_step).
    max_wait    The most that a journey may wait between crossings, in place of the graph's own limit: a
                number of steps, a duration such as "48h", or "none".
    where       Only the contacts for which this SQL expression over the kept columns holds.
    force       Lifts the limits on cost and on rows.

    >>> import dbplugin
    >>> with dbplugin.connect(":memory:") as db:
    ...     relay = db.load("relay", [("a", "b", 1), ("b", "c", 2), ("a", "b", 3)])
    ...     relay.connected_at().value, relay.journey("c", "a")["step"].to_pylist()
    (3, [2, 3])
    """

    def _repr_html_(self) -> str:
        from dbplugin.report import results, tables

        return tables.graph_html(results.Results(self._stored.current()))

    def pccs(
        self,
        kmin: int = 2,
        lmin: int = 1,
        *,
        all_pccs: bool = False,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> pa.Table:
        """The Pareto front of persistent components, largest first; then the other maximal ones, if asked.

        Only those of at least `kmin` vertices and `lmin` steps count. The columns are pcc, size, length,
        first_step, last_step, first_time, last_time, dominant, duration and members. The cost follows the
        contacts present at each change.

        >>> g.pccs().select(["members", "length"]).to_pylist()
        [{'members': ['a', 'b', 'c'], 'length': 2}, {'members': ['b', 'c'], 'length': 3}]
        """
        question = self._question(window, from_, to, force)
        found = find_pccs(question, States(), PccOptions(kmin, lmin, all_pccs))
        pccs = pcc_table(question.reader.ids, question.reader.record.timeline, *found)
        if pccs["members"].null_count:
            log.warning(MEMBERS_LEFT_OUT)
        return pccs

    def snapshot(self, step: int) -> "networkx.Graph":
        """One step as a NetworkX graph, isolated vertices included. It takes one query.

        >>> list(g.snapshot(2).edges)
        [('b', 'c')]
        """
        return self.footprint(window=(step, step))

    def footprint(
        self, *, window: Window | None = None, from_: Any = None, to: Any = None
    ) -> "networkx.Graph":
        """Every edge that ever appears, as a NetworkX graph. It takes one query.

        >>> list(g.footprint(from_=4).edges)
        [('a', 'b'), ('a', 'c'), ('b', 'c')]
        """
        networkx, question = require("networkx", "networkx"), self._question(window, from_, to)
        reader = question.reader
        ends = edge_ends(reader.edges(*question.steps, "union"), reader.record.vertices)
        graph = networkx.DiGraph() if reader.record.directed else networkx.Graph()
        graph.add_nodes_from(reader.ids.to_pylist())
        graph.add_edges_from(zip(*(reader.names(end).to_pylist() for end in ends), strict=True))
        return graph

    def analyze(
        self,
        only: str | Iterable[str] | None = None,
        *,
        method: str = "auto",
        kmin: int = 2,
        lmin: int = 1,
        all_pccs: bool = False,
        sources: Any = None,
        force: bool = False,
        coverage: Any = None,
        every: Any = None,
        period: Any = None,
        parameters: Iterable[Parameter] = (),
    ) -> Analysis:
        """Compute the whole graph's results, write them back together, and return an `Analysis` of them.

        `only` names some: a parameter, "closure", "reach", "pcc", "coverage", "centrality", "periods" or
        "index". Without it, coverage and centrality are included where they are quick. `method` is that of
        `solve`; `kmin`, `lmin` and `all_pccs` are those of `pccs`; `sources` is that of `closure`; `every`
        and `period` are those of `periods`. `coverage` lists shares of the pairs (0.5 and 0.9), and
        `parameters` the user's own, which are stored under their names.

        Each result costs what its method does. After an append it goes on from stored state where it can. A
        result that is past a limit, or has no method under the graph's rule, is skipped with the reason.

        >>> g.analyze("closure").closure_rows
        6
        """
        request = Request(method, kmin, lmin, all_pccs, sources, coverage, every, period, parameters)
        return write_back.analyze(self._question(force=force), only, request)

    def report(self, path: str | os.PathLike[str] | None = None, groups: Any = None) -> str:
        """The stored answers as one self-contained HTML page, which is also written to `path` if given.

        `groups` adds who reaches whom how soon by group. It is a dict from vertex to group, or a file, a
        frame or a table of the graph's database, with the columns vertex and group.

        >>> g.report().lower().startswith("<!doctype html>")
        True
        """
        require("matplotlib", "plot")
        from dbplugin.report import page, results, saving

        html = page.page(results.Results(self._stored.current(), self._workers), groups)
        if path is not None:
            saving.save(html, path)
        return html

    def figure(
        self,
        kind: str,
        parameter: str | Parameter | None = None,
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
    ) -> "Figure":
        """A figure of the report, drawn from the stored answers: docs/report.md lists the kinds.

        Or "ladder": the walk through the hierarchy of `parameter`, over a short window.

        >>> g.figure("activity").axes[0].get_ylabel()
        'edges in a step'
        """
        require("matplotlib", "plot")
        from dbplugin.report import figures

        return figures.figure(self._question(window, from_, to), kind, parameter)
