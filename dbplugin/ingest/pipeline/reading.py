"""Reads any sources to their end, and gives their rows and what is wrong with them."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline import row_checks
from dbplugin.ingest.pipeline.bad_rows import BadRows
from dbplugin.ingest.pipeline.collected import Collected
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.other_columns import OtherColumns
from dbplugin.ingest.pipeline.row_times import RowTimes
from dbplugin.ingest.pipeline.time_checks import checked_times
from dbplugin.ingest.pipeline.whole_times import with_whole_times
from dbplugin.ingest.sources.cells import CLOCK
from dbplugin.ingest.sources.columns import choose
from dbplugin.ingest.sources.graph_sequence import time_in_name
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.sources.names import are_of_two_kinds
from dbplugin.ingest.sources.opening import Input
from dbplugin.ingest.sources.source import Block, Source
from dbplugin.ingest.sources.time_doubts import time_doubts
from dbplugin.ingest.sources.unused_columns import left_out, unused_doubts
from dbplugin.ingest.sources.vertex_doubts import vertex_doubts
from dbplugin.ingest.values import id_doubts
from dbplugin.ingest.values.dates import TIME_OF_DAY
from dbplugin.ingest.values.ids import common_type, encode, kept_apart
from dbplugin.ingest.values.times import Spelling
from dbplugin.model.contacts import Vertices
from dbplugin.runtime.progress import Advance, log, track


@dataclass
class Reading:
    rows: ContactRows
    bad: BadRows
    learned: dict[str, Any]
    """What the rows settled (columns, order of dates, decimal mark), to read later pieces the same way."""
    notes: list[str]
    others: OtherColumns
    directed: bool | None = None
    """Whether contacts have a direction, where the source's format says so."""


def read(
    data: Input, options: LoadOptions, learned: dict[str, Any] | None = None, calendar: bool | None = None
) -> Reading:
    """`learned` and `calendar` (whether times are dates) come from earlier pieces of the same graph."""
    reader = _Reader(_for_relationships(options) if options.rel else options, dict(learned or {}), calendar)
    with track("reading rows") as advance:
        for source, path in data.sources:
            reader.add(source, path, advance)
    return reader.finish()


def _for_relationships(options: LoadOptions) -> LoadOptions:
    """Their columns come back under fixed names, but for the parts of a split time."""
    if options.bipartite and len(options.label or ()) < 2:
        raise InputError("the nodes of one label share their ids; repeat --label, or leave out --bipartite")
    named = {"time": options.time or "time"} | options.given(("end", "arrival"))
    fixed: dict[str, Any] = {
        option: "time" if option == "time" else "end"
        for option, name in named.items()
        if "," not in str(name)
    }
    return replace(options, src="src", dst="dst", bipartite=False, **fixed)


class _Reader:
    def __init__(self, options: LoadOptions, learned: dict[str, Any], calendar: bool | None) -> None:
        self._options, self._learned, self._first_load = options, learned, calendar is None
        # With these options a graph of dates may have a source of numbers.
        self._calendar = None if options.timezone or options.time_unit == "excel" else calendar
        self._collected, self._others = Collected(options), OtherColumns(options)
        self._layouts: list[Layout] = []
        self._id_types: set[str] = set()
        self._notes: dict[str, None] = {}

    def add(self, source: Source, path: str, advance: Advance) -> None:
        pattern = self._options.time_from_name
        stamp = time_in_name(path, pattern) if pattern else None
        titles = {"src": "src", "dst": "dst", "time": "the file's name", "end": "end"}
        if stamp is not None:
            cells = dict.fromkeys(("src", "dst"), pa.nulls(1, pa.string()))
            cells |= dict.fromkeys(("time", "end")[: 1 + bool(self._options.end_column)], pa.array([stamp]))
            self._collected.add(Block(cells, range(1), placeholders=True), source, titles)
        if source.width == 0 or (not source.sample and source.width < (2 if pattern else 3)):
            return
        layout = self._lay_out(source)
        titles |= {role: " + ".join(map(layout.title, layout.spread(role))) for role in layout.positions}
        self._id_types |= {
            kind for role in ("src", "dst") if (kind := source.id_type(layout.positions[role]))
        }
        surveyed = self._surveyed_with(layout)
        blocks = self._passed_on(source.blocks(layout.positions | layout.extra), surveyed)
        for block in with_whole_times(blocks, layout, self._learned):
            if stamp is not None:
                block.cells["time"] = pa.repeat(stamp, len(block.lines))
            self._others.add(self._collected.count, block.cells)
            self._collected.add(block, source, titles)
            advance(len(block.lines))
        for warning in source.warnings:
            self._warn(warning, source.name)

    def finish(self) -> Reading:
        collected, count = self._collected, self._collected.count
        for layout in self._layouts:
            self._weigh([*time_doubts(layout), *vertex_doubts(layout), *unused_doubts(layout)], layout)
        if 0 < len(collected.cells["end"]) < len(collected.stretches):
            raise InputError("only some of the sources have contacts that last; append the others afterwards")
        ids, codes = encode(collected.cells.pop("src") + collected.cells.pop("dst"))
        id_type = common_type(self._id_types)
        self._check_ids(ids, codes[:count], codes[count:])
        if self._options.bipartite and "sides" in self._learned:
            ids, id_type = kept_apart(ids, codes, self._learned["sides"]), "string"
        pa.default_memory_pool().release_unused()
        times = self._times()
        pa.default_memory_pool().release_unused()
        live, placeholder = np.ones(count, np.bool_), np.zeros(count, np.bool_)
        for rows_of_block in collected.placeholders:
            placeholder[rows_of_block] = True
        time, end = times.ticks["time"], times.ticks.get("end")
        rows = ContactRows(
            ids, id_type, codes[:count], codes[count:], times.scale, time, end, live, placeholder
        )
        bad = row_checks.bad_rows(collected, rows, times, self._calendar)
        if self._layouts and self._first_load:
            self._weigh(list(checked_times(rows, self._layouts[0])), self._layouts[0])
        directed = any(layout.source.directed for layout in self._layouts) or None
        return Reading(rows, bad, self._learned, list(self._notes), self._others, directed)

    def _lay_out(self, source: Source) -> Layout:
        earlier, options = self._learned, self._options
        same_names = source.names in (None, earlier.get("names"))
        alike = earlier.get("width") == source.width and (
            same_names or (source.loose_header and not earlier["names"])
        )
        names = source.names or (earlier.get("names") if alike else None)
        layout = Layout(source, options, names, self._others.positions(source, names))
        if source.fixed_positions:
            layout.positions |= source.fixed_positions
        else:
            choose(
                layout,
                earlier["columns"] if alike else _moved(earlier, names),
                numeric=self._calendar is False,
            )
        self._learned |= {"width": source.width, "names": names, "columns": layout.positions}
        if options.bipartite:
            self._learned.setdefault("sides", _sides(layout))
        self._note(layout)
        return layout

    def _surveyed_with(self, layout: Layout) -> Layout:
        """Files that are laid out alike are judged together, since each may hold only one day."""
        for other in self._layouts:
            alike = other.names == layout.names and other.source.width == layout.source.width
            if alike and other.positions == layout.positions and other.rows:
                return other
        self._layouts.append(layout)
        return layout

    @staticmethod
    def _passed_on(blocks: Iterable[Block], layout: Layout) -> Iterable[Block]:
        for block in blocks:
            layout.look_at(block)
            yield block

    def _check_ids(self, ids: pa.Array, src: Vertices, dst: Vertices) -> None:
        for warning in id_doubts.of_ids(ids, src, dst, self._options.where or ""):
            self._warn(warning)
        for layout in self._layouts[:1]:
            columns = [layout.positions[role] for role in ("src", "dst")]
            two_kinds = layout.source.two_kinds or are_of_two_kinds(*map(layout.name, columns))
            undecided = two_kinds and layout.options.bipartite is None
            if undecided and (shared := id_doubts.shared_number(ids, src, dst)):
                both = " and ".join(f"{shared} in {layout.title(at)}" for at in columns)
                self._warn(f"{both} are one vertex; if they are two, pass --bipartite")

    def _times(self) -> RowTimes:
        options, learned, layouts = self._options, self._learned, self._layouts
        alone = [one for one in layouts if "time" in one.positions and len(one.spread("time")) == 1]
        undated = any(layout.holds(layout.positions["time"], CLOCK) for layout in alone)
        spelling = Spelling(
            options.time_format
            or learned.get("time_format")
            or (TIME_OF_DAY if undated and self._first_load else None),
            options.decimal or learned.get("decimal"),
            self._calendar,
            "." if all(stretch.source.usual_decimal for stretch in self._collected.stretches) else None,
            late_hours=len(alone) < len(layouts),
        )
        times = RowTimes(self._collected, spelling, learned, self._warn)
        times.read()
        if spelling.time_format == TIME_OF_DAY:
            self._warn(
                "the times have no date, so all are read as hours and minutes of 1970-01-01; "
                "if a column holds the day, pass --time DAY,TIME"
            )
        elif spelling.time_format and not options.time_format:
            self._notes[f"dates are {spelling.time_format}"] = None
        learned |= {"time_format": spelling.time_format, "decimal": spelling.decimal}
        return times

    def _note(self, layout: Layout) -> None:
        roles = [role for role in ("src", "dst", "time", "end") if role in layout.positions]
        called = {"end": "arrival"} if self._options.arrival else {}
        taken = (
            f"{called.get(role, role)} = {' + '.join(map(layout.title, layout.spread(role)))}"
            for role in roles
        )
        self._notes[f"{'' if layout.source.names else 'no header, so '}{', '.join(taken)}"] = None
        if note := left_out(layout):
            self._notes[note] = None

    def _weigh(self, found: list[Doubt], layout: Layout) -> None:
        """A graph that exists goes on as it began, so only a first load is stopped."""
        for doubt in found:
            if doubt.certain and self._first_load:
                raise layout.refusal(doubt.text)
        for doubt in found:
            self._warn(doubt.text, layout.source.name)

    def _warn(self, text: str, place: str | None = None) -> None:
        """A graph remembers its warnings, or `watch` would repeat them in every round."""
        given, mark = self._learned.get("warned", []), zlib.crc32(text.encode(errors="replace"))
        if mark not in given:
            self._learned["warned"] = [*given, mark]
            log.warning(text if place is None else f"{place}: {text}")


def _moved(earlier: dict[str, Any], names: list[str] | None) -> dict[str, int]:
    """Where the columns of an earlier piece are under another header, which may order them differently."""
    before, now = ([name.casefold() for name in header or ()] for header in (earlier.get("names"), names))
    if not before:
        return {}
    # Further columns may be parts of the time, so that is chosen anew.
    roles = earlier["columns"] if sorted(before) == sorted(now) else ("src", "dst")
    wanted = {role: before[earlier["columns"][role]] for role in roles}
    known = all(name and before.count(name) == now.count(name) == 1 for name in wanted.values())
    return {role: now.index(name) for role, name in wanted.items()} if known else {}


def _sides(layout: Layout) -> list[str]:
    """What `--bipartite` writes before the ids of each of the two columns."""
    columns, labels = [layout.positions[role] for role in ("src", "dst")], layout.options.label or ()
    if len(labels) == 2:
        return [
            "" if layout.source.holds_nodes(at) else f"{label}:"
            for at, label in zip(columns, labels, strict=True)
        ]
    names = [layout.name(at) for at in columns]
    distinct = all(names) and names[0] != names[1]
    return [f"{name if distinct else at + 1}:" for name, at in zip(names, columns, strict=True)]
