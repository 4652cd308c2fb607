"""Between PostgreSQL's types and text, as COPY writes it, and Arrow."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from dbplugin.errors import InputError

from .session import as_text, first_line

JSON, TIMESTAMPTZ, _NUMERIC, UUID, JSONB = 114, 1184, 1700, 2950, 3802
TYPES = {
    16: pa.bool_(),
    20: pa.int64(),
    21: pa.int16(),
    23: pa.int32(),
    25: pa.string(),
    700: pa.float32(),
    701: pa.float64(),
    1043: pa.string(),
    1082: pa.date32(),
    1083: pa.time64("us"),
    1114: pa.timestamp("us"),
    TIMESTAMPTZ: pa.timestamp("us", "UTC"),
    1186: pa.duration("us"),
}
"""Arrow's type for each of these OIDs."""

# A row must fit in a block, and a piece of state is 2 MiB in hexadecimal.
BLOCK_BYTES = 2**23
_MOST_DIGITS = 38
_DAY = 86_400 * 10**6
# An interval without months, or a time of day, in the style "postgres".
_SPAN = (
    r"^(?:\+?(?P<days>-?\d+) days? ?)?"
    r"(?:(?P<sign>[-+]?)(?P<hours>\d+):(?P<minutes>\d+):(?P<seconds>\d+)\.?(?P<fraction>\d*))?$"
)


def to_csv(batch: pa.RecordBatch) -> memoryview:
    """Arrow quotes every text and leaves a null bare, which is how COPY tells them apart."""
    for position, field in enumerate(batch.schema):
        if pa.types.is_binary(field.type):
            digits = pc.binary_join_element_wise("\\x", as_text(batch[position].to_pylist()), "")
            batch = batch.set_column(position, field.name, digits)
    sink = pa.BufferOutputStream()
    csv.write_csv(batch, sink, csv.WriteOptions(include_header=False))
    return memoryview(sink.getvalue()).cast("B")


def from_csv(file: IO[bytes], schema: pa.Schema) -> Iterator[pa.RecordBatch]:
    reading = csv.ReadOptions(
        column_names=schema.names, skip_rows=1, block_size=BLOCK_BYTES, use_threads=False
    )
    parsing = csv.ParseOptions(newlines_in_values=True, ignore_empty_lines=False)
    converting = csv.ConvertOptions(
        column_types=schema,
        null_values=[""],
        true_values=["t"],
        false_values=["f"],
        strings_can_be_null=True,
        quoted_strings_can_be_null=False,
    )
    try:
        for batch in csv.open_csv(file, reading, parsing, converting):
            for position, field in enumerate(schema):
                if pa.types.is_binary(field.type):
                    data = [bytes.fromhex(text[2:].decode()) for text in batch[position].to_pylist()]
                    batch = batch.set_column(position, field, pa.array(data, field.type))
            yield batch
    except pa.ArrowInvalid as error:
        raise InputError(f"a row is over 8 MiB, or unreadable ({first_line(error)}); select less") from error


def loaded_or_text(cursor: Any, position: int) -> Sequence[Any]:
    """A column of psycopg's result, as text if Python cannot hold a value, such as 'infinity' or 24:00."""
    from psycopg import DataError, adapt, pq

    result = cursor.pgresult
    cells = [result.get_value(row, position) for row in range(result.ntuples)]
    loader = adapt.Transformer(cursor).get_loader(result.ftype(position), pq.Format.TEXT)
    try:
        return [None if cell is None else loader.load(cell) for cell in cells]
    except DataError:
        return [None if cell is None else bytes(cell).decode() for cell in cells]


def exact_types(batches: Iterable[pa.RecordBatch], described: Sequence[Any]) -> list[pa.DataType]:
    """Each column's own type, or text where Arrow's would not hold every value ('infinity', 40 digits).

    The batches hold text, and are read more than once.
    """
    types = [
        _decimal_type(column, (batch[position] for batch in batches))
        if column.type_code == _NUMERIC
        else TYPES.get(column.type_code, pa.string())
        for position, column in enumerate(described)
    ]
    for batch in batches:
        for position, kind in enumerate(types):
            try:
                parse(batch[position], kind)
            except pa.ArrowInvalid:
                types[position] = pa.string()
    return types


def parse(texts: pa.Array, kind: pa.DataType) -> pa.Array:
    if kind == pa.bool_():
        return pc.equal(texts, "t")
    if pa.types.is_time(kind) or pa.types.is_duration(kind):
        values = _microseconds(texts).cast(kind)
        values.validate(full=True)  # Arrow has no time of day 24:00.
        return values
    return texts.cast(kind)


def _decimal_type(column: Any, numbers: Iterable[pa.Array]) -> pa.DataType:
    """As the column declares it, or else with as many decimals as any value has."""
    if column.scale is not None and 0 <= column.scale <= (column.precision or -1) <= _MOST_DIGITS:
        return pa.decimal128(column.precision, column.scale)
    fractions = (pc.replace_substring_regex(some, r"^[^.]*\.?", "") for some in numbers)
    decimals = max((pc.max(pc.binary_length(some)).as_py() or 0 for some in fractions), default=0)
    return pa.decimal128(_MOST_DIGITS, decimals) if decimals <= _MOST_DIGITS else pa.string()


def _microseconds(texts: pa.Array) -> pa.Array:
    parts = pc.extract_regex(texts, _SPAN)
    if parts.null_count > texts.null_count:
        raise pa.ArrowInvalid("months have no fixed length")
    days, sign, hours, minutes, seconds, fraction = parts.flatten()

    def times(digits: pa.Array, factor: int) -> pa.Array:
        return pc.multiply_checked(pc.utf8_lpad(digits, 1, "0").cast(pa.int64()), factor)

    clock = times(pc.utf8_rpad(fraction, 6, "0"), 1)
    for digits, length in (hours, 3600), (minutes, 60), (seconds, 1):
        clock = pc.add_checked(clock, times(digits, length * 10**6))
    return pc.add_checked(times(days, _DAY), pc.if_else(pc.equal(sign, "-"), pc.negate(clock), clock))
