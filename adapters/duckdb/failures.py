"""DuckDB's exceptions as one line that names the cause and the fix."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb
import pyarrow as pa

from dbplugin.errors import DatabaseError, Error, InputError

READ_ONLY = "is read-only; to change it, make it writable and open it for writing"
CLOSED = "is closed; connect again"
FOREIGN = "is not a DuckDB database; check the path (SQLite is sqlite:///FILE)"
OPEN_HERE = "is already open in this program with other settings; pass that connection, or close it first"
LOCKED = "is locked by another program; close that one and try again"

# DuckDB gives most of these one exception class, so only its wording tells them apart.
_FAULTS = {
    r"Could not set lock|being used by another process": LOCKED,
    r"different configuration|Unique file handle conflict": OPEN_HERE,
    r"not a valid DuckDB database": FOREIGN,
    r"database file with version number|newer version of DuckDB|storage version greater": (
        "was written by a version of DuckDB that this one cannot read; upgrade the duckdb package"
    ),
    r"No space left|File too large|quota exceeded": "cannot grow, as the disk is full; free some space",
    r"Corrupt database|Could not read (enough|all) bytes|Serialization Error|replaying WAL": (
        "is damaged; restore a backup"
    ),
    r"read-only mode|Read-only file system": READ_ONLY,
    r"Permission denied": "may not be opened or changed by this user; check its and its folder's permissions",
    r"Out of Memory|could not allocate|failed to pin": "needs more memory for this; raise --memory",
    r"transaction is aborted": "is in a failed transaction; roll it back first",
    r"Connection (has )?already (been )?closed": CLOSED,
    r"write-write conflict|Conflict on|Transaction conflict": (
        "was changed by another writer meanwhile; run the command again"
    ),
}
# The user's own files and values can appear in any of those words.
_ABOUT_THE_STATEMENT = re.compile(
    r"(Parser|Binder|Catalog|Conversion) Error(?!.*(file handle|write-write) conflict)"
    r"|Invalid Input Error(?!.*(read-only mode|IO Error|transaction is aborted))"
)


def fault(database: str, problem: str) -> DatabaseError:
    return DatabaseError(f'database "{database}" {problem}')


@contextmanager
def translated(database: str, *, users_statement: bool = False) -> Iterator[None]:
    """Surround calls to the driver only: what a caller's generator raises must stay as it is."""
    try:
        yield
    except Error:
        raise
    except UnicodeError as error:
        raise InputError(f"DuckDB takes only valid Unicode ({error}); correct the text") from error
    except (duckdb.Error, pa.ArrowException, OSError, RuntimeError) as error:
        if isinstance(error, duckdb.InterruptException) or str(error).startswith(
            ("Query interrupted", "INTERRUPT Error")
        ):
            raise KeyboardInterrupt from None
        raise _explained(error, database, users_statement) from error


def _explained(error: Exception, database: str, users_statement: bool) -> Error:
    message = " ".join(re.split(r"\n\s*(?:LINE \d+:|Stack Trace)", str(error))[0].split())
    if not _ABOUT_THE_STATEMENT.match(message):
        for wording, problem in _FAULTS.items():
            if re.search(wording, message):
                return fault(database, problem)
    if users_statement and not isinstance(error, duckdb.FatalException | duckdb.InternalException):
        return InputError(f"DuckDB refused the query: {message}")
    if dependent := re.search(r'(view|function) "[^"]*" depends on [a-z ]+ "[^"]*"', message):
        return InputError(f"{dependent[0]}, which would have to be replaced; drop or change yours first")
    if lost := re.search(r"Table with name (\w+)_[0-9a-f]{32} does not exist", message):
        return fault(database, f'is damaged: a graph has lost its table "{lost[1]}"; load it with --replace')
    return fault(database, f"failed: {message}")
