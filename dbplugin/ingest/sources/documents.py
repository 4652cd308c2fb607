"""JSON and JSON Lines. Numbers are kept as written, so that none is rounded."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits
from dbplugin.ingest.expressions import mentioned
from dbplugin.ingest.options import LASTING, LoadOptions
from dbplugin.ingest.sources.files import UNDECODED, File
from dbplugin.ingest.sources.header import find_heading
from dbplugin.ingest.sources.names import named_roles, simplified
from dbplugin.ingest.sources.source import BLOCK_ROWS, SAMPLE_ROWS, Block, Positions, Source
from dbplugin.model.contacts import Integers

_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False)
_NOT_JSON = object()
_PREAMBLE = re.compile(r"\A\ufeff*(?:[ \t]*(?:(?:#|//|```).*)?\n)*+")
_UNPAIRED = re.compile("[\ud800-\udfff]")


def open_json(file: File, options: LoadOptions) -> Source | None:
    """The file as JSON, or None if it is other text, which may still start with a line of JSON."""
    with file.text() as text:
        head = _without_preamble(text.read(2**20)).lstrip()
    if not re.match(r'\{\s*["}]|\[\s*[-\d"{\[\]]', head):
        return None
    first, *others = [line.strip() for line in islice(filter(str.strip, head.split("\n", 50)), 5)]
    value = _parsed(first)
    if value is _NOT_JSON:
        continued = not others or first.endswith(("[", "{", ",")) or others[0].startswith(tuple(',"{[]}'))
        return Records(file, options, _document(file, options)) if continued and _opens(first) else None
    if others:
        return Records(file, options, None) if any(line.startswith(("{", "[")) for line in others) else None
    is_record = isinstance(value, dict) and not any(isinstance(part, list) for part in value.values())
    return Records(file, options, None if is_record and not _is_indexed(value) else _document(file, options))


class Records(Source):
    """Objects or arrays, a contact each: the lines of a file, or the items of a `document`."""

    def __init__(self, file: File, options: LoadOptions, document: list[Any] | None) -> None:
        self.name, self.unit = file.name, "line" if document is None else "record"
        self._file, self._document, self._skipped = file, document, 0
        first = [record for _, record in islice(self._records(), SAMPLE_ROWS)]
        objects = [record for record in first if isinstance(record, dict)]
        if objects:
            names: dict[str, str] = {}
            for record in objects:
                # Keys that differ only in spelling are one column, unless one record has both.
                distinct = len({simplified(key) for key in record}) == len(record)
                for key in record:
                    if not distinct or simplified(key) not in map(simplified, names):
                        names.setdefault(key, key)
            self.names = list(names)
            self.names += self._late_keys(options)
            self.sample = [self._row(record) for record in objects]
        else:
            rows = [[_text(cell) or "" for cell in record] for record in first if isinstance(record, list)]
            heading = find_heading(rows, options)
            self.names, self.sample, self._skipped = heading.names, heading.sample(rows), heading.start
            if first and not rows:
                raise InputError(f"{self.name} holds no objects or arrays; write one for each contact")

    def blocks(self, positions: Positions) -> Iterator[Block]:
        records = islice(self._records(), self._skipped, None)
        while part := list(islice(records, BLOCK_ROWS // 4)):
            cells = {role: [self._cell(record, at) for _, record in part] for role, at in positions.items()}
            malformed = np.array([not isinstance(record, dict | list) for _, record in part])
            unusable = np.zeros(len(part), np.bool_)
            for texts in cells.values():
                for at, text in enumerate(texts):
                    if text is None or (not text.isascii() and _UNPAIRED.search(text)):
                        unusable[at], texts[at] = True, ""
                    elif UNDECODED in text and self._file.guessed_encoding:
                        raise self._file.not_utf8(f"{self.name}, {self.unit} {part[at][0]}", text)
            yield Block(
                {role: pa.array(texts, pa.string()) for role, texts in cells.items()},
                np.array([number for number, _ in part]),
                [
                    (np.flatnonzero(malformed), "it is not a JSON object or array"),
                    (np.flatnonzero(unusable), "a vertex or time is not plain text or a number"),
                ],
                whole_rows=partial(self._rows_of, part),
            )

    def quote(self, lines: Sequence[int]) -> dict[int, str]:
        if self._document is not None:
            return {line: json.dumps(self._document[line - 1]) for line in lines}
        return self._file.quote(lines)

    def _late_keys(self, options: LoadOptions) -> list[str]:
        """The keys that options name and that only later records have."""
        asked = [*options.given(LASTING).values(), *(options.keep or ())]
        asked += mentioned(options.where) if options.where else ()
        known = {simplified(name) for name in self.names or ()}
        wanted = {name for name in asked if isinstance(name, str) and simplified(name) not in known}
        return [name for name in sorted(wanted) if any(_has(record, name) for _, record in self._records())]

    def _row(self, record: Any) -> list[str]:
        return [_UNPAIRED.sub("", self._cell(record, at) or "") for at in range(self.width)]

    def _rows_of(self, records: list[tuple[int, Any]], indexes: Integers) -> list[list[str]]:
        return [self._row(records[at][1]) for at in indexes]

    def _records(self) -> Iterator[tuple[int, Any]]:
        if self._document is not None:
            yield from enumerate(self._document, 1)
            return
        for first, text in self._file.lines():
            for number, line in enumerate(text.split("\n"), first):
                if (line := line.strip(" \t\x1a\x1e")) and not line.startswith(("#", "//")):
                    yield number, _parsed(line)

    def _cell(self, record: Any, position: int) -> str | None:
        if isinstance(record, list):
            return _text(record[position]) if position < len(record) else ""
        if not isinstance(record, dict) or self.names is None:
            return ""
        name = self.names[position]
        if name in record:
            return _text(record[name])
        others = (key for key in record if key not in self.names and simplified(key) == simplified(name))
        return _text(record.get(next(others, None)))


def _without_preamble(text: str) -> str:
    """Comments above the JSON become empty lines."""
    return _PREAMBLE.sub(lambda above: "\n" * above[0].count("\n"), text, count=1)


def _has(record: Any, key: str) -> bool:
    return isinstance(record, dict) and key in record


def _is_indexed(wrapper: dict[str, Any]) -> bool:
    """Whether it is a table as pandas writes it: objects that all have the same keys."""
    keys = {frozenset(part) if isinstance(part, dict) else None for part in wrapper.values()}
    return len(keys) == 1 and None not in keys


def _opens(line: str) -> bool:
    """Whether a line leaves a bracket open, unlike "[12] a b"."""
    return line.count("[") + line.count("{") > line.count("]") + line.count("}") or line.endswith(("]", "}"))


def _text(value: Any) -> str | None:
    """A cell's text; None for an object or an array."""
    if isinstance(value, str):
        return value.strip()
    return "" if value is None else json.dumps(value) if isinstance(value, bool) else None


def _parsed(text: str) -> Any:
    try:
        return _DECODER.decode(text)
    except (ValueError, RecursionError):
        return _NOT_JSON


def _document(file: File, options: LoadOptions) -> list[Any]:
    with file.text() as stream:
        text = stream.read(limits.JSON_LENGTH + 1)
    if len(text) > limits.JSON_LENGTH:
        raise LimitError(f"{file.name} is JSON of over {limits.JSON_LENGTH:,} characters; write JSON Lines")
    try:
        value = _DECODER.decode(_without_preamble(text).rstrip("\x1a \t\n"))
    except json.JSONDecodeError as error:
        raise InputError(
            f"{file.name}, line {error.lineno}: this is not valid JSON ({error.msg}); correct the file"
        ) from error
    except RecursionError:
        raise InputError(f"{file.name} is nested too deeply; write an array of flat objects") from None
    return value if isinstance(value, list) else _records_in(value, file.name, options)


def _records_in(wrapper: dict[str, Any], name: str, options: LoadOptions) -> list[Any]:
    """The contacts in an object: its columns, or its one array of records."""
    if _is_indexed(wrapper):
        inner = list(next(iter(wrapper.values())))
        if named_roles(inner, options) > named_roles(list(wrapper), options):
            return list(wrapper.values())
        return [{key: column[label] for key, column in wrapper.items()} for label in inner]
    arrays = {key: part for key, part in wrapper.items() if isinstance(part, list)}
    if named_roles(list(wrapper), options) >= 2:
        if named_roles(list(arrays), options) < 2:
            return [wrapper]
        if len({len(column) for column in arrays.values()}) == 1:
            return [dict(zip(arrays, row, strict=True)) for row in zip(*arrays.values(), strict=True)]
    tables = {key: part for key, part in arrays.items() if part and isinstance(part[0], dict | list)}
    named = [
        part for part in tables.values() if isinstance(part[0], dict) and named_roles([*part[0]], options) > 1
    ]
    found = named or list(tables.values())
    if len(found) != 1:
        raise InputError(f"{name} does not hold exactly one array of contacts; save that array by itself")
    if isinstance(found[0][0], list) and "columns" in arrays:
        return [arrays["columns"], *found[0]]
    return found[0]
