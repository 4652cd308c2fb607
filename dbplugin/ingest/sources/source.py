"""What every kind of source offers to the one reader."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from dbplugin.model.contacts import Integers

BLOCK_ROWS = 2**18
SAMPLE_ROWS = 200

Positions = Mapping[str, int]
"""For each role (src, dst, time, end, and their parts) its column, counted from 0."""


@dataclass
class Block:
    """Consecutive rows of a source: the cells of each role, and where each row stands."""

    cells: dict[str, pa.Array]
    lines: Integers | range
    faults: list[tuple[Integers, str]] = field(default_factory=list)
    """Rows of this block that are malformed, and why."""
    placeholders: bool = False
    """The rows are no contacts: they only say that their vertices and times exist."""


class Source:
    """A file, table or frame, whose columns are known and whose rows are yet to be read."""

    name: str
    unit = "row"
    """What `Block.lines` counts."""
    names: list[str] | None = None
    """The header, if there is one."""
    sample: Sequence[Sequence[str]] = ()
    """The first rows, as text of equal length."""
    usual_decimal: str | None = "."

    @property
    def width(self) -> int:
        return len(self.names or (self.sample[0] if self.sample else ()))

    def blocks(self, positions: Positions) -> Iterator[Block]:
        raise NotImplementedError

    def id_type(self, position: int) -> str | None:
        """The vertex type that a column declares."""
        return None

    def quote(self, lines: Sequence[int]) -> dict[int, str]:
        """These rows as they were written, where the source can tell."""
        return {}
