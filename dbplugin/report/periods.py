"""The share of pairs that are joined within each period."""

import numpy as np

from dbplugin.model import words
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results
from dbplugin.report.series import bin_steps
from dbplugin.report.time_axis import TimeAxis

_MOST_BARS = 240


def periods(results: Results) -> Chart:
    record, totals = results.record, results.periods
    if totals is None:
        return Chart(None, "The graph is too large for the page to work this out. Run analyze with --every.")
    if not len(totals.pairs):
        return Chart(None, "No period has a journey.")
    pairs = results.pairs
    if results.has("periods"):
        pairs = (vertices := results.record_of("periods").vertices) * (vertices - 1)
    merged = bin_steps(totals.period_count, _MOST_BARS)
    width = merged * totals.every
    starts = np.array(range(1, totals.last_step + 1, width))
    shares = np.zeros(len(starts))
    np.maximum.at(shares, (totals.first_steps - 1) // width, totals.pairs / pairs)

    figure, time = canvas.new_figure(2.6), TimeAxis(results, (1, totals.last_step))
    axes, bounds = figure.add_subplot(), time.start_of(np.append(starts, totals.last_step + 1))
    axes.stairs(shares, bounds, fill=True, color=canvas.MID_BLUE)
    if len(starts) <= _MOST_BARS // 3:
        axes.vlines(bounds[1:-1], 0, np.maximum(shares[1:], shares[:-1]), color="white", lw=1.5)
    canvas.shares(axes, "pairs joined", shares.max())
    time.draw(axes, axes)
    time.name_days(axes, bounds)

    caption = (
        f"The share of pairs joined by journeys that start and end within {words.span(record, totals.length)}"
    )
    caption += "." if totals.length == totals.every else ", drawn where that period starts."
    if merged > 1:
        caption += f" A bar is the highest of {merged:,} periods."
    if not results.has("periods"):
        caption += " To store each vertex’s counts, or to choose the periods, run analyze with --every."
    return Chart(figure, caption, telling=totals.period_count > 1)
