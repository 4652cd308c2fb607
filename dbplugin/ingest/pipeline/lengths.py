"""`--length`: each contact's end, from its own length."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest import limits
from dbplugin.ingest.pipeline.bad_rows import BadRows
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.values.arrays import flags, integers, matches
from dbplugin.ingest.values.open_ends import emptied, open_ends
from dbplugin.ingest.values.time_arguments import UNITS
from dbplugin.ingest.values.time_scale import OPEN, Scale
from dbplugin.ingest.values.times import Spelling, column, compact_times, read_times
from dbplugin.model.contacts import Flags, Integers

_CLOCK = (
    r"(?:(?P<d>\d{1,6}) days?,? )?(?P<h>\d{1,6}):(?P<m>[0-5]\d):(?P<s>[0-5]\d)(?:\.(?P<fraction>\d{1,6}))?"
)
_ENDLESS = r"(?i)\s*\+?(?:inf|infinity|∞)\s*"
_PLACE = "the column of --length"


def with_lengths(
    rows: ContactRows, cells: pa.Array, bad: BadRows, unit: str | None, mark: str | None
) -> ContactRows:
    """`unit` is what the times count, where they are or were numbers. `mark` is the decimal mark."""
    if rows.scale is None:
        return rows
    endless = matches(cells, _ENDLESS) if pa.types.is_string(cells.type) else _infinite(cells)
    lengths, size, valid = _read(emptied(cells, endless), rows.scale, unit, mark)
    valid = valid | endless

    def cause(row: int) -> str:
        cell = cells[row].as_py()
        return (
            "its length is empty" if cell in (None, "") else f'its length "{cell}" is not a number, 0 or more'
        )

    bad.add(np.flatnonzero(~rows.placeholder & ~(valid & (lengths >= 0))), cause)
    lengths = lengths * rows.contacts
    common = int(np.gcd.reduce(lengths)) or 1
    scale = rows.scale.holding(common * size) if lengths.any() else rows.scale
    rows, factor = rows.on(scale), int(common * size / scale.tick)
    lengths //= common
    last = limits.LAST_SECOND * UNITS["s"] // scale.tick if scale.is_calendar else limits.TICK
    room = min(last, limits.TICK) - rows.time.clip(0)
    bad.add(
        np.flatnonzero(lengths > room // max(factor, 1)),
        "its length takes it past the last time there can be",
    )
    ends = np.where(endless, OPEN, rows.time + lengths * factor)
    return replace(rows, end=np.where(rows.placeholder, rows.ends, ends))


def _infinite(cells: pa.Array) -> Flags:
    return open_ends(cells) if pa.types.is_floating(cells.type) else np.zeros(len(cells), np.bool_)


def _read(
    cells: pa.Array, scale: Scale, unit: str | None, mark: str | None
) -> tuple[Integers, Fraction, Flags]:
    """Whole numbers, the amount on the scale that 1 stands for, and which cells are lengths."""
    if pa.types.is_time(cells.type):
        cells = cells.cast(pa.int64()).cast(pa.duration("us"))
    elif pa.types.is_string(cells.type) and matches(pc.utf8_trim_whitespace(cells[:200]), _CLOCK).any():
        cells = _from_clocks(pc.utf8_trim_whitespace(cells))
    if pa.types.is_duration(cells.type):
        if not scale.is_calendar and unit is None:
            raise InputError("the lengths are durations and the times are numbers; pass --time-unit")
        size = Fraction(UNITS["us"], 1 if scale.is_calendar else UNITS[str(unit)])
        return integers(cells), size, flags(cells.is_valid())
    if pa.types.is_temporal(cells.type) or pa.types.is_boolean(cells.type):
        raise InputError(f"{_PLACE} holds {cells.type}, not lengths; for a contact's last time pass --end")
    own, parsed = read_times([compact_times(cells, _PLACE)], Spelling(decimal=mark, calendar=False), _PLACE)
    size = Fraction(1) if own is None else own.tick
    if scale.is_calendar:
        size *= UNITS["d" if scale.type == "date" or unit == "excel" else unit or "s"]
    lengths, valid = column(parsed)
    return lengths, size, valid


def _from_clocks(texts: pa.Array) -> pa.Array:
    """Lengths written as 1:05:30, or as pandas and PostgreSQL write them: 2 days 01:05:30."""
    valid = matches(texts, _CLOCK)
    parts = pc.extract_regex(pc.if_else(valid, texts, "0:00:00"), _CLOCK)
    days, hours, minutes, seconds = (integers(parts.field(name)) for name in "dhms")
    hours = hours + 24 * days
    fraction = integers(pc.utf8_rpad(parts.field("fraction"), 6, "0"))
    return pa.array(
        (hours * 3600 + minutes * 60 + seconds) * 10**6 + fraction, pa.duration("us"), mask=~valid
    )
