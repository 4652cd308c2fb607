"""Between the wall clock of a time zone and instants, for whole arrays of ticks since 1970."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import numpy.typing as npt

Ticks = npt.NDArray[np.int64]

_DAY = 86_400
# Python's dates end with the years 1 and 9999. Beyond those, a zone keeps the offset that it has there.
_FIRST_SECOND, _LAST_SECOND = -719_160 * _DAY, 2_932_894 * _DAY
_EPOCH, _SECOND = datetime(1970, 1, 1, tzinfo=UTC), timedelta(seconds=1)


def instants(wall: Ticks, per_second: int, zone: str, *, fold: int = 0) -> Ticks:
    """When the zone's clocks show these times.

    Where clocks change, a time is read by the offset before the change, or with `fold=1` by that after it.
    So by default a time that comes twice is the first, and 02:30 in an hour that is skipped is 03:30.
    """
    rules = ZoneInfo(zone)
    return wall - per_second * _offsets(wall // per_second, lambda at: at.replace(tzinfo=rules, fold=fold))


def wall_clock(ticks: Ticks, per_second: int, zone: str) -> Ticks:
    """What the zone's clocks show at these instants."""
    rules = ZoneInfo(zone)
    return ticks + per_second * _offsets(ticks // per_second, lambda at: at.astimezone(rules))


def _offsets(seconds: Ticks, in_zone: Callable[[datetime], datetime]) -> Ticks:
    """The zone is asked about the two ends of each day, and about single times only where those differ."""

    def ask(some: Ticks) -> Ticks:
        moments = (_EPOCH + second * _SECOND for second in some.clip(_FIRST_SECOND, _LAST_SECOND).tolist())
        return np.array([(in_zone(at).utcoffset() or timedelta()) // _SECOND for at in moments], np.int64)

    if len(seconds) < 16:
        return ask(seconds)
    day = seconds.clip(_FIRST_SECOND, _LAST_SECOND) // _DAY
    first = int(day.min())
    day -= first
    used = np.flatnonzero(np.bincount(day))
    at_start, at_end = np.zeros((2, used[-1] + 1), np.int64)
    at_start[used], at_end[used] = ask((used + first) * _DAY), ask((used + first + 1) * _DAY - 1)
    offsets: Ticks = at_start[day]
    changing = (at_start != at_end)[day]
    distinct, position = np.unique(seconds[changing], return_inverse=True)
    offsets[changing] = ask(distinct)[position]
    return offsets
