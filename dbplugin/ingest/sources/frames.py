"""Sources whose columns have types: Arrow, Parquet, DataFrames, and the database's own rows."""

import json
import sys
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest.sources.files import File
from dbplugin.ingest.sources.source import BLOCK_ROWS, SAMPLE_ROWS, Block, Positions, Source
from dbplugin.ingest.values.ids import declared_type, id_text
from dbplugin.model.contacts import Integers


class Frame(Source):
    def __init__(self, name: str, schema: pa.Schema, batches: Iterable[pa.RecordBatch]) -> None:
        self.name, self._schema = name, schema
        numbered = schema.names == [str(at) for at in range(len(schema))]
        self.names = None if numbered else schema.names
        rest = self._reported(batches)
        first = next((batch for batch in rest if len(batch)), None)
        self._batches = chain([] if first is None else [first], rest)
        if first is not None:
            self.sample = _rows_of(first[:SAMPLE_ROWS])
        self.unread = json.loads((schema.metadata or {}).get(b"unread", "[]"))

    @property
    def width(self) -> int:
        return len(self._schema)

    def id_type(self, position: int) -> str | None:
        field = self._schema.field(position)
        if _is_uuid(field.type):
            return "uuid"
        return declared_type(field.with_type(_plain(pa.nulls(0, field.type)).type))

    def has_zone(self, position: int) -> bool:
        return getattr(self._schema.field(position).type, "tz", None) is not None

    def holds_nodes(self, position: int) -> bool:
        return (self._schema.field(position).metadata or {}).get(b"type") == b"node"

    def blocks(self, positions: Positions) -> Iterator[Block]:
        number = 1
        for batch in self._batches:
            for start in range(0, len(batch), BLOCK_ROWS):
                part = batch.slice(start, BLOCK_ROWS)
                yield Block(
                    {role: _plain(part[at]) for role, at in positions.items()},
                    range(number, number + len(part)),
                    whole_rows=partial(_rows_of, part),
                )
                number += len(part)

    def _reported(self, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        try:
            yield from batches
        except (pa.ArrowException, OSError) as error:
            raise _unreadable(self.name, error) from error


def open_columnar(file: File) -> Frame:
    """A Parquet or Arrow file."""
    from pyarrow import ipc, parquet

    def contents() -> Iterator[Any]:
        with file.open() as stream:
            if file.head.startswith(b"PAR1"):
                reader = parquet.ParquetFile(stream)
                yield reader.schema_arrow
                yield from reader.iter_batches(BLOCK_ROWS)
            else:
                reader = ipc.open_file(stream)
                yield reader.schema
                yield from map(reader.get_batch, range(reader.num_record_batches))

    parts = contents()
    try:
        return Frame(file.name, next(parts), parts)
    except pa.ArrowException as error:
        raise _unreadable(file.name, error) from error


def open_frame(data: Any) -> Frame:
    """A DataFrame, anything that gives an Arrow stream, a mapping of columns, or a list of rows."""
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(data, pandas.DataFrame):
        levels = [name for name in data.index.names if name is not None and name not in data.columns]
        dated = not levels and isinstance(data.index, pandas.DatetimeIndex)
        data = data.reset_index(levels or None) if levels or dated else data
        return _of_columns("the DataFrame", list(data.items()))
    if hasattr(data, "__arrow_c_stream__") or isinstance(data, pa.RecordBatch):
        try:
            reader = pa.RecordBatchReader.from_stream(data)
        except pa.ArrowException as error:
            raise _unreadable("the table", error) from error
        return Frame("the table", reader.schema, reader)
    if isinstance(data, Mapping):
        return _of_columns("the table", list(data.items()))
    rows = data.tolist() if hasattr(data, "tolist") else data
    if isinstance(rows, list | tuple) and all(isinstance(row, Mapping) for row in rows):
        names = dict.fromkeys(name for row in rows for name in row)
        return _of_columns("the list", [(name, [row.get(name) for row in rows]) for name in names])
    if isinstance(rows, list | tuple) and all(isinstance(row, list | tuple) for row in rows):
        if len({len(row) for row in rows}) > 1:
            raise InputError("the rows of the list differ in length; write None for an empty cell")
        return _of_columns("the list", list(enumerate(zip(*rows, strict=True))))
    raise InputError(
        f"cannot load a {type(data).__name__}; pass paths, a DataFrame, an Arrow table, a list of rows, "
        "or a list of NetworkX graphs"
    )


def _of_columns(name: str, columns: Sequence[tuple[Any, Any]]) -> Frame:
    try:
        table = pa.table([_column(values) for _, values in columns], [str(label) for label, _ in columns])
    except (pa.ArrowException, TypeError, UnicodeError) as error:
        raise _unreadable(name, error) from error
    return Frame(name, table.schema, table.to_batches())


def _column(values: Any) -> pa.Array:
    """Python values in their own type, or as text if they have several."""
    try:
        return pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        missing = (
            values.isna() if hasattr(values, "isna") else [cell is None or cell != cell for cell in values]
        )
        return pa.array([None if gone else id_text(cell) for cell, gone in zip(values, missing, strict=True)])


def _is_uuid(kind: pa.DataType) -> bool:
    return getattr(kind, "extension_name", None) == "arrow.uuid"


def _plain(cells: pa.Array) -> pa.Array:
    """Without the encodings that do not change what a column means."""
    if _is_uuid(cells.type):
        return pa.array([raw and str(uuid.UUID(bytes=raw)) for raw in cells.storage.to_pylist()], pa.string())
    if pa.types.is_dictionary(cells.type):
        return _plain(cells.dictionary).take(cells.indices)
    if pa.types.is_large_string(cells.type) or pa.types.is_string_view(cells.type):
        return cells.cast(pa.string())
    return cells


def _rows_of(batch: pa.RecordBatch, indexes: Integers | None = None) -> list[tuple[str, ...]]:
    return list(zip(*(_as_texts(cells, indexes) for cells in batch.columns), strict=True))


def _as_texts(cells: pa.Array, indexes: Integers | None) -> list[str]:
    try:
        if indexes is not None:
            cells = (_plain(cells) if pa.types.is_string_view(cells.type) else cells).take(indexes)
        if pa.types.is_timestamp(cells.type):
            cells = cells.cast(pa.timestamp(cells.type.unit))
        return [text or "" for text in _plain(cells).cast(pa.string()).to_pylist()]
    except pa.ArrowException:
        return [""] * len(cells if indexes is None else indexes)


def _unreadable(name: str, error: Exception) -> InputError:
    cause = str(error).partition("\n")[0]
    return InputError(f"cannot read {name} ({cause}); check that it is a whole table")
