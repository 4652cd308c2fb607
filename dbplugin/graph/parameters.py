"""A graph's questions about parameters."""

from typing import Any

import pyarrow as pa

from dbplugin.analysis.bound_parameter import BoundParameter
from dbplugin.analysis.elements import Elements
from dbplugin.analysis.parameters import Solver
from dbplugin.analysis.reachability import Reachability
from dbplugin.analysis.state import States
from dbplugin.graph.facts import GraphFacts
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import Answer
from dbplugin.stored import Window


class ParameterQuestions(GraphFacts):
    def interval_connectivity(
        self,
        method: str = "auto",
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> Answer:
        """The largest T such that every T consecutive snapshots share a connected spanning subgraph.

        The arguments and the answer are those of `solve`. The value is 0 if some snapshot is not connected.
        The cost follows the contacts present at each change.

        >>> g.interval_connectivity(window=(3, 4)).value
        2
        """
        return self._solver(window, from_, to, force).solve("interval_connectivity", method)

    def footprint_bound(
        self,
        method: str = "auto",
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> Answer:
        """The smallest b such that every window of b steps holds every edge that ever appears.

        The arguments and the answer are those of `solve`. It takes one pass over the contacts.

        >>> g.footprint_bound(to=4).value
        2
        """
        return self._solver(window, from_, to, force).solve("footprint_bound", method)

    def temporal_diameter(
        self,
        method: str = "auto",
        *,
        coverage: float | None = None,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> Answer:
        """The smallest d such that every window of d steps has a journey for every ordered pair.

        With `coverage`, such as 0.9, that share of the pairs is enough. The other arguments and the answer
        are those of `solve`. The cost grows as vertices × contacts.

        >>> g.temporal_diameter().value, g.temporal_diameter(coverage=0.5).value
        (3, 3)
        """
        return self._solver(window, from_, to, force).solve("temporal_diameter", method, coverage)

    def round_trip_diameter(
        self,
        method: str = "auto",
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> Answer:
        """The smallest d such that every window of d steps has a journey there and back for every pair.

        The arguments and the answer are those of `solve`. It is refused with travel times or a waiting
        limit. The cost grows as vertices × contacts, and is several times that of the temporal diameter.

        >>> g.round_trip_diameter().value
        3
        """
        return self._solver(window, from_, to, force).solve("round_trip_diameter", method)

    def connected_at(
        self,
        method: str = "auto",
        *,
        coverage: float | None = None,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> Answer:
        """The first step by which every vertex has reached every other.

        With `coverage`, such as 0.9, that share of the pairs is enough. The other arguments and the answer
        are those of `solve`. It costs as much as `reach`.

        >>> g.connected_at().value, g.connected_at(coverage=0.5).value
        (3, 2)
        """
        return self._solver(window, from_, to, force).solve("connected_at", method, coverage)

    def solve(
        self,
        parameter: str | Parameter,
        method: str = "auto",
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> Answer:
        """The value of a parameter: a built-in one by name, or the user's own.

        `method` is "auto", "sweep", "ladder" or "rows", and all give the same value. The `Answer` has the
        `value` (None if no length passes), a `witness` of why it is not better, and the work done. A sweep's
        cost follows the contacts; the ladder takes O(δ) compositions, and the rows O(δ log δ).

        >>> g.solve("temporal_diameter").witness
        Witness(src='c', dst='a', first_step=1, last_step=2)
        """
        return self._solver(window, from_, to, force).solve(parameter, method)

    def decide(
        self,
        parameter: str | Parameter,
        k: int,
        method: str = "auto",
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> bool:
        """Whether every window of k steps passes the parameter's test.

        The other arguments and the cost are those of `solve`.

        >>> g.decide("temporal_diameter", 2), g.decide("temporal_diameter", 3)
        (False, True)
        """
        return self._solver(window, from_, to, force).decide(parameter, k, method)

    def profile(
        self,
        parameter: str | Parameter,
        k: int | None = None,
        method: str = "auto",
        *,
        window: Window | None = None,
        from_: Any = None,
        to: Any = None,
        force: bool = False,
    ) -> pa.Table:
        """For each step, the length of the best window that ends there: the papers' stability.

        The columns are parameter, step, time and value. With k, `passes` says whether the k steps that end
        there pass (T-stability). It costs a pass as in `solve`, and a row for each step.

        >>> g.profile("interval_connectivity")["value"].to_pylist()
        [0, 0, 1, 2, 0, 0]
        """
        return self._solver(window, from_, to, force).profile_table(parameter, k, method)

    def hierarchy(
        self, parameter: str | Parameter, *, window: Window | None = None, from_: Any = None, to: Any = None
    ) -> Elements:
        """The parameter's composition hierarchy, in which `[i, j]` is the element of the steps i..j.

        An element is built when asked for, and cached. That of a built-in parameter takes one query, and is
        a table of src and dst; the user's own is composed step by step.

        >>> g.hierarchy("interval_connectivity")[2, 4].to_pylist()
        [{'src': 'b', 'dst': 'c'}]
        """
        return Elements(self._stored, BoundParameter(self._question(window, from_, to), parameter))

    def _solver(self, window: Window | None, from_: Any, to: Any, force: bool) -> Solver:
        question = self._question(window, from_, to, force)
        return Solver(question, States(), Reachability(question, States(), count=False))
