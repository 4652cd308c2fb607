"""Reads any sources to their end, and gives their rows and what is wrong with them."""

import json
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.bad_rows import BadRows, Stretch
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.other_columns import OtherColumns
from dbplugin.ingest.sources.columns import END_NAMES, TIME_PARTS, choose, simplified, title
from dbplugin.ingest.sources.graph_sequence import time_in_name
from dbplugin.ingest.sources.opening import Input
from dbplugin.ingest.sources.source import Block, Source
from dbplugin.ingest.values.arrays import flags, joined
from dbplugin.ingest.values.ids import MISSING, common_type, compact_ids, encode
from dbplugin.ingest.values.time_scale import OPEN
from dbplugin.ingest.values.times import Spelling, column, compact_times, read_times
from dbplugin.model.contacts import Flags, Integers
from dbplugin.runtime.progress import Advance, track


@dataclass
class Reading:
    rows: ContactRows
    bad: BadRows
    learned: dict[str, Any]
    """What the rows settled (columns, order of dates, decimal mark), to read later pieces the same way."""
    notes: list[str]
    others: OtherColumns


def read(
    data: Input, options: LoadOptions, learned: dict[str, Any] | None = None, calendar: bool | None = None
) -> Reading:
    """`learned` and `calendar` (whether times are dates) come from earlier pieces of the same graph."""
    if options.rel:
        ends = {"end": options.end and "end", "arrival": options.arrival and "end"}
        options = replace(options, src="src", dst="dst", time="time", **ends)
    collector = _Collector(options, dict(learned or {}), OtherColumns(options))
    with track("reading rows") as advance:
        for source, path in data.sources:
            collector.add(source, path, advance)
    return collector.finish(calendar)


@dataclass
class _Collector:
    """Holds every block in a compact form, since only a whole column tells its type and spelling."""

    options: LoadOptions
    learned: dict[str, Any]
    others: OtherColumns
    count: int = 0
    cells: dict[str, list[pa.Array]] = field(
        default_factory=lambda: {"src": [], "dst": [], "time": [], "end": []}
    )
    stretches: list[Stretch] = field(default_factory=list)
    faults: list[tuple[Integers, str]] = field(default_factory=list)
    placeholders: list[slice] = field(default_factory=list)
    id_types: set[str] = field(default_factory=set)
    notes: dict[str, None] = field(default_factory=dict)

    def add(self, source: Source, path: str, advance: Advance) -> None:
        pattern = self.options.time_from_name
        stamp = time_in_name(path, pattern) if pattern else None
        named = {"src": "src", "dst": "dst", "time": "the file's name", "end": "end"}
        if stamp is not None:
            nothing = pa.nulls(1, pa.string())
            cells = {"src": nothing, "dst": nothing, "time": pa.array([stamp]), "end": pa.array([stamp])}
            self._keep(Block(cells, range(1), placeholders=True), source, named)
        if source.width == 0 or (not source.sample and source.width < (2 if pattern else 3)):
            return
        earlier = self.learned
        alike = earlier.get("width") == source.width and source.names in (None, earlier.get("names"))
        names = source.names or (earlier.get("names") if alike else None)
        extra = self.others.positions(source, names)
        positions = choose(source, self.options, earlier["columns"] if alike else None, extra)
        self.learned |= {"width": source.width, "names": names, "columns": positions}
        titles = named | {role: title(source, at) for role, at in positions.items()}
        self._note(source, titles, positions | extra)
        self.id_types |= {kind for role in ("src", "dst") if (kind := source.id_type(positions[role]))}
        for block in source.blocks(positions | extra):
            if stamp is not None:
                block.cells["time"] = pa.repeat(stamp, len(block.lines))
            self.others.add(self.count, block.cells)
            _join_parts(block, titles)
            self._keep(block, source, titles)
            advance(len(block.lines))

    def finish(self, calendar: bool | None) -> Reading:
        ids, codes = encode(self.cells.pop("src") + self.cells.pop("dst"))
        pa.default_memory_pool().release_unused()
        blocks, learned = len(self.stretches), self.learned
        spelling = Spelling(
            self.options.time_format or learned.get("time_format"),
            self.options.decimal or learned.get("decimal"),
            calendar,
            "." if all(stretch.source.usual_decimal for stretch in self.stretches) else None,
        )
        place = f"{self.stretches[0].source.name}, {self.stretches[0].titles['time']}" if blocks else ""
        scale, parsed = read_times(self.cells["time"] + self.cells["end"], spelling, place)
        pa.default_memory_pool().release_unused()
        time, is_time = column(parsed[:blocks])
        end, is_end = column(parsed[blocks:])
        live, placeholder = np.ones(self.count, np.bool_), np.zeros(self.count, np.bool_)
        for rows_of_block in self.placeholders:
            placeholder[rows_of_block] = True
        src, dst = codes[: self.count], codes[self.count :]
        if self.cells["end"]:
            end[self._empty("end")] = OPEN
        ends = end if self.cells["end"] else None
        rows = ContactRows(ids, common_type(self.id_types), src, dst, scale, time, ends, live, placeholder)
        bad = self._check(rows, {"time": is_time, "end": is_end}, calendar)
        if spelling.time_format and not self.options.time_format:
            self.notes[f"dates are {spelling.time_format}"] = None
        learned |= {"time_format": spelling.time_format, "decimal": spelling.decimal}
        return Reading(rows, bad, learned, list(self.notes), self.others)

    def _keep(self, block: Block, source: Source, titles: dict[str, str]) -> None:
        size = len(block.lines)
        if size == 0:
            return
        for role, kept in self.cells.items():
            if role != "end" or self.options.end_column is not None:
                compact = compact_ids if role in ("src", "dst") else compact_times
                kept.append(compact(block.cells[role], f"{source.name}, {titles[role]}"))
        self.stretches.append(Stretch(self.count, source, block.lines, titles))
        self.faults += [(rows + self.count, cause) for rows, cause in block.faults if len(rows)]
        if block.placeholders:
            self.placeholders.append(slice(self.count, self.count + size))
        self.count += size

    def _note(self, source: Source, titles: dict[str, str], positions: dict[str, int]) -> None:
        columns = {
            role: " + ".join(titles[part] for part in (role, *TIME_PARTS.get(role, ())) if part in positions)
            for role in self.cells
        }
        taken = ", ".join(f"{role} = {columns[role]}" for role in columns if role in positions)
        self.notes[f"{'' if source.names else 'no header, so '}{taken}"] = None
        unused = [name for at, name in enumerate(source.names or ()) if at not in positions.values()]
        for name in unused:
            if simplified(name) in END_NAMES and self.options.end_column is None:
                self.notes[
                    f'column "{name}" is not used; pass --end "{name}" if contacts last until then'
                ] = None

    def _empty(self, role: str) -> Flags:
        return joined([flags(block.is_null()) for block in self.cells[role]], np.bool_)

    def _check(self, rows: ContactRows, readable: dict[str, Flags], calendar: bool | None) -> BadRows:
        bad = BadRows(self.stretches, rows.live, lambda row: self._as_text(rows, bad, row))
        for indexes, cause in self.faults:
            bad.add(indexes, cause)

        def cell(role: str, problem: str, row: int) -> str:
            return f'"{self._cell(bad, role, row)[:60]}" in {bad.stretch(row).titles[role]} {problem}'

        def empty(role: str, row: int) -> str:
            return f"{bad.stretch(row).titles[role]} is empty"

        has_nul = np.append(flags(pc.match_substring(rows.ids, "\0")), False)
        for role, codes in (("src", rows.src), ("dst", rows.dst)):
            bad.add(np.flatnonzero((codes == MISSING) & ~rows.placeholder), partial(empty, role))
            if has_nul.any():
                bad.add(np.flatnonzero(has_nul[codes]), "an id holds a NUL character")
        calendar = rows.scale.is_calendar if rows.scale else calendar
        expected = {True: "a date", False: "a number", None: "a number or a date"}[calendar]
        fix = "correct it" if calendar is False else "correct it, or pass --time-format"
        bad.add(np.flatnonzero(self._empty("time")), partial(empty, "time"))
        bad.add(np.flatnonzero(~readable["time"]), partial(cell, "time", f"is not {expected}"), fix)
        if rows.end is not None:
            unreadable = ~readable["end"] & (rows.end != OPEN)
            bad.add(np.flatnonzero(unreadable), partial(cell, "end", f"is not {expected}"), fix)
            backwards = "it arrives before it leaves" if self.options.arrival else "it ends before it starts"
            bad.add(np.flatnonzero(rows.end < rows.time), backwards)
        return bad

    def _cell(self, bad: BadRows, role: str, row: int) -> str:
        at = bad.stretch_number(row)
        cell = self.cells[role][at].slice(row - self.stretches[at].start, 1)
        return cell.cast(pa.string())[0].as_py() or ""

    def _as_text(self, rows: ContactRows, bad: BadRows, row: int) -> str:
        codes = {"src": int(rows.src[row]), "dst": int(rows.dst[row])}
        cells = {role: "" if code == MISSING else rows.ids[code].as_py() for role, code in codes.items()}
        cells |= {role: self._cell(bad, role, row) for role in ("time", "end") if self.cells[role]}
        return json.dumps(cells, ensure_ascii=False)


def _join_parts(block: Block, titles: dict[str, str]) -> None:
    """Make one cell of a time that is spread over several. A missing time of day is not midnight."""
    for role, parts in TIME_PARTS.items():
        if parts[0] in block.cells:
            present = [part for part in (role, *parts) if part in block.cells]
            day, clock, *rest = (block.cells[part].cast(pa.string()).fill_null("") for part in present)
            no_clock = flags(pc.equal(clock, ""))
            # Where an end borrows the start's date, an empty time of day is an open end.
            if role == "end" and titles["end"] == titles["time"]:
                day = pc.if_else(no_clock, "", day)
            undone = no_clock & flags(pc.not_equal(day, ""))
            block.faults.append((np.flatnonzero(undone), f"{titles[parts[0]]} is empty"))
            block.cells[role] = pc.binary_join_element_wise(day, clock, *rest, " ")
