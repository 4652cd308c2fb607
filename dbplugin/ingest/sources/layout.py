"""The roles of a source's columns, as far as they are settled, and the rows that bear on them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.sources.cells import mostly
from dbplugin.ingest.sources.names import simplified
from dbplugin.ingest.sources.source import Block, Source
from dbplugin.ingest.values.time_parts import part_roles

_SURVEYED_CELLS, _FEWEST_SURVEYED = 2**13, 8


@dataclass(frozen=True)
class Doubt:
    """What speaks against a guess, and how to settle it."""

    text: str
    certain: bool = False
    """The guess is very likely wrong, so that `load` stops. Otherwise it warns."""


@dataclass
class Layout:
    source: Source
    options: LoadOptions
    names: list[str] | None
    """The source's header, or that of an earlier piece which has the same columns."""
    extra: dict[str, int]
    """The columns that options such as `--keep` name."""
    positions: dict[str, int] = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)
    """Why each of src, dst, time and end has its column: "option", "name", "values", "place" or "earlier"."""
    survey: list[Sequence[str]] = field(default_factory=list)
    """Rows from all over the source, in order. Of a small source, all."""
    _blocks: int = 0

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        """The first rows."""
        return self.source.sample

    def look_at(self, block: Block) -> None:
        """Add some of its rows to the survey, fewer with each block."""
        size = len(block.lines)
        if block.whole_rows is not None and size:
            self._blocks += 1
            wanted = max(_SURVEYED_CELLS // self.source.width // self._blocks, _FEWEST_SURVEYED)
            # Rows at equal distances could all be of one kind, as in a log that alternates.
            drawn = np.random.default_rng(0).choice(size, min(wanted, size), replace=False)
            self.survey += block.whole_rows(np.union1d(drawn, [0, size - 1]))
        block.whole_rows = None

    def take(self, role: str, position: int, reason: str) -> None:
        self.positions[role], self.reasons[role] = position, reason

    def free(self) -> list[int]:
        """The columns that may yet get a role."""
        taken = {*self.positions.values(), self.extra.get("action"), self.extra.get("length")}
        return [at for at in range(self.source.width) if at not in taken]

    def name(self, position: int) -> str:
        return self.names[position] if self.names else ""

    def title(self, position: int) -> str:
        return f'column "{self.name(position)}"' if self.name(position) else f"column {position + 1}"

    def argument(self, *positions: int) -> str:
        """These columns as an option takes them."""
        text = ",".join(self.name(at) or str(at + 1) for at in positions)
        return text if re.fullmatch(r"[\w,.:-]+", text) else f'"{text}"'

    def spread(self, role: str) -> list[int]:
        """The columns of a role, which for a time may be several."""
        return [self.positions[part] for part in (role, *part_roles(role)) if part in self.positions]

    def cells(self, position: int) -> list[str]:
        return [row[position] for row in self.rows if row[position]]

    def surveyed(self, position: int) -> list[str]:
        return [row[position] for row in self.survey if row[position]]

    def holds(self, position: int, form: re.Pattern[str] | Callable[[str], object]) -> bool:
        """Whether most cells of a column have this form."""
        test = form.fullmatch if isinstance(form, re.Pattern) else form
        return 0 <= position < self.source.width and mostly([test(cell) for cell in self.cells(position)])

    def find(self, column: str | int) -> list[int]:
        """The columns of this name, in its nearest spelling, or else the one in this position."""
        for form in (str, str.casefold, simplified) if isinstance(column, str) else ():
            wanted = form(str(column))
            if wanted and (found := [at for at, name in enumerate(self.names or ()) if form(name) == wanted]):
                return found
        return [int(column) - 1] if str(column).isdecimal() and 1 <= int(column) <= self.source.width else []

    def the_column(self, option: str, column: str | int) -> int:
        found = self.find(column)
        if len(found) > 1:
            raise InputError(
                f'{self.source.name} has {len(found)} columns named "{column}"; '
                f"pass its position as --{option}"
            )
        if not found:
            raise InputError(f'{self.source.name} has no column "{column}" for --{option}; {self.choices()}')
        return found[0]

    def choices(self) -> str:
        if self.names:
            return "its columns are " + ", ".join(f'"{name}"' for name in self.names[:30])
        return f"it has no header, so count its columns from 1 to {self.source.width}"

    def either(self, role: str, positions: Sequence[int]) -> str:
        """The words for a role that several columns could have."""
        candidates = " or ".join(self.title(position) for position in positions[:8])
        example = ", such as --time 3 for src, dst, time" * (not self.names and list(positions) == [0, 1, 2])
        return f"the {role} could be {candidates}; pass --{role} with one of them{example}"

    def refusal(self, problem: str) -> InputError:
        return InputError(f"{self.source.name}: {problem}")
