"""The look that all figures share, and their axes of time, lengths and counts."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC
from typing import Any

import numpy as np
import numpy.typing as npt
from matplotlib import dates, style, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from dbplugin.model.timeline import NANOSECONDS, Timeline
from dbplugin.report.markup import Html
from dbplugin.report.series import Floats

BLUE, PALE_BLUE, ORANGE, GREEN = "#1f6fb2", "#bcd7ee", "#d55e00", "#00875f"
INK, GREY, PALE_GREY = "#1f2933", "#66727f", "#d5dae0"

_WIDTH_INCHES = 9
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.labelcolor": GREY,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#eceff2",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "legend.frameon": False,
    "svg.fonttype": "none",
}
# Seconds since 1970 in the years 2000 to 2039, and in the years 1971 to 9000.
_LIKELY_EPOCH = (946_684_800, 2_208_988_800)
_POSSIBLE_EPOCH = (31_536_000, 221_845_392_000)
_FIRST_DATE = -62_104_060_800
_DAY_SECONDS = 86_400


class NotebookFigure(Figure):
    """Shows in a notebook, which a plain Figure does only once pyplot has been set up."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        with styled():
            self.savefig(image, format="png")
        return image.getvalue()


@contextmanager
def styled(**more: Any) -> Iterator[None]:
    """The user's own matplotlib settings are set aside, and restored."""
    with style.context(["default", _STYLE, more]):
        yield


def new_figure(height_inches: float) -> Figure:
    return NotebookFigure(figsize=(_WIDTH_INCHES, height_inches), layout="constrained")


def blank(message: str) -> Figure:
    figure = new_figure(1)
    figure.text(0.5, 0.5, message, ha="center", va="center", color=GREY, wrap=True)
    return figure


def to_svg(figure: Figure, name: str) -> Html:
    """An element for a page. `name` keeps its ids apart from those of the page's other figures."""
    text = io.StringIO()
    with styled(**{"svg.hashsalt": name}), warnings.catch_warnings():
        # The browser sets the text, in whichever font has its letters.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = text.getvalue()
    return Html(re.sub('<g id="[^"]*"', "<g", svg[svg.index("<svg") :]))


def whole_numbers(axis: Axis, most_ticks: int = 6) -> None:
    axis.set_major_locator(ticker.MaxNLocator(most_ticks, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter("{x:,.0f}")


def label_lengths(axis: Axis, timeline: Timeline, separator: str) -> None:
    """Write each number of steps with the real time that it takes, to two units."""

    def label(length: float, _: int) -> str:
        real = timeline.describe(round(length)).split()
        if length < 1 or not (timeline.is_calendar or timeline.unit):
            return f"{length:,.0f}"
        return f"{length:,.0f}{separator}({'≈' * (len(real) > 2)}{' '.join(real[:2])})"

    axis.set_major_formatter(label)


class TimeAxis:
    """Places steps on a horizontal axis of real time: dates where the times are dates, else numbers."""

    def __init__(self, timeline: Timeline, last_step: int) -> None:
        origin, width = timeline.origin / 10**timeline.decimals, timeline.width / 10**timeline.decimals
        self._counts_steps = (origin, width) == (1, 1) and not timeline.is_calendar
        seconds = _seconds_per_unit(timeline, origin)
        # Dates are days in a float, which is too coarse for the briefest graphs.
        self._dated = seconds is not None and (
            (_FIRST_DATE if timeline.is_calendar else _POSSIBLE_EPOCH[0]) <= origin * seconds
            and (origin + last_step * width) * seconds < _POSSIBLE_EPOCH[1]
            and last_step * width * seconds >= 1
        )
        if seconds is not None and self._dated:
            epoch = float(dates.date2num(np.datetime64(0, "s")))  # type: ignore[no-untyped-call]
            origin, width = epoch + origin * seconds / _DAY_SECONDS, width * seconds / _DAY_SECONDS
            self._label = "time (UTC)" if timeline.unit or timeline.type == "timestamptz" else "time"
            if not (timeline.is_calendar or timeline.unit):
                self._label = "time (UTC, taking the times for seconds since 1970)"
        elif self._counts_steps:
            origin, self._label = 0.5, "step"
        elif timeline.is_calendar or abs(origin) > 1000 * last_step * width:
            unit = _unit(timeline)
            origin, self._label = 0, f"time since {timeline.time(1)}" + (f" ({unit})" if unit else "")
        else:
            self._label = f"time ({timeline.unit})" if timeline.unit else "time"
        self._origin, self._width = origin, width

    def start_of(self, steps: npt.ArrayLike) -> Floats:
        return self._origin + (np.asarray(steps, float) - 1) * self._width

    def draw(self, top: Axes, bottom: Axes, first_step: int, last_step: int) -> None:
        """Real time under the bottom axes, and the steps above the top ones."""
        bottom.set_xlim(*self.start_of([first_step, last_step + 1]))
        bottom.set_xlabel(self._label)
        if self._counts_steps:
            whole_numbers(bottom.xaxis, 10)
            return
        if self._dated:
            locator = dates.AutoDateLocator(UTC, 4, 11)  # type: ignore[no-untyped-call]
            bottom.xaxis.set_major_locator(locator)
            bottom.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, UTC))  # type: ignore[no-untyped-call]
        else:
            bottom.xaxis.set_major_formatter("{x:,.12g}")
        steps = top.secondary_xaxis(
            "top",
            functions=(
                lambda time: (np.asarray(time) - self._origin) / self._width + 0.5,
                lambda step: self.start_of(np.asarray(step) + 0.5),
            ),
        )
        whole_numbers(steps.xaxis, 8)
        steps.set_xlabel("step")
        steps.spines["top"].set_color(PALE_GREY)


def _unit(timeline: Timeline) -> str | None:
    if timeline.is_calendar:
        return {"date": "d", "timestamp_ns": "ns"}.get(timeline.type, "us")
    return timeline.unit


def _seconds_per_unit(timeline: Timeline, origin: float) -> float | None:
    if unit := _unit(timeline):
        return NANOSECONDS[unit] / 1e9
    return 1 if _LIKELY_EPOCH[0] <= origin < _LIKELY_EPOCH[1] else None
