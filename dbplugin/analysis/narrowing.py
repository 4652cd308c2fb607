"""What a single question may change about a graph: its window, its waiting limit and its contacts."""

from typing import Any

import numpy as np

from dbplugin.errors import InputError
from dbplugin.model import words
from dbplugin.model.contacts import NO_LIMIT, Flags
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import kept_columns
from dbplugin.runtime.progress import log
from dbplugin.stored import GraphReader, Window


def window_steps(reader: GraphReader, window: Window | None, from_: Any, to: Any) -> tuple[int, int]:
    """The first and last step of a window given in steps or in times. Times may lie beyond the graph's."""
    if from_ is None and to is None:
        return reader.steps(window)
    if window is not None:
        raise InputError("window= counts steps, and from_= and to= are times; pass one or the other")
    from dbplugin.ingest import step_at

    record = reader.record
    first = 1 if from_ is None else step_at(record, from_)
    last = record.steps if to is None else step_at(record, to)
    if first > last and from_ is not None and to is not None:
        raise InputError(f"--from {from_} is later than --to {to}; swap them")
    first, last = max(1, first), min(record.steps, last)
    if first > last:
        start, end = map(record.timeline.time, (1, record.steps))
        raise InputError(f"--from and --to leave no step; the first starts at {start}, the last at {end}")
    return first, last


def narrowed(reader: GraphReader, max_wait: Any, where: str | None) -> GraphReader:
    """The graph under this question's rule. The last one is kept, as the next question often repeats it."""
    if max_wait is None and where is None:
        return reader
    from dbplugin.ingest import wait_in_steps

    limit = reader.record.max_wait if max_wait is None else wait_in_steps(reader.record, max_wait)
    if where is None and limit == reader.record.max_wait:
        return reader
    held: tuple[object, GraphReader] | None = reader.derived.get(narrowed)
    if held is None or held[0] != (limit, where):
        warn_of_rounding(reader.record, {"--max-wait": None if limit is None else max_wait})
        other = reader.narrowed(limit, None if where is None else _chosen(reader, where))
        held = reader.derived[narrowed] = (limit, where), other
    return held[1]


def warn_of_rounding(record: GraphRecord, lengths: dict[str, Any]) -> None:
    """Days of 21 hours would otherwise pass for days, and no wait at all for half an hour."""
    from dbplugin.ingest import steps_in

    for option, length in lengths.items():
        if length is not None and (steps := steps_in(record, length, option)) % 1:
            used = words.span(record, int(steps))
            log.warning(f'{option} "{length}" is rounded down to {used}; a --step that divides it is exact')


def hop_limit(max_hops: Any) -> int:
    if max_hops is None:
        return NO_LIMIT
    if isinstance(max_hops, bool) or not isinstance(max_hops, int | np.integer) or max_hops < 1:
        raise InputError(f"--max-hops takes a whole number of at least 1, not {max_hops!r}")
    return min(int(max_hops), NO_LIMIT)


def _chosen(reader: GraphReader, where: str) -> Flags:
    from dbplugin.ingest import matching

    kept = kept_columns(reader.record)
    if not isinstance(where, str):
        raise InputError(f'where takes one SQL condition as text, such as "amount > 1000", not {where!r}')
    if not kept:
        raise InputError(
            f'--where "{where}" can read only kept columns, and graph "{reader.record.name}" has none; '
            "load it with --keep COLUMN,..."
        )
    columns = reader.rows.select(list(kept)).rename_columns(list(kept.values()))
    return matching(columns, where, reader.record.timeline.zone)
