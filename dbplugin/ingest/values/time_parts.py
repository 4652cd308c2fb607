"""One time from the cells of several columns, as a text that `dates` reads."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.values.arrays import flags, integers, matches
from dbplugin.ingest.values.dates import MIDNIGHT, month_numbers
from dbplugin.ingest.values.serials import SERIAL_OF_1970
from dbplugin.model.contacts import Integers

_PARTS = ("month", "day", "clock", "hour", "minute", "second", "half", "offset", "zone")
"""What may follow the column of the role itself, which holds a date, a year or the number of a day."""
_SECONDS = {"hour": 3600, "minute": 60, "second": 1}


def part_role(role: str, part: str) -> str:
    return part if role == "time" else f"{role} {part}"


def part_roles(role: str) -> list[str]:
    return [part_role(role, part) for part in _PARTS if role in ("time", "end")]


def parts_of(role: str, cells: Mapping[str, pa.Array]) -> dict[str, pa.Array]:
    """The further parts of a role among a block's cells, as text."""
    return {part: as_text(cells[name]) for part in _PARTS if (name := part_role(role, part)) in cells}


def as_text(cells: pa.Array) -> pa.Array:
    """An empty cell is the empty text, and 7.0 is 7, since pandas makes floats of integers with a gap."""
    if pa.types.is_floating(cells.type):
        cells = pc.if_else(pc.is_nan(cells), None, cells)
    texts = pc.utf8_trim_whitespace(cells.cast(pa.string())).fill_null("")
    return pc.replace_substring_regex(texts, r"^([-+]?\d+)\.0+$", r"\1")


def clock_digits(blocks: Sequence[pa.Array], place: str, *, patterned: bool) -> int | None:
    """Whether times of day without colons are HH (2), HHMM (4) or HHMMSS (6), as the longest shows."""
    lengths = (integers(pc.binary_length(texts))[matches(texts, r"\d{1,6}")] for texts in blocks)
    longest = max((int(some.max(initial=0)) for some in lengths), default=0)
    if longest == 5 and not patterned:
        raise InputError(
            f"{place} may hold HHMMSS or seconds since midnight; for the first pass a --time-format that "
            'ends in %H%M%S, and for the second name the column "seconds"'
        )
    if 0 < longest <= 2 and any(matches(texts, r"2[5-9]|[3-9]\d").any() for texts in blocks):
        return 4
    return longest + longest % 2 or None


def composed(lead: pa.Array, parts: dict[str, pa.Array], digits: int | None, *, serials: bool) -> pa.Array:
    """The whole times. Parts that make no sense stay as they are, so that the time is then unreadable."""
    pieces = [_date(lead, parts, serials=serials)]
    if "clock" in parts:
        pieces.append(_with_colons(_of_day_fractions(parts["clock"]) if serials else parts["clock"], digits))
    elif not _SECONDS.keys().isdisjoint(parts):
        pieces.append(_clock({part: parts[part] for part in _SECONDS if part in parts}))
    if "half" in parts:
        pieces.append(parts["half"])
    if "offset" in parts:
        pieces.append(_offset(parts["offset"]))
    return _join(pieces, " ")


def _date(lead: pa.Array, parts: dict[str, pa.Array], *, serials: bool) -> pa.Array:
    if "month" not in parts and "day" not in parts:
        lead = pc.replace_substring_regex(lead, f"^{MIDNIGHT}$", r"\1") if "offset" not in parts else lead
        lead = pc.replace_substring_regex(lead, r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3")
        numbered = matches(lead, r"\d{1,5}")
        counted = _numbers(lead) - (SERIAL_OF_1970 if serials else 1)
        return pc.if_else(numbered, _iso(counted), lead) if numbered.any() else lead
    written = [lead, *(parts[part] for part in ("month", "day") if part in parts)]
    year, day = _numbers(lead), _numbers(parts["day"]) if "day" in parts else 1
    year = np.where(matches(lead, r"\d\d?"), year + np.where(year < 69, 2000, 1900), year)
    month = month_numbers(parts["month"]) if "month" in parts else 1
    january, own, following, next_year = (
        ((year - 1970) * 12 + later).astype("M8[M]").astype("M8[D]").astype(np.int64)
        for later in (0, month - 1, month, 12)
    )
    # A day past 31 can only be the day of the year, which must then lie in the month.
    days = (np.where(day > 31, january, own) + day - 1).astype(np.int64)
    valid = (year > 0) & (year < 10_000) & (month >= 1) & (month <= 12)
    valid &= (days >= own) & (days < (following if "month" in parts else next_year))
    return pc.if_else(valid, _iso(days * valid), pc.utf8_trim_whitespace(_join(written, " + ")))


def _with_colons(clock: pa.Array, digits: int | None) -> pa.Array:
    if digits is None:
        return clock
    padded = pc.utf8_rpad(pc.utf8_lpad(clock, digits, "0"), 6, "0")
    spelled = pc.replace_substring_regex(padded, r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3")
    return pc.if_else(matches(clock, rf"\d{{1,{digits}}}"), spelled, clock)


def _of_day_fractions(clock: pa.Array) -> pa.Array:
    """A spreadsheet holds 18:00 as 0.75."""
    fractions = matches(clock, r"0(?:[.,]\d+)?|\d(?:\.\d+)?[eE]-\d+")
    days = pc.replace_substring(pc.if_else(fractions, clock, "0"), ",", ".").cast(pa.float64()).to_numpy()
    return pc.if_else(fractions, _clock({"second": _texts(np.rint(days * 86_400).astype(np.int64))}), clock)


def _clock(parts: dict[str, pa.Array]) -> pa.Array:
    """The largest part counts from midnight, so that a column of seconds alone is a time of day too."""
    total, valid = np.zeros(1, np.int64), np.ones(1, np.bool_)
    for place, (part, texts) in enumerate(parts.items()):
        whole = pc.replace_substring_regex(texts, r"\.\d+$", "") if part == "second" else texts
        total = total + _numbers(whole) * _SECONDS[part]
        valid = valid & matches(whole, r"[0-5]?\d" if place else r"\d{1,5}")
    fields = [pc.utf8_lpad(_texts(field), 2, "0") for field in (total // 3600, total // 60 % 60, total % 60)]
    if "second" in parts:
        fields[2] = _join([fields[2], pc.replace_substring_regex(parts["second"], r"^\d+", "")], "")
    return pc.if_else(valid, _join(fields, ":"), _join(list(parts.values()), " + "))


def _offset(texts: pa.Array) -> pa.Array:
    """Offsets in hours, minutes or seconds become ±HH:MM. Their sizes tell these units apart."""
    counted = matches(texts, r"[-+]?\d{1,5}(?:\.\d+)?") & ~matches(texts, r"[-+]?[01]\d[0-4][05]")
    if not counted.any():
        return texts
    count = pc.replace_substring(pc.if_else(counted, texts, "0"), "+", "").cast(pa.float64()).to_numpy()
    size = np.abs(count)
    minutes = np.where(size <= 14, size * 60, np.where(size <= 14 * 60, size, size / 60))
    counted &= minutes % 15 == 0
    hours, rest = (pc.utf8_lpad(_texts(field.astype(np.int64)), 2, "0") for field in np.divmod(minutes, 60))
    signed = _join([pc.if_else(count < 0, "-", "+"), hours], "")
    return pc.if_else(counted, _join([signed, rest], ":"), texts)


def _numbers(texts: pa.Array) -> Integers:
    """0 for what is no small whole number."""
    small = flags(pc.ascii_is_decimal(texts)) & (integers(pc.binary_length(texts)) < 7)
    return integers(pc.if_else(small, texts, "0"))


def _texts(numbers: Integers) -> pa.Array:
    return pa.array(numbers).cast(pa.string())


def _iso(days: Integers) -> pa.Array:
    return pa.array(days.astype(np.int32)).cast(pa.date32()).cast(pa.string())


def _join(pieces: list[pa.Array], between: str) -> pa.Array:
    return pc.binary_join_element_wise(*pieces, between)
