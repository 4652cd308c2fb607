"""The look that all figures share, and their axes of lengths and counts."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy.typing as npt
from matplotlib import style, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from dbplugin.model.markup import Html
from dbplugin.model.timeline import Timeline

BLUE, MID_BLUE, PALE_BLUE, ORANGE, GREEN = "#1f6fb2", "#5596cd", "#bcd7ee", "#d55e00", "#00875f"
INK, GREY, PALE_GREY = "#1f2933", "#66727f", "#d5dae0"

_WIDTH_INCHES = 9
# Paths are most of a page, and a hundredth of a point is fine enough for them.
_PATH, _EXCESS_DIGITS = re.compile('<path d="[^"]*"'), re.compile(r"(?<=\.\d\d)\d+")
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
    svg = _PATH.sub(lambda path: _EXCESS_DIGITS.sub("", path[0]).replace(" \n", ""), text.getvalue())
    return Html(re.sub('<g id="[^"]*"', "<g", svg[svg.index("<svg") :]))


def whole_numbers(axis: Axis, most_ticks: int = 6) -> None:
    axis.set_major_locator(ticker.MaxNLocator(most_ticks, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter("{x:,.0f}")


def label_lengths(axis: Axis, timeline: Timeline, separator: str) -> None:
    """Write each number of steps with the real time that it takes, to two units."""

    def label(length: float, _: float) -> str:
        real = timeline.describe(round(length)).split()
        if length < 1 or not (timeline.is_calendar or timeline.unit):
            return f"{length:,.0f}"
        return f"{length:,.0f}{separator}({'≈' * (len(real) > 2)}{' '.join(real[:2])})"

    axis.set_major_formatter(label)


def labelled_bars(axes: Axes, values: npt.ArrayLike, labels: list[str], colour: str) -> None:
    """Horizontal bars that carry their values, so that the shortest can be read too."""
    bars = axes.barh(range(len(labels)), values, 0.7, color=colour)
    axes.bar_label(bars, labels, padding=3, color=GREY, fontsize=8)
    axes.set_xticks([])
    axes.spines["bottom"].set_visible(False)
    axes.tick_params(axis="y", length=0, labelcolor=INK)


def shares(axes: Axes, label: str, highest: float) -> None:
    """A vertical axis of percentages."""
    axes.set(ylabel=label, ylim=(0, 1.04 if highest > 0.7 else 1.1 * highest))
    axes.yaxis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:.3g}%")
    axes.grid(axis="y")
