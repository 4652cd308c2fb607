"""Vertex ids, which keep their type and are never rounded."""

import uuid
from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.values.arrays import empty_as_null, flags, joined, matches, plain_integers
from dbplugin.ingest.values.numerals import NUMBER
from dbplugin.model.contacts import Vertices
from dbplugin.model.timeline import INTEGER_TYPES
from dbplugin.runtime.progress import log

MISSING = -1
"""The code of an empty cell."""

_UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"


def declared_type(field: pa.Field) -> str | None:
    """The vertex type that a typed column asks for. None where the values decide, as in a text file."""
    if (field.metadata or {}).get(b"type") == b"uuid":
        return "uuid"
    if pa.types.is_integer(field.type):
        return str(field.type)
    by_value = (pa.types.is_floating, pa.types.is_decimal, pa.types.is_null)
    return None if any(test(field.type) for test in by_value) else "string"


def compact_ids(cells: pa.Array, place: str) -> pa.Array:
    """One block of an id column: integers where their text is exactly theirs, else text. Empty is null."""
    kind = cells.type
    if pa.types.is_floating(kind):
        cells = _float_ids(cells, place)
    elif pa.types.is_nested(kind) or pa.types.is_binary(kind) or pa.types.is_large_binary(kind):
        raise InputError(f"{place} holds {kind}, which cannot name a vertex; cast it to text or an integer")
    elif not pa.types.is_integer(kind):
        cells = empty_as_null(cells.cast(pa.string()))
    if pa.types.is_string(cells.type):
        whole = plain_integers(cells, pa.int64())
        if whole is None:
            return cells
        cells = whole
    low, high = (bound.as_py() or 0 for bound in pc.min_max(cells).values())
    if high >= 2**63:
        return cells.cast(pa.string())
    return cells.cast(pa.int32() if max(-low, high) < 2**31 else pa.int64())


def without_markers(ids: pa.Array, missing: Sequence[str]) -> pa.Array:
    """A block of `compact_ids` in which the ids of `--missing` are empty."""
    if not missing:
        return ids
    return pc.if_else(pc.is_in(ids.cast(pa.string()), pa.array(missing, pa.string())), None, ids)


def kept_apart(ids: pa.Array, codes: Vertices, prefixes: Sequence[str]) -> pa.Array:
    """The ids with their column's prefix. `codes` holds one column after the other, and is renumbered."""
    sides: list[pa.Array] = []
    for side, prefix in zip(np.split(codes, 2), prefixes, strict=True):
        used = np.zeros(len(ids) + 1, np.bool_)
        used[side] = True
        code = np.cumsum(used[:MISSING], dtype=np.int32) + (sum(len(earlier) for earlier in sides) - 1)
        side[:] = np.append(code, MISSING)[side]
        sides.append(pc.binary_join_element_wise(prefix, ids.filter(used[:MISSING]), ""))
    # Ids that came with their labels may stand in both columns.
    merged = pa.concat_arrays(sides).dictionary_encode()
    if len(merged.dictionary) < len(merged):
        codes[:] = np.append(merged.indices.to_numpy(), MISSING)[codes]
    return merged.dictionary


def encode(blocks: Sequence[pa.Array]) -> tuple[pa.Array, Vertices]:
    """The distinct ids as text, and for each cell of the blocks its place among them."""
    types = {block.type for block in blocks}
    common = next((kind for kind in (pa.string(), pa.int64()) if kind in types), pa.int32())
    cells = pa.chunked_array([block.cast(common) for block in blocks], common)
    if common != pa.string() and cells.null_count == 0 and len(cells):
        low, high = (bound.as_py() for bound in pc.min_max(cells).values())
        if low >= 0 and high < len(cells):
            return _encode_dense([chunk.to_numpy() for chunk in cells.chunks], high)
    chunks = cells.dictionary_encode().chunks
    ids = chunks[-1].dictionary if chunks else pa.array([], common)
    return ids.cast(pa.string()), joined(
        [part.indices.fill_null(MISSING).to_numpy() for part in chunks], np.int32
    )


def typed(texts: pa.Array, wanted: str | None) -> tuple[pa.Array, str]:
    """Ids in the wanted vertex type if they all fit it, else in the first that they do."""
    if wanted == "uuid" and matches(texts, _UUID).all():
        return texts, "uuid"
    if wanted is None or wanted in INTEGER_TYPES:
        for name in dict.fromkeys([wanted or "int64", "int64", "uint64"]):
            values = plain_integers(texts, pa.type_for_alias(name))
            if values is not None:
                return values, name
    return texts, "string"


def warn_of_numerals(texts: pa.Array) -> None:
    """Ids that all look like numbers and yet stay text would surprise."""
    if matches(texts[:1], NUMBER).all() and matches(texts, NUMBER).all():
        odd = texts[int(matches(texts, r"0|-?[1-9]\d{0,17}").argmin())]
        log.warning(f'the id "{odd}" is not a plain 64-bit integer, so all ids are text, compared as written')


def common_type(types: set[str]) -> str | None:
    if len(types) < 2:
        return next(iter(types), None)
    return "int64" if types <= set(INTEGER_TYPES) else "string"


def id_text(value: Any) -> str:
    """A Python value as the text of the id that it is."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return str(int(value) if isinstance(value, Integral) and not isinstance(value, bool) else value)


def python_type(values: Sequence[Any]) -> str | None:
    """The vertex type of Python values, as `declared_type` gives it for a column."""
    if values and all(isinstance(value, uuid.UUID) for value in values):
        return "uuid"
    return "string" if any(isinstance(value, str) for value in values) else None


def _encode_dense(blocks: list[Any], highest: int) -> tuple[pa.Array, Vertices]:
    """Small integers index a table, which is several times faster than hashing them."""
    seen = np.zeros(highest + 1, np.bool_)
    for block in blocks:
        seen[block] = True
    code = np.cumsum(seen, dtype=np.int32) - 1
    codes, start = np.empty(sum(map(len, blocks)), np.int32), 0
    for block in blocks:
        code.take(block, out=codes[start : start + len(block)], mode="clip")  # The default mode buffers.
        start += len(block)
    return pa.array(np.flatnonzero(seen)).cast(pa.string()), codes


def _float_ids(cells: pa.Array, place: str) -> pa.Array:
    """pandas makes floats of integers as soon as one is missing."""
    exact_below = 2.0 ** (np.finfo(f"float{cells.type.bit_width}").nmant + 1)
    values = cells.cast(pa.float64())
    values = pc.if_else(pc.is_nan(values), None, values)
    rounded = flags(pc.greater_equal(pc.abs(values), exact_below))
    if rounded.any():
        raise InputError(
            f"{place} holds floats, and the id {values[int(rounded.argmax())]} is too large for one to be "
            "exact; read the ids as integers or text"
        )
    whole = pc.equal(pc.trunc(values), values)
    integers = pc.trunc(values).cast(pa.int64())
    return (
        pc.if_else(whole, integers.cast(pa.string()), cells.cast(pa.string()))
        if whole.false_count
        else integers
    )
