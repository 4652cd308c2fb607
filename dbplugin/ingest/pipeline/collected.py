"""The cells of all sources of one load, in a compact form, since only a whole column tells its type."""

from bisect import bisect_right
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.bad_rows import Stretch
from dbplugin.ingest.sources.source import Block, Source
from dbplugin.ingest.values.arrays import flags, joined
from dbplugin.ingest.values.ids import compact_ids, without_markers
from dbplugin.ingest.values.open_ends import emptied, open_ends, open_starts
from dbplugin.ingest.values.times import compact_times
from dbplugin.model.contacts import Flags, Integers


@dataclass
class Collected:
    options: LoadOptions
    count: int = 0
    cells: dict[str, list[pa.Array]] = field(
        default_factory=lambda: {"src": [], "dst": [], "time": [], "end": []}
    )
    """For each role a block for each stretch. There are no ends unless contacts last."""
    zones: dict[str, dict[int, pa.Array]] = field(default_factory=lambda: {"time": {}, "end": {}})
    """For the stretches whose rows name their own time zones, those names."""
    stretches: list[Stretch] = field(default_factory=list)
    faults: list[tuple[Integers, str]] = field(default_factory=list)
    gaps: list[tuple[Integers, str]] = field(default_factory=list)
    placeholders: list[slice] = field(default_factory=list)
    open_starts: list[Integers] = field(default_factory=list)

    def add(self, block: Block, source: Source, titles: dict[str, str]) -> None:
        size, cells, missing = len(block.lines), block.cells, self.options.missing or ()
        if size == 0:
            return
        if "end" in cells:
            cells["end"] = emptied(cells["end"], open_ends(cells["end"], missing))
            if self.options.arrival is None and (unbounded := open_starts(cells["time"])).any():
                cells["time"] = emptied(cells["time"], unbounded)
                self.open_starts.append(np.flatnonzero(unbounded) + self.count)
        for role in ("src", "dst"):
            ids = compact_ids(cells[role], f"{source.name}, {titles[role]}")
            self.cells[role].append(without_markers(ids, missing))
        for role, zone in (("time", "zone"), ("end", "end zone")):
            if role in cells:
                self.cells[role].append(compact_times(cells[role], f"{source.name}, {titles[role]}"))
            if zone in cells:
                self.zones[role][len(self.stretches)] = cells[zone]
        self.stretches.append(Stretch(self.count, source, block.lines, titles))
        self.faults += [(rows + self.count, cause) for rows, cause in block.faults if len(rows)]
        self.gaps += [(rows + self.count, cause) for rows, cause in block.gaps if len(rows)]
        if block.placeholders:
            self.placeholders.append(slice(self.count, self.count + size))
        self.count += size

    def place(self, role: str) -> str:
        """What a message about a whole column calls it."""
        return f"{self.stretches[0].source.name}, {self.stretches[0].titles[role]}" if self.stretches else ""

    def empty(self, role: str) -> Flags:
        if not any(block.null_count for block in self.cells[role]):
            return np.zeros(self.count, np.bool_)
        return joined([flags(block.is_null()) for block in self.cells[role]], np.bool_)

    def text(self, role: str, row: int) -> str:
        at = self._stretch_number(row)
        cell = self.cells[role][at].slice(row - self.stretches[at].start, 1)
        return cell.cast(pa.string())[0].as_py() or ""

    def title(self, role: str, row: int) -> str:
        return self.stretches[self._stretch_number(row)].titles[role]

    def quoted(self, role: str, problem: str, row: int) -> str:
        """The cause of a bad row that shows the cell."""
        return f'"{self.text(role, row)[:60]}" in {self.title(role, row)} {problem}'

    def _stretch_number(self, row: int) -> int:
        return bisect_right(self.stretches, row, key=lambda stretch: stretch.start) - 1
