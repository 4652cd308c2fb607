"""A stored graph, and the questions that it answers."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from dbplugin.analysis import journeys
from dbplugin.analysis.bound_parameter import BoundParameter
from dbplugin.analysis.elements import Elements
from dbplugin.analysis.parameters import Solver
from dbplugin.analysis.pccs import MEMBERS_LEFT_OUT, PccOptions, find_pccs, pcc_table
from dbplugin.analysis.question import ROW_LIMIT, Question
from dbplugin.analysis.reachability import Closure, Reachability, source_positions
from dbplugin.analysis.run import Request
from dbplugin.analysis.state import States
from dbplugin.errors import require
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import Analysis, Answer
from dbplugin.model.contacts import edge_ends
from dbplugin.model.record import GraphRecord
from dbplugin.model.words import describe_graph
from dbplugin.results import write_back
from dbplugin.results.closure import CLOSURE
from dbplugin.runtime.progress import log
from dbplugin.runtime.workers import Workers
from dbplugin.stored import StoredGraph, Window

if TYPE_CHECKING:
    import networkx
    from matplotlib.figure import Figure


class Graph:
    """Made by `Database.load` and `Database.graph`. Only `analyze` writes; the rest read and compute.

    `window=(first_step, last_step)` treats those steps as the whole graph, though they keep their
    numbers. `method` is "auto", "ladder", "rows" or "sweep". `force` lifts the limits on cost and
    on rows.

    >>> import dbplugin
    >>> with dbplugin.connect(":memory:") as db:
    ...     g = db.load("relay", [("a", "b", 1), ("b", "c", 2), ("a", "b", 3)])
    ...     g.connected_at().value, g.journey("c", "a")["step"].to_pylist()
    (3, [2, 3])
    """

    def __init__(self, stored: StoredGraph, workers: Workers) -> None:
        self._stored = stored
        self._workers = workers

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {describe_graph(self._record)}>"

    def _repr_html_(self) -> str:
        from dbplugin.report import results, tables

        return tables.graph_html(results.Results(self._stored.current()))

    @property
    def name(self) -> str:
        return self._record.name

    @property
    def directed(self) -> bool:
        return self._record.directed

    @property
    def strict(self) -> bool:
        return self._record.strict

    @property
    def vertices(self) -> int:
        """How many there are."""
        return self._record.vertices

    @property
    def steps(self) -> int:
        """δ."""
        return self._record.steps

    @property
    def contacts(self) -> int:
        """How many rows were kept."""
        return self._record.contacts

    @property
    def stale(self) -> bool:
        """Whether contacts were added since a stored result."""
        return self._record.stale

    @property
    def tables(self) -> Mapping[str, Any]:
        """The views as SQLAlchemy tables, by short name: `g.tables["closure"]` or `g.tables.closure`."""
        reader = self._stored.current()
        return reader.adapter.tables(reader.record)

    def step_at(self, time: Any) -> int:
        """The step that covers a time. It is outside 1..δ if the time is outside the graph's life."""
        from dbplugin.ingest import step_at

        return step_at(self._record.timeline, time)

    def interval_connectivity(
        self, method: str = "auto", *, window: Window | None = None, force: bool = False
    ) -> Answer:
        """The largest T such that every T consecutive snapshots share a connected spanning subgraph."""
        return self.solve("interval_connectivity", method, window=window, force=force)

    def footprint_bound(
        self, method: str = "auto", *, window: Window | None = None, force: bool = False
    ) -> Answer:
        """The smallest b such that every window of b steps holds every edge that ever appears."""
        return self.solve("footprint_bound", method, window=window, force=force)

    def temporal_diameter(
        self, method: str = "auto", *, window: Window | None = None, force: bool = False
    ) -> Answer:
        """The smallest d such that every window of d steps has a journey for every ordered pair."""
        return self.solve("temporal_diameter", method, window=window, force=force)

    def round_trip_diameter(
        self, method: str = "auto", *, window: Window | None = None, force: bool = False
    ) -> Answer:
        """The smallest d such that every window of d steps has a journey there and back for every pair."""
        return self.solve("round_trip_diameter", method, window=window, force=force)

    def connected_at(
        self, method: str = "auto", *, window: Window | None = None, force: bool = False
    ) -> Answer:
        """The first step by which every vertex has reached every other. Every method is the sweep."""
        return self.solve("connected_at", method, window=window, force=force)

    def solve(
        self,
        parameter: str | Parameter,
        method: str = "auto",
        *,
        window: Window | None = None,
        force: bool = False,
    ) -> Answer:
        """The value of a parameter: a built-in one by name, or the user's own."""
        return self._solver(window, force).solve(parameter, method)

    def decide(
        self,
        parameter: str | Parameter,
        k: int,
        method: str = "auto",
        *,
        window: Window | None = None,
        force: bool = False,
    ) -> bool:
        """Whether every window of k steps passes the parameter's test."""
        return self._solver(window, force).decide(parameter, k, method)

    def profile(
        self,
        parameter: str | Parameter,
        k: int | None = None,
        method: str = "auto",
        *,
        window: Window | None = None,
        force: bool = False,
    ) -> pa.Table:
        """For each step, the length of the best window that ends there (STABILITY).

        With k, the column `passes` says whether the k steps that end there pass (T-STABILITY).
        """
        return self._solver(window, force).profile_table(parameter, k, method)

    def hierarchy(self, parameter: str | Parameter, *, window: Window | None = None) -> Elements:
        """The parameter's composition hierarchy: `g.hierarchy(p)[i, j]` is built on demand."""
        return Elements(self._stored, BoundParameter(self._question(window, False), parameter))

    def closure(self, sources: Any = None, *, window: Window | None = None, force: bool = False) -> pa.Table:
        """A row for each ordered pair with a journey; only those from `sources` if given."""
        question = self._question(window, force)
        positions = source_positions(question.reader, sources)
        closure = Closure(
            question, States(), positions, Reachability(question, States(), count=True), ROW_LIMIT
        )
        columns = CLOSURE.schema(question.reader.record)
        return pa.Table.from_batches(closure.batches(columns), columns)

    def reach(self, *, window: Window | None = None, force: bool = False) -> pa.Table:
        """For each vertex, how many others it reaches and is reached by."""
        return Reachability(self._question(window, force), States(), count=True).table()

    def pccs(
        self,
        kmin: int = 2,
        lmin: int = 1,
        *,
        all_pccs: bool = False,
        window: Window | None = None,
        force: bool = False,
    ) -> pa.Table:
        """The Pareto front of persistent components, largest first; then the rest, with `all_pccs`."""
        question = self._question(window, force)
        found = find_pccs(question, States(), PccOptions(kmin, lmin, all_pccs))
        pccs = pcc_table(question.reader.ids, question.reader.record.timeline, *found)
        if pccs["members"].null_count:
            log.warning(MEMBERS_LEFT_OUT)
        return pccs

    def journey(
        self, src: Any, dst: Any, kind: str = "foremost", *, window: Window | None = None
    ) -> pa.Table | None:
        """The hops of a foremost, latest, shortest or fastest journey; None if there is no journey."""
        return journeys.journey(self._stored.current(), src, dst, kind, window)

    def reachable(self, sources: Any, *, backward: bool = False, window: Window | None = None) -> pa.Table:
        """Whom any of the sources reaches, and how early; `backward`, who reaches any, leaving how late."""
        return journeys.reachable(self._stored.current(), sources, window, backward)

    def snapshot(self, step: int) -> "networkx.Graph":
        """One step as a NetworkX graph, isolated vertices included."""
        return self.footprint(window=(step, step))

    def footprint(self, *, window: Window | None = None) -> "networkx.Graph":
        """Every edge that ever appears, as a NetworkX graph."""
        networkx, reader = require("networkx", "networkx"), self._stored.current()
        ends = edge_ends(reader.edges(*reader.steps(window), "union"), reader.record.vertices)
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
    ) -> Analysis:
        """Compute the results (`only` some: a parameter, "closure", "reach", "pcc") and write them back.

        After an append it goes on from stored state where it can. A result past a limit is skipped.
        """
        request = Request(method, kmin, lmin, all_pccs, sources)
        return write_back.analyze(self._question(None, force), only, request)

    def report(self, path: str | os.PathLike[str] | None = None) -> str:
        """The stored answers as one self-contained HTML page, which is also written to `path` if given."""
        require("matplotlib", "plot")
        from dbplugin.report import page, results, saving

        html = page.page(results.Results(self._stored.current()))
        if path is not None:
            saving.save(html, path)
        return html

    def figure(
        self, kind: str, parameter: str | Parameter | None = None, *, window: Window | None = None
    ) -> "Figure":
        """A figure of the report: "activity", "profiles", "front", "bands" or "reach".

        Or "ladder": the walk through the hierarchy of `parameter`, over a short `window`.
        """
        require("matplotlib", "plot")
        from dbplugin.report import figures

        return figures.figure(self._question(window, False), kind, parameter)

    @property
    def _record(self) -> GraphRecord:
        return self._stored.current().record

    def _question(self, window: Window | None, force: bool) -> Question:
        reader = self._stored.current()
        return Question(reader, self._workers, *reader.steps(window), force)

    def _solver(self, window: Window | None, force: bool) -> Solver:
        question = self._question(window, force)
        return Solver(question, States(), Reachability(question, States(), count=False))
