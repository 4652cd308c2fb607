"""Holds a session, and lets go of our own file during long work, since DuckDB locks it while it is open."""

import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from dbplugin.errors import Error

from .failures import CLOSED, fault
from .session import Session

# Opening a file takes about 40 ms, so reads that follow each other closely share one opening.
_LINGER_SECONDS = 0.1
_LEAVES_STATE = re.compile(r"\b(set|reset|use|attach|prepare|pragma|load|call|temp|temporary|secret)\b", re.I)
_ABOUT_ROWS = {"SELECT", "INSERT", "UPDATE", "DELETE", "MERGE_INTO"}


class Holder:
    def __init__(self, session: Session, reopen: Callable[[bool], Session] | None = None) -> None:
        """`reopen` is told whether reading is enough. Without it, the session is held throughout."""
        self.label = session.label
        self.read_only = session.read_only
        self._session: Session | None = session
        self._reopen = reopen
        self._changed = threading.Condition()
        self._users = 0
        self._long_works = 0
        self._only_reads = False
        self._timer: threading.Timer | None = None
        self._overdue = False
        self._closed = False

    @property
    def lets_go(self) -> bool:
        return self._long_works > 0 and self._reopen is not None

    def note(self, session: Session, users_statement: str) -> None:
        """A setting or a temporary table would go with the connection, which therefore stays."""
        if _LEAVES_STATE.search(users_statement) and not _only_about_rows(session, users_statement):
            self._reopen = None

    @contextmanager
    def unlocked(self) -> Iterator[None]:
        with self._changed:
            self._long_works += 1
            self._linger()
        try:
            yield
        finally:
            with self._changed:
                self._long_works -= 1
                self._linger()
                if self._only_reads and not self._users:
                    self._let_go()

    @contextmanager
    def session(self, *, only_to_read: bool = False) -> Iterator[Session]:
        with self._changed:
            session = self._opened(only_to_read and self.lets_go)
            self._users += 1
        try:
            yield session
        finally:
            with self._changed:
                self._users -= 1
                self._changed.notify_all()
                if not only_to_read:
                    self._linger()  # The long work usually ends with its write.
                elif self._overdue:
                    self._let_go_if_idle()

    def close(self) -> None:
        with self._changed:
            self._closed, self._reopen = True, None
            self._linger()
            if self._session is not None:
                self._session.close()

    def _opened(self, only_to_read: bool) -> Session:
        while self._only_reads and not only_to_read and not self._closed:
            if self._users:
                self._changed.wait()
            else:
                self._let_go()
        if self._session is None:
            if self._reopen is None:
                raise fault(self.label, CLOSED)
            self._session, self._only_reads = self._reopen(only_to_read), only_to_read
            self._linger()
        return self._session

    def _linger(self) -> None:
        """Start the wait after which the file is let go, or end it if the file is to be kept."""
        if self._timer is not None:
            self._timer.cancel()
        self._timer, self._overdue = None, False
        if self.lets_go:
            self._timer = threading.Timer(_LINGER_SECONDS, self._time_is_up)
            self._timer.start()

    def _time_is_up(self) -> None:
        with self._changed:
            if threading.current_thread() is self._timer:
                self._overdue = True
                self._let_go_if_idle()

    def _let_go_if_idle(self) -> None:
        with suppress(Error):  # The next use meets the same fault, and has a caller to tell.
            if self._session is not None and self.lets_go and not self._users and self._session.is_idle:
                self._let_go()

    def _let_go(self) -> None:
        session, self._session, self._only_reads = self._session, None, False
        if session is not None:
            session.close()


def _only_about_rows(session: Session, text: str) -> bool:
    """An UPDATE says SET, and a table may be called `call`."""
    try:
        with session.using() as connection:
            return all(one.type.name in _ABOUT_ROWS for one in connection.extract_statements(text))
    except (Error, TypeError):  # Running it reports the fault.
        return False
