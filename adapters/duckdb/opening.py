"""Opens a file, or borrows the caller's connection."""

import hashlib
import os
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import duckdb

from dbplugin.adapter import Access
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.record import new_token
from dbplugin.runtime.progress import log

from ..statements import statement
from ..views import literal
from .failures import FOREIGN, LOCKED, OPEN_HERE, fault, translated
from .holder import Holder
from .session import Session

WAIT_SECONDS = 5.0
"""How long to wait for another program to close the file."""
RETURN_WAIT_SECONDS = 60.0
"""The same for a file that we let go of during an analysis, where giving up would lose the work."""

_RETRY_SECONDS = 0.1
_SILENT_SECONDS = 1.0
_IN_MEMORY = ":memory:"
_SCHEMAS = ("tg", "tg_store")
_MAGIC = slice(8, 12)
# DuckDB cannot write a row group in less.
_SMALLEST_LIMIT = 128 * 2**20


def open_database(target: object, access: Access) -> Holder:
    if isinstance(target, duckdb.DuckDBPyConnection):
        with translated("of this connection"):
            return Holder(Session(target, None, read_only=access.read_only, owned=False))
    assert isinstance(target, str | os.PathLike)
    name = os.fsdecode(target)
    if not name or "\0" in name:
        raise InputError(f'{name!r} is not a path; name a DuckDB file, such as "graphs.duckdb"')
    with translated(name):
        if name.startswith(_IN_MEMORY):
            return Holder(_configured(duckdb.connect(name), name, access))
        # An absolute path cannot be taken for an extension's prefix, such as "md:".
        path = Path(os.path.expanduser(name)).resolve()  # noqa: PTH111 (the Path method raises on "~nobody")

    def reopen(only_to_read: bool) -> Session:
        wanted = replace(access, create=False, read_only=access.read_only or only_to_read)
        try:
            return _when_free(name, path, wanted, RETURN_WAIT_SECONDS)
        except DatabaseError as error:
            if not (only_to_read and str(error).endswith(OPEN_HERE)):
                raise
            return reopen(False)

    return Holder(_when_free(name, path, access, WAIT_SECONDS), reopen)


def _when_free(name: str, path: Path, access: Access, seconds: float) -> Session:
    """DuckDB does not wait for a lock, so we ask again."""
    started, told = time.monotonic(), False
    while True:
        try:
            with translated(name):
                return _configured(_open_file(name, path, access), name, access)
        except DatabaseError as error:
            waited = time.monotonic() - started
            if not str(error).endswith(LOCKED):
                raise
            if waited >= seconds:
                raise fault(name, LOCKED.replace(";", f" (waited {seconds:g} s);")) from error
            if waited > _SILENT_SECONDS and not told:
                log.warning('waiting up to %g s for another program to close "%s"', seconds, name)
                told = True
        time.sleep(_RETRY_SECONDS)


def _configured(connection: duckdb.DuckDBPyConnection, name: str, access: Access) -> Session:
    try:
        connection.execute(statement("duckdb/session.sql", "configure"))
        if access.memory is not None:
            # The other half of the budget is for the algorithms' blocks.
            limit = max(access.memory // 2, _SMALLEST_LIMIT)
            connection.execute(statement("duckdb/session.sql", "limit_memory", bytes=limit))
        return Session(connection, name, read_only=access.read_only, owned=True)
    except BaseException:
        connection.close()
        raise


def _open_file(name: str, path: Path, access: Access) -> duckdb.DuckDBPyConnection:
    if path.exists():
        _check_is_database(name, path)
    elif access.read_only or not access.create:
        raise InputError(f'there is no database "{name}"; check the path, or load a graph into it first')
    elif not path.parent.is_dir():
        raise InputError(f'there is no folder "{path.parent}" for the database; create it first')
    else:
        _create(path)
    # A file that may not be written can still be read; a write then says why it cannot be done.
    read_only = access.read_only or not os.access(path, os.W_OK)
    if path.name.lstrip(".").partition(".")[0].lower() not in _SCHEMAS:
        return duckdb.connect(path, read_only=read_only)
    # DuckDB names a catalog after its file, which here would make `tg.G_edges` ambiguous.
    connection = duckdb.connect(_IN_MEMORY + hashlib.sha256(bytes(path)).hexdigest())
    connection.execute(
        statement("duckdb/session.sql", "attach_renamed", path=literal(str(path)), read_only=read_only)
    )
    return connection


def _check_is_database(name: str, path: Path) -> None:
    """DuckDB would open a CSV as a throwaway database, and fetch an extension for a SQLite file."""
    if not path.is_file():
        raise InputError(f'"{name}" is not a file; name a DuckDB file, such as "graphs.duckdb"')
    if _open_in_this_process(path):
        return
    with path.open("rb") as file:
        if file.read(_MAGIC.stop)[_MAGIC] != b"DUCK":
            raise fault(name, FOREIGN)


def _open_in_this_process(path: Path) -> bool:
    """Closing any descriptor of a file releases every POSIX lock that the process holds on it."""
    wanted = path.stat()
    with suppress(OSError):
        for descriptor in Path("/dev/fd").iterdir():
            with suppress(OSError):
                if os.path.samestat(os.fstat(int(descriptor.name)), wanted):
                    return True
    return False


def _create(path: Path) -> None:
    """Make an empty database that 1.4 clients open. It appears whole, so a kill leaves no stub."""
    draft = path.with_name(f".{new_token()}.duckdb")
    try:
        duckdb.connect(draft, config={"storage_compatibility_version": "v1.4.0"}).close()
        try:
            os.link(draft, path)
        except FileExistsError:
            pass  # Another program has just made it.
        except OSError:  # This file system has no hard links.
            draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)
