"""Finding files, and opening them by what they hold and not by their names."""

import bz2
import codecs
import glob
import gzip
import io
import lzma
import os
import re
import sys
import tarfile
import zipfile
import zlib
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, cast

import numpy as np

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits

STDIN = "-"
UNDECODED = "\ufffd"

_COMPRESSIONS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh91AY": bz2.open, b"\xfd7zXZ\0": lzma.open}
_COMPRESSIONS |= {b"BZh%d1AY" % level: bz2.open for level in range(1, 9)}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BINARY = re.compile(rb"[\0-\x08\x0e-\x19]")
_BESIDE_THE_DATA = re.compile(r"(?i)__MACOSX|(^|/)(\._|\.DS_Store|readme|licen[cs]e|citation|meta\.)[^/]*$")
_MOST_LAYERS = 3
_FIRST_BLOCK, _LARGEST_BLOCK = 2**16, 2**22


def expand(patterns: Sequence[str], *, missing_ok: bool = False) -> list[str]:
    """The files that these paths and globs name, each once."""
    found: dict[str, str] = {}
    for pattern in patterns:
        path = Path(pattern).expanduser()
        if pattern != STDIN and path.is_dir():
            raise InputError(f'{pattern} is a folder; name its files, as in "{path / "*.csv"}"')
        if pattern == STDIN or path.exists():
            names = [pattern if pattern == STDIN else str(path)]
        else:
            names = sorted(name for name in glob.glob(str(path), recursive=True) if Path(name).is_file())  # noqa: PTH207
        if not names and not missing_ok:
            raise InputError(f"there is no file {pattern}; check the path")
        for name in names:
            found.setdefault(os.path.realpath(name), name)
    return list(found.values())


def lasting_pattern(pattern: str) -> str | None:
    """A glob that names the same files from any folder, or None for what can be read only once."""
    path = Path(pattern).expanduser()
    if pattern == STDIN or (path.exists() and not path.is_file()) or pattern.startswith("/dev/"):
        return None
    return glob.escape(str(path.absolute())) if path.exists() else str(glob.escape(str(Path.cwd())) / path)


class File:
    """A file that can be read several times. `growing` says that its writer may be in mid-line."""

    def __init__(self, path: str, encoding: str | None = None, *, growing: bool = False) -> None:
        self.name = "standard input" if path == STDIN else os.fsencode(path).decode(errors="replace")
        self.growing = growing
        self.guessed_encoding = encoding is None
        self._path = Path(path)
        self._held: bytes | None = None
        with self._reported():
            if path == STDIN:
                self._held = sys.stdin.buffer.read()
            elif not self._path.is_file():
                self._held = self._path.read_bytes()
        self.head = b""
        with self.open() as stream:
            self.head = stream.read(4096)
        marked = next((name for mark, name in _MARKS.items() if self.head.startswith(mark)), None)
        self._encoding = marked or encoding or self._unmarked_encoding()

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The contents, unpacked."""
        with self._reported(), ExitStack() as stack:
            stream = stack.enter_context(self._raw())
            for _ in range(_MOST_LAYERS):
                if (inner := self._unpacked(stream)) is None:
                    break
                stream = stack.enter_context(inner)
            yield stream

    @contextmanager
    def text(self) -> Iterator[IO[str]]:
        """The contents, in which every kind of line end is a newline.

        Where the encoding is a guess, wrong bytes become `UNDECODED`: they matter only in an id.
        """
        if self._encoding == "utf-8" and len(_BINARY.findall(self.head)) > max(2, len(self.head) // 50):
            raise InputError(
                f"{self.name} is not text, JSON, Parquet, Arrow or xlsx; export it as one of these, "
                "or pass --encoding if it is text"
            )
        with self.open() as stream:
            yield io.TextIOWrapper(stream, self._encoding, "replace" if self.guessed_encoding else "strict")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Runs of whole lines without the last newline, each with the number of its first line."""
        number, size = 1, _FIRST_BLOCK
        with self.text() as text:
            while run := text.read(size):
                rest = text.readline(limits.LINE_LENGTH + 1)
                if len(rest.rstrip("\n")) + len(run) - run.rfind("\n") - 1 > limits.LINE_LENGTH:
                    line = number + run.count("\n")
                    raise LimitError(
                        f"{self.name}, line {line} is longer than {limits.LINE_LENGTH:,} characters; "
                        "write one contact a line"
                    )
                run += rest
                unfinished = self.growing and not run.endswith("\n")
                if unfinished:
                    run = run[: run.rfind("\n") + 1]
                if run:
                    yield number, run.removesuffix("\n").replace("\ufeff", "")
                if unfinished:
                    return
                number, size = number + _line_ends(run), min(size * 8, _LARGEST_BLOCK)

    def quote(self, lines: Sequence[int]) -> dict[int, str]:
        """The text of the lines with these numbers."""
        wanted, found = sorted(lines), dict[int, str]()
        for first, run in self.lines():
            if first > wanted[-1]:
                break
            here = wanted[bisect_left(wanted, first) : bisect_left(wanted, first + run.count("\n") + 1)]
            texts = run.split("\n") if here else []
            found |= {line: texts[line - first] for line in here}
        return found

    def not_utf8(self, place: str, example: str) -> InputError:
        return InputError(
            f'{place}: "{example}" is not UTF-8; pass the code page as --encoding, such as cp1252 '
            "(Western Windows), cp1251, shift_jis or gbk"
        )

    def _raw(self) -> IO[bytes]:
        return self._path.open("rb") if self._held is None else io.BytesIO(self._held)

    def _unmarked_encoding(self) -> str:
        """UTF-16 shows itself by a zero in every other byte."""
        even, odd = self.head[0::2].count(0), self.head[1::2].count(0)
        if 4 * max(even, odd) > len(self.head) // 2 and 8 * min(even, odd) < max(even, odd):
            return "utf-16-be" if even > odd else "utf-16-le"
        return "utf-8"

    def _unpacked(self, stream: IO[bytes]) -> IO[bytes] | None:
        """What is inside, if the stream is compressed or an archive. A workbook stays as it is."""
        magic = stream.read(265)
        stream.seek(0)
        for mark, unpack in _COMPRESSIONS.items():
            if magic.startswith(mark):
                return cast(IO[bytes], unpack(stream))
        if magic[257:] in (b"ustar\x0000", b"ustar  \0"):
            tar = tarfile.TarFile(fileobj=stream)
            return tar.extractfile(self._the_one([member.name for member in tar if member.isfile()]))
        if not magic.startswith(b"PK\3\4"):
            return None
        archive = zipfile.ZipFile(stream)
        if "[Content_Types].xml" in archive.namelist():
            stream.seek(0)
            return None
        name = self._the_one([name for name in archive.namelist() if not name.endswith("/")])
        if archive.getinfo(name).flag_bits & 1:
            raise InputError(f"{self.name} is a locked archive; unpack it first")
        return archive.open(name)

    def _the_one(self, members: list[str]) -> str:
        """The file of an archive that is no README or the like."""
        data = [name for name in members if not _BESIDE_THE_DATA.search(name)] or members
        if len(data) != 1:
            listed = f" ({', '.join(data[:3])}{', …' * (len(data) > 3)})" * bool(data)
            raise InputError(
                f"{self.name} is an archive of {len(data)} files{listed}; unpack it, and name those to load"
            )
        return data[0]

    @contextmanager
    def _reported(self) -> Iterator[None]:
        try:
            yield
        except UnicodeError as error:
            raise InputError(
                f"{self.name} is not {self._encoding} ({error}); pass another --encoding"
            ) from error
        except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(
                f"cannot read {self.name} ({cause}); check that it is whole and readable"
            ) from error


def _line_ends(text: str) -> int:
    """NumPy counts them several times as fast as `str.count`."""
    return int(np.count_nonzero(np.frombuffer(text.encode(errors="replace"), np.uint8) == ord("\n")))
