"""Ids that may join or split by accident. Each gets a warning, since only the user can tell."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest.values.arrays import flags, integers, matches, plain_integers
from dbplugin.ingest.values.ids import MISSING
from dbplugin.model.contacts import Flags, Integers, Vertices

_MARKERS = (
    r"(?i)n/?a|#n/a|<na>|nan|nat|null|\(null\)|none|nil|\\n|-+|\?+|\.|unknown|undefined|missing|anonymous"
    r"|\[deleted\]|#ref!|#value!|0x0{40}|0{8}(?:-0{4}){3}-0{12}"
)
_NEGATIVE_MARKERS = (-1, -2, -3, -9, -99, -999, -9999)
_ROUNDED = r"\d(?:[.,]\d+)?E\+\d\d"


def markers(ids: pa.Array, src: Vertices, dst: Vertices) -> Iterator[str]:
    """Ids that usually mean "unknown", and so would make a hub of all that is unknown."""
    numbers = plain_integers(ids, pa.int64())
    if numbers is not None:
        found, alien = _numeric_markers(integers(numbers)), False
    else:
        found = matches(ids, _MARKERS)
        numerals = matches(ids, r"-?\d{1,18}")
        alien = bool((found | numerals).all())
        if numerals.any():
            found |= (
                numerals & flags(pc.is_in(ids, pa.array(map(str, _NEGATIVE_MARKERS)))) & _only(ids, found)
            )
    rows = {
        ids[code].as_py(): int(((src == code) | (dst == code)).sum()) for code in np.flatnonzero(found)[:8]
    }
    if hubs := [text for text, count in rows.items() if count > 1 or alien or text.startswith("-")]:
        listed = ",".join(hubs)
        quoted = listed if re.fullmatch(r"[\w,/.-]+", listed) else f"'{listed}'"
        yield (
            f'the id "{hubs[0]}" is one vertex, through which journeys pass; if it stands for an unknown one, '
            f"pass --missing {quoted} --skip-bad-rows"
        )


def spellings(ids: pa.Array) -> Iterator[str]:
    """Ids that differ only in case, spaces, the form of their accents or the way a number is written."""
    if plain_integers(ids, pa.int64()) is not None:
        return
    if (rounded := matches(ids, _ROUNDED)).any():
        yield (
            f'the id "{ids[int(rounded.argmax())]}" looks rounded by a spreadsheet, which merges long ids; '
            "export them as text"
        )
    plain = pc.utf8_lower(ids)
    if pc.string_is_ascii(plain).false_count:
        plain = pc.replace_substring_regex(pc.utf8_normalize(plain, "NFKD"), r"\p{Cf}", "")
    plain = pc.binary_join(pc.utf8_split_whitespace(pc.utf8_trim_whitespace(plain)), " ")
    numerals = matches(plain, r"\+?\d+(?:\.0*)?")
    if numerals.any():
        plain = pc.replace_substring_regex(plain, r"^\+?0*(\d+)(?:\.0*)?$", r"\1")
    groups = plain.dictionary_encode().indices.to_numpy()
    repeated = np.flatnonzero(np.bincount(groups) > 1)
    if len(repeated):
        one, other = ids.filter(groups == repeated[0])[:2].to_pylist()
        more = f" (the first of {len(repeated):,} such ids)" * (len(repeated) > 1)
        yield f'"{one}" and "{other}" are two vertices{more}; if they are one, spell it one way'


def shared_number(ids: pa.Array, src: Vertices, dst: Vertices) -> str | None:
    """An id that is a number and stands in both columns."""
    seen = np.zeros((2, len(ids) + 1), np.bool_)
    seen[0, src] = seen[1, dst] = True
    shared = ids.filter((seen[0] & seen[1])[:MISSING])
    numerals = flags(pc.ascii_is_decimal(shared))
    return shared[int(numerals.argmax())].as_py() if numerals.any() else None


def _only(ids: pa.Array, found: Flags) -> bool:
    """Whether no id is negative but the usual markers."""
    negative = ids.filter(flags(pc.starts_with(ids, "-")) & ~found).to_pylist()
    return set(negative) <= set(map(str, _NEGATIVE_MARKERS))


def _numeric_markers(numbers: Integers) -> Flags:
    """A few negative ids among positive ones, and a 0 or 9999 that lies far from all others."""
    found = numbers < 0
    if not np.isin(numbers[found], _NEGATIVE_MARKERS).all() or found.all():
        return np.zeros(len(numbers), np.bool_)
    positive = numbers[numbers > 0]
    if len(positive) > 1:
        highest = int(positive.max())
        found |= (numbers == 0) & (positive.min() > 100 * len(positive))
        if re.fullmatch("9{3,}", str(highest)) and 5 * int(positive[positive < highest].max()) < highest:
            found |= numbers == highest
    return found
