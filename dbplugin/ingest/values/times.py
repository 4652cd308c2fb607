"""A source's time columns, whatever their type or spelling, as ticks on one scale."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest import limits
from dbplugin.ingest.values.arrays import empty_as_null, flags, integers, joined, plain_integers
from dbplugin.ingest.values.dates import Dates, read_dates
from dbplugin.ingest.values.numerals import (
    count_numbers,
    decimal_mark,
    float_ticks,
    read_numbers,
    too_many_digits,
)
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.model.contacts import Flags, Integers

Parsed = tuple[Scale | None, Integers, Flags]
"""A scale (None if no cell is a time), ticks, and which cells are times."""


@dataclass
class Spelling:
    """How times are written. What the options leave open is filled in from the cells."""

    time_format: str | None = None
    decimal: str | None = None
    calendar: bool | None = None
    usual_decimal: str | None = "."
    """What settles 1.234 where no other value does."""
    late_hours: bool = False
    """Whether the times of day had a column of their own, in which 25:10 is the next day's 01:10."""


def compact_times(cells: pa.Array, place: str) -> pa.Array:
    """One block of a time column, in a small form that loses nothing. An empty cell becomes null."""
    kind = cells.type
    if pa.types.is_string(kind) or pa.types.is_null(kind) or pa.types.is_time(kind):
        texts = empty_as_null(pc.utf8_trim_whitespace(cells.cast(pa.string())))
        whole = plain_integers(texts, pa.int64())
        return texts.dictionary_encode() if whole is None else whole
    if pa.types.is_floating(kind):
        # A float32 0.1 means 0.1, which its text says and its double does not.
        cells = (
            cells if kind == pa.float64() else cells.cast(pa.float32()).cast(pa.string()).cast(pa.float64())
        )
        return pc.if_else(pc.is_nan(cells), None, cells)
    usable = (pa.types.is_integer, pa.types.is_decimal, pa.types.is_date, pa.types.is_timestamp)
    if not any(test(kind) for test in usable):
        raise InputError(f"{place} holds {kind}, not numbers, dates or timestamps; pick another with --time")
    return cells


def read_times(
    blocks: Sequence[pa.Array], spelling: Spelling, place: str
) -> tuple[Scale | None, list[Parsed]]:
    """Each block on the scale that holds them all. Texts are read together, and so are doubles."""
    written = any(pa.types.is_dictionary(block.type) for block in blocks)
    if written or spelling.calendar or "%" in (spelling.time_format or ""):
        blocks = [
            block.cast(pa.string()).dictionary_encode() if pa.types.is_integer(block.type) else block
            for block in blocks
        ]
    texts = [block.dictionary for block in blocks if pa.types.is_dictionary(block.type)]
    doubles = [block for block in blocks if pa.types.is_floating(block.type)]
    from_texts = _cut(read_texts(texts, spelling, place), texts) if texts else iter(())
    from_doubles = _cut(_read_doubles(pa.concat_arrays(doubles)), doubles) if doubles else iter(())
    parsed = []
    for block in blocks:
        if pa.types.is_floating(block.type):
            parsed.append(next(from_doubles))
        elif pa.types.is_dictionary(block.type):
            scale, ticks, valid = next(from_texts)
            entry = block.indices.fill_null(len(ticks)).to_numpy()
            parsed.append((scale, np.append(ticks, 0)[entry], np.append(valid, False)[entry]))
        else:
            parsed.append(_read_typed(block) if block.null_count < len(block) else _nothing(len(block)))
    scales = [own for own, _, _ in parsed if own is not None]
    if not scales:
        return None, parsed
    common = reduce(Scale.joined, scales)
    return common, [(common, own.convert(at, common) if own else at, known) for own, at, known in parsed]


def column(parsed: Sequence[Parsed]) -> tuple[Integers, Flags]:
    return joined([part[1] for part in parsed], np.int64), joined([part[2] for part in parsed], np.bool_)


def read_texts(blocks: Sequence[pa.Array], spelling: Spelling, place: str) -> Parsed:
    """Texts as dates or as numbers, whichever more of them are."""
    if spelling.calendar is not False:
        patterned = "%" in (spelling.time_format or "")
        numbers = 0 if spelling.calendar or patterned else count_numbers(blocks)
        if 2 * numbers <= sum(map(len, blocks)):
            dates, order = read_dates(blocks, spelling.time_format, place, late_hours=spelling.late_hours)
            if dates.valid.sum() >= numbers:
                spelling.time_format = spelling.time_format or order
                return _date_ticks(dates)
    spelling.decimal = spelling.decimal or decimal_mark(blocks, spelling.usual_decimal, place)
    ticks, valid, decimals = read_numbers(blocks, spelling.decimal or ".")
    scale = Scale("int64") if decimals is None else Scale("double", decimals)
    return scale if valid.any() else None, ticks, valid


def _date_ticks(dates: Dates) -> Parsed:
    if not dates.valid.any():
        return _nothing(len(dates.valid))
    if not dates.clock:
        return Scale("date"), dates.seconds // 86_400, dates.valid
    if (dates.nanoseconds % 1000).any():
        scale = Scale("timestamp_ns")
        scale.spanning(int(dates.seconds.min()) * 10**9, (int(dates.seconds.max()) + 1) * 10**9)
        return scale, dates.seconds * 10**9 + dates.nanoseconds, dates.valid
    scale = Scale("timestamptz" if dates.zoned else "timestamp")
    return scale, dates.seconds * 10**6 + dates.nanoseconds // 1000, dates.valid


def _cut(whole: Parsed, parts: Sequence[pa.Array]) -> Iterator[Parsed]:
    scale, ticks, valid = whole
    for start, stop in pairwise(accumulate(map(len, parts), initial=0)):
        yield scale, ticks[start:stop], valid[start:stop]


def _read_doubles(cells: pa.Array) -> Parsed:
    valid = flags(pc.is_finite(cells))
    ticks, decimals = float_ticks(pc.if_else(valid, cells, 0.0).to_numpy())
    return Scale("double", decimals) if valid.any() else None, ticks, valid


def _read_typed(cells: pa.Array) -> Parsed:
    kind, valid = cells.type, flags(cells.is_valid())
    if pa.types.is_decimal(kind):
        ticks, valid, places = read_numbers([cells.cast(pa.string())], ".")
        return Scale("decimal", places or 0), ticks, valid
    if pa.types.is_integer(kind):
        largest = max((bound.as_py() for bound in pc.min_max(cells).values()), key=abs)
        if abs(largest) > limits.TICK:
            raise too_many_digits(largest)
        return Scale(str(kind)), integers(cells), valid
    if pa.types.is_date(kind):
        return _within_calendar(
            Scale("date"), integers(cells.cast(pa.date32(), safe=False).cast(pa.int32())), valid
        )
    ticks, scale = integers(cells), Scale("timestamptz" if kind.tz else "timestamp")
    if kind.unit != "ns":
        factor = {"s": 10**6, "ms": 1000, "us": 1}[kind.unit]
        valid &= np.abs(ticks) < limits.TICK // factor
        return _within_calendar(scale, ticks * factor, valid)
    if kind.tz and not (ticks % 1000).any():
        return scale, ticks // 1000, valid
    valid &= np.abs(ticks) <= limits.TICK
    return Scale("timestamp_ns"), ticks * valid, valid


def _within_calendar(scale: Scale, ticks: Integers, valid: Flags) -> Parsed:
    """Leave out what is not in the years 1 to 9999, such as a database's "infinity"."""
    per_day = int(Scale("date").tick / scale.tick)
    valid &= (ticks >= -719_162 * per_day) & (ticks < 2_932_897 * per_day)
    return scale, ticks * valid, valid


def _nothing(count: int) -> Parsed:
    return None, np.zeros(count, np.int64), np.zeros(count, np.bool_)
