"""A question of reachability that a database answers by itself, in one statement."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from dbplugin.errors import InputError
from dbplugin.model.timeline import Timeline


@dataclass(frozen=True)
class Lookup:
    """Whom any of the vertices reaches; `backward`, who reaches any of them."""

    vertices: tuple[Any, ...]
    """Ids that the graph has, in their stored type."""
    backward: bool = False
    first_step: int | None = None
    last_step: int | None = None
    """None is an open end, so that the statement also covers what is appended later."""


def check_lookup_options(*, max_wait: object, where: object, max_hops: object) -> None:
    """Refuse each option that is not None: a statement follows the rule of the stored graph alone."""
    for flag, value in {"--max-wait": max_wait, "--where": where}.items():
        if value is not None:
            raise InputError(
                f"--show-query cannot honour {flag}, as a statement follows the graph's own rule; "
                f"derive a graph with that {flag}, and ask that one"
            )
    if max_hops is not None:
        raise InputError(
            "--show-query cannot honour --max-hops, as a statement counts no hops; leave one out"
        )


def time_text(timeline: Timeline, tick: int) -> str:
    """A tick as SQL and Cypher both read it: a number, or ISO 8601, with the zone's offset if it has one."""
    if not timeline.is_calendar:
        return f"{Decimal(tick).scaleb(-timeline.decimals):f}"
    if timeline.type == "date":
        return str(np.datetime64(tick, "D"))
    per_second = 10**9 if timeline.type == "timestamp_ns" else 10**6
    second, fraction = divmod(tick, per_second)
    zone = timeline.zone or "UTC"
    moment = (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=second)).astimezone(ZoneInfo(zone))
    clock, offset = moment.isoformat()[:19], moment.isoformat()[19:]
    is_zoned = timeline.zone or timeline.type == "timestamptz"
    return clock + f"{Decimal(fraction) / per_second:f}"[1:] + (offset if is_zoned else "")
