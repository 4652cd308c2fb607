"""The Pareto front of persistent connected components."""

from typing import Any

import numpy as np
import pyarrow as pa
from matplotlib import ticker
from matplotlib.axes import Axes

from dbplugin.model import words
from dbplugin.model.contacts import Integers
from dbplugin.model.timeline import python_rows
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results

COLOURS = ("#e6a700", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#0060a8", "#8a9a1b", "#5e3c99")
"""Of the PCCs that are singled out, largest first. Neighbours differ for colour-blind readers too."""

_LOG_FROM_RATIO = 30
_GRID = 45


def singled_out(results: Results) -> list[dict[str, Any]]:
    """The front, or a few PCCs spread evenly along it from one end to the other."""
    places = np.unique(np.linspace(0, len(results.front) - 1, len(COLOURS)).round().astype(int))
    return python_rows(results.front.take(places))


def no_pcc(results: Results) -> Chart:
    options = results.record.results["pcc"].options
    return Chart(
        None,
        f"No group of at least {words.count(options['kmin'], 'vertex', 'vertices')} is "
        f"{'strongly ' * results.record.directed}connected for {words.count(options['lmin'], 'step')}. "
        f"A wider --step{'' if results.record.travels else ' or a --duration'} makes groups more likely.",
    )


def front(results: Results) -> Chart:
    record, dominant = results.record, results.front
    if not len(dominant):
        return no_pcc(results)
    length, size = dominant["length"].to_numpy(), dominant["size"].to_numpy()
    figure = canvas.new_figure(3.5 if len(results.pccs) > 1 else 2)
    axes = figure.add_subplot()
    _scale(axes, "x", results.pccs["length"].to_numpy())
    _scale(axes, "y", results.pccs["size"].to_numpy())
    dominated = len(results.pccs) - len(dominant)
    if dominated:
        axes.plot(*_apart(axes, results.pccs, _GRID), "o", ms=3, color=canvas.PALE_GREY)
    axes.step(*_apart(axes, dominant, 4 * _GRID), "o-", where="pre", ms=3, lw=1.2, color=canvas.GREY)
    for pcc, colour in zip(singled_out(results), COLOURS, strict=False):
        point = pcc["length"], pcc["size"]
        axes.plot(*point, "o", ms=8, color=colour, markeredgecolor="white")
        axes.annotate(f"#{pcc['pcc']}", point, (5, 5), textcoords="offset points")
    axes.set(xlabel="length in steps", ylabel="size in vertices")
    canvas.label_lengths(axes.xaxis, record.timeline, "\n")
    axes.grid()

    def group(place: int) -> str:
        vertices = words.count(int(size[place]), "vertex", "vertices")
        return f"{vertices} for {words.span(record, int(length[place]))}"

    caption = "A persistent connected component (PCC) is a group that is connected at each step of a period. "
    if len(dominant) == 1:
        caption += f"One is both the largest and the longest: {group(0)}."
    else:
        caption += (
            f"The {len(dominant):,} on the front are beaten by no other in both size and length. "
            f"They run from {group(0)} to {group(-1)}."
        )
    if dominated:
        caption += f" Pale dots mark the {words.count(dominated, 'dominated one')}."
    return Chart(figure, caption, telling=len(results.pccs) > 1)


def _scale(axes: Axes, which: str, values: Integers) -> None:
    largest = int(values.max())
    axis = axes.xaxis if which == "x" else axes.yaxis
    if largest < _LOG_FROM_RATIO * int(values.min()):
        axes.set(**{f"{which}lim": (0, 1.12 * largest + 0.2)})
        canvas.whole_numbers(axis)
        return
    axes.set(
        **{
            f"{which}scale": "log",
            f"{which}lim": (0.8 * values.min(), largest * (largest / values.min()) ** 0.1),
        }
    )
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if largest < 1000 * values.min() else (1,)))
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_formatter("{x:,.0f}")


def _apart(axes: Axes, pccs: pa.Table, cells: int) -> tuple[Integers, Integers]:
    """The lengths and sizes of one PCC for each cell of a grid over the axes, as more would not show."""
    length, size = pccs["length"].to_numpy(), pccs["size"].to_numpy()
    places = (axes.transScale + axes.transLimits).transform(np.column_stack([length, size]))
    column, row = (places * cells).astype(np.int64).T
    kept = np.sort(np.unique(column * cells + row, return_index=True)[1])
    return length[kept], size[kept]
