"""The ladder's walk through the hierarchy (Casteigts, Klasing, Neggaz and Peters, section 3)."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dbplugin.analysis.bound_parameter import BoundParameter
from dbplugin.errors import LimitError
from dbplugin.hierarchy import ladder
from dbplugin.hierarchy.lazy import Span
from dbplugin.model import words
from dbplugin.model.markup import short
from dbplugin.report import canvas

MOST_STEPS = 80


def ladder_figure(bound: BoundParameter) -> Figure:
    """Each window is a dot, above its middle step and as high as it is long."""
    first, last = bound.question.steps
    steps = bound.question.step_count
    if steps > MOST_STEPS:
        raise LimitError(
            f"a walk over {steps:,} steps is too long to read; pass a window of at most {MOST_STEPS}, "
            f"such as window=({first}, {first + MOST_STEPS - 1})"
        )
    hierarchy = bound.ladder()
    trace: list[tuple[Span, bool | None]] = []
    hierarchy.trace = trace
    value = ladder.solve(hierarchy, first, last).value
    tested = [(span, passed) for span, passed in trace if passed is not None]
    rows = min(steps, max(end - start + 1 for (start, end), _ in trace) + 2)
    size = min(9, 330 / steps)

    figure = canvas.new_figure(1.6 + rows * min(0.3, 4.5 / rows, 11 / steps))
    axes = figure.add_subplot()
    everything = [(start, start + row) for row in range(rows) for start in range(first, last - row + 1)]
    _mark(axes, everything, "o", color=canvas.PALE_GREY, ms=size / 2.5)
    _mark(axes, [span for span, _ in tested], "-", color=canvas.INK, lw=1, label="the walk")
    composed = [span for span, passed in trace if passed is None]
    _mark(axes, composed, "o", color=canvas.PALE_BLUE, mec=canvas.BLUE, mew=0.6, ms=size, label="composed")
    for outcome, marker, colour, label in (
        (True, "s", canvas.GREEN, "passes"),
        (False, "X", canvas.ORANGE, "fails"),
    ):
        spans = [span for span, passed in tested if passed == outcome]
        _mark(axes, spans, marker, color=colour, mec="white", mew=0.4, ms=1.15 * size, label=label)
    answer = f"{short(bound.parameter.name, 40)} = {'none' if value is None else value}"
    axes.set_title(
        f"{answer} in {words.period(first, last)}: "
        f"{words.count(hierarchy.compositions, 'composition')}, {words.count(hierarchy.tests, 'test')}",
        parse_math=False,
    )
    axes.set(xlabel="the window’s middle step", ylabel="its length in steps")
    axes.set(xlim=(first - 0.7, last + 0.7), ylim=(0.3, rows + 0.7))
    canvas.whole_numbers(axes.xaxis, 10)
    canvas.whole_numbers(axes.yaxis, 8)
    figure.legend(loc="outside lower center", ncols=4)
    return figure


def _mark(axes: Axes, spans: list[Span], marker: str, **look: Any) -> None:
    start, end = np.array(spans).reshape(-1, 2).T
    axes.plot((start + end) / 2, end - start + 1, marker, **look)
