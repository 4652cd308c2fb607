"""A coverage: the share of the ordered pairs that journeys inside a window must join for it to pass."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from math import ceil
from typing import Any

from dbplugin.errors import InputError

DEFAULT_COVERAGES = "0.5,0.9"


def parse_coverage(coverage: Any) -> Fraction:
    """The number as it is written, so that 0.9 is nine tenths and not the float just above that."""
    with suppress(ValueError, ZeroDivisionError):
        if 0 < (share := Fraction(str(coverage))) <= 1:
            return share
    raise InputError(f'--coverage "{coverage}" is not a share above 0 and at most 1; for 90% write 0.9')


def parse_coverages(coverages: Any) -> list[Fraction]:
    """The distinct ones in ascending order, from one, several or a text such as "0.5,0.9"."""
    given = DEFAULT_COVERAGES if coverages is None else coverages
    listed = (
        given.split(",")
        if isinstance(given, str)
        else list(given)
        if isinstance(given, Iterable)
        else [given]
    )
    return sorted(set(map(parse_coverage, listed or [""])))


def pairs_needed(coverage: Fraction, vertex_count: int) -> int:
    return ceil(coverage * vertex_count * (vertex_count - 1))
