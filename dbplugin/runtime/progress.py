"""Notes and progress. The library is silent until the command line or the caller listens."""

import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

Advance = Callable[[int], None]
Display = Callable[[str, int | None], AbstractContextManager[Advance]]

log = logging.getLogger("dbplugin")
_displays: list[Display] = []


def _made_encodable(record: logging.LogRecord) -> bool:
    """A name from JSON may hold half of a surrogate pair, which no log file can take."""
    record.msg, record.args = record.getMessage().encode(errors="backslashreplace").decode(), ()
    return True


log.addFilter(_made_encodable)


@contextmanager
def shown_by(display: Display) -> Iterator[None]:
    """Send progress to `display` for the length of the block."""
    _displays.append(display)
    try:
        yield
    finally:
        _displays.remove(display)


@contextmanager
def track(description: str, total: int | None = None) -> Iterator[Advance]:
    """A piece of long work; call the yielded function with the units just done."""
    if _displays:
        with _displays[-1](description, total) as advance:
            yield advance
    else:
        yield lambda _: None


def rough_time(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:,.0f} s"
    return f"{seconds / 60:,.0f} minutes" if seconds < 7200 else f"{seconds / 3600:,.0f} hours"
