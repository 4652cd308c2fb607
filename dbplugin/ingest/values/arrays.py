"""Small bridges between Arrow and NumPy."""

from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.model.contacts import Flags, Integers


def flags(booleans: pa.Array) -> Flags:
    """A writable mask in which null is False."""
    return np.asarray(booleans.fill_null(False).to_numpy(zero_copy_only=False, writable=True))


def integers(values: pa.Array) -> Integers:
    """Integers, or their text, in which null and the empty text are 0."""
    if pa.types.is_string(values.type):
        values = empty_as_null(values)
    return np.asarray(values.cast(pa.int64()).fill_null(0).to_numpy())


def empty_as_null(texts: pa.Array) -> pa.Array:
    empty = pc.equal(pc.binary_length(texts), 0)
    return pc.if_else(empty, None, texts) if empty.true_count else texts


def matches(texts: pa.Array, pattern: str) -> Flags:
    return flags(pc.match_substring_regex(texts, f"^(?:{pattern})$"))


def plain_integers(texts: pa.Array, integer: pa.DataType) -> pa.Array | None:
    """The texts as integers if that loses nothing: 007, +7 and 0x7 are not 7."""
    try:
        texts[:16].cast(integer)  # A failing cast is slow, and most fail at once.
        values = texts.cast(integer)
    except pa.ArrowInvalid:
        return None
    return values if values.cast(pa.string()).equals(texts) else None


def joined(parts: list[npt.NDArray[Any]], dtype: npt.DTypeLike) -> npt.NDArray[Any]:
    return np.concatenate(parts, dtype=dtype) if parts else np.empty(0, dtype)


def extent(values: Integers, among: Flags) -> tuple[int, int] | None:
    """The least and the greatest of the chosen values."""
    if not among.any():
        return None
    some = values[among.argmax()]
    return int(values.min(where=among, initial=some)), int(values.max(where=among, initial=some))
