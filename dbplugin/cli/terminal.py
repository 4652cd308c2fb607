"""Text for a terminal: notes, errors and progress on stderr, with no password and no control code."""

import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from dbplugin.runtime.progress import Advance, log, shown_by

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_URL_PASSWORD = re.compile(r"(://[^:/@\s]*:)\S*@")
_OPTION_PASSWORD = re.compile(r"(password=)[^&\s]+", re.IGNORECASE)
_SHORTEST_SECRET = 8
"""Neo4j's own minimum. Masking anything shorter would garble ordinary words."""


def printable(text: str) -> str:
    return _CONTROL.sub(lambda code: code[0].encode("unicode_escape").decode(), text)


def say(text: str = "") -> None:
    """A line of the result."""
    print(printable(text))


def tell(text: str) -> None:
    """A note or an error."""
    text = _OPTION_PASSWORD.sub(r"\1***", _URL_PASSWORD.sub(r"\1***@", text))
    secret = os.environ.get("NEO4J_PASSWORD", "")
    print(
        printable(text.replace(secret, "***") if len(secret) >= _SHORTEST_SECRET else text), file=sys.stderr
    )


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


class _Bars:
    """One bar for each piece of long work, gone once it is done."""

    def __init__(self) -> None:
        self._progress: Any = None

    @contextmanager
    def __call__(self, description: str, total: int | None) -> Iterator[Advance]:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

        if self._progress is None:
            columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
            console = Console(stderr=True)
            self._progress = Progress(
                *columns, TimeRemainingColumn(), console=console, transient=True, redirect_stdout=False
            )
        progress = self._progress
        task = progress.add_task(printable(description), total=total)
        progress.start()
        try:
            yield lambda done: progress.advance(task, done)
        finally:
            progress.remove_task(task)
            if not progress.tasks:
                progress.stop()

    def close(self) -> None:
        if self._progress is not None:
            self._progress.stop()


@contextmanager
def listening() -> Iterator[None]:
    """Show the library's notes, and its progress if stderr is a terminal."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Dask narrates every retry. What matters comes back as an error.
    os.environ.setdefault("DASK_LOGGING", '{"distributed": "critical", "distributed.client": "critical"}')
    with ExitStack() as stack:
        notes = _Notes()
        stack.callback(log.setLevel, log.level)
        stack.callback(log.removeHandler, notes)
        log.addHandler(notes)
        log.setLevel(logging.INFO)
        if sys.stderr.isatty():
            bars = _Bars()
            stack.callback(bars.close)
            stack.enter_context(shown_by(bars))
        yield
