"""PCCs as bands over vertices and time (Vernet, Pigné and Sanlaville, figure 4)."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from dbplugin.model.contacts import Flags
from dbplugin.report import canvas, ordering, words
from dbplugin.report.chart import Chart
from dbplugin.report.front import COLOURS, no_pcc, singled_out
from dbplugin.report.markup import Html, join, short, table, tag
from dbplugin.report.results import Results

_DOMINATED_SHOWN = 30
_NAMED_VERTICES = 50
_MEMBERS_LISTED = 5
_DOMINATED_ROWS = 200


def bands(results: Results) -> Chart:
    if not len(results.front):
        return no_pcc(results)
    record, main, minor = results.record, singled_out(results), _largest_dominated(results)
    members = results.members(main + minor)
    with_members = set(members["pcc"].unique().to_pylist())
    minor = [pcc for pcc in minor if pcc["pcc"] in with_members]
    vertices = members["vertex"].unique().sort()
    holds = _membership(members, main + minor, vertices)
    order = ordering.arrange(holds[: len(main)], holds[len(main) :])

    named = len(vertices) <= _NAMED_VERTICES
    figure = canvas.new_figure(max(2.8, 1.2 + 0.125 * len(vertices)) if named else 4.8)
    axes, time = figure.add_subplot(), canvas.TimeAxis(record.timeline, record.steps)
    for pcc, row in zip(minor, holds[len(main) :], strict=True):
        axes.add_patch(PathPatch(_outline(time, pcc, _coarse(row[order])), fc=canvas.GREY, alpha=0.16, lw=0))
    for pcc, row, colour in zip(main, holds, COLOURS, strict=False):
        label = f"#{pcc['pcc']}: {pcc['size']:,} × {words.count(pcc['length'], 'step')}"
        # The edge keeps a band in sight when it is thinner than a pixel.
        outline = _outline(time, pcc, row[order])
        axes.add_patch(PathPatch(outline, fc=to_rgba(colour, 0.5), ec=colour, lw=1.3, label=label))
    figure.legend(loc="outside right center", title="PCC: vertices × length", alignment="left")
    _vertex_axis(axes, vertices.take(order), named)
    first, last = (
        min(pcc["first_step"] for pcc in main + minor),
        max(pcc["last_step"] for pcc in main + minor),
    )
    margin = (last - first) // 40 + 1
    time.draw(axes, axes, max(1, first - margin), min(record.steps, last + margin))

    caption = (
        "Each colour is one PCC of the front: it covers its members and its steps, and PCCs may overlap. "
    )
    if len(main) < len(results.front):
        caption += f"These {len(main)} are spread evenly over the front’s {len(results.front):,}. "
    if minor:
        caption += (
            f"Grey shows the {words.count(len(minor), 'dominated PCC')} of the greatest size × length. "
        )
    caption += "The vertices are ordered to keep each band whole where that can be done"
    left_out = results.record_of("pcc").vertices - len(vertices)
    caption += f"; left out, as in none of these PCCs: {left_out:,}." if left_out else "."
    return Chart(figure, caption, _listing(results, main, holds, vertices))


def _largest_dominated(results: Results) -> list[dict[str, Any]]:
    dominated = results.pccs.filter(pc.invert(results.pccs["dominant"]))
    area = dominated["size"].to_numpy().astype(float) * dominated["length"].to_numpy()
    chosen = np.lexsort((dominated["pcc"].to_numpy(), -area))[:_DOMINATED_SHOWN]
    largest: list[dict[str, Any]] = dominated.take(chosen).to_pylist()
    return largest


def _membership(members: pa.Table, pccs: list[dict[str, Any]], vertices: pa.Array) -> Flags:
    """A row for each PCC, and a column for each vertex."""
    holds = np.zeros((len(pccs), len(vertices)), np.bool_)
    rows = pc.index_in(members["pcc"], pa.array([pcc["pcc"] for pcc in pccs]))
    holds[rows.to_numpy(), pc.index_in(members["vertex"], vertices).to_numpy()] = True
    return holds


def _coarse(row: Flags) -> Flags:
    """Each pixel's worth of vertices follows its majority, which bounds the number of bands."""
    group = np.arange(len(row)) * min(_DOMINATED_ROWS, len(row)) // len(row)
    majority: Flags = 2 * np.bincount(group, row) >= np.bincount(group)
    return majority[group]


def _outline(time: canvas.TimeAxis, pcc: dict[str, Any], row: Flags) -> Path:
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
    axes.set_ylabel("vertex" if named else "vertices, counted from the top")


def _listing(results: Results, pccs: list[dict[str, Any]], holds: Flags, vertices: pa.Array) -> Html:
    rows = []
    for pcc, row, colour in zip(pccs, holds, COLOURS, strict=False):
        names = [short(name) for name in vertices.take(np.flatnonzero(row)[:_MEMBERS_LISTED]).to_pylist()]
        rows.append(
            [
                join(tag("span", class_="swatch", style=f"background:{colour}"), f"#{pcc['pcc']}"),
                f"{pcc['size']:,}",
                words.span(results.record, pcc["length"]),
                f"step {pcc['first_step']:,} ({pcc['first_time']})",
                ", ".join(names + ["…"] * (pcc["size"] > len(names))),
            ]
        )
    return table(["PCC", "Size", "Lasts", "From", "Members"], rows, numbers=["Size"])
