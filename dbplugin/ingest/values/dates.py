"""Dates and timestamps written as text. The order of day and month comes from the whole column."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.values.arrays import flags, integers, matches
from dbplugin.model.contacts import Flags, Integers

ORDERS = ("day-first", "month-first", "year-first")
TIME_OF_DAY = "time-of-day"
"""The format of a column of times that have no date. They are put on 1970-01-01."""

_MONTHS = [
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
]
_MONTH_NUMBERS = {name[:size]: n for n, name in enumerate(_MONTHS, 1) for size in (3, 4, len(name))}
_DAY = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
    r"(?P<first>\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/. 年] ?"
    r"(?P<second>\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., 月] ?(?P<third>\d{1,4})日?"
)
CLOCK = (
    r"(?P<hour>\d{1,2})[:h](?P<minute>\d\d)(?::(?P<seconds>\d\d)(?:[.,](?P<fraction>\d{1,9})0*)?)?"
    "[ \u00a0\u202f]?"
    r"(?P<half>[ap]\.?m\.?)?"
    r" ?(?P<zone>(?:z|utc|gmt)?(?:(?P<sign>[-+])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?)"
)
DATE = rf"{_DAY}(?:(?:[t_:]|,? +(?:at )?){CLOCK})?(?P<region>(?:\[[\w/+-]+\]| \([a-z]+\))?)"
MIDNIGHT = r"(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})[ T](?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? AM)"
"""A date as a column of timestamps holds it."""
OFFSET = r"(?i)(?:[:h]\d\d|t\d{6})[\d.,]*\W?(?:[ap]\.?m\.?)? ?(?:z|utc|gmt|[-+]\d)"
"""What is found in a time that has an offset."""
COMPACT = r"(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)"
_ISO = r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?)?"
_PACKED = re.compile(r"%[dmyH](?:%[dmyYHMS])+")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Dates(NamedTuple):
    """Texts read as instants since 1970, in UTC."""

    seconds: Integers
    nanoseconds: Integers
    valid: Flags
    clock: bool
    """Whether any has a time of day."""
    zoned: int
    """How many have an offset."""


def read_dates(
    blocks: Sequence[pa.Array], time_format: str | None, place: str, *, late_hours: bool = False
) -> tuple[Dates, str | None]:
    """The dates, and the order of day and month if the texts settled one.

    `time_format` is one of `ORDERS`, `TIME_OF_DAY`, a strptime pattern, or None to decide from the texts.
    24:10 is always the next day's 00:10. With `late_hours` the hours count on from there, as in timetables.
    """
    if time_format == TIME_OF_DAY:
        blocks = [pc.replace_substring_regex(texts, r"^(\d\d?[:h])", r"1970-01-01 \1") for texts in blocks]
        time_format, late_hours = None, True
    orders = [time_format] if time_format else list(ORDERS)
    readings = []
    for texts in blocks:
        plain = _as_iso(texts) if orders[0] in ORDERS else _by_pattern(texts, orders[0])
        readings.append(
            _by_parts(texts, orders, late_hours) if plain is None else dict.fromkeys(orders, plain)
        )
    best, settled = _best_order(blocks, readings, orders, place)
    seconds, nanoseconds, valid, clock, zoned = zip(*(reading[best] for reading in readings), strict=True)
    dates = Dates(
        np.concatenate(seconds), np.concatenate(nanoseconds), np.concatenate(valid), any(clock), sum(zoned)
    )
    return dates, best if settled else None


def has_offset(text: str) -> bool:
    return re.search(OFFSET, text) is not None


def month_numbers(texts: pa.Array) -> Integers:
    """For months as numbers or English names. Anything else is 0."""
    return _number(pc.if_else(matches(texts, r"\d\d?|\pL+"), pc.utf8_lower(texts), ""))[0]


def by_pattern(text: str, pattern: str) -> datetime | None:
    if text.isdecimal() and _PACKED.fullmatch(pattern):
        # A number has lost its leading zeros, and strptime would read 1022024 as the 10th.
        text = text.zfill(len(pattern) + 2 * pattern.count("%Y"))
    try:
        return datetime.strptime(text, pattern)
    except (ValueError, re.error) as error:
        if "%" not in pattern or isinstance(error, re.error) or " in format " in str(error):
            raise InputError(
                f'--time-format "{pattern}" is not understood; pass {", ".join(ORDERS)}, '
                'or a strptime pattern such as "%d/%m/%Y %H:%M"'
            ) from None
        return None


def _by_pattern(texts: pa.Array, pattern: str) -> Dates:
    moments = [by_pattern(text, pattern) for text in texts.to_pylist()]
    aware = (_EPOCH if at is None else at.replace(tzinfo=at.tzinfo or UTC) for at in moments)
    micro = np.array([(at - _EPOCH) // timedelta(microseconds=1) for at in aware], np.int64)
    valid = np.array([at is not None for at in moments], np.bool_)
    clock = re.search("%[HIMSfXcz]", pattern) is not None
    return Dates(micro // 10**6, micro % 10**6 * 1000, valid, clock, int(valid.sum()) * ("%z" in pattern))


def _as_iso(texts: pa.Array) -> Dates | None:
    """The common case, many times faster than taking each text apart."""
    zoned = len(texts) > 0 and not matches(texts[:1], _ISO)[0]
    valid = matches(texts, _ISO + (r"(?:Z|[-+]\d\d:\d\d)" if zoned else ""))
    if not valid.all():
        return None
    try:
        micro = integers(texts.cast(pa.timestamp("us", "UTC" if zoned else None)))
    except pa.ArrowInvalid:
        return None
    clock = bool((integers(pc.binary_length(texts)) > len("2000-01-01")).any())
    return Dates(micro // 10**6, micro % 10**6 * 1000, valid, clock, len(texts) * zoned)


def _by_parts(texts: pa.Array, orders: list[str], late_hours: bool) -> dict[str, Dates]:
    """The texts as each order reads them."""
    spelled = pc.replace_substring_regex(pc.utf8_lower(texts), f"^{COMPACT}", r"\1-\2-\3t\4:\5:\6")
    found = pc.extract_regex(spelled, f"^{DATE}$")
    parts = {field.name: part.fill_null("") for field, part in zip(found.type, found.flatten(), strict=True)}
    seconds, clock_valid = _seconds_of_day(parts, late_hours)
    nanoseconds = integers(pc.utf8_rpad(parts["fraction"], 9, "0"))
    clock, zoned = (flags(pc.not_equal(parts[name], "")) for name in ("hour", "zone"))
    # Java, Neo4j and e-mails write the zone's name after the offset. The name alone is not enough.
    clock_valid &= zoned | flags(pc.equal(parts["region"], ""))
    numbers = [_number(parts[name]) for name in ("first", "second", "third")]
    readings = {}
    for order in orders:
        days, valid = _days(numbers, order)
        valid &= clock_valid
        instants = (days * 86_400 + seconds) * valid
        any_clock = bool((clock & valid).any())
        readings[order] = Dates(instants, nanoseconds, valid, any_clock, int((zoned & valid).sum()))
    return readings


def _best_order(
    blocks: Sequence[pa.Array], readings: list[dict[str, Dates]], orders: list[str], place: str
) -> tuple[str, bool]:
    """The order that reads the most texts, and whether any other reads them differently."""

    def example(one: str, other: str, *, only: bool) -> str | None:
        """A text that one order reads, and the other does not or, unless `only`, reads as another date."""
        for texts, reading in zip(blocks, readings, strict=True):
            this, that = reading[one], reading[other]
            found = this.valid & (~that.valid if only else ~that.valid | (this.seconds != that.seconds))
            if found.any():
                return str(texts[int(found.argmax())])
        return None

    counts = {order: sum(int(reading[order].valid.sum()) for reading in readings) for order in orders}
    best, settled = max(orders, key=counts.__getitem__), False
    for rival in orders:
        if rival == best or (differing := example(best, rival, only=False)) is None:
            continue
        settled, fix = True, f"pass --time-format {best} or --time-format {rival}"
        if "year-first" not in (best, rival) and (against := example(rival, best, only=True)):
            proof = example(best, rival, only=True)
            raise InputError(f'{place}: "{proof}" is {best} but "{against}" is {rival}; {fix}')
        if counts[rival] == counts[best]:
            raise InputError(
                f'{place}: "{differing}" may be {best} or {rival}, and no other date tells; {fix}'
            )
    return best, settled


def _seconds_of_day(parts: dict[str, pa.Array], late_hours: bool) -> tuple[Integers, Flags]:
    hour, minute, second = (integers(parts[name]) for name in ("hour", "minute", "seconds"))
    zone_hour, zone_minute = integers(parts["zone_hour"]), integers(parts["zone_minute"])
    morning, afternoon = (flags(pc.starts_with(parts["half"], half)) for half in "ap")
    halved = morning | afternoon
    valid = np.where(halved, hour <= 12, hour <= (47 if late_hours else 24))
    valid &= (minute < 60) & (second < 60) & (zone_hour < 24) & (zone_minute < 60)
    hour = np.where(halved, hour % 12 + 12 * afternoon, hour)
    offset = (zone_hour * 60 + zone_minute) * np.where(flags(pc.equal(parts["sign"], "-")), -1, 1)
    return (hour * 60 + minute - offset) * 60 + second, valid


def _days(numbers: list[tuple[Integers, Integers]], order: str) -> tuple[Integers, Flags]:
    """Days since 1970. A year of four digits or a month's name overrules `order`."""
    (first, first_size), (second, second_size), (third, third_size) = numbers
    first_named, second_named = first_size == 0, second_size == 0
    year_first = (first_size == 4) | (
        (order == "year-first") & (third_size < 4) & ~first_named & ~second_named
    )
    month_first = first_named | ((order == "month-first") & ~second_named)
    year, year_size = np.where(year_first, first, third), np.where(year_first, first_size, third_size)
    year = np.where(year_size == 2, year + np.where(year < 69, 2000, 1900), year)
    month = np.where(month_first & ~year_first, first, second)
    day = np.where(year_first, third, np.where(month_first, second, first))
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    start, following = (at.astype("M8[D]").astype(np.int64) for at in (months, months + 1))
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - start)
    valid &= ((year_size == 2) | (year_size == 4)) & (year > 0) & ~(first_named & second_named)
    if order == "year-first":
        valid &= year_first | first_named | second_named
    return start + day - 1, valid


def _number(part: pa.Array) -> tuple[Integers, Integers]:
    """A part of a date and its count of digits: none for a month's name."""
    digits = pc.if_else(pc.ascii_is_decimal(part), part, "")
    named = pa.array(_MONTH_NUMBERS.values()).take(pc.index_in(part, pa.array(list(_MONTH_NUMBERS))))
    return integers(digits) + integers(named), integers(pc.binary_length(digits))
