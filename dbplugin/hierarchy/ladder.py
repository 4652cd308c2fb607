"""The ladder walk of Casteigts, Klasing, Neggaz and Peters, "Computing Parameters of Sequence-Based
Dynamic Graphs", section 3.

Each walk takes at most 4δ compositions and 2δ tests, and composes only adjacent, disjoint windows.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dbplugin.hierarchy.lazy import Hierarchy
from dbplugin.model.profile import Optimum, Profile
from dbplugin.runtime.progress import track


class Ladders:
    """A window whose ends only move forward, and whose element is always one composition away.

    The left ladder has a rung [s, pivot] for each s from `first` to the pivot, in the hierarchy's
    cache. Of the right ladder only the top, [pivot + 1, last], is needed.
    """

    def __init__(self, hierarchy: Hierarchy, first_step: int) -> None:
        self.hierarchy = hierarchy
        self.first, self.last, self._pivot = first_step, first_step - 1, first_step - 1
        self._right: Any = None

    @property
    def length(self) -> int:
        return self.last - self.first + 1

    def extend(self) -> None:
        """Take in the next step."""
        self.last += 1
        leaf, span = self.hierarchy[self.last, self.last], (self._pivot + 1, self.last)
        self._right = (
            leaf if self._pivot + 1 == self.last else self.hierarchy.compose(self._right, leaf, span)
        )

    def shrink(self) -> None:
        """Let go of the first step."""
        if self.first > self._pivot:
            # The walk has crossed the right ladder, so a new left ladder takes its place.
            self.hierarchy.cache.discard((self.first, self.first))
            self._pivot, self._right = self.last, None
            if self.first < self.last:
                self.hierarchy.left_ladder(self.first + 1, self.last)
        self.hierarchy.cache.discard((self.first, self._pivot))
        self.first += 1

    def passes(self) -> bool:
        span = self.first, self.last
        if self.first > self._pivot:
            element = self._right
        elif self._pivot == self.last:
            element = self.hierarchy[span]
        else:
            element = self.hierarchy.compose(self.hierarchy[self.first, self._pivot], self._right, span)
        return self.hierarchy.test(element, span)


class Stability:
    """The online walk for the best window that ends at each step: the papers' STABILITY, for either goal."""

    def __init__(self, hierarchy: Hierarchy, first_step: int) -> None:
        self._window = Ladders(hierarchy, first_step)
        self._first_step = first_step

    @property
    def oldest_step(self) -> int:
        """No snapshot before this one will be asked for again."""
        return self._window.first

    def advance(self) -> int:
        """Take in the next step, and return the length of the best window that ends there (0 if none)."""
        window = self._window
        window.extend()
        if window.hierarchy.parameter.goal == "max":
            while window.length and not window.passes():
                window.shrink()
            return window.length
        # For a minimum the window held is the longest that fails: one step short of the best.
        while window.length and window.passes():
            window.shrink()
        return window.length + 1 if window.first > self._first_step else 0


def solve(hierarchy: Hierarchy, first_step: int, last_step: int) -> Optimum:
    walk = _minimise if hierarchy.parameter.goal == "min" else _maximise
    return walk(Ladders(hierarchy, first_step), first_step, last_step)


def decide(hierarchy: Hierarchy, first_step: int, last_step: int, length: int) -> bool:
    """Whether every window of `length` steps passes: a walk along that one row."""
    window = Ladders(hierarchy, first_step)
    for _ in _steps(first_step, last_step):
        window.extend()
        if window.length > length:
            window.shrink()
        if window.length == length and not window.passes():
            return False
    return True


def profile(hierarchy: Hierarchy, first_step: int, last_step: int) -> Profile:
    walk = Stability(hierarchy, first_step)
    return Profile.of_lengths(
        first_step, np.fromiter((walk.advance() for _ in _steps(first_step, last_step)), int)
    )


def _minimise(window: Ladders, first_step: int, last_step: int) -> Optimum:
    """Go right where the test passes, and up where it fails."""
    length, failing = 1, None
    for _ in _steps(first_step, last_step):
        window.extend()
        if window.length > length:
            window.shrink()
        if not window.passes():
            length, failing = length + 1, (window.first, window.last)
    return Optimum(None if failing == (first_step, last_step) else length, failing)


def _maximise(window: Ladders, first_step: int, last_step: int) -> Optimum:
    """Go up until the test first fails; then right where it passes, and down where it fails."""
    length, failing = last_step - first_step + 1, None
    for _ in _steps(first_step, last_step):
        window.extend()
        if window.length > length:
            window.shrink()
        while length and not window.passes():
            length, failing = window.length - 1, (window.first, window.last)
            window.shrink()
        if length == 0:
            break
    return Optimum(length, failing)


def _steps(first_step: int, last_step: int) -> Iterator[int]:
    with track("ladder", last_step - first_step + 1) as advance:
        for step in range(first_step, last_step + 1):
            yield step
            advance(1)
