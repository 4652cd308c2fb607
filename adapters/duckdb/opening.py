"""Opens a file, or borrows the caller's connection."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

import duckdb

from dbplugin.adapter import Access
from dbplugin.errors import InputError
from dbplugin.model.record import new_token

from ..statements import statement
from ..views import literal
from .failures import FOREIGN, fault, translated
from .session import Session

_IN_MEMORY = ":memory:"
_SCHEMAS = ("tg", "tg_store")
_MAGIC = slice(8, 12)
# DuckDB cannot write a row group in less.
_SMALLEST_LIMIT = 128 * 2**20


def open_session(target: object, access: Access) -> Session:
    if isinstance(target, duckdb.DuckDBPyConnection):
        with translated("of this connection"):
            return Session(target, None, read_only=access.read_only, owned=False)
    assert isinstance(target, str | os.PathLike)
    name = os.fsdecode(target)
    if not name or "\0" in name:
        raise InputError(f'{name!r} is not a path; name a DuckDB file, such as "graphs.duckdb"')
    with translated(name):
        connection = duckdb.connect(name) if name.startswith(_IN_MEMORY) else _open_file(name, access)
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


def _open_file(name: str, access: Access) -> duckdb.DuckDBPyConnection:
    # An absolute path cannot be taken for an extension's prefix, such as "md:".
    path = Path(os.path.expanduser(name)).resolve()  # noqa: PTH111 (the Path method raises on "~nobody")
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
