"""Lines cut into cells. Plain lines go through Arrow; only those with awkward quotes through Python."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest import limits
from dbplugin.ingest.values.arrays import flags, matches
from dbplugin.model.contacts import Flags

SPACES = " "
"""The separator that stands for any run of spaces and tabs."""


class Splitter:
    def __init__(self, separator: str) -> None:
        self.separator = separator
        mark = r" \t" if separator == SPACES else rf"\x{ord(separator):02x}"
        pad = "" if separator == SPACES else " *"
        between = f"[{mark}]+" if separator == SPACES else f"[{mark}]"
        quoted = rf'{pad}"((?:[^"]|"")*+)"{pad}'
        self._cell = re.compile(rf"(?:{quoted}|([^{mark}]*))({between}|\Z)")
        self._unclosed = re.compile(rf'{pad}"(?:[^"]|"")*+\Z')
        simple = rf'(?:"[^"{mark}]{"+" if separator == SPACES else "*"}"|[^"{mark}]*)'
        self._simply_quoted = f"{simple}(?:[{mark}]{simple})*"

    def cells(self, record: str) -> list[str] | None:
        """The trimmed cells, or None while a quote is open. A quote inside a cell is a character."""
        if self.separator == SPACES:
            record = record.strip(" \t")
        cells, at = [], 0
        while True:
            match = self._cell.match(record, at)
            assert match is not None
            quoted, bare, separator = match.groups()
            if quoted is None and (self._unclosed.match(record, at) or "\n" in bare):
                return None
            cells.append((bare if quoted is None else quoted.replace('""', '"')).strip())
            if not separator:
                return cells
            at = match.end()

    def split(self, lines: pa.Array, rows: Flags, *, quotes: bool, more: bool) -> tuple[pa.Array, Flags, int]:
        """Each line's cells, which lines leave a quote open, and how many lines are settled.

        `rows` marks the lines that start a row; those that continue a quoted cell are unmarked here.
        If `more` lines follow, a row that is still open at the end is left unsettled.
        """
        unclosed, settled = np.zeros(len(lines), np.bool_), len(lines)
        if not quotes:
            return self._split_plain(lines), unclosed, settled
        plain = self._split_plain(pc.replace_substring(lines, '"', ""))
        awkward = np.flatnonzero(rows & ~matches(lines, self._simply_quoted))
        if len(awkward) == 0:
            return plain, unclosed, settled
        texts, has_quote = lines.to_pylist(), flags(pc.match_substring(lines, '"'))
        order, parsed = np.arange(len(lines)), list[list[str]]()
        for at in awkward.tolist():
            if not rows[at]:
                continue
            cells, stop = self.cells(texts[at]), at + 1
            if cells is None:
                cells, stop = self._continued(texts, has_quote, at)
            if cells is not None:
                rows[at + 1 : stop] = False
                order[at] = len(lines) + len(parsed)
                parsed.append(cells)
            elif more and at + limits.QUOTED_LINES > len(lines):
                rows[at:], settled = False, at
            else:
                unclosed[at] = True
        return pa.concat_arrays([plain, pa.array(parsed, plain.type)]).take(order), unclosed, settled

    def _continued(self, texts: list[str], has_quote: Flags, at: int) -> tuple[list[str] | None, int]:
        for stop in np.flatnonzero(has_quote[at + 1 : at + limits.QUOTED_LINES]) + at + 2:
            record = "\n".join(texts[at:stop])
            if (cells := self.cells(record)) is not None:
                return cells, int(stop)
            if texts[stop - 1].replace('""', "").count('"') % 2:
                break
        return None, at + 1

    def _split_plain(self, lines: pa.Array) -> pa.Array:
        if self.separator == SPACES:
            return pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines))
        return pc.split_pattern(lines, self.separator)
