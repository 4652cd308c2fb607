"""Numbers written as text, read exactly."""

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits
from dbplugin.ingest.arrays import flags, integers, matches
from dbplugin.model.contacts import Flags, Integers
from dbplugin.runtime.progress import log

_SPACING = " '’_\u00a0\u202f"
_DOUBLE_DIGITS = 17


def _pattern(mark: str, grouping: str) -> str:
    whole = rf"[1-9]\d{{0,2}}(?:[{grouping}{_SPACING}]\d{{3}})+|\d+"
    return rf"[-+−]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?"


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
NUMBER = "|".join(_PATTERNS.values())


def decimal_mark(texts: pa.Array, usual: str | None, place: str) -> str | None:
    """The mark that the column's own values prove, else the `usual` one. None if no value has a mark."""
    marked = texts.filter(pc.match_substring_regex(texts, "[.,]"))
    point, comma = (matches(marked, pattern) for pattern in _PATTERNS.values())
    if point.sum() != comma.sum():
        return "." if point.sum() > comma.sum() else ","
    either = marked.filter(point | comma)
    if len(either) == 0:
        return None
    if usual is not None and flags(pc.match_substring(either, usual)).all():
        return usual
    raise InputError(
        f'{place}: "{either[0]}" may be a fraction or have a thousands separator; '
        "pass --decimal point or --decimal comma"
    )


def read_numbers(texts: pa.Array, mark: str) -> tuple[Integers, Flags, int | None]:
    """Ticks, which texts are numbers, and the decimals of a tick (None if all are written as integers)."""
    valid = matches(texts, _PATTERNS[mark])
    plain = pc.if_else(valid, texts, "0")
    if not matches(plain, r"-?\d*\.?\d*").all() or mark == ",":
        plain = pc.replace_substring_regex(plain, f"^[+]|[{_SPACING}{'.' if mark == ',' else ','}]", "")
        plain = pc.replace_substring(pc.replace_substring(plain, ",", "."), "−", "-")
    parts = pc.extract_regex(plain, r"(?:\.(?P<fraction>\d*?)0*)?(?:[eE]\+?(?P<exponent>-?\d+))?$")
    needed = integers(pc.binary_length(parts.field("fraction"))) - integers(parts.field("exponent"))
    decimals = int(needed.max(initial=0))
    ticks = _exact_ticks(plain, decimals)
    if ticks is None:
        digits = pc.utf8_trim(pc.replace_substring_regex(plain, r"[eE].*|\D", ""), "0")
        if decimals == 0 or pc.max(pc.binary_length(digits)).as_py() > _DOUBLE_DIGITS:
            raise too_many_digits(plain[int(integers(pc.binary_length(plain)).argmax())])
        ticks, decimals = float_ticks(plain.cast(pa.float64()).to_numpy())
    fractional = flags(pc.match_substring_regex(plain, "[.eE]")).any()
    return ticks, valid, decimals if fractional else None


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
