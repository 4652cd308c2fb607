"""A sheet of an xlsx workbook."""

import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, time
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError, require
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.sources.files import File
from dbplugin.ingest.sources.header import find_heading, may_repeat, numbering_doubts
from dbplugin.ingest.sources.names import named_roles
from dbplugin.ingest.sources.source import SAMPLE_ROWS, Block, Positions, Source
from dbplugin.runtime.progress import log

Sheet = dict[int, list[str]]
"""The rows that hold something, by number."""

_EXCEL_DIGITS = 15


class Workbook(Source):
    def __init__(self, file: File, options: LoadOptions) -> None:
        sheets = _read_sheets(file)
        title = _choose_sheet(file.name, sheets, options)
        self.name = f'{file.name}, sheet "{title}"' if len(sheets) > 1 else file.name
        sheet = sheets[title]
        first = list(sheet.values())[:SAMPLE_ROWS]
        heading = find_heading(first, options)
        self.names, self.sample = heading.names, heading.sample(first)
        if heading.titles:
            log.info(f"{self.name}: skipped a title that ends in row {list(sheet)[heading.titles - 1]}")
        if self.names is None:
            self.warnings = numbering_doubts(self.sample, options)
        self._rows, self._options = dict(list(sheet.items())[heading.start :]), options

    def blocks(self, positions: Positions) -> Iterator[Block]:
        if self.names and may_repeat(self.names, positions, self._options):
            self._rows = {number: row for number, row in self._rows.items() if row != self.names}
        rows = list(self._rows.values())
        cells = {role: pa.array([row[at] for row in rows], pa.string()) for role, at in positions.items()}
        rounded = [any(isinstance(row[positions[role]], _Rounded) for role in ("src", "dst")) for row in rows]
        cause = f"an id is a number of over {_EXCEL_DIGITS} digits, which Excel rounds unless it is text"
        uncomputed = [any(isinstance(row[at], _Formula) for at in positions.values()) for row in rows]
        faults = [
            (np.flatnonzero(rounded), cause),
            (np.flatnonzero(uncomputed), "a formula has no value until a spreadsheet saves the file"),
        ]
        yield Block(
            cells,
            np.array(list(self._rows), np.int64),
            faults,
            whole_rows=lambda indexes: [rows[at] for at in indexes],
        )

    def quote(self, lines: Sequence[int]) -> dict[int, str]:
        return {line: "\t".join(self._rows[line]) for line in lines}


class _Rounded(str):
    """The text of a number that has lost its last digits."""


class _Formula(str):
    """A formula in place of its value, which a program that writes workbooks does not compute."""


def _read_sheets(file: File) -> dict[str, Sheet]:
    openpyxl = require("openpyxl", "xlsx")
    with file.open() as stream:
        contents = io.BytesIO(stream.read())
    try:
        with warnings.catch_warnings(action="ignore"):
            written = openpyxl.load_workbook(contents, read_only=True)
            computed = cache(lambda: openpyxl.load_workbook(contents, read_only=True, data_only=True))
            return {sheet.title: _read_sheet(sheet, computed) for sheet in written.worksheets}
    except Exception as error:  # openpyxl lets any error of its XML and zip readers through.
        raise InputError(f"{file.name} is not a readable xlsx workbook ({error}); save it again") from error


def _read_sheet(sheet: Any, computed: Callable[[], Any]) -> Sheet:
    """Only a sheet with formulas is read a second time, for their values."""
    texts = [
        [_Formula("=") if cell.data_type == "f" else _text(cell.value) for cell in row]
        for row in _cells(sheet)
    ]
    if any(isinstance(text, _Formula) for row in texts for text in row):
        for row, cells in zip(texts, _cells(computed()[sheet.title]), strict=True):
            for at, cell in enumerate(cells):
                if isinstance(row[at], _Formula) and (cell.value is not None or cell.data_type == "str"):
                    row[at] = _text(cell.value)
    rows = {}
    for number, row in enumerate(texts, 1):
        while row and not row[-1]:
            row.pop()
        if row and not (len(row) == 1 and row[0].startswith(("#", "%"))):
            rows[number] = row
    width = max(map(len, rows.values()), default=0)
    return {number: row + [""] * (width - len(row)) for number, row in rows.items()}


def _cells(sheet: Any) -> Any:
    sheet.reset_dimensions()  # The stated ones may be wrong.
    return sheet.iter_rows()


def _text(value: Any) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        return _Rounded(int(value)) if abs(value) >= 10**_EXCEL_DIGITS else str(int(value))
    return "" if value is None else str(value).strip()


def _choose_sheet(name: str, sheets: dict[str, Sheet], options: LoadOptions) -> str:
    titles = list(sheets)
    if options.sheet is not None:
        found = [title for title in titles if title.casefold() == str(options.sheet).casefold()]
        found += [title for at, title in enumerate(titles, 1) if str(at) == str(options.sheet)]
        found = found[:1]
    else:
        filled = [title for title in titles if sheets[title]]
        tops = {title: list(sheets[title].values())[:SAMPLE_ROWS] for title in filled}
        wide = [title for title in filled if len(tops[title][0]) >= (2 if options.time_from_name else 3)]
        named = [title for title in wide if any(named_roles(row, options) > 1 for row in tops[title])]
        found = named or wide or filled or titles[:1]
    if len(found) != 1:
        choices = ", ".join(f'"{title}"' for title in titles)
        raise InputError(
            f"{name}: cannot tell which sheet holds the contacts; pass --sheet with one of {choices}"
        )
    return found[0]
