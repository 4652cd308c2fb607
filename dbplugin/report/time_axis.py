"""The horizontal axis of real time."""

from typing import Any

import numpy as np
import numpy.typing as npt
from matplotlib import dates, ticker
from matplotlib.axes import Axes

from dbplugin.model import dating
from dbplugin.report.canvas import PALE_GREY, whole_numbers
from dbplugin.report.results import Results
from dbplugin.report.series import Floats

_MOST_TICKS = 8
_DAY_SECONDS = 86_400
_DAY = "%b %d\n%a"  # The weekday explains the gap of a weekend.
# For ticks that are years, months, days, hours, minutes or seconds apart; and for the first of a larger unit.
_DATE_FORMATS = ["%Y", "%b", _DAY, "%H:%M", "%H:%M", "%H:%M:%S.%f"]
_ZERO_FORMATS = ["%Y", "%Y", _DAY, _DAY, "%H:%M", "%H:%M:%S.%f"]


class TimeAxis:
    """Places steps on a horizontal axis of real time: dates where the times are dates, else numbers."""

    def __init__(self, results: Results, window: tuple[int, int] | None = None) -> None:
        self._timeline = timeline = results.record.timeline
        self._first, self._last = first, last = window or (1, results.record.steps)
        self._width = timeline.width / 10**timeline.decimals
        self._start = timeline.start(first) / 10**timeline.decimals
        self._steps_legible = first < 10**9 * (last - first + 1)
        self._counts_steps = self._steps_legible and (self._start, self._width) == (first, 1)
        self._counts_steps &= not timeline.is_calendar
        span, unit = (last - first + 1) * self._width, dating.unit_of(timeline)
        seconds, moment = dating.step_seconds(timeline) or 0, dating.moment(timeline, first)
        # Dates are days in a float, which is too coarse for the briefest periods.
        self._dated = bool((last - first + 1) * seconds >= 1 and moment and dating.moment(timeline, last + 1))
        if moment and self._dated:
            self._start = float(dates.date2num(moment))  # type: ignore[no-untyped-call]
            self._width = seconds / _DAY_SECONDS
            self._label = f"from {moment.date()}"
            if timeline.zone or timeline.unit or timeline.type == "timestamptz":
                self._label += f" ({timeline.zone or 'UTC'}{', assumed' * results.unit_assumed})"
        elif self._counts_steps:
            self._start, self._label = first - 0.5, "step"
        else:
            self._label = "time"
            if timeline.is_calendar or abs(self._start) > 1000 * span:
                self._start, self._label = 0, f"time since {timeline.time(first)}"
            self._label += f" ({unit})" if unit else ""

    def start_of(self, steps: npt.ArrayLike) -> Floats:
        timeline, elapsed = self._timeline, np.asarray(steps) - self._first
        if timeline.uneven:
            elapsed = (timeline.ticks(steps) - timeline.start(self._first)) / timeline.width
        places: Floats = self._start + elapsed * self._width
        return places

    def draw(self, top: Axes, bottom: Axes) -> None:
        """Real time under the bottom axes, and the steps above the top ones."""
        bottom.set_xlim(*self.start_of([self._first, self._last + 1]))
        if self._dated:
            zone = dating.zone_of(self._timeline)
            locator = dates.AutoDateLocator(zone, 4, _MOST_TICKS + 2)  # type: ignore[no-untyped-call]
            formatter = dates.ConciseDateFormatter(locator, zone, _DATE_FORMATS, None, _ZERO_FORMATS, False)  # type: ignore[no-untyped-call]
            bottom.xaxis.set(major_locator=locator, major_formatter=formatter)
        else:
            bottom.xaxis.set_major_locator(ticker.MaxNLocator(_MOST_TICKS, steps=[1, 2, 5, 10]))
            bottom.xaxis.set_major_formatter("{x:,.12g}")
        bottom.set_xlabel(self._label)
        if self._counts_steps:
            whole_numbers(bottom.xaxis, _MOST_TICKS)
        elif self._steps_legible:
            self._draw_steps(top, _MOST_TICKS - (1 if self._last < 10**5 else 2))

    def name_days(self, bottom: Axes, bounds: Floats) -> None:
        """Put each date under its own bar, if bars are days: a tick at midnight may stand under the last."""
        if self._dated and len(bounds) > 2 and np.isclose(bounds[1] - bounds[0], 1):
            stride, zone = -(-len(bounds) // (_MOST_TICKS + 4)), dating.zone_of(self._timeline)
            labels = list(map(dates.DateFormatter(_DAY, zone), bounds[:-1:stride]))  # type: ignore[no-untyped-call]
            bottom.set_xticks(((bounds[:-1] + bounds[1:]) / 2)[::stride], labels)

    def _draw_steps(self, top: Axes, most_ticks: int) -> None:
        steps = top.secondary_xaxis("top")
        marked = ticker.MaxNLocator(most_ticks, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        numbers = np.array(marked.tick_values(self._first - 0.5, self._last + 0.5), np.int64)
        numbers = numbers[(self._first <= numbers) & (numbers <= self._last)]
        middles = (self.start_of(numbers) + self.start_of(numbers + 1)) / 2
        steps.set_ticks(middles, [f"step {number:,}" for number in numbers])
        steps.tick_params(color=PALE_GREY, labelsize=8)
        steps.spines["top"].set_color(PALE_GREY)


class ElasticAxis:
    """Keeps the starts and ends of some PCCs in order, and gives each stretch between them room."""

    def __init__(self, results: Results, pccs: list[dict[str, Any]]) -> None:
        first, after = np.array([(pcc["first_step"], pcc["last_step"] + 1) for pcc in pccs]).T
        self._timeline, self._starts = results.record.timeline, np.unique(first)
        self._steps = np.union1d(first, after)
        heads = self._steps[:-1, None]
        self._is_gap = ~((first <= heads) & (heads < after)).any(axis=1)
        widths = np.where(self._is_gap, 0.5, 1 + np.log10(np.diff(self._steps)))
        self._places = np.append(0, np.cumsum(widths))

    def start_of(self, steps: npt.ArrayLike) -> Floats:
        """Of steps at which a PCC starts, or that follow its end."""
        places: Floats = self._places[np.searchsorted(self._steps, steps)]
        return places

    def draw(self, top: Axes, bottom: Axes) -> None:
        for gap in np.flatnonzero(self._is_gap):
            top.axvspan(*self._places[gap : gap + 2], color="#eceff2", lw=0, zorder=0)
        labels = [dating.start_text(self._timeline, step) for step in self._starts.tolist()]
        bottom.set_xticks(
            self.start_of(self._starts), labels, rotation=25, ha="right", rotation_mode="anchor"
        )
        bottom.set_xlim(-0.2, self._places[-1] + 0.2)
