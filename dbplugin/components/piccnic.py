"""PICCNIC: the persistent connected components (PCCs) of a temporal graph.

A PCC is a set of vertices that stay in one (strong) component for consecutive steps, and to which
neither a vertex nor a step can be added. See Vernet, Pigné and Sanlaville, "A Study of Connectivity
on Dynamic Graphs: Computing Persistent Connected Components", definitions 4 to 6.

Beyond finding its components, a snapshot costs O(k log k) for its k vertices in components of at
least kmin, where the paper's sets cost O(n²).
"""

from copy import copy
from typing import Any

import numpy as np
import numpy.typing as npt

from dbplugin.components.living import APART, Filter, Living, advance
from dbplugin.components.pccs import Pccs
from dbplugin.components.per_step import Partitions, partitions
from dbplugin.errors import InputError
from dbplugin.model.contacts import Contacts, Vertices
from dbplugin.runtime.workers import Workers

_MOST_BATCHES = 64


def check_bounds(kmin: int, lmin: int) -> None:
    for flag, bound in (("--kmin", kmin), ("--lmin", lmin)):
        if not isinstance(bound, int | np.integer) or not 1 <= bound < APART:
            raise InputError(f"{flag} must be a whole number of at least 1, not {bound!r}")


class Piccnic:
    """Takes snapshots in order, and can give the PCCs so far at any point.

    With `keep_all` it keeps the dominated PCCs too, and their members until those pass `member_limit`.
    """

    def __init__(
        self,
        vertex_count: int,
        first_step: int,
        kmin: int,
        lmin: int,
        keep_all: bool = False,
        member_limit: float = np.inf,
    ) -> None:
        check_bounds(kmin, lmin)
        self._vertex_count, self._kmin, self._lmin = vertex_count, int(kmin), int(lmin)
        self._first_step, self._last_step = first_step, first_step - 1
        self._keep_all, self._members_left = keep_all, member_limit
        self._living = Living(np.empty(0, np.int32), np.empty(0, np.int64))
        self._longest = np.full(vertex_count + 1, lmin - 1, np.int64)
        self._fronts = [Pccs.none()]
        """The front of what had ended at some point, and of each batch that has ended since."""
        self._all = [Pccs.none()]

    @property
    def has_all_members(self) -> bool:
        return self._members_left >= 0

    def add(self, contacts: Contacts, workers: Workers) -> None:
        """Take the steps that follow those taken so far."""
        for snapshots in partitions(contacts, max(self._kmin, 2), workers):
            self._take(snapshots)
        self._last_step = contacts.last_step

    def result(self) -> tuple[Pccs, Pccs]:
        """The Pareto front and the dominated PCCs (none without `keep_all`), each in order of dominance."""
        closed = copy(self)
        closed._longest = self._longest.copy()
        nobody = np.empty(0, np.int32)
        closed._take(Partitions(np.array([self._last_step + 1]), np.zeros(1, np.int64), nobody, nobody))
        if self._kmin == 1 and self._last_step - self._first_step + 1 >= self._lmin:
            closed._keep(self._loners())
        return closed._front(), Pccs.joined(closed._all).dominated()

    def state(self) -> dict[str, npt.NDArray[Any]]:
        kept = {"front": self._front(), "all": Pccs.joined(self._all)}
        arrays = {
            f"{name}_{field}": column for name in kept for field, column in kept[name]._asdict().items()
        }
        return {**arrays, **self._living._asdict()}

    def restore(self, state: dict[str, npt.NDArray[Any]], last_step: int, moved: Vertices) -> None:
        """Go on from a `state` taken at `last_step`, whose vertex v now stands at moved[v]."""

        def stored(name: str) -> Pccs:
            pccs = Pccs(*(state[f"{name}_{field}"] for field in Pccs._fields))
            return pccs._replace(smallest=moved[pccs.smallest].astype(np.int64), members=moved[pccs.members])

        self._last_step = last_step
        self._living = Living(moved[state["order"]], state["since"])
        front = stored("front")
        self._fronts, self._all = [front], [stored("all")]
        self._members_left -= self._all[0].size.sum()
        if not self._keep_all:
            self._longest[front.size] = front.length
            self._longest = np.maximum.accumulate(self._longest[::-1])[::-1].copy()

    def _front(self) -> Pccs:
        if len(self._fronts) > 1:
            self._fronts = [Pccs.joined(self._fronts).front()]
        return self._fronts[0]

    def _take(self, snapshots: Partitions) -> None:
        wanted = Filter(self._kmin, self._longest, not self._keep_all)
        self._living, ended, members = advance(self._living, snapshots, self._vertex_count, wanted)
        if len(ended.size):
            self._keep(Pccs(*ended, members))

    def _keep(self, ended: Pccs) -> None:
        self._fronts = [*self._fronts, ended.front()]
        # Merging copies every member, so it waits until the batches outweigh the front.
        first, *later = (len(front.members) for front in self._fronts)
        if sum(later) > 2 * first or len(later) > _MOST_BATCHES:
            self._front()
        if self._keep_all:
            self._members_left -= ended.size.sum()
            kept = [*self._all, ended]
            if self._members_left < 0:
                kept = [pccs.without_members() if len(pccs.members) else pccs for pccs in kept]
            self._all = [*kept[:-1], kept[-1].take(np.arange(len(ended.size)))]

    def _loners(self) -> Pccs:
        """A vertex alone is a maximal PCC unless another has been with it from the first step to the last."""
        order, since = self._living
        always = np.flatnonzero(since == self._first_step)
        accompanied = np.concatenate([order[always], order[always - 1]])
        alone = np.setdiff1d(np.arange(self._vertex_count), accompanied).astype(np.int64)
        ones = np.ones(len(alone), np.int64)
        first, last = ones * self._first_step, ones * self._last_step
        return Pccs(ones, first, last, alone, np.arange(len(alone)), alone.astype(np.int32))
