"""Text with a contact a line: CSV, TSV, or columns set apart by spaces."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.sources import long_rows
from dbplugin.ingest.sources.cells import is_time
from dbplugin.ingest.sources.files import UNDECODED, File
from dbplugin.ingest.sources.header import (
    Heading,
    find_heading,
    fitted,
    may_repeat,
    names_in_comment,
    numbering_doubts,
)
from dbplugin.ingest.sources.names import named_roles
from dbplugin.ingest.sources.plain_integers import integer_columns
from dbplugin.ingest.sources.source import SAMPLE_ROWS, Block, Positions, Source
from dbplugin.ingest.sources.splitting import SPACES, Splitter
from dbplugin.ingest.values.arrays import flags, integers
from dbplugin.ingest.values.time_parts import part_roles
from dbplugin.model.contacts import Flags, Integers
from dbplugin.runtime.ahead import made_ahead
from dbplugin.runtime.progress import log

_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_FILLER = ' \t"\x1a\x0c'
_SAMPLE_LENGTH = 2**20
_MOST_COMMENTS = 20
_DOUBLE_COLONS = re.compile(r"[\w.-]+(?:::[\w.-]+){2,}")
_SPREADSHEET_ERROR = re.compile(r" *#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NULL!|NAME\?)")
"""A row that starts with one is a bad row, and no comment."""
_KONECT_BIPARTITE = re.compile(r"% bip\b")


class Delimited(Source):
    unit = "line"
    _surplus_told = False

    def __init__(self, file: File, options: LoadOptions) -> None:
        self.name = file.name
        self._file, self._options = file, options
        self._marks = "#%" if options.comments is None else options.comments
        lines, comments = self._first_lines()
        tried = [
            self._try(lines, Splitter(mark)) for mark in options.separator or _separators(lines.values())
        ]
        _, self._splitter, numbers, rows, heading = max(tried, key=lambda attempt: attempt[0])
        texts = [comment.lstrip(self._marks + " \t") for comment in comments if options.header is not False]
        commented = names_in_comment(texts, self._splitter, heading.width, options)
        if options.header and commented and find_heading(rows, replace(options, header=None)).start == 0:
            # The header that --header means is the comment, and the first row is a contact.
            heading = Heading(0, heading.width)
        body = rows[heading.start :]
        if heading.names and long_rows.has_row_names(
            body, [lines[at] for at in numbers[heading.start :]], heading.width
        ):
            heading = Heading(heading.start, heading.width + 1, ["", *heading.names])
        self.names, self.sample, self.loose_header = heading.names, heading.sample(rows), heading.loose
        self._usually_long = long_rows.is_the_rule(body, heading.width)
        self.usual_decimal = None if self._splitter.separator == ";" else "."
        self._last_above = numbers[heading.start - 1] if heading.start else 0
        self._header_line = lines[self._last_above] if self.names else None
        if heading.titles:
            log.info(f"{self.name}: skipped a title that ends on line {numbers[heading.titles - 1]}")
        if self.names is None and commented:
            self.names, self.loose_header = commented, named_roles(commented, options) < 2
        self.two_kinds = any(_KONECT_BIPARTITE.match(comment) for comment in comments)
        if self.names is None:
            self.warnings = numbering_doubts(self.sample, options)

    def blocks(self, positions: Positions) -> Iterator[Block]:
        fewest = self._fewest_cells(positions)
        carried: list[str] = []
        for run, following in pairwise(chain(made_ahead(self._with_integers, self._file.lines()), [None])):
            assert run is not None
            first, text, plain = run[0] - len(carried), "\n".join([*carried, run[1]]), run[2]
            if plain and not carried:
                yield _of_integers(plain, positions, first)
                continue
            lines = pc.split_pattern(pa.array([text]), "\n").values
            rows = self._rows_among(lines, first, positions, text)
            more = following is not None or self._file.growing
            lists, unclosed, settled = self._splitter.split(lines, rows, quotes='"' in text, more=more)
            carried = lines[settled:].to_pylist()
            numbers: Integers | range = range(first, first + len(lines))
            if not rows.all():
                lists, unclosed, numbers = lists.filter(rows), unclosed[rows], np.flatnonzero(rows) + first
            block = Block({role: _cells(lists, at) for role, at in positions.items()}, numbers)
            block.whole_rows = partial(_rows_of, lists, self.width)
            block.faults = [
                (np.flatnonzero(unclosed), "a quote is never closed"),
                *self._misfits(lists, fewest, positions, numbers),
            ]
            if self._file.guessed_encoding and UNDECODED in text:
                self._check_decoded(block)
            yield block

    def _with_integers(self, run: tuple[int, str]) -> tuple[int, str, list[pa.Array] | None]:
        first, text = run
        below_header = first > self._last_above
        return (
            first,
            text,
            integer_columns(text, self._splitter.separator, self.width) if below_header else None,
        )

    def quote(self, lines: Sequence[int]) -> dict[int, str]:
        return self._file.quote(lines)

    def _first_lines(self) -> tuple[dict[int, str], list[str]]:
        """The first lines that may be rows, by number, and the last comments above them."""
        lines: dict[int, str] = {}
        comments, length = list[str](), 0
        for first, text in self._file.lines():
            for number, line in enumerate(text.split("\n"), first):
                if self._is_surely_comment(line):
                    comments = comments if lines else [*comments[-_MOST_COMMENTS:], line]
                elif line.strip(_FILLER):
                    lines[number] = line
                    length += len(line)
                    if len(lines) == SAMPLE_ROWS or (length > _SAMPLE_LENGTH and len(lines) > 3):
                        return lines, comments
        return lines, comments

    def _try(
        self, lines: dict[int, str], splitter: Splitter
    ) -> tuple[tuple[float, ...], Splitter, list[int], list[list[str]], Heading]:
        """Read the first lines with one separator, and score how much they look like contacts."""
        options, needed = self._options, 2 if self._options.time_from_name else 3
        if splitter.separator != SPACES and not any(splitter.separator in line for line in lines.values()):
            lines = dict(islice(lines.items(), 2))
        split = {
            number: splitter.cells(line) or line.split(splitter.separator) for number, line in lines.items()
        }
        split = {number: cells for number, cells in split.items() if any(cells)}
        rows = list(split.values())
        heading = find_heading(rows, options)
        body = rows[heading.start :]
        fitting = [row for row in body if len(row) == heading.width]
        if heading.names and (heading.loose or named_roles(heading.names, options) > 1):
            fitting = [row for row in body if len(row) >= heading.width]
        timed = any(is_time(cell, options) for row in fitting for cell in row) or bool(options.time_from_name)
        named = named_roles(heading.names or (), options)
        regular = round(len(fitting) / len(body), 1) if body else 0
        score = (heading.width >= needed, named * (named > 1), timed, heading.width > 1, regular)
        return score, splitter, list(split), rows, heading

    def _is_surely_comment(self, line: str) -> bool:
        line = line.lstrip(" ")
        if not line or line[0] not in self._marks:
            return False
        return self._options.comments is not None or line[1:2] in ("", " ", *self._marks)

    def _rows_among(self, lines: pa.Array, first: int, positions: Positions, text: str) -> Flags:
        """Which lines are neither above the rows, empty, a repeated header nor a comment."""
        rows = integers(pc.binary_length(pc.ascii_ltrim(lines, _FILLER + self._splitter.separator))) > 0
        rows[: max(self._last_above - first + 1, 0)] = False
        if self._header_line is not None and may_repeat(self.names or (), positions, self._options):
            rows &= flags(pc.not_equal(lines, self._header_line))
        if any(mark in text for mark in self._marks):
            marked = rows & flags(pc.match_substring_regex(lines, f"^ *[{re.escape(self._marks)}]"))
            for at, line in zip(np.flatnonzero(marked), lines.filter(marked).to_pylist(), strict=True):
                if not self._is_surely_comment(line) and self._could_be_row(line, positions):
                    raise InputError(
                        f'{self.name}, line {first + at}: "{line[:60]}" may be a comment or a contact; '
                        f'pass --comments "{self._marks}" to skip such lines, or --comments none to load them'
                    )
                if self._options.comments is None and _SPREADSHEET_ERROR.match(line):
                    marked[at] = False
            rows &= ~marked
        return rows

    def _could_be_row(self, line: str, positions: Positions) -> bool:
        cells = self._splitter.cells(line) or []
        if not self._fewest_cells(positions) <= len(cells) <= self.width:
            return False
        return "time" not in positions or is_time(cells[positions["time"]], self._options)

    def _fewest_cells(self, positions: Positions) -> int:
        """A row may stop before the end, or before unused text. Short of a number, it may have shifted."""
        needed = {at for role, at in positions.items() if role in ("src", "dst", "time", *part_roles("time"))}
        ends = {at for role, at in positions.items() if role in ("end", *part_roles("end"))}
        for at in reversed(range(self.width)):
            numeric = at not in ends and all(is_time(row[at], self._options) for row in self.sample)
            if at in needed or numeric:
                return at + 1
        return 0

    def _misfits(
        self, lists: pa.Array, fewest: int, positions: Positions, numbers: Integers | range
    ) -> Iterator[tuple[Integers, str]]:
        counts = integers(pc.list_value_length(lists))
        misfit = counts < fewest
        long = np.flatnonzero(counts > self.width)
        if len(long):
            surplus = pc.binary_join(pc.list_slice(lists.take(long), self.width), "")
            long = long[flags(pc.not_equal(pc.utf8_trim_whitespace(surplus), ""))]
            harmless = long_rows.harmless(
                lists.take(long), positions, self, self._splitter.separator, usual=self._usually_long
            )
            misfit[long[~harmless]] = True
            if harmless.any() and not self._surplus_told:
                self._surplus_told = True
                line = numbers[int(long[harmless][0])]
                self.warnings = [
                    *self.warnings,
                    long_rows.warning(line, self.width, usual=self._usually_long),
                ]
        for count in np.unique(counts[misfit]):
            cause = f"it has {count} cell{'s' * int(count != 1)} where {self.width} are expected"
            yield np.flatnonzero(misfit & (counts == count)), cause

    def _check_decoded(self, block: Block) -> None:
        for cells in block.cells.values():
            wrong = flags(pc.match_substring(cells, UNDECODED))
            if wrong.any():
                at = int(wrong.argmax())
                raise self._file.not_utf8(f"{self.name}, line {block.lines[at]}", cells[at].as_py())


def _separators(lines: Collection[str]) -> Sequence[str]:
    """MovieLens writes "::", which is a colon with an empty column before each next value."""
    return ":" if lines and all(_DOUBLE_COLONS.fullmatch(line) for line in lines) else _SEPARATORS


def _of_integers(columns: list[pa.Array], positions: Positions, first: int) -> Block:
    """Only ids and times are known to mean the same as integers, so other roles get their text."""
    cells = {
        role: columns[at] if role in ("src", "dst", "time", "end") else columns[at].cast(pa.string())
        for role, at in positions.items()
    }

    def whole_rows(indexes: Integers) -> list[tuple[str, ...]]:
        return list(
            zip(*(column.take(indexes).cast(pa.string()).to_pylist() for column in columns), strict=True)
        )

    return Block(cells, range(first, first + len(columns[0])), whole_rows=whole_rows)


def _rows_of(lists: pa.Array, width: int, indexes: Integers) -> list[list[str]]:
    return [fitted([cell.strip() for cell in row], width) for row in lists.take(indexes).to_pylist()]


def _cells(lists: pa.Array, position: int) -> pa.Array:
    """One column, trimmed. It is null in rows that are too short."""
    offsets = lists.offsets.to_numpy()
    at = offsets[:-1] + position
    return pc.utf8_trim_whitespace(lists.values.take(pa.array(at, mask=at >= offsets[1:])))
