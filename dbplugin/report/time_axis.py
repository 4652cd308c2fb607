"""The horizontal axis of real time."""

import textwrap
from datetime import UTC, datetime, timedelta

import numpy as np
import numpy.typing as npt
from matplotlib import dates, ticker
from matplotlib.axes import Axes

from dbplugin.model.timeline import NANOSECONDS, Timeline
from dbplugin.report.canvas import PALE_GREY, whole_numbers
from dbplugin.report.results import Results
from dbplugin.report.series import Floats

# Seconds since 1970. A number of seconds within the first year is a stopwatch's, not a date.
_YEAR_2, _YEAR_1971, _YEAR_9000 = -62_104_060_800, 31_536_000, 221_845_392_000
_DAY_SECONDS = 86_400
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# For ticks that are years, months, days, hours, minutes or seconds apart; and for the first of a larger unit.
_DATE_FORMATS = ["%Y", "%b", "%b %d", "%H:%M", "%H:%M", "%H:%M:%S.%f"]
_ZERO_FORMATS = ["%Y", "%Y", "%b %d", "%b %d", "%H:%M", "%H:%M:%S.%f"]


class TimeAxis:
    """Places steps on a horizontal axis of real time: dates where the times are dates, else numbers."""

    def __init__(self, results: Results, window: tuple[int, int] | None = None) -> None:
        self._timeline = timeline = results.record.timeline
        self._first, self._last = first, last = window or (1, results.record.steps)
        self._width = timeline.width / 10**timeline.decimals
        self._start = (timeline.origin + (first - 1) * timeline.width) / 10**timeline.decimals
        self._steps_legible = first < 10**9 * (last - first + 1)
        self._counts_steps = self._steps_legible and (self._start, self._width) == (first, 1)
        self._counts_steps &= not timeline.is_calendar
        span, unit = (last - first + 1) * self._width, _unit(timeline)
        seconds = NANOSECONDS[unit] / 1e9 if unit else 0
        self._seconds = self._start * seconds, self._width * seconds
        earliest = _YEAR_2 if timeline.is_calendar else _YEAR_1971
        # Dates are days in a float, which is too coarse for the briefest periods.
        self._dated = span * seconds >= 1 and earliest <= self._seconds[0] < _YEAR_9000 - span * seconds
        if self._dated:
            moment = self._moment(first)
            self._start = float(dates.date2num(moment))  # type: ignore[no-untyped-call]
            self._width *= seconds / _DAY_SECONDS
            self._label = f"from {moment.date()}"
            if timeline.unit or timeline.type == "timestamptz":
                self._label += " (UTC, assumed)" if results.unit_assumed else " (UTC)"
        elif self._counts_steps:
            self._start, self._label = first - 0.5, "step"
        else:
            self._label = "time"
            if timeline.is_calendar or abs(self._start) > 1000 * span:
                self._start, self._label = 0, f"time since {timeline.time(first)}"
            self._label += f" ({unit})" if unit else ""

    def start_of(self, steps: npt.ArrayLike) -> Floats:
        places: Floats = self._start + (np.asarray(steps) - self._first) * self._width
        return places

    def name(self, step: int) -> str:
        """A step and its start, for a sentence."""
        if self._counts_steps:
            return f"step {step:,}"
        if self._timeline.is_calendar:
            return f"step {step:,} ({self._timeline.time(step)})"
        if self._dated:
            return f"step {step:,} ({self._moment(step):%Y-%m-%d %H:%M:%S})"
        return f"step {step:,} (time {self._timeline.time(step)})"

    def draw(self, top: Axes, bottom: Axes, *, narrow: bool = False) -> None:
        """Real time under the bottom axes, and the steps above the top ones."""
        bottom.set_xlim(*self.start_of([self._first, self._last + 1]))
        most_ticks = 3 if narrow else 8
        if self._dated:
            locator = dates.AutoDateLocator(UTC, 2 if narrow else 4, most_ticks + 2)  # type: ignore[no-untyped-call]
            formatter = dates.ConciseDateFormatter(locator, UTC, _DATE_FORMATS, None, _ZERO_FORMATS, False)  # type: ignore[no-untyped-call]
            bottom.xaxis.set(major_locator=locator, major_formatter=formatter)
        else:
            bottom.xaxis.set_major_locator(ticker.MaxNLocator(most_ticks, steps=[1, 2, 5, 10]))
            bottom.xaxis.set_major_formatter("{x:,.12g}")
        bottom.set_xlabel(textwrap.fill(self._label, 30 if narrow else 80))
        if self._counts_steps:
            whole_numbers(bottom.xaxis, most_ticks)
        elif self._steps_legible:
            self._draw_steps(top, most_ticks - (1 if self._last < 10**5 else 2))

    def _draw_steps(self, top: Axes, most_ticks: int) -> None:
        steps = top.secondary_xaxis(
            "top",
            functions=(
                lambda time: (np.asarray(time) - self._start) / self._width + self._first - 0.5,
                lambda step: self.start_of(np.asarray(step) + 0.5),
            ),
        )
        whole_numbers(steps.xaxis, most_ticks)
        steps.xaxis.set_major_formatter("step {x:,.0f}")
        steps.tick_params(color=PALE_GREY, labelsize=8)
        steps.spines["top"].set_color(PALE_GREY)

    def _moment(self, step: int) -> datetime:
        start, width = self._seconds
        return _EPOCH + timedelta(seconds=start + (step - self._first) * width)


def _unit(timeline: Timeline) -> str | None:
    if timeline.is_calendar:
        return {"date": "d", "timestamp_ns": "ns"}.get(timeline.type, "us")
    return timeline.unit
