"""The vertices at the top of each centrality."""

from decimal import Decimal

import numpy as np
from matplotlib.axes import Axes

from dbplugin.model.leaders import ROLES, leaders, ties
from dbplugin.model.markup import short
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results
from dbplugin.report.series import Floats

_SHOWN = 8
_BREAK_RATIO = 10
_TITLES = ("Earliest to spread", "Briefest journeys", "Fewest hops", "Brokers")


def centrality(results: Results) -> Chart:
    rows = results.centrality
    panels = {
        name: (title, top)
        for name, title in zip(ROLES, _TITLES, strict=True)
        if (top := leaders(rows, name, _SHOWN))
    }
    if not panels:
        return Chart(None, "No journey joins two vertices, so none is central.")
    bars = max(len(top) for _, top in panels.values())
    long_names = any(len(str(one.vertex)) > 10 for _, top in panels.values() for one in top)
    lines = 2 if long_names and len(panels) == 4 else 1
    figure = canvas.new_figure(lines * (1 + 0.2 * bars))
    grid = figure.subplots(lines, len(panels) // lines, squeeze=False)
    for axes, (name, (title, top)) in zip(grid.flat, panels.items(), strict=True):
        colour = canvas.GREEN if name == "betweenness" else canvas.MID_BLUE
        values, mean = np.array([one.value for one in top]), rows[name].to_numpy().mean()
        widths = _draw_bars(axes, values, [f"{_number(value / mean)}×" for value in values], colour)
        axes.set_yticks(range(len(top)), [short(one.vertex, 24) for one in top], parse_math=False)
        axes.set_title(f"{title}\n", weight="bold")
        axes.text(0, 1.02, f"mean of all: {_number(mean)}", transform=axes.transAxes)
        tied = ties(rows, name, top)
        axes.set_xlabel(f"and {tied:,} more as high\n" * bool(tied) + name, loc="left")
        axes.set(xlim=(0, 1.55 * widths[0]), ylim=(bars - 0.5, -0.6))
    caption = "A spreader reaches many others early (which favours whoever is active first), by brief "
    caption += "journeys, or in few hops. "
    if "betweenness" in panels:
        caption += "A broker lies on many of the routes with the fewest hops between others."
    else:
        caption += "There is no broker, as all pairs that are joined meet directly."
    return Chart(figure, f"{caption} Each label is a multiple of the mean.")


def _draw_bars(axes: Axes, values: Floats, labels: list[str], colour: str) -> Floats:
    """Bars that would shrink the rest to hairlines are cut short, and marked with a break."""
    (drops,) = (values[:-1] > _BREAK_RATIO * values[1:]).nonzero()
    cut = drops[0] + 1 if len(drops) else 0
    widths: Floats = np.minimum(values, 2 * values[cut])
    canvas.labelled_bars(axes, widths, labels, colour)
    for place in range(cut):
        axes.plot(widths[place] * np.array([0.72, 0.8]), [place + 0.4, place - 0.4], color="white", lw=3)
    return widths


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{Decimal(f'{value:.3g}'):f}"
