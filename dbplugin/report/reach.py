"""How many others each vertex reaches, and is reached by."""

import numpy as np

from dbplugin.model import words
from dbplugin.model.markup import short, table
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results
from dbplugin.report.series import MOST_BINS

_PANELS = {
    "reaches": ("Reaches", "Never reaches", canvas.BLUE),
    "reached_by": ("Is reached by", "Is never reached by", canvas.GREEN),
}
_NEARLY_ALL = 0.85


def reach(results: Results) -> Chart:
    record, rows = results.record_of("reach"), results.reach
    if record.vertices == 1:
        return Chart(None, "There is only one vertex, and no other for it to reach.")
    others, joined = record.vertices - 1, int(rows["reaches"].to_numpy().sum())
    # Where nearly all pairs are joined the counts fill a rectangle, and the few that are missed tell more.
    by_misses = joined >= _NEARLY_ALL * record.vertices * others
    figure, summary = canvas.new_figure(2.7), []
    bounds = np.unique(np.linspace(0, len(rows), MOST_BINS + 1).round().astype(int))
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (column, (title, opposite, colour)) in zip(panels, _PANELS.items(), strict=True):
        counts = rows[column].to_numpy()
        ranked = np.sort(counts)[::-1]
        drawn = (others - ranked[::-1] if by_misses else ranked)[bounds[:-1]]
        axes.stairs(drawn, bounds, fill=True, color=colour, alpha=0.25)
        axes.stairs(drawn, bounds, baseline=None, color=colour, lw=1.5)
        axes.set(
            title=opposite if by_misses else title,
            xlabel="vertices, from most to fewest",
            xlim=(0, len(rows)),
        )
        axes.grid(axis="y")
        canvas.whole_numbers(axes.xaxis, 5)
        extremes = [
            f"{count:,} ({_who(results, column, count)})" for count in (int(ranked[-1]), int(ranked[0]))
        ]
        summary.append([title, extremes[0], f"{ranked[len(ranked) // 2]:,}", extremes[1]])
    top = max(panels[0].get_ylim()[1], 1)
    canvas.whole_numbers(panels[0].yaxis)
    caption = f"{words.share_of_pairs(record, joined)} Each vertex has {words.count(others, 'other')}."
    if not 0 < joined < record.vertices * others:
        return Chart(figure, caption, telling=False)
    if by_misses:
        caption += " The charts count those that it misses."
        if top > 30:
            panels[0].set_yscale("symlog", linthresh=1, linscale=0.4)
            panels[0].yaxis.set_major_formatter("{x:,.0f}")
            top *= 1.3
    panels[0].set(ylabel="other vertices", ylim=(0, top))
    return Chart(figure, caption, table(["", "Fewest", "Median", "Most"], summary, numbers=["Median"]))


def _who(results: Results, column: str, count: int) -> str:
    vertices = results.reach["vertex"].filter(results.reach[column].to_numpy() == count)
    if len(vertices) > 3:
        return words.count(len(vertices), "vertex", "vertices")
    names = ", ".join(short(vertex) for vertex in sorted(vertices.to_pylist()))
    return f"{'vertex' if len(vertices) == 1 else 'vertices'} {names}"
