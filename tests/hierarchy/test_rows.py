"""What the row strategy costs, in operations that the parameter counts itself, and in elements held."""

import math
from itertools import count
from weakref import WeakSet

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin import Parameter
from dbplugin.hierarchy import ladder, rows
from dbplugin.hierarchy.row_tasks import Job
from dbplugin.runtime.workers import Workers
from tests.hierarchy.test_ladder import any_marks, empty, goals, windows
from tests.in_memory import hierarchy_of

MIB = 2**20


@given(goals, any_marks, st.booleans(), st.sampled_from([100, 40_000, 2**30]), st.data())
def test_rows_agree_with_the_ladder_and_overlap_only_if_hereditary(goal, marks, hereditary, memory, data):
    steps, length = len(marks), data.draw(st.integers(1, len(marks)))
    job, workers = (
        Job(windows(goal, marks, hereditary), empty(steps).contacts(), range(2)),
        Workers(1, memory),
    )
    hierarchy = hierarchy_of(empty(steps), windows(goal, marks))
    assert rows.solve(job, workers).optimum == ladder.solve(hierarchy, 1, steps)
    assert rows.decide(job, length, workers) == ladder.decide(hierarchy, 1, steps, length)


class Heavy:
    """A window that claims to weigh 1 MiB."""

    nbytes = MIB

    def __init__(self, first, last):
        self.first, self.last = first, last


def search(goal, steps, answer, hereditary, workers):
    """The compositions and tests that it takes, and the most elements that were alive at once."""
    compositions, tests, alive, peaks = count(), count(), WeakSet(), [0]

    def made(first, last):
        alive.add(element := Heavy(first, last))
        peaks.append(len(alive))
        return element

    def compose(earlier, later):
        next(compositions)
        return made(earlier.first, later.last)

    def test(window):
        next(tests)
        length = window.last - window.first + 1
        return length >= answer if goal == "min" else length <= answer

    parameter = Parameter(goal, lambda one: made(one.step, one.step), compose, test, hereditary=hereditary)
    outcome = rows.solve(Job(parameter, empty(steps).contacts(), range(2)), workers)
    workers.close()
    assert outcome.optimum.value == answer
    assert (outcome.compositions, outcome.tests) == (next(compositions), next(tests))
    return outcome.compositions, outcome.tests, max(peaks)


@pytest.mark.parametrize("hereditary", [False, True])
@pytest.mark.parametrize(("steps", "answer"), [(256, 256), (1024, 1024), (1000, 333)])
def test_rows_that_fit_take_one_composition_for_each_window(steps, answer, hereditary):
    compositions, tests, _ = search("min", steps, answer, hereditary, Workers(1, 2**40))
    assert max(compositions, tests) <= 2 * steps * math.log2(steps)


@pytest.mark.parametrize("goal", ["min", "max"])
@pytest.mark.parametrize(("steps", "answer"), [(256, 256), (1024, 1024), (500, 166)])
def test_rows_that_do_not_fit_keep_the_bound_and_hold_few_elements(steps, answer, goal):
    compositions, _, held = search(goal, steps, answer, True, Workers(1, 100 * MIB))
    assert compositions <= (3 if goal == "min" else 8) * steps * math.log2(steps)
    assert held <= 2 * math.sqrt(steps) + 8


@pytest.mark.parametrize("memory", [100 * MIB, 2**40])
def test_one_thread_and_sixty_four_do_the_same_work(memory):
    alone, shared = (search("min", 300, 77, True, Workers(threads, memory))[:2] for threads in (1, 64))
    assert alone == shared
