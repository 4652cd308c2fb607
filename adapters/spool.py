"""Sets a stream of rows aside, so that no transaction or lock is held while its other end works."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO

import pyarrow as pa

from dbplugin.errors import DatabaseError

BATCH_ROWS = 2**16
_MEMORY_BYTES = 2**24


def temporary_file() -> IO[bytes]:
    return SpooledTemporaryFile(_MEMORY_BYTES)


@contextmanager
def disk_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DatabaseError(
            f"cannot write a temporary file in {gettempdir()} ({error.strerror or error}); "
            "free some space, or set TMPDIR"
        ) from error


class Spool:
    """Reads the batches at once, and gives them again on each iteration. Memory is bounded."""

    def __init__(self, batches: Iterable[pa.RecordBatch], schema: pa.Schema) -> None:
        self.schema = schema
        self._file = temporary_file()
        options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
        writer = pa.ipc.new_stream(self._file, schema, options=options)
        for batch in batches:
            batch = batch if batch.schema.equals(schema) else batch.cast(schema)
            with disk_errors():
                for start in range(0, batch.num_rows, BATCH_ROWS):
                    writer.write_batch(batch.slice(start, BATCH_ROWS))
        with disk_errors():
            writer.close()
            self._file.flush()

    def __iter__(self) -> Iterator[pa.RecordBatch]:
        self._file.seek(0)
        yield from pa.ipc.open_stream(self._file)

    def __del__(self) -> None:
        # A full disk was reported when writing, and closing would only repeat it.
        with suppress(OSError):
            self._file.close()
