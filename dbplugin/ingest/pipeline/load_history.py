"""What a graph remembers of its load, in `GraphRecord.source`, for `--append`, `derive` and `watch`."""

import json
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from dbplugin.errors import InputError
from dbplugin.ingest.options import READING, TIMING, LoadOptions
from dbplugin.ingest.sources.files import expand
from dbplugin.ingest.sources.selected import selection_name
from dbplugin.ingest.values.typed_columns import BLANK, Typed
from dbplugin.model.record import GraphRecord


@dataclass(frozen=True)
class Marks:
    """A state of the source, all of whose rows the graph holds."""

    source: Any
    """Sizes and checksums, as `MarkedFiles` or `MarkedRows` gives them."""
    exact: bool
    """The graph is what a load of that state makes."""
    gone: int = 0
    """How many stored rows that state lacks."""
    last_gone: int | None = None
    """The latest time of such a row, as an amount on the graph's scale."""


@dataclass(frozen=True)
class LoadHistory:
    address: dict[str, Any] | None = None
    """How to find the source again, as in `Input.address`."""
    reading: dict[str, Any] = field(default_factory=dict)
    timing: dict[str, Any] = field(default_factory=dict)
    """The options of these two kinds, as they were given."""
    learned: dict[str, Any] = field(default_factory=dict)
    """As in `Reading.learned`."""
    snapshots: bool = False
    """The source listed vertices or steps that no contact shows."""
    where: str | None = None
    types: dict[str, str] = field(default_factory=dict)
    """The types that the columns of `--keep` and `--where` have shown, by their names in lower case."""
    half_open: bool = False
    """`--length` or `--action` was given."""
    directed_links: bool | None = None
    """With `--action`, whether the graph was directed when its ups and downs were paired."""
    shuffled: bool = False
    marks: Marks | None = None
    """None if only a comparison of all rows can tell what of the source the graph holds."""

    @classmethod
    def of(cls, record: GraphRecord) -> Self:
        marks = record.source.get("marks")
        return replace(cls(**record.source), marks=Marks(**marks) if marks else None)

    @property
    def source_name(self) -> str:
        """What a message calls the source that `watch` follows."""
        address = self.address or {}
        if "files" not in address:
            return selection_name(address.get("selection", {}))
        first, *others = address["files"]
        return f"{first} and {len(others):,} more" if others else str(first)

    def covers(self, address: dict[str, Any] | None) -> bool:
        """Whether `watch` follows all that is at this address."""
        own = self.address or {}
        if address and "files" in address:
            return set(expand(address["files"], missing_ok=True)) <= set(
                expand(own.get("files", ()), missing_ok=True)
            )
        return address is not None and _as_stored(address) == own

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    def check_growable(self, name: str) -> None:
        if self.shuffled:
            raise InputError(
                f'graph "{name}" is shuffled, so real rows cannot be added to it; add them to the graph '
                "that it was derived from, and derive it again"
            )

    def options(self, record: GraphRecord, given: LoadOptions) -> LoadOptions:
        """The graph's own options, under those that are given."""
        own = {**self.reading, **self.timing, "directed": record.directed, "strict": record.strict}
        own |= {"duration": record.duration, "where": self.where, "keep": tuple(record.kept) or None}
        if record.max_wait is not None:
            own.setdefault("max_wait", str(record.max_wait))
        own = {name: tuple(value) if isinstance(value, list) else value for name, value in own.items()}
        if given.time is not None:
            own.pop("time_from_name", None)
        return replace(given, **own | given.given(own))

    def after(self, address: dict[str, Any] | None, options: LoadOptions, learned: dict[str, Any]) -> Self:
        """With one more piece. Files read the same way add up; another lasting source takes over."""
        reading, address = _as_stored(options.given(READING)), _as_stored(address)
        if address is None and self.address is not None:
            return self
        alike = reading | {"skip_bad_rows": None} == self.reading | {"skip_bad_rows": None}
        if address and self.address and "files" in address and alike:
            address = {"files": list(dict.fromkeys([*self.address.get("files", ()), *address["files"]]))}
        return replace(self, address=address, reading=reading, learned=learned)

    def arriving_at(self, column: str | int) -> Self:
        """With `--arrival` in place of any `--end`, also for a later piece that has no header."""
        reading = {option: value for option, value in self.reading.items() if option != "end"}
        learned, names = self.learned, self.learned.get("names") or ()
        if column in names:
            learned = learned | {"columns": learned["columns"] | {"end": names.index(column)}}
        return replace(self, reading=reading | {"arrival": column}, learned=learned)

    def elsewhere(self) -> Self:
        """In another database, where a table of the same name is not the source."""
        return self if "files" in (self.address or {}) else replace(self, address=None, marks=None)

    def typed_as(self, columns: dict[str, Typed]) -> Self:
        shown = {name.casefold(): column.type for name, column in columns.items() if column.type != BLANK}
        return replace(self, types=self.types | shown)

    def timed_by(self, options: LoadOptions) -> Self:
        return replace(self, timing=options.given((*TIMING, "max_wait")))


def _as_stored(value: Any) -> Any:
    return json.loads(json.dumps(value))
