"""The quick way through the commonest large file, which holds nothing but plainly written integers."""

import numpy as np
import pyarrow as pa
from pyarrow import csv

from dbplugin.ingest.sources.splitting import SPACES


def integer_columns(text: str, separator: str, width: int) -> list[pa.Array] | None:
    """None unless each line is `width` integers with one separator between them, so that no row is bad."""
    if not text.isascii() or not text[:1].isdecimal():
        return None
    data = np.frombuffer(text.encode(), np.uint8)
    apart = data - np.uint8(ord("0")) > 9
    # 007 is an id of its own.
    padded = (data[1:-1] == ord("0")) & apart[:-2] & ~apart[2:]
    if padded.any() or (text[0] == "0" and text[1:2].isdecimal()) or not _starts_plainly(text, separator):
        return None
    names = [str(at) for at in range(width)]
    try:
        table = csv.read_csv(
            pa.py_buffer(data),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
            csv.ParseOptions(
                delimiter="\t" if separator == SPACES and "\t" in text[:200] else separator,
                quote_char=False,
                ignore_empty_lines=False,
            ),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.int64()), null_values=[]),
        )
    except pa.ArrowInvalid:
        return None
    # Any sign, space or letter would be one more character that is no digit.
    if np.count_nonzero(apart) != len(table) * width - 1:
        return None
    return [column.combine_chunks() for column in table.columns]


def _starts_plainly(text: str, separator: str) -> bool:
    """Spares the work for a file that is plainly of another kind."""
    return text[:200].translate(dict.fromkeys(map(ord, f"{separator}\t\n"))).isdecimal()
