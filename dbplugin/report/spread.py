"""The share of pairs joined against time, with the coverage marks."""

from fractions import Fraction
from math import ceil

import numpy as np
from matplotlib.figure import Figure

from dbplugin.model import words
from dbplugin.model.coverage import pairs_needed, parse_coverages
from dbplugin.model.markup import Html, table
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.computed import Curve
from dbplugin.report.results import Results
from dbplugin.report.series import MOST_BINS
from dbplugin.report.time_axis import TimeAxis

_MOST_MARKS = 5
_HEADINGS = ["Share of pairs", "Joined from the start by", "Joined in every window of"]


def spread(results: Results) -> Chart:
    curve, listing = results.curve, _listing(results)
    if curve is None:
        advice = "" if results.coverage else " Run analyze with --only coverage for its main points."
        return Chart(None, f"The graph is too large for the page to work out this curve.{advice}", listing)
    if not curve.total:
        return Chart(None, "No journey joins two vertices.")
    joined, ended = words.percent_of(curve.total, results.pairs), curve.step_of(curve.total)
    caption = (
        "The share of all ordered pairs that are joined, if each vertex starts to spread at the first step. "
    )
    caption += f"It gets to {joined} at {words.when(results.record, ended)}."
    if ended == curve.step_of(1):
        return Chart(
            None, f"{joined} of pairs are joined, all at {words.when(results.record, ended)}.", listing
        )
    return Chart(_figure(results, curve), caption, listing)


def marks(results: Results, curve: Curve) -> dict[Fraction, int]:
    """When the curve gets to each coverage. Round shares stand in for those that it never gets to."""
    if not curve.total:
        return {}
    highest = Fraction(curve.total, results.pairs)
    asked = [row.share for row in results.coverage] or parse_coverages(None)
    shares = {share for share in asked if share <= highest}
    for stand_in in (highest, highest / 2):
        if len(shares) < 2 and asked[-1] > highest:
            shares.add(Fraction(words.rounded_down(stand_in, 1)))
    n = results.record.vertices
    return {share: curve.step_of(pairs_needed(share, n)) for share in sorted(shares)[-_MOST_MARKS:]}


def _figure(results: Results, curve: Curve) -> Figure:
    marked = marks(results, curve)
    # A long flat tail would squeeze the rise against the axis.
    risen = max([curve.step_of(ceil(0.99 * curve.total)), *marked.values()])
    last = min(results.record.steps, risen + risen // 4 + 1)
    time, figure = TimeAxis(results, (1, last)), canvas.new_figure(2.8)
    bounds = np.unique(np.linspace(1, last + 1, MOST_BINS + 1).round().astype(np.int64))
    joined = np.append(0, curve.pairs)[np.searchsorted(curve.steps, bounds[1:])] / results.pairs
    axes = figure.add_subplot()
    axes.stairs(joined, time.start_of(bounds), fill=True, color=canvas.BLUE, alpha=0.15)
    axes.stairs(joined, time.start_of(bounds), baseline=None, color=canvas.BLUE, lw=1.6)
    for coverage, step in marked.items():
        point, side = (float(time.start_of([step])[0]), float(coverage)), -1 if step > 0.8 * last else 1
        label = f"{words.percent(coverage)} in {words.roughly(results.record, step)}"
        axes.plot(*point, "o", color=canvas.ORANGE, ms=7, mec="white", clip_on=False, zorder=3)
        align = "left" if side > 0 else "right"
        axes.annotate(label, point, (8 * side, -11), textcoords="offset points", ha=align, weight="bold")
    canvas.shares(axes, "pairs joined", curve.total / results.pairs)
    time.draw(axes, axes)
    return figure


def _listing(results: Results) -> Html:
    if not results.coverage:
        return Html()
    record = results.record_of("coverage")
    rows = [
        [words.percent(coverage), words.when(record, step), words.span(record, diameter)]
        for coverage, diameter, step in results.coverage
        if diameter and step
    ]
    return table(_HEADINGS, rows) if rows else Html()
