"""Tables on stdout: aligned for people, or as CSV or JSON."""

import csv
import json
import math
import re
import sys
from collections.abc import Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import chain, islice
from typing import Any

import pyarrow as pa
from rich.cells import cell_len

from dbplugin.cli.terminal import printable
from dbplugin.errors import InputError
from dbplugin.model.timeline import nanoseconds_as_text

_ROWS_MEASURED = 1000
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def check_one_format(as_csv: bool, as_json: bool) -> None:
    if as_csv and as_json:
        raise InputError("--csv and --json exclude each other; pass one of them")


def print_table(table: pa.Table, as_csv: bool = False, as_json: bool = False) -> None:
    if as_json:
        _print_json_rows(table)
    elif as_csv:
        _print_csv(table)
    elif table.num_columns:
        _print_aligned(table)


def print_json(value: Any) -> None:
    print(json.dumps(_plain(value), indent=2))


def objects(table: pa.Table) -> Iterator[dict[str, Any]]:
    """A repeated column name gets a number, as an object can hold it only once."""
    names: list[str] = []
    for name in table.column_names:
        names.append(
            next(
                free for free in chain([name], (f"{name}_{n}" for n in range(1, 10**6))) if free not in names
            )
        )
    return (dict(zip(names, row, strict=True)) for row in _rows(table))


def _rows(table: pa.Table) -> Iterator[tuple[Any, ...]]:
    for batch in table.to_batches(10_000):
        yield from zip(*map(_values, batch), strict=True)


def _values(column: pa.Array) -> list[Any]:
    """Python's own times stop at microseconds and at the year 9999. Those beyond become text."""
    column = nanoseconds_as_text(column)
    try:
        return list(column.to_pylist())
    except OverflowError:
        return [_value(cell) for cell in column]


def _value(cell: pa.Scalar) -> Any:
    try:
        return cell.as_py()
    except OverflowError:
        if not pa.types.is_temporal(cell.type):
            raise InputError(
                f"a {cell.type} holds a date outside the years 1 to 9999; cast it to text"
            ) from None
        if abs(cell.value) >= 2 ** (cell.type.bit_width - 1) - 1:
            return "infinity" if cell.value > 0 else "-infinity"
        return cell.cast(pa.string()).as_py()


def _plain(value: Any) -> Any:
    """In JSON's terms: times as ISO text, and durations in seconds."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    if isinstance(value, pa.MonthDayNano):
        return str(value) if value.months else _as_timedelta(value).total_seconds()
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _as_timedelta(interval: Any) -> timedelta:
    return timedelta(days=interval.days, microseconds=interval.nanoseconds // 1000)


def _text(value: Any) -> str:
    if isinstance(value, pa.MonthDayNano):
        return f"{value.months} months, " * bool(value.months) + str(_as_timedelta(value))
    if isinstance(value, bool | list | dict):
        return json.dumps(_plain(value), ensure_ascii=False)
    return str(value)


def _print_json_rows(table: pa.Table) -> None:
    sys.stdout.write("[")
    for number, row in enumerate(objects(table)):
        sys.stdout.write(f"{',' if number else ''}\n{json.dumps(_plain(row))}")
    print("\n]" if table.num_rows else "]")


def _print_csv(table: pa.Table) -> None:
    on_screen = sys.stdout.isatty()

    def cell(value: Any) -> str:
        text = "" if value is None else _text(value)
        # A leading apostrophe makes a spreadsheet show the text instead of running it.
        if isinstance(value, str) and _FORMULA.match(text) and not _NUMBER.fullmatch(text):
            text = f"'{text}"
        return printable(text) if on_screen else text

    plain = csv.writer(sys.stdout, lineterminator="\n")
    quoted = csv.writer(sys.stdout, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in chain([tuple(table.column_names)], _rows(table)):
        cells = [cell(value) for value in row]
        # The writer would leave these bare, yet some spreadsheets start a new cell at each.
        (quoted if any(mark in text for text in cells for mark in "\r\t;") else plain).writerow(cells)


def _print_aligned(table: pa.Table) -> None:
    rows = ([printable("NULL" if value is None else _text(value)) for value in row] for row in _rows(table))
    header, measured = [printable(name) for name in table.column_names], list(islice(rows, _ROWS_MEASURED))
    widths = [max(map(cell_len, column)) for column in zip(header, *measured, strict=True)]
    kinds = pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal
    numeric = [any(is_kind(field.type) for is_kind in kinds) for field in table.schema]
    for row in chain([header, ["-" * width for width in widths]], measured, rows):
        pads = (" " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True))
        print(
            "  ".join(
                pad + text if right else text + pad
                for text, pad, right in zip(row, pads, numeric, strict=True)
            ).rstrip()
        )
