"""What every kind of source offers to the one reader."""

from collections.abc import Callable, Iterator, Mapping, Sequence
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
    gaps: list[tuple[Integers, str]] = field(default_factory=list)
    """Rows that are well formed but lack a part of their time, and which."""
    placeholders: bool = False
    """The rows are no contacts: they only say that their vertices and times exist."""
    whole_rows: Callable[[Integers], Sequence[Sequence[str]]] | None = None
    """Gives all the cells of some of the rows, like `Source.sample`."""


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
    loose_header = False
    """The header is a comment or names only some columns, so those that it leaves open go by place."""
    fixed_positions: Positions | None = None
    """The columns of the roles, where the format settles them."""
    directed: bool | None = None
    """Whether contacts have a direction, where the format says."""
    two_kinds = False
    """The format says that the two columns number different things."""
    unread: Sequence[str] = ()
    """The names of further columns, which the source did not fetch."""
    warnings: Sequence[str] = ()
    """What the user should know of how the rows were read. It is complete once all blocks are."""

    @property
    def width(self) -> int:
        return len(self.names or (self.sample[0] if self.sample else ()))

    def blocks(self, positions: Positions) -> Iterator[Block]:
        raise NotImplementedError

    def id_type(self, position: int) -> str | None:
        """The vertex type that a column declares."""
        return None

    def has_zone(self, position: int) -> bool:
        """Whether a column is declared to hold instants."""
        return False

    def holds_nodes(self, position: int) -> bool:
        """Whether a column was made from Neo4j nodes, so that its ids have their labels already."""
        return False

    def quote(self, lines: Sequence[int]) -> dict[int, str]:
        """These rows as they were written, where the source can tell."""
        return {}
