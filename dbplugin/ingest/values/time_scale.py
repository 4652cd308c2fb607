"""The scale on which times are 64-bit integers, and exact moves from one scale to another."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest import limits
from dbplugin.ingest.values.numerals import too_many_digits
from dbplugin.model.contacts import Integers
from dbplugin.model.timeline import INTEGER_TYPES, NANOSECONDS, Timeline

NO_END = -(2**63)
"""The end of a contact that was read without `--end`."""
OPEN = 2**63 - 1
"""The end of a contact whose end cell is empty."""

_TICKS = {"date": NANOSECONDS["d"], "timestamp": 1000, "timestamptz": 1000, "timestamp_ns": 1}


@dataclass(frozen=True)
class Scale:
    """A `Timeline`'s type and decimals. An amount is a number, or on a calendar scale nanoseconds."""

    type: str
    decimals: int = 0

    @classmethod
    def of(cls, timeline: Timeline) -> "Scale":
        return cls(timeline.type, timeline.decimals)

    @property
    def is_calendar(self) -> bool:
        return self.type in _TICKS

    @property
    def tick(self) -> Fraction:
        return Fraction(_TICKS[self.type]) if self.is_calendar else Fraction(1, 10**self.decimals)

    def show(self, ticks: int) -> str:
        if self.is_calendar:
            unit = {"date": "D", "timestamp_ns": "ns"}.get(self.type, "us")
            text = str(np.array(ticks).astype(f"M8[{unit}]")).replace("T", " ")
        else:
            whole, fraction = divmod(abs(ticks), 10**self.decimals)
            text = f"{'-' * (ticks < 0)}{whole}.{fraction:0{self.decimals}}"
        return text.rstrip("0").rstrip(".") if "." in text else text

    def joined(self, other: "Scale") -> "Scale":
        """The scale that holds the times of both."""
        if self.is_calendar != other.is_calendar:
            raise InputError("some times are dates and others are numbers; write them all one way")
        if self.is_calendar:
            return max(self, other, key=lambda scale: list(_TICKS).index(scale.type))
        if self.type in INTEGER_TYPES and other.type in INTEGER_TYPES:
            return self if self == other else Scale("int64")
        exact = "decimal" in (self.type, other.type)
        return Scale("decimal" if exact else "double", max(self.decimals, other.decimals))

    def holding(self, amount: Fraction) -> "Scale":
        """This scale, or the coarsest finer one on which the amount is a whole number of ticks."""
        if self.is_calendar:
            finer = [Scale("timestamp"), Scale("timestamp_ns")]
        else:
            finer = [Scale("double", decimals) for decimals in range(1, 19)]
        for scale in [self, *finer]:
            if amount % scale.tick == 0:
                return self.joined(scale)
        raise LimitError("--step or --from is finer than a time can be (1ns, or 18 decimals); round it")

    def spanning(self, low: int, high: int) -> "Scale":
        """This scale, or a wider integer one if these ticks do not fit its type."""
        if max(-low, high, high - low) > limits.TICK:
            raise self.overflow(max(low, high, key=abs))
        if (
            self.type in INTEGER_TYPES
            and not np.iinfo(self.type).min <= low <= high <= np.iinfo(self.type).max
        ):
            return Scale("int64")
        return self

    def convert(self, ticks: Integers, target: "Scale") -> Integers:
        """Ticks on a scale at least as fine. The markers of an end stay as they are."""
        factor = int(self.tick / target.tick)
        if factor == 1:
            return ticks
        marker = (ticks == NO_END) | (ticks == OPEN)
        largest = int(np.abs(ticks).max(where=~marker, initial=0))
        if largest * factor > limits.TICK:
            raise target.overflow(largest * factor)
        return np.where(marker, ticks, ticks * factor)

    def overflow(self, ticks: int) -> LimitError:
        if self.is_calendar:
            return LimitError(
                "times in nanoseconds must lie within 292 years of 1970 and of each other; "
                "round them to microseconds, or use a smaller --step"
            )
        return too_many_digits(self.show(ticks))
