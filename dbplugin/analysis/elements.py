"""A hierarchy as its user sees it."""

from typing import Any

import pyarrow as pa

from dbplugin.analysis.walks import Walk
from dbplugin.errors import InputError
from dbplugin.stored import StoredGraph


class Elements:
    """`elements[i, j]` is the element of the steps i..j, built on demand and cached.

    For a parameter of the user's own it is whatever `leaf` and `compose` make. For a built-in one it
    is a table of src and dst, with arrival_step and departure_step for round trips.
    """

    def __init__(self, stored: StoredGraph, walk: Walk) -> None:
        self._stored, self._walk, self._hierarchy = stored, walk, walk.hierarchy()

    def __getitem__(self, steps: tuple[int, int]) -> Any:
        element, edition = self._hierarchy[self._checked(steps)], self._walk.scope.edition
        if self._walk.built_in is None:
            return element
        columns = self._walk.built_in.columns(element)
        ends = {end: edition.names(columns[end]) for end in ("src", "dst")}
        return pa.table(columns | ends)

    def test(self, first_step: int, last_step: int) -> bool:
        """Whether this window passes."""
        span = self._checked((first_step, last_step))
        return self._hierarchy.test(self._hierarchy[span], span)

    @property
    def compositions(self) -> int:
        return self._hierarchy.compositions

    def _checked(self, steps: tuple[int, int]) -> tuple[int, int]:
        scope = self._walk.scope
        if self._stored.current() is not scope.edition:
            raise InputError("the graph has changed since this hierarchy was made; call hierarchy() again")
        first, last = scope.edition.steps(steps)
        if first < scope.first_step or last > scope.last_step:
            raise InputError(f"the steps {first}..{last} are outside this hierarchy's window {scope.steps}")
        self._walk.check_element(last - first + 1)
        return first, last
