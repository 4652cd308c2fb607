"""How other tools write that a contact has no known end, or no known start."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest.values.arrays import flags, integers, matches
from dbplugin.ingest.values.time_scale import OPEN
from dbplugin.model.contacts import Flags

NO_END_TEXT = (
    r"\+?(?:inf|infinity|∞)|n/?a|#n/a|<na>|nan|nat|null|none|nil|\\n|-|\.|\?|open|ongoing|present|current|now"
    rf"|9999-\d\d-\d\d.*|\d\d?[-/.]\d\d?[-/.]9999\b.*|99991231|0000-00-00.*|2262-04-11.23:47:16.*|{OPEN}"
    r"|1\.797\d*e\+?308"
)
_NO_START_TEXT = r"-(?:inf|infinity|∞)|-1\.797\d*e\+?308"
_YEAR_9999 = 2_932_532
"""In days since 1970."""
_TICKS_OF_DAY = {"s": 86_400, "ms": 86_400 * 10**3, "us": 86_400 * 10**6, "ns": 86_400 * 10**9}
_HUGE = 1e308


def open_ends(cells: pa.Array, missing: Sequence[str] = ()) -> Flags:
    """`missing` holds the markers of `--missing`, of which those that could be real times do not count."""
    kind = cells.type
    if pa.types.is_string(kind):
        markers = [re.escape(text) for text in missing if text and not text[0].isdecimal()]
        return matches(cells, rf"(?i)\s*(?:{'|'.join([NO_END_TEXT, *markers])})\s*")
    if pa.types.is_floating(kind):
        return flags(pc.greater(cells.cast(pa.float64()), _HUGE))
    if kind == pa.int64():
        return flags(pc.equal(cells, OPEN))
    if pa.types.is_timestamp(kind):
        return integers(cells) >= min(_YEAR_9999 * _TICKS_OF_DAY[kind.unit], OPEN - 1000)
    if kind == pa.date32():
        return integers(cells.cast(pa.int32())) >= _YEAR_9999
    return np.zeros(len(cells), np.bool_)


def open_starts(cells: pa.Array) -> Flags:
    if pa.types.is_string(cells.type):
        return matches(cells, f"(?i){_NO_START_TEXT}")
    if pa.types.is_floating(cells.type):
        return flags(pc.less(cells.cast(pa.float64()), -_HUGE))
    return np.zeros(len(cells), np.bool_)


def emptied(cells: pa.Array, which: Flags) -> pa.Array:
    return pc.if_else(which, None, cells) if which.any() else cells
