"""Parameters and persistent components of a network that is still changing, with no database."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.analysis.pccs import pcc_table
from dbplugin.components.piccnic import Piccnic
from dbplugin.errors import InputError, LimitError
from dbplugin.hierarchy.ladder import Stability
from dbplugin.hierarchy.lazy import Hierarchy
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.hierarchy.snapshots import Snapshot, as_contacts, keys_of
from dbplugin.model.contacts import Rule, edge_keys
from dbplugin.model.timeline import Timeline
from dbplugin.parameters import built_in
from dbplugin.parameters.footprint_bound import FootprintBound
from dbplugin.parameters.live_closure import LiveClosure
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers, parse_memory

_MORE_MEMORY = "raise `memory`, which the parameters share equally"
_OF_THE_CLOSURE = ("closure", "connected_at")


class Monitor:
    """Takes one snapshot at a time, for amortised Θ(1) compositions and tests for each parameter.

    `parameters` are built-in ones by name, or the user's own. Naming "closure" or "connected_at" among them
    keeps the temporal closure up to date, in 16·n² bytes (24·n² if strict). They share `memory` equally.

    >>> monitor = Monitor("abc", ["temporal_diameter", "closure"])
    >>> for edges in [("a", "b")], [("b", "c")], [("a", "b")]:
    ...     monitor.add(edges)
    >>> monitor.value("temporal_diameter"), monitor.stable("temporal_diameter", 2), monitor.reaches("c", "a")
    (3, False, True)
    """

    def __init__(
        self,
        vertices: Iterable[Any],
        parameters: Iterable[str | Parameter] = (),
        *,
        directed: bool = False,
        strict: bool = False,
        kmin: int = 2,
        lmin: int = 1,
        memory: int | str = DEFAULT_MEMORY,
    ) -> None:
        try:
            self._vertices = sorted(set(vertices))
            self._ids = pa.array(self._vertices)
        except (TypeError, pa.ArrowException):
            raise InputError(
                "a monitor's vertices must be ids of one type: all integers, or all text"
            ) from None
        if not self._vertices:
            raise InputError("a monitor needs its vertices from the start; pass all the ids")
        self._position = {vertex: position for position, vertex in enumerate(self._vertices)}
        self._rule, self._step = Rule(bool(directed), bool(strict)), 0
        self._half_added = False
        wanted = [parameters] if isinstance(parameters, str | Parameter) else list(parameters)
        walked = [one for one in wanted if one not in _OF_THE_CLOSURE]
        keeps_closure = len(walked) < len(wanted)
        share = parse_memory(memory) // max(1, len(walked) + keeps_closure)
        self._followers = {one: _Follower(one, len(self._vertices), self._rule, share) for one in walked}
        self._closure = _new_closure(len(self._vertices), self._rule, share) if keeps_closure else None
        self._piccnic, self._workers = Piccnic(len(self._vertices), 1, kmin, lmin), Workers(1)

    @property
    def steps(self) -> int:
        """How many snapshots have been added."""
        return self._step

    @property
    def compositions(self) -> int:
        return sum(follower.hierarchy.compositions for follower in self._followers.values())

    def add(self, edges: Iterable[tuple[Any, Any]]) -> None:
        """The next snapshot, as (src, dst) pairs or a NetworkX graph."""
        self._check_whole()
        if self._rule.directed and hasattr(edges, "to_directed"):
            edges = edges.to_directed(as_view=True)  # An undirected edge can be crossed both ways.
        try:
            pairs = [
                (self._position[src], self._position[dst]) for src, dst, *_ in getattr(edges, "edges", edges)
            ]
        except KeyError as unknown:
            raise _no_vertex(unknown) from None
        except (TypeError, ValueError):
            raise InputError("a snapshot is a list of (src, dst) pairs") from None
        src, dst = np.array([pair for pair in pairs if pair[0] != pair[1]], np.int32).reshape(-1, 2).T
        self._step, self._half_added = self._step + 1, True
        keys = np.unique(edge_keys(src, dst, len(self._vertices), self._rule))
        snapshot = Snapshot(self._step, self._vertices, self._rule, keys)
        for follower in self._followers.values():
            follower.add(snapshot)
        contacts = as_contacts(snapshot)
        self._piccnic.add(contacts, self._workers)
        if self._closure:
            self._closure.add(contacts)
        self._half_added = False

    def value(self, parameter: str | Parameter) -> int | None:
        """The parameter over all the snapshots so far."""
        if parameter == "connected_at":
            return self._kept_closure().connected_at
        return self._follower(parameter).value(self._step)

    def stability(self, parameter: str | Parameter) -> int | None:
        """The length of the best window that ends with the latest snapshot."""
        follower = self._follower(parameter)
        return follower.length if follower.length or follower.maximising else None

    def stable(self, parameter: str | Parameter, k: int) -> bool | None:
        """Whether the latest k snapshots pass the test (T-STABILITY); None while there are fewer than k."""
        follower = self._follower(parameter)
        if not isinstance(k, int | np.integer) or k < 1:
            raise InputError(f"a window's length is a whole number of at least 1, not {k!r}")
        if self._step < k:
            return None
        return bool(k <= follower.length if follower.maximising else 0 < follower.length <= k)

    def closure(self) -> pa.Table:
        """src, dst, arrival_step and departure_step, for each ordered pair that a journey has joined."""
        columns = self._kept_closure().columns()
        return pa.table(columns | {end: self._ids.take(columns[end]) for end in ("src", "dst")})

    def reaches(self, src: Any, dst: Any) -> bool:
        """Whether the closure has this pair, in constant time."""
        if not isinstance(src, Hashable) or not isinstance(dst, Hashable):
            raise InputError("reaches takes one vertex at each end; for many pairs, use closure()")
        try:
            return self._kept_closure().joins(self._position[src], self._position[dst])
        except KeyError as unknown:
            raise _no_vertex(unknown) from None

    def front(self) -> pa.Table:
        """The Pareto front of the PCCs so far, those still alive included."""
        self._check_whole()
        pccs = pcc_table(self._ids, Timeline("int64", 1, 1), *self._piccnic.result())
        return pccs.drop_columns(["first_time", "last_time", "duration"])

    def _kept_closure(self) -> LiveClosure:
        self._check_whole()
        if self._closure is None:
            raise InputError('this monitor keeps no closure; pass "closure" to Monitor in `parameters`')
        return self._closure

    def _follower(self, parameter: str | Parameter) -> "_Follower":
        self._check_whole()
        if not isinstance(parameter, Hashable):
            raise InputError(f"ask for one parameter at a time, by itself or by its name, not {parameter!r}")
        if parameter in self._followers:
            return self._followers[parameter]
        named = [one for one in self._followers.values() if one.hierarchy.parameter.name == parameter]
        if len(named) > 1:
            raise InputError(f'this monitor follows several named "{parameter}"; pass the Parameter itself')
        if not named and parameter in _OF_THE_CLOSURE:
            raise InputError(f'"{parameter}" has no best window; use closure() or value("connected_at")')
        if not named:
            name = getattr(parameter, "name", parameter)
            raise InputError(f'this monitor does not follow "{name}"; pass it to Monitor in `parameters`')
        return named[0]

    def _check_whole(self) -> None:
        """A walk cannot be taken back, so after a failure in a user's function its answers would be wrong."""
        if self._half_added:
            raise InputError(f"this monitor was interrupted while adding step {self._step}; start a new one")


def _no_vertex(unknown: KeyError) -> InputError:
    return InputError(f"{unknown} is not one of the monitor's vertices; pass all the ids to Monitor")


def _new_closure(vertex_count: int, rule: Rule, memory: int) -> LiveClosure:
    if (needed := LiveClosure.bytes_for(vertex_count, rule)) > memory:
        raise LimitError(
            f"the closure needs {needed / 2**20:,.0f} MiB for {vertex_count:,} vertices; {_MORE_MEMORY}"
        )
    return LiveClosure(vertex_count, rule)


class _Follower:
    """One parameter's online walk. It keeps the snapshots that the walk may still come back to."""

    def __init__(self, parameter: str | Parameter, vertex_count: int, rule: Rule, cache_bytes: int) -> None:
        self._footprint = None
        if not isinstance(parameter, Parameter):
            known = built_in(parameter, vertex_count, rule)
            known.check_memory(cache_bytes, _MORE_MEMORY)
            self._footprint = known if isinstance(known, FootprintBound) else None
            parameter = known.parameter()
        self._snapshots: dict[int, Snapshot] = {}
        self.hierarchy = Hierarchy(parameter, self._snapshots.__getitem__, cache_bytes)
        self._walk = Stability(self.hierarchy, 1)
        self.maximising = parameter.goal == "max"
        self.length = 0
        self._bound: int | None = None
        """The best value that the windows which have failed so far still allow; None if none has failed."""

    def add(self, snapshot: Snapshot) -> None:
        step, oldest = snapshot.step, self._walk.oldest_step
        self._snapshots[step] = snapshot
        if self._footprint and self._footprint.learn(keys_of(snapshot)):
            self._bound = step  # All the steps before this one lack the new edge.
        self.length = self._walk.advance()
        for passed in range(oldest, self._walk.oldest_step):
            del self._snapshots[passed]
        if not self.maximising:
            self._bound = max(self._bound or 1, self.length or step + 1)
        elif self.length < step:
            self._bound = self.length if self._bound is None else min(self._bound, self.length)

    def value(self, step: int) -> int | None:
        if self.maximising:
            return step if self._bound is None else self._bound
        return self._bound if self._bound is not None and self._bound <= step else None
