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
from dbplugin.report.time_axis import ElasticAxis, TimeAxis

_NAMED_VERTICES = 40
_MEMBERS_LISTED = 5
_THINNEST = 0.015
"""The share of the axis below which a band is a hairline."""


def bands(results: Results) -> Chart:
    if not len(results.front):
        return no_pcc(results)
    record, pccs = results.record, singled_out(results)
    members = results.members(pccs)
    vertices = members["vertex"].unique().sort()
    holds = _membership(members, pccs, vertices)
    order = ordering.arrange(holds)

    named = len(vertices) <= min(_NAMED_VERTICES, 12 * len(pccs))
    height = max(2.2, 1.2 + 0.13 * len(vertices)) if named else min(4.6, 1.4 + 0.8 * len(pccs))
    figure = canvas.new_figure(height)
    axes, period = figure.add_subplot(), _period(pccs, record.steps)
    to_scale = min(pcc["length"] for pcc in pccs) >= _THINNEST * (period[1] - period[0] + 1)
    time = TimeAxis(results, period) if to_scale else ElasticAxis(results, pccs)
    _paint(axes, time, pccs, holds[:, order])
    time.draw(axes, axes)
    key = [
        Patch(fc=_tint(colour), ec=colour, label=f"#{pcc['pcc']}: {pcc['size']:,} × {pcc['length']:,}")
        for pcc, colour in zip(pccs, COLOURS, strict=False)
    ]
    figure.legend(handles=key, loc="outside right center", title="vertices × steps", alignment="left")
    _vertex_axis(axes, vertices.take(order), named)

    caption = ["Each colour is one PCC of the front: it covers its members and its steps."]
    if len(pccs) < len(results.front):
        caption.append(f"These {len(pccs)} are spread evenly over the front’s {len(results.front):,}.")
    caption.append("The vertices are ordered so that the bands break as little as they can.")
    if not to_scale:
        caption.append("Time is in order but not to scale, so that brief ones show; grey marks a jump.")
    if left_out := results.record_of("pcc").vertices - len(vertices):
        caption.append(f"Not shown, as in no band: {words.count(left_out, 'vertex', 'vertices')}.")
    listing = _listing(results, pccs, holds, vertices)
    if len(pccs) == 1:
        return Chart(figure, "The front has one PCC.", listing, telling=False)
    return Chart(figure, " ".join(caption), listing)


def _period(pccs: list[dict[str, Any]], last_step: int) -> tuple[int, int]:
    first, last = min(pcc["first_step"] for pcc in pccs), max(pcc["last_step"] for pcc in pccs)
    margin = (last - first + 1) // 40 + 1
    return max(1, first - margin), min(last_step, last + margin)


def _membership(members: pa.Table, pccs: list[dict[str, Any]], vertices: pa.Array) -> Flags:
    """A row for each PCC, and a column for each vertex."""
    holds = np.zeros((len(pccs), len(vertices)), np.bool_)
    rows = pc.index_in(members["pcc"], pa.array([pcc["pcc"] for pcc in pccs]))
    holds[rows.to_numpy(), pc.index_in(members["vertex"], vertices).to_numpy()] = True
    return holds


def _paint(axes: Axes, time: TimeAxis | ElasticAxis, pccs: list[dict[str, Any]], holds: Flags) -> None:
    """Small bands lie on large ones, and all outlines on top: so none is hidden, or thinner than a line."""
    for place in sorted(range(len(pccs)), key=lambda place: -pccs[place]["size"] * pccs[place]["length"]):
        outline, colour = _outline(time, pccs[place], holds[place]), COLOURS[place]
        axes.add_patch(PathPatch(outline, fc=_tint(colour), lw=0, zorder=1))
        axes.add_patch(PathPatch(outline, fill=False, ec=colour, lw=1.4, zorder=2))


def _tint(colour: str) -> tuple[float, float, float, float]:
    red, green, blue = (0.55 + 0.45 * part for part in to_rgb(colour))
    return red, green, blue, 0.85


def _outline(time: TimeAxis | ElasticAxis, pcc: dict[str, Any], row: Flags) -> Path:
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
