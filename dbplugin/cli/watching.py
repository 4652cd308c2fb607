"""`dbplugin watch`: keeps a graph's views level with its source."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count

from dbplugin import ingest
from dbplugin.cli.terminal import tell
from dbplugin.database import Database
from dbplugin.errors import DatabaseError
from dbplugin.graph import Graph
from dbplugin.graph.facts import record_of
from dbplugin.model.record import GraphRecord
from dbplugin.runtime.progress import log


def watch(
    connect: Callable[[], Database],
    name: str,
    update: Callable[[Graph, int], None],
    interval: float,
    rounds: int | None,
    *,
    mirror: bool = False,
) -> None:
    """The database is open only during a round, and not even then if the source's files are unchanged."""
    record: GraphRecord | None = None
    files, complaint, warnings = None, "", set[str]()
    for round_ in count() if rounds is None else range(rounds):
        time.sleep(interval if round_ else 0)
        if record is not None and files is not None and files == ingest.fingerprint(record):
            continue
        try:
            with connect() as db:
                graph = db.graph(name)
                # Taken before the read, so that a row written meanwhile is not missed.
                seen = ingest.fingerprint(record_of(graph))
                with _without_repeats(warnings):
                    added = db.catch_up(name, mirror=mirror)
                if added or _is_behind(record_of(graph), None if complaint else record):
                    update(graph, added)
                record, files, complaint = record_of(graph), seen, ""
        except DatabaseError as error:
            # A reader's lock or a server's restart passes. A database that never opened is a mistake.
            if round_ + 1 == rounds or (record is None and "locked" not in str(error)):
                raise
            if complaint != str(error):
                tell(f"waiting: {error}")
            complaint = str(error)


def _is_behind(record: GraphRecord, updated: GraphRecord | None) -> bool:
    """Results that `--only` leaves out stay stale, so an edition is updated only once."""
    return (record.stale or not record.results) and (updated is None or updated.edition != record.edition)


@contextmanager
def _without_repeats(warnings: set[str]) -> Iterator[None]:
    """Hides the `warnings` of the last round, and puts those of this one in their place."""
    earlier = set(warnings)
    warnings.clear()

    def is_news(message: logging.LogRecord) -> bool:
        if message.levelno >= logging.WARNING:
            warnings.add(message.getMessage())
        return message.getMessage() not in earlier

    log.addFilter(is_news)
    try:
        yield
    finally:
        log.removeFilter(is_news)
