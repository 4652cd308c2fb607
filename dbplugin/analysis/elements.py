"""A hierarchy as its user sees it."""

from typing import Any

import pyarrow as pa

from dbplugin.analysis.bound_parameter import BoundParameter
from dbplugin.errors import InputError
from dbplugin.stored import StoredGraph


class Elements:
    """`elements[i, j]` is the element of the steps i..j, built on demand and cached.

    For a parameter of the user's own it is whatever `leaf` and `compose` make. For a built-in one it
    is a table of src and dst, with arrival_step and departure_step for round trips.
    """

    def __init__(self, stored: StoredGraph, bound: BoundParameter) -> None:
        self._stored, self._bound, self._hierarchy = stored, bound, bound.hierarchy()

    def __getitem__(self, steps: tuple[int, int]) -> Any:
        element, reader = self._hierarchy[self._checked(steps)], self._bound.question.reader
        if self._bound.built_in is None:
            return element
        columns = self._bound.built_in.columns(element)
        ends = {end: reader.names(columns[end]) for end in ("src", "dst")}
        return pa.table(columns | ends)

    def test(self, first_step: int, last_step: int) -> bool:
        """Whether this window passes."""
        span = self._checked((first_step, last_step))
        return self._hierarchy.test(self._hierarchy[span], span)

    @property
    def compositions(self) -> int:
        return self._hierarchy.compositions

    def _checked(self, steps: tuple[int, int]) -> tuple[int, int]:
        question = self._bound.question
        if self._stored.current() is not question.reader:
            raise InputError("the graph has changed since this hierarchy was made; call hierarchy() again")
        first, last = question.reader.steps(steps)
        if first < question.first_step or last > question.last_step:
            raise InputError(
                f"the steps {first}..{last} are outside this hierarchy's window {question.steps}"
            )
        self._bound.check_element(last - first + 1)
        return first, last
