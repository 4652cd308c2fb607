"""The ids of `--vertices`."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.sources.files import UNDECODED, File
from dbplugin.ingest.sources.names import simplified
from dbplugin.ingest.sources.splitting import SPACES, Splitter
from dbplugin.ingest.values.arrays import matches
from dbplugin.ingest.values.ids import id_text
from dbplugin.ingest.values.numerals import NUMBER
from dbplugin.runtime.progress import log

_HEADERS = {"vertex", "vertices", "vertexid", "node", "nodes", "nodeid", "id", "ids", "name"}


def read_vertex_list(given: str | tuple[Any, ...], encoding: str | None, seen: pa.Array) -> pa.Array:
    """The distinct ids as text. The ids `seen` in contacts tell a name from a header or a comment."""
    if isinstance(given, str):
        texts = _read_file(File(given, encoding), seen)
    elif any(value is None or value != value or value == "" for value in given):
        raise InputError("the list of vertices holds an empty value; remove it")
    else:
        texts = [id_text(value) for value in given]
    if not texts or any("\0" in text for text in texts):
        raise InputError("--vertices names no vertex, or one with a NUL character; list one id a line")
    return pa.array(texts, pa.string()).unique()


def _read_file(file: File, seen: pa.Array) -> list[str]:
    """An id a line, or the first column of a table."""
    lines = [line.strip() for _, run in file.lines() for line in run.split("\n")]
    known = set(seen.filter(pc.is_in(seen, pa.array(lines, pa.string()))).to_pylist())
    lines = [line for line in lines if line in known or (line and not line.startswith(("# ", "% ")))]
    tabular = (mark for mark in "\t;, " if not known and lines and mark in lines[0])
    splitter = Splitter(next(tabular, "\t"))
    texts = [line if line in known else (splitter.cells(line) or [line])[0] for line in lines]
    # Names may hold spaces, so those split a line only if that gives ids of the contacts.
    if splitter.separator == SPACES and not pc.is_in(seen, pa.array(texts)).true_count:
        texts = lines
    if texts and seen.index(texts[0]).as_py() < 0:
        numerals = matches(pa.array(texts), NUMBER)
        if simplified(texts[0]) in _HEADERS or (not numerals[0] and len(texts) > 1 and numerals[1:].all()):
            log.info(f'{file.name}: "{texts.pop(0)}" is taken for a header')
        elif not numerals[0]:
            log.warning(
                f'{file.name}: "{texts[0]}" is taken for an isolated vertex; remove it if it is a header'
            )
    for text in texts:
        if UNDECODED in text and file.guessed_encoding:
            raise file.not_utf8(file.name, text)
    return [text for text in texts if text]
