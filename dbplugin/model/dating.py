"""The date of a step, where a graph's times are dates or stand for them."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

from dbplugin.model.record import GraphRecord
from dbplugin.model.timeline import NANOSECONDS, Timeline

ASSUMED = "The times have no stated unit. They look like seconds since 1970, and are shown as such, in UTC."

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# All in seconds since 1970. A number of seconds within the first year is a stopwatch's, not a date.
_YEAR_2, _YEAR_1971, _YEAR_9000 = -62_104_060_800, 31_536_000, 221_845_392_000
_YEAR_2000, _YEAR_2040 = 946_684_800, 2_208_988_800


def unit_is_assumed(timeline: Timeline) -> bool:
    """Whether bare numbers are shown as seconds since 1970, because they look like it."""
    return not unit_of(timeline) and _YEAR_2000 <= timeline.origin / 10**timeline.decimals < _YEAR_2040


def dated(record: GraphRecord) -> GraphRecord:
    """The record as it is shown to people: with that unit, if it is assumed."""
    if unit_is_assumed(record.timeline):
        return replace(record, timeline=replace(record.timeline, unit="s"))
    return record


def unit_of(timeline: Timeline) -> str | None:
    """What 1 means in the source's times."""
    if timeline.is_calendar:
        return {"date": "d", "timestamp_ns": "ns"}.get(timeline.type, "us")
    return timeline.unit


def step_seconds(timeline: Timeline) -> float | None:
    """The usual length of a step, where the unit is known."""
    unit = unit_of(timeline)
    return timeline.width / 10**timeline.decimals * NANOSECONDS[unit] / 1e9 if unit else None


def zone_of(timeline: Timeline) -> tzinfo:
    return ZoneInfo(timeline.zone) if timeline.zone else UTC


def moment(timeline: Timeline, step: int) -> datetime | None:
    """When the step starts, on the graph's clock. None if that is no date."""
    unit = unit_of(timeline)
    if unit is None:
        return None
    microseconds = timeline.start(step) * NANOSECONDS[unit] // (1000 * 10**timeline.decimals)
    if not (_YEAR_2 if timeline.is_calendar else _YEAR_1971) <= microseconds / 1e6 < _YEAR_9000:
        return None
    return (_EPOCH + timedelta(microseconds=microseconds)).astimezone(zone_of(timeline))


def start_text(timeline: Timeline, step: int) -> str:
    """When the step starts: as a date if it has one, else as the source's number."""
    start = moment(timeline, step)
    if start is None or (timeline.is_calendar and not timeline.zone):
        return str(timeline.time(step))
    return str(start if timeline.zone else start.replace(tzinfo=None))
