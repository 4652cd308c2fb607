"""Numbers written as text, read exactly."""

from collections.abc import Sequence

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits
from dbplugin.ingest.values.arrays import integers, matches
from dbplugin.model.contacts import Flags, Integers
from dbplugin.runtime.progress import log

_SPACING = " '’_\u00a0\u202f"
_DOUBLE_DIGITS = 17


def _pattern(mark: str, grouping: str) -> str:
    whole = rf"[1-9]\d{{0,2}}(?:[{grouping}{_SPACING}]\d{{3}})+|\d+"
    return rf"[-+−]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?"


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
NUMBER = "|".join(_PATTERNS.values())


def count_numbers(blocks: Sequence[pa.Array]) -> int:
    return sum(len(texts) if _all_simple(texts) else int(matches(texts, NUMBER).sum()) for texts in blocks)


def decimal_mark(blocks: Sequence[pa.Array], usual: str | None, place: str) -> str | None:
    """The mark that the column's own values prove, else the `usual` one. None if no value has a mark."""
    if usual == "." and all(map(_all_simple, blocks)):
        return "." if any(pc.match_substring(texts, ".").true_count for texts in blocks) else None
    lead, doubtful = 0, []
    for texts in blocks:
        marked = texts.filter(pc.match_substring_regex(texts, "[.,]"))
        point, comma = (matches(marked, pattern) for pattern in _PATTERNS.values())
        lead += int(point.sum()) - int(comma.sum())
        doubtful.append(marked.filter(point | comma))
    either = pa.chunked_array(doubtful, pa.string())
    if lead:
        return "." if lead > 0 else ","
    if len(either) == 0:
        return None
    if usual is not None and pc.all(pc.match_substring(either, usual)).as_py():
        return usual
    raise InputError(
        f'{place}: "{either[0]}" may be a fraction or have a thousands separator; '
        "pass --decimal point or --decimal comma"
    )


def read_numbers(blocks: Sequence[pa.Array], mark: str) -> tuple[Integers, Flags, int | None]:
    """Ticks, which texts are numbers, and the decimals of a tick (None if all are written as integers)."""
    plains, valid, needed = zip(*(_plain(texts, mark) for texts in blocks), strict=True)
    decimals = max(needed)
    exact = [part for plain in plains if (part := _exact_ticks(plain, decimals)) is not None]
    every = pa.chunked_array(plains)
    if len(exact) == len(plains):
        ticks = np.concatenate(exact)
    else:
        digits = pc.binary_length(pc.utf8_trim(pc.replace_substring_regex(every, r"[eE].*|\D", ""), "0"))
        if decimals == 0 or pc.max(digits).as_py() > _DOUBLE_DIGITS:
            raise too_many_digits(every[int(digits.to_numpy().argmax())])
        ticks, decimals = float_ticks(every.cast(pa.float64()).to_numpy())
    fractional = decimals or pc.any(pc.match_substring_regex(every, "[.eE]")).as_py()
    return ticks, np.concatenate(valid), decimals if fractional else None


def float_ticks(values: npt.NDArray[np.float64]) -> tuple[Integers, int]:
    """The fewest decimals that give these doubles back, as far as a double has digits for the largest."""
    largest = float(np.abs(values).max(initial=0))
    if largest > limits.TICK / 2:
        raise too_many_digits(largest)
    whole = np.trunc(values)
    decimals = 0
    while True:
        scale = 10**decimals
        ticks = whole.astype(np.int64) * scale + np.rint((values - whole) * scale).astype(np.int64)
        if np.array_equal(ticks / scale, values):
            return ticks, decimals
        if largest * scale * 10 > 2**52 or decimals == 18:
            log.info(f"times are rounded to {decimals} decimals, the precision of a double of their size")
            return ticks, decimals
        decimals += 1


def too_many_digits(example: object) -> LimitError:
    return LimitError(
        f"a time such as {example} needs more than the 18 digits that a time can have, counting the "
        "decimals of the finest time; round the times or use a larger unit"
    )


def _all_simple(texts: pa.Array) -> bool:
    """Whether all are digits with at most one point: the common case, found without a regular expression."""
    return bool(
        pc.ascii_is_decimal(pc.replace_substring(texts, ".", "", max_replacements=1)).true_count == len(texts)
    )


def _plain(texts: pa.Array, mark: str) -> tuple[pa.Array, Flags, int]:
    """The texts as programs write numbers (0 if not one), which are numbers, and the most decimals."""
    if mark == "." and _all_simple(texts):
        point = integers(pc.find_substring(texts, "."))
        after = integers(pc.binary_length(pc.ascii_rtrim(texts, "0"))) - point - 1
        return texts, np.ones(len(texts), np.bool_), int(after.max(where=point >= 0, initial=0))
    valid, grouping = matches(texts, _PATTERNS[mark]), "." if mark == "," else ","
    plain = pc.replace_substring_regex(pc.if_else(valid, texts, "0"), f"^[+]|[{_SPACING}{grouping}]", "")
    plain = pc.replace_substring(pc.replace_substring(plain, ",", "."), "−", "-")
    parts = pc.extract_regex(plain, r"(?:\.(?P<fraction>\d*?)0*)?(?:[eE]\+?(?P<exponent>-?\d+))?$")
    needed = integers(pc.binary_length(parts.field("fraction"))) - integers(parts.field("exponent"))
    return plain, valid, int(needed.max(initial=0))


def _exact_ticks(plain: pa.Array, decimals: int) -> Integers | None:
    if decimals > 18:
        return None
    doubles = plain.cast(pa.float64()).to_numpy()
    if np.abs(doubles).max(initial=0) >= limits.TICK / 10**decimals:
        return None
    try:
        return integers(plain.cast(pa.decimal128(38, decimals)).view(pa.decimal128(38, 0)))
    except pa.ArrowInvalid:
        return None
