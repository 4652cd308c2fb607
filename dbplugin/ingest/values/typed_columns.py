"""The columns of `--keep` and `--where` in their own types. Text from a file gets the type that it spells."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest.values.arrays import empty_as_null, plain_integers
from dbplugin.ingest.values.dates import TIME_OF_DAY
from dbplugin.ingest.values.times import Spelling, column, read_times
from dbplugin.model.kept_types import arrow_type, type_name

BLANK = "blank"
"""The type of a column that has shown no value yet."""

_NO_VALUE = pa.array(["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "\\N"])
# A leading zero or plus marks a code or a phone number, which stays text.
_WHOLE = r"-?(?:0|[1-9]\d*)"
_NUMBERS = {
    mark: rf"(?:{_WHOLE}|-?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|-?)(?:[{mark}]\d+)?(?:[eE][-+]?\d{{1,2}})?"
    for mark, group in (".,", ",.")
}
_EITHER_MARK = r"-?\d{1,3}(?:,\d{3})?"
_MOMENTS = ("date", "timestamp", "timestamp_ns")


@dataclass(frozen=True)
class Typed:
    values: pa.Array
    type: str
    """As `kept_types` names it, or `BLANK`."""

    @classmethod
    def blank(cls, length: int) -> "Typed":
        return cls(pa.nulls(length), BLANK)

    @property
    def stored_type(self) -> str:
        return "string" if self.type == BLANK else self.type

    def cast(self, name: str) -> "Typed | None":
        """None if a value does not fit the type."""
        if name == self.type:
            return self
        try:
            return Typed(self.values.cast(arrow_type(name)), name)
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            return None


def table_of(columns: dict[str, Typed], length: int) -> pa.Table:
    """It has this many rows even without a column."""
    if not columns:
        return pa.table({"nothing": pa.nulls(length)}).select([])
    return pa.table({name: typed.values for name, typed in columns.items()})


def from_arrow(cells: pa.Array, place: str) -> Typed:
    kind = cells.type
    if pa.types.is_null(kind):
        return Typed.blank(len(cells))
    if pa.types.is_floating(kind):
        cells = cells.cast(pa.float64() if kind == pa.float64() else pa.float32())
        cells = pc.if_else(pc.is_nan(cells), None, cells)
    elif pa.types.is_interval(kind):
        cells = as_durations(cells, place)
    for target in _storable(cells.type):
        with suppress(pa.ArrowInvalid, pa.ArrowNotImplementedError):
            if (name := type_name(target)) is not None:
                return Typed(cells.cast(target), name)
    raise InputError(f"{place} holds {kind}, which is no number, text, truth value or time; cast it to one")


def as_durations(intervals: pa.Array, place: str) -> pa.Array:
    """A database's intervals, in which a day is 24 hours."""
    values = intervals.to_pylist()
    if any(value and value.months for value in values):
        raise InputError(f"{place} holds intervals of months, which have no fixed length; cast it to seconds")
    microseconds = [value and value.days * 86_400 * 10**6 + value.nanoseconds // 1000 for value in values]
    return pa.array(microseconds, pa.duration("us"))


def from_text(texts: pa.Array, earlier: str | None, spelling: Spelling) -> Typed:
    """In the `earlier` type of the column if all cells fit it. `spelling` is that of the source's times."""
    texts = empty_as_null(texts)
    if earlier == "string":
        return Typed(texts, "string")
    may_be_whole = earlier in (None, "int64") and texts.null_count < len(texts)
    if may_be_whole and (whole := plain_integers(texts, pa.int64())) is not None:
        return Typed(whole, "int64")
    cells = pc.utf8_trim_whitespace(texts)
    cells = pc.if_else(pc.is_in(cells, _NO_VALUE), None, cells)
    if cells.null_count == len(cells):
        # With nothing else in sight, NA is as likely to be Namibia.
        blank = earlier is not None or texts.null_count == len(texts)
        return Typed.blank(len(cells)) if blank else Typed(texts, "string")
    numerals = _numerals(cells, spelling.decimal)
    if numerals is not None:
        cells, names = numerals, ["int64", "decimal(38,0)"] if _all_match(numerals, _WHOLE) else ["double"]
    elif _all_match(cells, "(?i:true|false)"):
        names = ["bool"]
    else:
        names = [*_MOMENTS, "timestamptz"] if _all_match(cells, r"\d{4}-\d\d-\d\d.*") else []
    for name in [earlier, *names] if earlier else names:
        if (typed := Typed(cells, "string").cast(name)) is not None:
            return typed
    return _dates(cells, spelling.time_format) or Typed(texts, "string")


def joined(parts: Sequence[Typed]) -> Typed:
    """One column from several, in the first one's type if all fit it, and else in one that they do."""
    names = list(dict.fromkeys(part.type for part in parts if part.type != BLANK))
    if not names:
        return Typed.blank(sum(len(part.values) for part in parts))
    exact = all(name.startswith(("int", "uint", "decimal")) for name in names)
    for name in [*names[:1] * exact, reduce(wider, names), "string"]:
        cast = [typed.values for part in parts if (typed := part.cast(name)) is not None]
        if len(cast) == len(parts):
            break
    return Typed(cast[0] if len(cast) == 1 else pa.concat_arrays(cast), name)


def wider(one: str, other: str) -> str:
    kinds = [arrow_type(one), arrow_type(other)]
    if one == other:
        return one
    if one in _MOMENTS and other in _MOMENTS:
        return max(one, other, key=_MOMENTS.index)
    if all(map(pa.types.is_integer, kinds)) and "uint64" not in (one, other):
        return "int64"
    if all(pa.types.is_integer(kind) or pa.types.is_decimal(kind) for kind in kinds):
        return f"decimal(38,{max(getattr(kind, 'scale', 0) for kind in kinds)})"
    numeric = (pa.types.is_integer, pa.types.is_decimal, pa.types.is_floating)
    return "double" if all(any(test(kind) for test in numeric) for kind in kinds) else "string"


def _storable(kind: pa.DataType) -> list[pa.DataType]:
    """The types to try for a source's, the best first."""
    if pa.types.is_timestamp(kind):
        return [pa.timestamp("us", kind.tz and "UTC"), pa.timestamp("ns")]
    if pa.types.is_decimal(kind):
        return [pa.decimal128(min(kind.precision, 38), min(kind.scale, 38)), pa.string()]
    if pa.types.is_time(kind):
        return [pa.time64("us"), pa.string()]
    if pa.types.is_date(kind):
        return [pa.date32()]
    return [pa.duration("us") if pa.types.is_duration(kind) else kind]


def _numerals(cells: pa.Array, mark: str | None) -> pa.Array | None:
    """The cells as programs write numbers, if all are numbers. Alone, 1,234 could be either, and is text."""
    for tried in dict.fromkeys([mark or ".", ".", ","]):
        if _all_match(cells, _NUMBERS[tried]) and _all_match(cells, r"-?[.,]?\d.*"):
            if mark is None and _all_match(cells, _EITHER_MARK) and not _all_match(cells, _WHOLE):
                return None
            plain = pc.replace_substring(cells, "," if tried == "." else ".", "")
            return plain if tried == "." else pc.replace_substring(plain, ",", ".")
    return None


def _dates(cells: pa.Array, time_format: str | None) -> Typed | None:
    """Dates that are not ISO's, if they need no order of day and month but that of the source's times."""
    if time_format == TIME_OF_DAY or not _all_match(cells, r".*\d\D+\d.*"):
        return None
    for some in (cells[:64], cells):
        spelling = Spelling(time_format, calendar=True)
        try:
            scale, parsed = read_times([some.dictionary_encode()], spelling, "")
        except (InputError, LimitError):
            return None
        ticks, valid = column(parsed)
        if spelling.time_format != time_format or valid.sum() < len(some) - some.null_count:
            return None
    if scale is None or scale.type not in _MOMENTS:
        return None
    numbers = pa.array(ticks, mask=~valid).cast(pa.int32() if scale.type == "date" else pa.int64())
    return Typed(numbers.cast(arrow_type(scale.type)), scale.type)


def _all_match(cells: pa.Array, pattern: str) -> bool:
    """Empty cells aside. Most columns that fail do so at once, so the first few cells go first."""
    return all(
        pc.match_substring_regex(some, f"^(?:{pattern})$").false_count == 0 for some in (cells[:64], cells)
    )
