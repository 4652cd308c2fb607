"""The best window that ends at each step, a panel for each parameter."""

import numpy as np
from matplotlib.axes import Axes

from dbplugin.model import words
from dbplugin.model.markup import short
from dbplugin.model.profile import Profile
from dbplugin.report import canvas
from dbplugin.report.chart import Chart
from dbplugin.report.results import Results
from dbplugin.report.series import bin_steps, envelope
from dbplugin.report.time_axis import TimeAxis

_TITLES = {
    "interval_connectivity": "Stability: the longest window whose lasting edges connect everyone",
    "footprint_bound": "Footprint: the shortest window that holds every edge",
    "temporal_diameter": "Temporal diameter: the shortest window in which everyone reaches everyone",
    "round_trip_diameter": "Round trip: the shortest window in which everyone also hears back",
}
_NEVER = {
    "interval_connectivity": "No single step connects everyone, so the stability is 0 throughout.",
    "temporal_diameter": "In no window does everyone reach everyone.",
    "round_trip_diameter": "In no window can everyone go and come back.",
}


def profiles(results: Results) -> Chart:
    record = results.record
    remarks = {name: _instead(name, profile) for name, profile in results.profiles.items()}
    drawn = [name for name, remark in remarks.items() if not remark]
    caption = [remark for remark in remarks.values() if remark]
    if not drawn:
        return Chart(None, " ".join(caption))
    figure = canvas.new_figure(1.2 + 1.55 * len(drawn))
    panels = figure.subplots(len(drawn), sharex=True, squeeze=False)[:, 0]
    time = TimeAxis(results)
    for name, axes in zip(drawn, panels, strict=True):
        _panel(axes, time, results, name)
    time.draw(panels[0], panels[-1])
    legend = {
        label: handle
        for axes in panels
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(legend.values(), legend.keys(), loc="outside lower center", ncols=len(legend))
    figure.align_ylabels()
    caption.insert(0, "For each step, the length of the best window that ends there.")
    if (width := bin_steps(record.steps)) > 1:
        caption.insert(
            1, f"The line is the mean over {words.span(record, width)}, and the shade their range."
        )
    return Chart(figure, " ".join(caption))


def _instead(name: str, profile: Profile) -> str:
    """A sentence, where a panel would be empty or a single point."""
    passing = profile.first[profile.value > 0]
    if not len(passing):
        return _NEVER.get(name, f"No window passes the test of {name}.")
    if name == "footprint_bound" and passing[0] > max(1, profile.last_step - bin_steps(profile.last_step)):
        return f"New edges appear until step {passing[0]:,}, so no window that ends earlier holds every edge."
    return ""


def _panel(axes: Axes, time: TimeAxis, results: Results, name: str) -> None:
    profile, answer = results.profiles[name], results.answers[name]
    maximising = name == "interval_connectivity" or results.record.results[name].options.get("goal") == "max"
    own_title = (
        f"{short(name, 60)}: the {'longest' if maximising else 'shortest'} window that passes its test"
    )
    binned = envelope(profile, zero_is_none=not maximising)
    bounds = time.start_of(binned.bounds)
    if not maximising and profile.value[0] == 0:
        until = profile.first[profile.value > 0][0]
        axes.axvspan(*time.start_of([1, until]), color="#f1f3f5", lw=0, label="no window passes yet")
    if np.nanmax(binned.high - binned.low) > 0:
        axes.stairs(binned.high, bounds, baseline=binned.low, fill=True, color=canvas.PALE_BLUE)
    axes.stairs(binned.mean, bounds, baseline=None, color=canvas.BLUE, lw=1.3, label="best window")
    if answer.value is not None:
        axes.axhline(answer.value, color=canvas.ORANGE, lw=0.9, ls="--", label="the parameter’s value")
    if answer.witness:
        window = time.start_of([answer.witness.first_step, answer.witness.last_step + 1])
        place = axes.get_xaxis_transform()
        look = {"lw": 5, "solid_capstyle": "butt", "marker": "|", "ms": 5, "clip_on": False, "zorder": 3}
        axes.plot(window, [0, 0], color=canvas.ORANGE, transform=place, label="its witness’s window", **look)  # type: ignore[arg-type]
    axes.set_ylim(0, 1.1 * max(np.nanmax(binned.high), answer.value or 0))
    axes.set_title(_TITLES.get(name, own_title), parse_math=False)
    axes.set_ylabel("steps")
    axes.grid(axis="y")
    canvas.whole_numbers(axes.yaxis, 4)
    canvas.label_lengths(axes.yaxis, results.record.timeline, " ")
