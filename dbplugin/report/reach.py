"""How many others each vertex reaches, and is reached by."""

import numpy as np

from dbplugin.model import words
from dbplugin.model.markup import short, table
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results
from dbplugin.report.series import MOST_BINS

_PANELS = {"reaches": ("Reaches", canvas.BLUE), "reached_by": ("Is reached by", canvas.GREEN)}


def reach(results: Results) -> Chart:
    record, rows = results.record_of("reach"), results.reach
    if record.vertices == 1:
        return Chart(None, "There is only one vertex, and no other for it to reach.")
    figure, summary = canvas.new_figure(2.7), []
    bounds = np.unique(np.linspace(0, len(rows), MOST_BINS + 1).round().astype(int))
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (column, (title, colour)) in zip(panels, _PANELS.items(), strict=True):
        counts = rows[column].to_numpy()
        ranked = np.sort(counts)[::-1]
        axes.stairs(ranked[bounds[:-1]], bounds, fill=True, color=colour, alpha=0.25)
        axes.stairs(ranked[bounds[:-1]], bounds, baseline=None, color=colour, lw=1.5)
        axes.set(title=title, xlabel="vertices, from most to fewest", xlim=(0, len(rows)))
        axes.grid(axis="y")
        canvas.whole_numbers(axes.xaxis, 5)
        extremes = [
            f"{count:,} ({_who(results, column, count)})" for count in (int(ranked[-1]), int(ranked[0]))
        ]
        summary.append([title, extremes[0], f"{ranked[len(ranked) // 2]:,}", extremes[1]])
    panels[0].set(ylabel="other vertices", ylim=(0, max(panels[0].get_ylim()[1], 1)))
    canvas.whole_numbers(panels[0].yaxis)
    caption = words.share_of_pairs(record, int(rows["reaches"].to_numpy().sum()))
    caption += f" Each vertex has {words.count(record.vertices - 1, 'other')}."
    return Chart(figure, caption, table(["", "Fewest", "Median", "Most"], summary, numbers=["Median"]))


def _who(results: Results, column: str, count: int) -> str:
    vertices = results.reach["vertex"].filter(results.reach[column].to_numpy() == count)
    if len(vertices) > 3:
        return words.count(len(vertices), "vertex", "vertices")
    names = ", ".join(short(vertex) for vertex in sorted(vertices.to_pylist()))
    return f"{'vertex' if len(vertices) == 1 else 'vertices'} {names}"
