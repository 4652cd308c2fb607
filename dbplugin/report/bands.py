"""PCCs as bands over vertices and time (Vernet, Pigné and Sanlaville, figure 4)."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from dbplugin.model import words
from dbplugin.model.contacts import Flags
from dbplugin.model.markup import Html, join, short, table, tag
from dbplugin.report import canvas, ordering
from dbplugin.report.chart import Chart
from dbplugin.report.front import COLOURS, no_pcc, singled_out
from dbplugin.report.results import Results
from dbplugin.report.time_axis import TimeAxis

_NAMED_VERTICES = 40
_MEMBERS_LISTED = 5
_MOST_PERIODS = 3


def bands(results: Results) -> Chart:
    if not len(results.front):
        return no_pcc(results)
    record, pccs = results.record, singled_out(results)
    members = results.members(pccs)
    vertices = members["vertex"].unique().sort()
    holds = _membership(members, pccs, vertices)
    order, periods = ordering.arrange(holds), _periods(pccs, record.steps)

    named = len(vertices) <= min(_NAMED_VERTICES, 12 * len(pccs))
    figure = canvas.new_figure(
        max(2.2, 1.2 + 0.13 * len(vertices)) if named else min(4.6, 1.4 + 0.8 * len(pccs))
    )
    widths = np.array([last - first + 1 for first, last in periods], float)
    widths = np.maximum(widths, widths.max() / 1.5)
    panels = figure.subplots(1, len(periods), sharey=True, width_ratios=widths, squeeze=False)[0]
    for axes, period in zip(panels, periods, strict=True):
        time = TimeAxis(results, period)
        _paint(axes, time, pccs, holds[:, order], period)
        time.draw(axes, axes, narrow=len(periods) > 1)
    for axes in panels[1:]:
        axes.spines["left"].set(linestyle=(0, (2, 4)))
        axes.tick_params(axis="y", length=0)
    key = [
        Patch(fc=_tint(colour), ec=colour, label=f"#{pcc['pcc']}: {pcc['size']:,} × {pcc['length']:,}")
        for pcc, colour in zip(pccs, COLOURS, strict=False)
    ]
    figure.legend(handles=key, loc="outside right center", title="vertices × steps", alignment="left")
    _vertex_axis(panels[0], vertices.take(order), named)

    caption = ["Each colour is one PCC of the front: it covers its members and its steps."]
    if len(pccs) < len(results.front):
        caption.append(f"These {len(pccs)} are spread evenly over the front’s {len(results.front):,}.")
    if len(pccs) > 1:
        caption.append("The vertices are ordered so that the bands break as little as they can.")
    if len(periods) > 1:
        caption.append("A dotted line marks a jump in time.")
    if left_out := results.record_of("pcc").vertices - len(vertices):
        caption.append(f"Not shown, as in no band: {words.count(left_out, 'vertex', 'vertices')}.")
    return Chart(figure, " ".join(caption), _listing(results, pccs, holds, vertices))


def _periods(pccs: list[dict[str, Any]], last_step: int) -> list[tuple[int, int]]:
    """The steps to show. Gaps longer than the PCCs themselves are cut out, the longest first."""
    first, last = np.array(sorted((pcc["first_step"], pcc["last_step"]) for pcc in pccs)).T
    last = np.maximum.accumulate(last)
    gaps = np.maximum(first[1:] - last[:-1] - 1, 0)
    covered = int(last[-1] - first[0] + 1 - gaps.sum())
    margin = covered // 40 + 1
    longest = np.argsort(-gaps, kind="stable")[: _MOST_PERIODS - 1]
    cuts = np.sort(longest[gaps[longest] > covered // 2 + 2 * margin])
    starts, ends = first[np.append(0, cuts + 1)] - margin, last[np.append(cuts, -1)] + margin
    return [(max(1, int(start)), min(last_step, int(end))) for start, end in zip(starts, ends, strict=True)]


def _membership(members: pa.Table, pccs: list[dict[str, Any]], vertices: pa.Array) -> Flags:
    """A row for each PCC, and a column for each vertex."""
    holds = np.zeros((len(pccs), len(vertices)), np.bool_)
    rows = pc.index_in(members["pcc"], pa.array([pcc["pcc"] for pcc in pccs]))
    holds[rows.to_numpy(), pc.index_in(members["vertex"], vertices).to_numpy()] = True
    return holds


def _paint(
    axes: Axes, time: TimeAxis, pccs: list[dict[str, Any]], holds: Flags, period: tuple[int, int]
) -> None:
    """Small bands lie on large ones, and all outlines on top: so none is hidden, or thinner than a line."""
    within = [place for place, pcc in enumerate(pccs) if period[0] <= pcc["first_step"] <= period[1]]
    for place in sorted(within, key=lambda place: -pccs[place]["size"] * pccs[place]["length"]):
        outline, colour = _outline(time, pccs[place], holds[place]), COLOURS[place]
        axes.add_patch(PathPatch(outline, fc=_tint(colour), lw=0, zorder=1))
        axes.add_patch(PathPatch(outline, fill=False, ec=colour, lw=1.4, zorder=2))


def _tint(colour: str) -> tuple[float, float, float, float]:
    red, green, blue = (0.55 + 0.45 * part for part in to_rgb(colour))
    return red, green, blue, 0.85


def _outline(time: TimeAxis, pcc: dict[str, Any], row: Flags) -> Path:
    left, right = time.start_of([pcc["first_step"], pcc["last_step"] + 1])
    corners = [
        [(left, start), (right, start), (right, stop), (left, stop)]
        for start, stop in zip(*ordering.bands(row), strict=True)
    ]
    return Path.make_compound_path_from_polys(np.array(corners, float).reshape(-1, 4, 2))


def _vertex_axis(axes: Axes, vertices: pa.Array, named: bool) -> None:
    margin = 0.015 * len(vertices)
    axes.set_ylim(len(vertices) + margin, -margin)
    if named:
        names = [short(vertex) for vertex in vertices.to_pylist()]
        axes.set_yticks(np.arange(len(names)) + 0.5, names, parse_math=False, fontsize=7.5)
        axes.tick_params(axis="y", length=0)
    else:
        canvas.whole_numbers(axes.yaxis)
    axes.set_ylabel("vertex" if named else "vertices, counted")


def _listing(results: Results, pccs: list[dict[str, Any]], holds: Flags, vertices: pa.Array) -> Html:
    rows = []
    for pcc, row, colour in zip(pccs, holds, COLOURS, strict=False):
        names = [short(name) for name in vertices.take(np.flatnonzero(row)[:_MEMBERS_LISTED]).to_pylist()]
        rows.append(
            [
                join(tag("span", class_="swatch", style=f"background:{colour}"), f"#{pcc['pcc']}"),
                f"{pcc['size']:,}",
                words.span(results.record, pcc["length"]),
                words.when(results.record, pcc["first_step"]),
                ", ".join(names + ["…"] * (pcc["size"] > len(names))),
            ]
        )
    return table(["PCC", "Size", "Lasts", "From", "Members"], rows, numbers=["Size"])
