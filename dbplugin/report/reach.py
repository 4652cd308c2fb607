"""How many others each vertex reaches, and is reached by."""

from math import ceil

import numpy as np

from dbplugin.model import words
from dbplugin.model.contacts import Integers
from dbplugin.model.markup import short, table
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results

_PANELS = {"reaches": ("Reaches", canvas.MID_BLUE), "reached_by": ("Is reached by", canvas.GREEN)}
_PERCENTS = (10, 25, 50, 75, 90, 95, 99, 100)


def reach(results: Results) -> Chart:
    record, rows = results.record_of("reach"), results.reach
    if record.vertices == 1:
        return Chart(None, "There is only one vertex, and no other for it to reach.")
    others, joined = record.vertices - 1, int(rows["reaches"].to_numpy().sum())
    bounds = _class_bounds(others)
    sizes = np.array([np.histogram(rows[column].to_numpy(), bounds)[0] for column in _PANELS])
    shown = np.flatnonzero(sizes.any(axis=0))
    figure = canvas.new_figure(0.6 + 0.22 * len(shown))
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, counts, (title, colour) in zip(panels, sizes[:, shown], _PANELS.values(), strict=True):
        canvas.labelled_bars(axes, counts, [f"{count:,}" for count in counts], colour)
        axes.set(title=title, xlim=(0, 1.2 * sizes.max()))
    panels[0].set_yticks(range(len(shown)), [_class_name(bounds[at], bounds[at + 1], others) for at in shown])

    caption = words.share_of_pairs(record, joined)
    if not 0 < joined < record.vertices * others:
        return Chart(figure, caption, telling=False)
    caption += (
        f" The bars count the vertices that reach, or are reached by, so many of the {others:,} others."
    )
    summary = [[title, *_extremes(results, column)] for column, (title, _) in _PANELS.items()]
    return Chart(figure, caption, table(["", "Fewest", "Median", "Most"], summary))


def _class_bounds(others: int) -> Integers:
    """Classes are narrow near none and near all, as that is where the vertices of real networks crowd."""
    powers = [10**digits for digits in range(len(str(others)) - 2)]
    return np.unique([0, 1, *powers, *(ceil(others * percent / 100) for percent in _PERCENTS), others + 1])


def _class_name(least: int, beyond: int, others: int) -> str:
    if least in (0, others):
        return f"all {others:,}" if least else "none"
    return f"{least:,}" if beyond == least + 1 else f"{least:,} to {beyond - 1:,}"


def _extremes(results: Results, column: str) -> list[str]:
    ranked = np.sort(results.reach[column].to_numpy())
    fewest, most = (f"{count:,} ({_who(results, column, count)})" for count in ranked[[0, -1]].tolist())
    return [fewest, f"{ranked[len(ranked) // 2]:,}", most]


def _who(results: Results, column: str, count: int) -> str:
    vertices = results.reach["vertex"].filter(results.reach[column].to_numpy() == count)
    if len(vertices) > 3:
        return words.count(len(vertices), "vertex", "vertices")
    names = ", ".join(short(vertex) for vertex in sorted(vertices.to_pylist()))
    return f"{'vertex' if len(vertices) == 1 else 'vertices'} {names}"
