"""The number of edges over time."""

from dbplugin.model import words
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results
from dbplugin.report.series import bin_steps, envelope
from dbplugin.report.time_axis import TimeAxis

_MOST_TOTALS = 150


def activity(results: Results) -> Chart:
    record, counts = results.record, results.edge_counts
    if not counts.value.any():
        return Chart(None, "No step has an edge.")
    time, binned, width = TimeAxis(results), envelope(counts), bin_steps(record.steps)
    # Where most steps are empty, the peak of a bin is 1 or 2 and says nothing; the total does.
    sparse = width > 1 and binned.mean.max() < binned.high.max() / 10
    if sparse:
        binned, width = envelope(counts, most_bins=_MOST_TOTALS), bin_steps(record.steps, _MOST_TOTALS)
    figure, bounds = canvas.new_figure(2.6), time.start_of(binned.bounds)
    axes = figure.add_subplot()
    if sparse:
        axes.stairs(
            binned.mean * (binned.bounds[1:] - binned.bounds[:-1]), bounds, fill=True, color=canvas.MID_BLUE
        )
        axes.set_ylabel("edges, summed over each bar")
    else:
        if width > 1:
            axes.stairs(binned.high, bounds, fill=True, color=canvas.PALE_BLUE)
        axes.stairs(binned.mean, bounds, fill=True, color=canvas.MID_BLUE)
        axes.set_ylabel("edges in a step")
    canvas.whole_numbers(axes.yaxis)
    axes.grid(axis="y")
    time.draw(axes, axes)

    busiest = counts.value.argmax()
    step, empty = int(counts.first[busiest]), int((counts.last - counts.first + 1)[counts.value == 0].sum())
    caption = (
        f"The busiest is {words.when(record, step)}, with {words.count(int(counts.value[busiest]), 'edge')}. "
    )
    caption += f"Steps with no edge: {empty:,} of {record.steps:,}." if empty else "Every step has an edge."
    if width > 1:
        caption += f" A bar covers {words.span(record, width)}"
        caption += "." if sparse else ": dark is their mean, and light their peak."
    return Chart(figure, caption)
