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
    r"(?i)[(<\[]?(?:n/?a|nan|nat|null|none|nil|undefined|missing|anonymous|deleted|removed|blank|withheld"
    r"|private(?:[ _](?:number|caller))?|restricted|unavailable|no[ _]caller[ _]id"
    r"|unknown(?:[ _](?:user|caller|sender|number|id))?|not[ _](?:available|known|set))[)>\]]?"
    r"|#n/a|\\n|[-\x{2013}\x{2014}]+|\?+|\*+|\.|n\.a\.?|unk|tbd|undisclosed.recipients.*|#ref!|#value!|-1\.0+"
    r"|0x0{40}|0{8}(?:-0{4}){3}-0{12}|0\.0\.0\.0|255(?:\.255){3}|ff(?:[-:]ff){5}|00(?:[-:]00){5}|broadcast"
)
_NEGATIVE_MARKERS = (
    -1,
    -2,
    -3,
    -8,
    -9,
    -77,
    -88,
    -98,
    -99,
    -777,
    -888,
    -998,
    -999,
    -8888,
    -9998,
    -9999,
    -99999,
)
_LARGEST_VALUES = {2**bits - 1 for bits in (15, 16, 31, 32, 63)}
_MOST_LISTS = 1000
_ROUNDED = r"\d(?:[.,]\d+)?E\+\d\d"
_PUNCTUATED = (
    r"\+\d[\d ()-]{7,}|\(?\d{3}\)?[ -]?\d{3}-\d{4}|[0-9a-f]{2}(?:[-:][0-9a-f]{2}){5}|\d{1,3}(?:,\d{3})+"
)
"""Telephone numbers, hardware addresses and grouped digits, whose punctuation means nothing."""


def of_ids(ids: pa.Array, src: Vertices, dst: Vertices, where: str) -> Iterator[str]:
    """A marker that the expression of `--where` mentions is taken to be dealt with."""
    numbers = plain_integers(ids, pa.int64())
    yield from _markers(ids, numbers, src, dst, where)
    if numbers is None:
        yield from _spellings(ids)
        yield from _lists(ids)


def _markers(
    ids: pa.Array, numbers: pa.Array | None, src: Vertices, dst: Vertices, where: str
) -> Iterator[str]:
    """Ids that usually mean "unknown", and so would make a hub of all that is unknown."""
    if numbers is not None:
        found, alien = _numeric_markers(integers(numbers)), False
    else:
        found = matches(ids, _MARKERS)
        numerals = matches(ids, r"-?\d{1,18}")
        alien = bool((found | numerals).all())
        if numerals.sum() == 1 < (~numerals).sum():
            found |= matches(ids, "0")
        negative = numerals & flags(pc.starts_with(ids, "-"))
        if set(map(int, ids.filter(negative).to_pylist())) <= set(_NEGATIVE_MARKERS):
            found |= negative
    rows = {
        ids[code].as_py(): int(((src == code) | (dst == code)).sum()) for code in np.flatnonzero(found)[:8]
    }
    hubs = [text for text, count in rows.items() if count > 1 or alien or text.startswith("-")]
    if hubs := [text for text in hubs if text not in where]:
        listed = ",".join(hubs)
        quoted = listed if re.fullmatch(r"[\w,/.-]+", listed) else f"'{listed}'"
        yield (
            f'the id "{hubs[0]}" is one vertex, through which journeys pass; if it stands for an unknown '
            f"one, pass --missing {quoted} --skip-bad-rows"
        )


def _spellings(ids: pa.Array) -> Iterator[str]:
    if (rounded := matches(ids, _ROUNDED)).any():
        yield (
            f'the id "{ids[int(rounded.argmax())]}" looks rounded by a spreadsheet, which merges long ids; '
            "export them as text"
        )
    groups = _plain(ids).dictionary_encode().indices.to_numpy()
    repeated = np.flatnonzero(np.bincount(groups) > 1)
    if len(repeated):
        one, other = ids.filter(groups == repeated[0])[:2].to_pylist()
        yield _two_vertices(one, other, len(repeated))


def of_new_ids(new: pa.Array, known: pa.Array) -> Iterator[str]:
    """New ids that are known ones in another spelling."""
    twins = pc.index_in(_plain(known), _plain(new))
    if respelled := known.filter(twins.is_valid()):
        yield _two_vertices(respelled[0].as_py(), new.take(twins.drop_null())[0].as_py(), len(respelled))


def _two_vertices(one: str, other: str, such: int) -> str:
    more = f" (the first of {such:,} such ids)" * (such > 1)
    return f'"{one}" and "{other}" are two vertices{more}; if they are one, spell it one way'


def _plain(ids: pa.Array) -> pa.Array:
    """The same for ids that differ in case, spaces, accents, what surrounds them, or a number's form."""
    plain = pc.ascii_trim(pc.utf8_lower(ids), "'\"<>@")
    if pc.any(pc.ends_with(ids, ">")).as_py():
        plain = pc.replace_substring_regex(plain, r"^[^<]*<([^<@]+@[^<]+)$", r"\1")
    if pc.string_is_ascii(plain).false_count:
        plain = pc.replace_substring_regex(pc.utf8_normalize(plain, "NFKD"), r"[\p{Cf}\x{300}-\x{36f}]", "")
    plain = pc.binary_join(pc.utf8_split_whitespace(pc.utf8_trim_whitespace(plain)), " ")
    if (punctuated := matches(plain, _PUNCTUATED)).any():
        plain = pc.if_else(punctuated, pc.replace_substring_regex(plain, "[ (),:-]", ""), plain)
    numerals = matches(plain, r"\+?\d+(?:\.0*)?")
    if numerals.any():
        plain = pc.replace_substring_regex(plain, r"^\+?0*(\d+)(?:\.0*)?$", r"\1")
    return pc.replace_substring(plain, " ", "_")


def _lists(ids: pa.Array) -> Iterator[str]:
    """An id that is several others, as the recipients of one message are."""
    listing = ids.filter(pc.match_substring_regex(ids, "[,;|]"))[:_MOST_LISTS]
    if len(listing) == 0:
        return
    parts = pc.split_pattern_regex(listing, r"\s*[,;|]\s*")
    known = flags(pc.is_in(parts.values, ids)) | matches(parts.values, r"\S+@\S+")
    whole = np.logical_and.reduceat(known, integers(parts.offsets)[:-1])
    if whole.any():
        text = listing[int(whole.argmax())].as_py()
        yield f'"{text[:60]}" is one vertex; if it lists several, write a row for each'


def shared_number(ids: pa.Array, src: Vertices, dst: Vertices) -> str | None:
    """An id that is a number and stands in both columns."""
    seen = np.zeros((2, len(ids) + 1), np.bool_)
    seen[0, src] = seen[1, dst] = True
    shared = ids.filter((seen[0] & seen[1])[:MISSING])
    numerals = flags(pc.ascii_is_decimal(shared))
    return shared[int(numerals.argmax())].as_py() if numerals.any() else None


def _numeric_markers(numbers: Integers) -> Flags:
    """A few negative ids among positive ones, and a 0, 9999 or 65535 that lies far from all others."""
    found = numbers < 0
    if not np.isin(numbers[found], _NEGATIVE_MARKERS).all() or found.all():
        return np.zeros(len(numbers), np.bool_)
    positive = numbers[numbers > 0]
    if len(positive) > 1:
        highest = int(positive.max())
        found |= (numbers == 0) & (positive.min() > 100 * len(positive))
        filler = highest in _LARGEST_VALUES or re.fullmatch("9{3,}", str(highest))
        if filler and 5 * int(positive[positive < highest].max()) < highest:
            found |= numbers == highest
    return found
