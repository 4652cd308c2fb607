"""The driver: opening it, running statements, and turning its errors into dbplugin's."""

import json
import logging
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar
from urllib.parse import unquote, urlsplit

import neo4j
from neo4j.exceptions import (
    AuthError,
    DriverError,
    GqlError,
    IncompleteCommit,
    Neo4jError,
    ServiceUnavailable,
    SessionExpired,
)

from dbplugin.adapter import Access
from dbplugin.errors import DatabaseError, Error, InputError

from ..statements import statement

Result = TypeVar("Result")
OpenTransaction = neo4j.Transaction | neo4j.ManagedTransaction
Read = Callable[..., list[neo4j.Record]]
"""Runs a statement with keyword parameters."""

_CONNECT_SECONDS = 5
_RETRY_SECONDS = 5
_USER_FAULTS = ("Statement", "Schema", "Procedure", "Request")
# The server tells a client no cause, and then refuses every write until it is restarted.
_CANNOT_WRITE = re.compile("No space left|Could not append transaction|encountered a critical error")

# Without a handler, Python prints the driver's warnings about retries to stderr.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class OutOfMemory(DatabaseError):
    """The server has too little memory for a transaction, of which it kept nothing."""


class Cypher(str):
    """Text that is Cypher already, and so goes into a slot as it is."""


def quote(name: str) -> Cypher:
    """A label, type or property name. Cypher reads \\u0060 as a backtick even between backticks."""
    return Cypher("`" + name.replace("\\", "\\u005C").replace("`", "``") + "`")


def text_literal(text: str) -> Cypher:
    return Cypher(json.dumps(text, ensure_ascii=False))  # A JSON string is also a Cypher one.


def joined(pieces: Iterable[Cypher], separator: str = ", ") -> Cypher:
    return Cypher(separator.join(pieces))


def cypher(file: str, name: str, /, **slots: str | int) -> Cypher:
    """A statement of `sql/neo4j`. Plain text for a slot is a name, and is quoted."""
    filled = {slot: one if isinstance(one, Cypher | int) else quote(one) for slot, one in slots.items()}
    return Cypher(statement(f"neo4j/{file}.cypher", name, **filled))


def fetch(transaction: OpenTransaction, text: str, /, **parameters: Any) -> list[neo4j.Record]:
    return list(transaction.run(text, parameters))


class Connection:
    def __init__(self, target: object, access: Access) -> None:
        self._access = access
        self._owned = not isinstance(target, neo4j.Driver)
        self._server = "Neo4j"
        if isinstance(target, neo4j.Driver):
            self._driver = target
        else:
            self._driver = self._open(str(target))

    def close(self) -> None:
        if self._owned:
            self._driver.close()

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        with self._session() as session:
            return _settled(lambda: session.execute_read(lambda opened: fetch(opened, text, **parameters)))

    def write(self, work: Callable[[OpenTransaction], Result]) -> Result:
        """One transaction. `work` is rerun after a deadlock or a lost connection, even if committed."""
        if self._access.read_only:
            raise self._read_only()
        with self._session() as session:
            # The first try is our own, as the driver would also repeat one that is too large to commit.
            try:
                with session.begin_transaction() as opened:
                    return work(opened)
            except (Neo4jError, DriverError) as error:
                if _lacks_memory(error) or not (error.is_retryable() or isinstance(error, IncompleteCommit)):
                    raise
            return _settled(lambda: session.execute_write(work))

    def run_once(
        self,
        text: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        may_write: bool = False,
        received: Callable[[neo4j.Record], None] = lambda _: None,
    ) -> tuple[list[str], list[neo4j.Record]]:
        """Column names and rows, without a retry: the user's Cypher may not be safe to repeat."""
        mode = neo4j.WRITE_ACCESS if may_write and not self._access.read_only else neo4j.READ_ACCESS
        with self._session(mode) as session:
            try:
                result = session.run(text, dict(parameters or {}))
                names, rows = list(result.keys()), []
                for record in result:
                    rows.append(record)
                    received(record)
                return names, rows
            except Neo4jError as error:
                if error.code == "Neo.ClientError.Statement.AccessMode":
                    refusal = InputError(
                        "a query that supplies rows must not write; use only MATCH and RETURN"
                    )
                    raise (self._read_only() if may_write else refusal) from error
                if any(f".ClientError.{kind}." in error.code for kind in _USER_FAULTS):
                    raise InputError(f"Neo4j refused the query: {_first_line(error.message)}") from error
                raise
            except (TypeError, ValueError, OverflowError) as error:
                raise InputError(f"cannot send this query to Neo4j: {error}") from error

    def _open(self, url: str) -> neo4j.Driver:
        scheme, _, rest = url.partition("://")
        login, _, address = rest.rpartition("@")
        username, _, password = map(unquote, login.partition(":"))
        username = username or os.environ.get("NEO4J_USERNAME") or "neo4j"
        password = password or os.environ.get("NEO4J_PASSWORD", "")
        try:
            parts = urlsplit(f"{scheme}://{address}")
            self._server = f"Neo4j at {parts.hostname}:{parts.port or 7687}"
            if not parts.hostname or parts.path.strip("/"):
                raise ValueError
            return neo4j.GraphDatabase.driver(
                parts.geturl(),
                auth=(username, password) if password else None,
                connection_timeout=_CONNECT_SECONDS,
                connection_acquisition_timeout=2 * _CONNECT_SECONDS,
                telemetry_disabled=True,
            )
        except (ValueError, DriverError):
            # Neither the URL nor the cause is shown: a mistyped one may hold the password anywhere.
            raise InputError(
                f"write a Neo4j URL as {scheme}://HOST:PORT, and pick a database with --database"
            ) from None

    @contextmanager
    def _session(self, mode: str = neo4j.WRITE_ACCESS) -> Iterator[neo4j.Session]:
        try:
            with self._driver.session(
                database=self._access.database,
                default_access_mode=mode,
                bookmark_manager=self._driver.execute_query_bookmark_manager,
                notifications_min_severity="OFF",
                max_transaction_retry_time=_RETRY_SECONDS,
            ) as session:
                yield session
        except (GqlError, DriverError) as error:
            raise self._explain(error) from error

    def _explain(self, error: Exception) -> Error:
        code, cause = (error.code, error.message) if isinstance(error, Neo4jError) else ("", str(error))
        if isinstance(error, AuthError) or code.endswith("AuthenticationRateLimit"):
            problem = "refused the user name or password; set NEO4J_USERNAME and NEO4J_PASSWORD"
        elif code.endswith("DatabaseNotFound"):
            problem = f'has no database "{self._access.database}"; check --database'
        elif isinstance(error, ServiceUnavailable | SessionExpired):
            problem = (
                "cannot be reached; check that it is running, and the URL's port and scheme "
                "(+s for TLS, +ssc for a self-signed certificate)"
            )
        elif _lacks_memory(error):
            limit = re.search(r"\w+\.memory\.transaction[.\w]*\w", cause)
            setting = limit[0] if limit else "server.memory.heap.max_size"
            return OutOfMemory(
                f"{self._server} ran out of memory; raise its {setting} and run the command again"
            )
        elif _CANNOT_WRITE.search(cause):
            problem = (
                "cannot write, most likely as its disk is full; "
                "free some space, restart the server, and run the command again"
            )
        else:
            problem = f"failed: {_first_line(cause)}"
        return DatabaseError(f"{self._server} {problem}")

    def _read_only(self) -> Error:
        return DatabaseError(f"{self._server} was opened read-only; connect without read_only to write")


def _settled(transact: Callable[[], Result]) -> Result:
    """The driver retries all but a commit whose reply was lost, not knowing that ours can be repeated."""
    try:
        return transact()
    except IncompleteCommit:
        return transact()


def _lacks_memory(error: Exception) -> bool:
    return isinstance(error, Neo4jError) and "OutOfMemory" in error.code


def _first_line(message: str) -> str:
    return message.strip().partition("\n")[0]
