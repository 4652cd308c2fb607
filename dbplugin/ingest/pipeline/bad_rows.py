"""Rows that cannot be loaded: where each stands, and why."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest.sources.source import Source
from dbplugin.model.contacts import Flags, Integers
from dbplugin.runtime.progress import log

Cause = str | Callable[[int], str]
"""Why a row is bad, or what says so for the index of a row."""

_LONGEST_TEXT = 10_000


@dataclass(frozen=True)
class Stretch:
    """Consecutive rows of a load that came from one block of one source."""

    start: int
    source: Source
    lines: Integers | range
    titles: dict[str, str]
    """What to call the column of each role."""


class BadRows:
    """Keeps the first cause found for each row. Words are made only for the rows that are shown or stored."""

    def __init__(self, stretches: list[Stretch], live: Flags, cells: Callable[[int], str]) -> None:
        self._stretches, self._live, self._cells = stretches, live, cells
        self._starts = [stretch.start for stretch in stretches]
        self._found: list[tuple[Integers, Cause, str]] = []
        self._malformed: set[Cause] = set()

    def __len__(self) -> int:
        return sum(len(rows) for rows, _, _ in self._found)

    def stretch_number(self, row: int) -> int:
        return bisect_right(self._starts, row) - 1

    def stretch(self, row: int) -> Stretch:
        return self._stretches[self.stretch_number(row)]

    def add(self, rows: Integers, cause: Cause, fix: str = "correct it", *, malformed: bool = False) -> None:
        """Take these rows out of the load. The cells of a `malformed` one may not be in their columns."""
        if malformed:
            self._malformed.add(cause)
        rows = rows[self._live[rows]]
        if len(rows):
            self._live[rows] = False
            self._found.append((rows, cause, fix))

    def excuse(self, unwanted: Flags) -> None:
        """Forget the bad rows among those that the load leaves out anyway, unless they are malformed."""
        found = (
            (rows if cause in self._malformed else rows[~unwanted[rows]], cause, fix)
            for rows, cause, fix in self._found
        )
        self._found = [entry for entry in found if len(entry[0])]

    def refuse(self) -> None:
        """Stop at the first bad row, if there is one."""
        if self._found:
            first, fix = self._first()
            others = f" (the first of {len(self):,} bad rows)" if len(self) > 1 else ""
            raise InputError(f"{first}{others}; {fix}, or pass --skip-bad-rows")

    def table(self, known: Counter[str] | None = None) -> pa.Table:
        """The rows of the bad_rows table, less those whose text is `known` already."""
        entries = sorted((row, at) for at, (rows, _, _) in enumerate(self._found) for row in rows.tolist())
        places = [self._place(row) for row, _ in entries]
        lines: dict[Source, list[int]] = {}
        for source, line in places:
            lines.setdefault(source, []).append(line)
        quoted = {source: source.quote(numbers) for source, numbers in lines.items()}
        known, kept = Counter(known), []
        for (row, at), (source, line) in zip(entries, places, strict=True):
            text = _storable(quoted[source].get(line) or self._cells(row))
            known[text] -= 1
            if known[text] < 0:
                cause = _storable(self._cause(self._found[at][1], row))
                kept.append({"source": source.name, "line": line, "cause": cause, "text": text})
        if kept:
            log.warning(
                f"skipped {len(kept):,} bad row{'s' * (len(kept) > 1)}, kept in the graph's bad_rows; "
                f"the first: {kept[0]['source']}, {places[0][0].unit} {kept[0]['line']}: {kept[0]['cause']}"
            )
        return pa.Table.from_pylist(kept)

    def _first(self) -> tuple[str, str]:
        rows, cause, fix = min(self._found, key=lambda found: found[0][0])
        source, line = self._place(int(rows[0]))
        why = " ".join(self._cause(cause, int(rows[0])).splitlines())
        return f"{source.name}, {source.unit} {line}: {why}", fix

    def _place(self, row: int) -> tuple[Source, int]:
        stretch = self.stretch(row)
        return stretch.source, int(stretch.lines[row - stretch.start])

    @staticmethod
    def _cause(cause: Cause, row: int) -> str:
        return cause if isinstance(cause, str) else cause(row)


def _storable(text: str) -> str:
    """PostgreSQL holds no NUL in text, and UTF-8 no half of a surrogate pair."""
    return text[:_LONGEST_TEXT].replace("\0", "\\0").encode(errors="backslashreplace").decode()
