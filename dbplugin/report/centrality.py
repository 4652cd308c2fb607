"""The vertices at the top of each centrality."""

from matplotlib import ticker

from dbplugin.model.leaders import ROLES, leaders
from dbplugin.model.markup import short
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results

_SHOWN = 8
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
    figure = canvas.new_figure(lines * (0.9 + 0.2 * bars))
    grid = figure.subplots(lines, len(panels) // lines, squeeze=False)
    for axes, (name, (title, top)) in zip(grid.flat, panels.items(), strict=True):
        colour = canvas.GREEN if name == "betweenness" else canvas.MID_BLUE
        axes.barh(range(len(top)), [one.value for one in top], 0.7, color=colour)
        axes.axvline(rows[name].to_numpy().mean(), color=canvas.INK, lw=1, ls=":")
        axes.set_yticks(range(len(top)), [short(one.vertex, 24) for one in top], parse_math=False)
        axes.tick_params(axis="y", length=0, labelcolor=canvas.INK)
        axes.set(title=title, xlabel=name, ylim=(bars - 0.5, -0.6))
        axes.xaxis.set_major_locator(ticker.MaxNLocator(2, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter("{x:,.0f}" if top[0].value >= 10 else "{x:.2g}")
    caption = "A spreader reaches many others early, by brief journeys, or in few hops. "
    if "betweenness" in panels:
        caption += "A broker lies on many of the routes with the fewest hops between others. "
    else:
        caption += "There is no broker, as all pairs that are joined meet directly. "
    return Chart(figure, caption + "The dotted line is the mean of all vertices.")
