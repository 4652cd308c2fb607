"""Files that are checksummed as they are opened, so that a later round can read only what they gained."""

import io
import os
import re
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from dbplugin.ingest import limits
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.sources.delimited import Delimited
from dbplugin.ingest.sources.files import File
from dbplugin.ingest.sources.opening import open_file
from dbplugin.ingest.sources.source import SAMPLE_ROWS, Source

_CHUNK = 2**20
_MOST_FILES = 1000
"""Marks are part of the graph's record, which every question reads."""
_QUOTES_CLOSED = re.compile(rb'(?:[^"]++|(?<![^,;|\s])"(?:[^"\n]|"")*+"(?![^,;|\s]))*+')


class FileMark(NamedTuple):
    size: int
    checksum: int
    resume: int | None
    """The byte at which the rows start that were not read, if reading can go on from there."""


class MarkedFiles:
    """The sources of some files: all their rows, or given `earlier` marks only those that came since."""

    def __init__(
        self, paths: Sequence[str], options: LoadOptions, earlier: Any = None, *, growing: bool = False
    ) -> None:
        self._options = options
        self._files = (_Excerpt(path, options.encoding, growing=growing) for path in paths)
        self._opened: dict[str, _Excerpt] = {}
        self._earlier = {path: FileMark(*mark) for path, mark in (earlier or {}).items()}
        self.partial = False
        """Whether the rows that the earlier marks cover are all still there, and are left out."""
        if self._earlier and self._earlier.keys() <= set(map(os.path.realpath, paths)):
            files = list(self._files)
            self._files = (file for file in files)
            self.partial = all(
                file.continues(self._earlier[file.key]) for file in files if file.key in self._earlier
            )

    def __iter__(self) -> Iterator[tuple[Source, str]]:
        for file in self._files:
            self._opened[file.key] = file
            before = self._earlier.get(file.key) if self.partial else None
            if before is not None and before.size == file.size:
                file.resume = before.resume
                continue
            file.sum_up()
            source = open_file(file, self._options)
            file.find_resumption(source)
            if before is not None:
                file.skip_to(before.resume or 0)
            yield source, file.path

    @property
    def in_mid_line(self) -> bool:
        """Whether a text file that was opened has no line end after its last line."""
        return any(file.in_mid_line for file in self._opened.values())

    def marks(self) -> Any:
        """Once all rows are read, what a later round passes as `earlier`."""
        if len(self._opened) > _MOST_FILES:
            return None
        return {key: [file.size, file.sum_up(), file.resume] for key, file in self._opened.items()}


class _Excerpt(File):
    """A file as long as it was when it was opened, whatever its writer adds meanwhile."""

    def __init__(self, path: str, encoding: str | None, *, growing: bool) -> None:
        self.path, self.key = path, os.path.realpath(path)
        self.size = self._start = self._lines_skipped = self._summed = self._checksum = 0
        self.resume: int | None = None
        self._measured = False
        super().__init__(path, encoding, growing=growing)

    def continues(self, mark: FileMark) -> bool:
        """Whether the file is as it was marked, or only has more lines."""
        if self.size < mark.size or (self.size > mark.size and mark.resume is None):
            return False
        return self.sum_up(mark.size) == mark.checksum

    def sum_up(self, stop: int | None = None) -> int:
        """The checksum of the first bytes, or of all. No byte is summed twice."""
        for chunk in self._chunks(self._summed, self.size if stop is None else stop):
            self._checksum, self._summed = zlib.crc32(chunk, self._checksum), self._summed + len(chunk)
        return self._checksum

    @property
    def in_mid_line(self) -> bool:
        return not self._is_plain or self._bytes(self.size - 1, self.size) not in (b"\n", b"\r", b"")

    def find_resumption(self, source: Source) -> None:
        """Only plain lines can be resumed, and only once there are too many for the layout to change."""
        is_delimited = isinstance(source, Delimited)
        by_line = is_delimited or (source.unit == "line" and self.head.startswith(b"{"))
        if not by_line or not self._is_plain or len(source.sample) < SAMPLE_ROWS // 2:
            return
        lines, newline, unfinished = self._bytes(self.size - _CHUNK, self.size).rpartition(b"\n")
        # A quoted cell that is still open holds back the lines after it.
        last = lines[len(lines.rsplit(b"\n", limits.QUOTED_LINES)[0]) if self.size > _CHUNK else 0 :]
        closed = not is_delimited or _QUOTES_CLOSED.fullmatch(last)
        if newline and closed and b"\r" not in unfinished and (self.growing or not unfinished):
            self.resume = self.size - len(unfinished)

    def skip_to(self, start: int) -> None:
        """From now on the file starts at this byte. Its lines keep their numbers."""
        newlines = (
            np.count_nonzero(np.frombuffer(chunk, np.uint8) == 10) for chunk in self._chunks(0, start)
        )
        self._start, self._lines_skipped = start, int(sum(newlines))

    def lines(self) -> Iterator[tuple[int, str]]:
        return ((number + self._lines_skipped, text) for number, text in super().lines())

    def _raw(self) -> IO[bytes]:
        if not self._measured:
            self.size, self._measured = Path(self.path).stat().st_size, True
        return io.BufferedReader(_Range(super()._raw(), self._start, self.size))

    @property
    def _is_plain(self) -> bool:
        """Whether its bytes are its text, neither packed nor in UTF-16."""
        return b"\0" not in self.head and self._bytes(0, len(self.head)) == self.head

    def _bytes(self, start: int, stop: int) -> bytes:
        return b"".join(self._chunks(max(start, 0), stop))

    def _chunks(self, start: int, stop: int) -> Iterator[bytes]:
        with self._reported(), super()._raw() as stream:
            stream.seek(start)
            while chunk := stream.read(max(min(_CHUNK, stop - stream.tell()), 0)):
                yield chunk


class _Range(io.RawIOBase):
    """The bytes of a stream from `start` to `stop`, as a stream of their own."""

    def __init__(self, stream: IO[bytes], start: int, stop: int) -> None:
        self._stream, self._start, self._stop = stream, start, stop
        stream.seek(start)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        base = (self._start, self._stream.tell(), self._stop)[whence]
        return self._stream.seek(base + offset) - self._start

    def readinto(self, buffer: Any) -> int:
        left = max(self._stop - self._stream.tell(), 0)
        return int(self._stream.readinto(memoryview(buffer)[:left]))  # type: ignore[attr-defined]

    def close(self) -> None:
        self._stream.close()
        super().close()
