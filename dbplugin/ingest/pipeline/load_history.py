"""What a graph remembers of its load, in `GraphRecord.source`, for `--append`, `derive` and `watch`."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from dbplugin.ingest.options import READING, TIMING, LoadOptions
from dbplugin.model.record import GraphRecord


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

    @classmethod
    def of(cls, record: GraphRecord) -> Self:
        return cls(**record.source)

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    def options(self, record: GraphRecord, given: LoadOptions) -> LoadOptions:
        """The graph's own options, under those that are given."""
        own = {**self.reading, **self.timing, "directed": record.directed, "strict": record.strict}
        own["duration"] = record.duration
        if given.time is not None:
            own.pop("time_from_name", None)
        return replace(given, **own | given.given(own))

    def after(self, address: dict[str, Any] | None, options: LoadOptions, learned: dict[str, Any]) -> Self:
        """With one more piece. Files read the same way add up; another lasting source takes over."""
        reading = options.given(READING)
        if address is None and self.address is not None:
            return self
        if address and self.address and "files" in address and reading == self.reading:
            address = {"files": list(dict.fromkeys([*self.address.get("files", ()), *address["files"]]))}
        return replace(self, address=address, reading=reading, learned=learned)

    def elsewhere(self) -> Self:
        """In another database, where a table of the same name is not the source."""
        return self if "files" in (self.address or {}) else replace(self, address=None)

    def timed_by(self, options: LoadOptions) -> Self:
        return replace(self, timing=options.given(TIMING))
