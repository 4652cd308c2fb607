"""The columns that `--keep`, `--where`, `--action` and `--length` need, beside a contact's own."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.expressions import check_names, names_in
from dbplugin.ingest.options import LoadOptions, flag
from dbplugin.ingest.sources.source import Source
from dbplugin.ingest.values.times import Spelling
from dbplugin.ingest.values.typed_columns import Typed, from_arrow, from_text, joined
from dbplugin.model.contacts import Flags


@dataclass
class OtherColumns:
    """Their cells as the sources gave them. A role is "action", "length", "keep NAME" or "where NAME"."""

    options: LoadOptions
    blocks: dict[str, list[tuple[int, pa.Array]]] = field(default_factory=dict)
    """For each role its blocks, each with the index of its first row."""
    declared: dict[str, str] = field(default_factory=dict)
    """For the roles whose source says that they hold text, "string" or "uuid". Other text has no type yet."""

    def positions(self, source: Source, header: Sequence[str] | None) -> dict[str, int]:
        """The column of each role in one source. Without a header, the columns are column1, column2, …"""
        names = list(header or (f"column{at}" for at in range(1, source.width + 1)))
        given = self.options.given(("action", "length"))
        found = {role: find_column(source.name, names, role, column) for role, column in given.items()}
        for column in self.options.keep or ():
            position = find_column(source.name, names, "keep", column)
            found[f"keep {self._as_before('keep', names[position])}"] = position
        if self.options.where is not None:
            check_names(self.options.where, names)
            for name in names_in(self.options.where, names):
                found[f"where {self._as_before('where', name)}"] = names.index(name)
        for role, position in found.items():
            self.blocks.setdefault(role, [])
            if (kind := source.id_type(position)) in ("string", "uuid"):
                self.declared[role] = str(kind)
        return found

    def add(self, start: int, cells: dict[str, pa.Array]) -> None:
        """Take the roles that are ours from a block whose first row has this index."""
        for role, blocks in self.blocks.items():
            if role in cells:
                blocks.append((start, cells[role]))

    def names(self, option: str) -> list[str]:
        """The columns that "keep" or "where" reads."""
        return [role.removeprefix(f"{option} ") for role in self.blocks if role.startswith(f"{option} ")]

    def cells(self, role: str, count: int) -> Typed:
        """A whole column, with text left as text. Rows of sources that lack it are empty."""
        parts, filled = [], 0
        for start, cells in self.blocks.get(role, ()):
            parts += [Typed.blank(start - filled)] * (start > filled)
            parts.append(from_arrow(cells, f"--{role}"))
            filled = start + len(cells)
        return joined([*parts, Typed.blank(count - filled)] if filled < count else parts)

    def typed(self, role: str, live: Flags, earlier: str | None, spelling: Spelling) -> Typed:
        """A whole column in its own type, on which what bad rows hold has no bearing."""
        column = self.cells(role, len(live))
        if column.type != "string":
            return column
        if role in self.declared:
            return Typed(column.values, self.declared[role])
        typed = from_text(column.values, earlier, spelling)
        if typed.type == "string" and not live.all():
            of_good_rows = from_text(pc.if_else(live, column.values, None), earlier, spelling)
            return typed if of_good_rows.stored_type == "string" else of_good_rows
        return typed

    def _as_before(self, option: str, name: str) -> str:
        """Files that differ in the case of a header still fill one column."""
        return next((other for other in self.names(option) if other.casefold() == name.casefold()), name)


def find_column(source: str, names: Sequence[str], option: str, column: str | int) -> int:
    """By its name, in any case if that is clear, or by its position from 1."""
    for form in (str, str.casefold) if isinstance(column, str) else ():
        found = [at for at, name in enumerate(names) if form(name) == form(str(column))]
        if len(found) > 1:
            raise InputError(f'{source} has {len(found)} columns named "{column}"; pass its position')
        if found:
            return found[0]
    if str(column).isdecimal() and 1 <= int(column) <= len(names):
        return int(column) - 1
    offered = "its columns are " + ", ".join(f'"{name}"' for name in names[:30])
    raise InputError(f'{source} has no column "{column}" for {flag(option)}; {offered}')
