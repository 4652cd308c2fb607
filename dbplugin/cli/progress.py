"""Shows the library's notes and progress on stderr: bars on a terminal, and a line now and then in a log."""

import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Any

from dbplugin.cli.terminal import printable, tell
from dbplugin.runtime.progress import Advance, log, rough_time, shown_by

LINE_SECONDS = 10.0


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


@dataclass(eq=False)
class _Work:
    description: str
    total: int | None
    done: int = 0
    began: float = field(default_factory=time.monotonic)

    def advance(self, done: int) -> None:
        self.done += done

    def __str__(self) -> str:
        return (
            f"{self.description} {min(100, 100 * self.done // self.total)}%"
            if self.total
            else self.description
        )


class _Lines:
    """A thread of its own writes them, as one long query or kernel reports nothing while it runs."""

    def __init__(self) -> None:
        self._under_way: list[_Work] = []
        self._closed = threading.Event()
        self._writer = threading.Thread(target=self._write, daemon=True)
        self._writer.start()

    @contextmanager
    def __call__(self, description: str, total: int | None) -> Iterator[Advance]:
        work = _Work(description, total)
        self._under_way.append(work)
        try:
            yield work.advance
        finally:
            self._under_way.remove(work)

    def close(self) -> None:
        self._closed.set()
        self._writer.join()

    def _write(self) -> None:
        while not self._closed.wait(LINE_SECONDS):
            if under_way := self._under_way.copy():
                so_far = rough_time(time.monotonic() - under_way[0].began)
                tell(f"{': '.join(map(str, under_way))} ({so_far} so far)")


@contextmanager
def listening() -> Iterator[None]:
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
        display = _Bars() if sys.stderr.isatty() else _Lines()
        stack.callback(display.close)
        stack.enter_context(shown_by(display))
        yield
