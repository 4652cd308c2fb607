"""What one worker does with its share of a row. A window is known by its place in the row, from 0."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import isqrt
from typing import Any, NamedTuple

from dbplugin.hierarchy.parameter import Parameter
from dbplugin.hierarchy.snapshots import SnapshotBlocks, block_steps
from dbplugin.model.contacts import Contacts
from dbplugin.runtime.workers import DEFAULT_MEMORY


@dataclass(frozen=True)
class Job:
    parameter: Parameter
    contacts: Contacts
    vertices: Sequence[Any]

    def leaves(self) -> Callable[[int], Any]:
        """The element at each place of the bottom row."""
        contacts = self.contacts
        # Without blocks, one long contact would have each snapshot look through all that followed it.
        block = block_steps(len(contacts), contacts.step_count, DEFAULT_MEMORY)
        snapshot = SnapshotBlocks(contacts.window, self.vertices, contacts.last_step, block)
        return lambda place: self.parameter.leaf(snapshot(contacts.first_step + place))


class Share(NamedTuple):
    elements: list[Any]
    failure: int | None
    """The place of the first window that fails."""
    compositions: int
    tests: int


def leaves(job: Job, task: tuple[range, bool]) -> Share:
    places, tested = task
    return _share(job.parameter, places, list(map(job.leaves(), places)), 0, tested)


def compose(parameter: Parameter, task: tuple[range, list[Any], list[Any], bool]) -> Share:
    places, earlier, later, tested = task
    return _share(parameter, places, list(map(parameter.compose, earlier, later)), len(places), tested)


def _share(
    parameter: Parameter, places: range, elements: list[Any], compositions: int, tested: bool
) -> Share:
    # Stopping at a failure would make the work depend on how the row is shared out.
    passed = [bool(parameter.test(element)) for element in elements] if tested else []
    return Share(elements, None if all(passed) else places[passed.index(False)], compositions, len(passed))


def walk(job: Job, task: tuple[range, int]) -> Share:
    """Test windows of `length` steps without the rows below, in at most four compositions for each step."""
    places, length = task
    walker = _Walker(job)
    found = [
        walker.first_failure(places[start : start + length], length)
        for start in range(0, len(places), length)
    ]
    return Share(
        [], next((place for place in found if place is not None), None), walker.compositions, walker.tests
    )


class _Walker:
    """Up to k consecutive windows of k steps share a step, so each joins a left and a right ladder there."""

    def __init__(self, job: Job) -> None:
        self._parameter, self._leaf = job.parameter, job.leaves()
        self.compositions = self.tests = 0

    def first_failure(self, places: range, length: int) -> int | None:
        pivot, right = places.start + length - 1, None
        for place, element in zip(places, self._left_ladder(places.start, pivot), strict=False):
            if place > places.start:
                leaf = self._leaf(place + length - 1)
                right = leaf if place == places.start + 1 else self._compose(right, leaf)
                element = self._compose(element, right)
            self.tests += 1
            if not self._parameter.test(element):
                return place
        return None

    def _left_ladder(self, first: int, pivot: int) -> Iterator[Any]:
        """The rungs [first, pivot], [first + 1, pivot] and so on, of which about 2·√k are held at a time.

        Rungs are built from the pivot backwards but wanted forwards. So only the shortest rung of each
        stretch is kept, and the others are built again when their stretch is reached.
        """
        stride = isqrt(pivot - first) + 1
        kept = [(pivot, self._leaf(pivot))]
        while kept[-1][0] - stride >= first:
            place, rung = kept[-1]
            kept.append((place - stride, self._rungs(rung, place, place - stride)[-1]))
        while kept:
            place, rung = kept.pop()
            yield from reversed(self._rungs(rung, place, max(first, place - stride + 1)))

    def _rungs(self, rung: Any, place: int, lowest: int) -> list[Any]:
        """This rung, which starts at `place`, and the longer ones down to that which starts at `lowest`."""
        rungs = [rung]
        for start in range(place - 1, lowest - 1, -1):
            rungs.append(self._compose(self._leaf(start), rungs[-1]))
        return rungs

    def _compose(self, earlier: Any, later: Any) -> Any:
        self.compositions += 1
        return self._parameter.compose(earlier, later)
