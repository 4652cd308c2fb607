"""What a database remembers about a graph, beside its tables."""

import json
import uuid
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

import pyarrow as pa

from dbplugin.errors import DatabaseError
from dbplugin.model.answers import RESULTS
from dbplugin.model.timeline import Timeline

FORMAT_VERSION = 1


def new_token() -> str:
    return uuid.uuid4().hex


def check_format(version: int) -> None:
    if version > FORMAT_VERSION:
        raise DatabaseError(
            f"this database was written in format {version}, and this dbplugin reads up to format "
            f"{FORMAT_VERSION}; upgrade dbplugin"
        )


@dataclass(frozen=True)
class Nodes:
    """The user's own Neo4j nodes, to which a graph's answers attach."""

    label: str
    key: str


@dataclass(frozen=True)
class StoredResult:
    """What one stored result (a parameter, closure, reach or pcc) was computed from."""

    steps: int
    vertices: int
    options: dict[str, Any] = field(default_factory=dict)
    changed_from: int | None = None
    """The earliest step that has changed since; None while the result is current."""


@dataclass(frozen=True)
class GraphRecord:
    """A graph's choices and counts. Adapters store it whole, as `to_json()`."""

    name: str
    directed: bool
    strict: bool
    timeline: Timeline
    vertex_type: str
    """One of `INTEGER_TYPES`, "string" or "uuid" (text in Arrow, the engine's own type in views)."""
    vertices: int
    steps: int
    contacts: int
    duration: int = 1
    fixed_origin: bool = False
    """`--from` was given."""
    fixed_steps: bool = False
    """`--to` was given."""
    fixed_vertices: bool = False
    """`--vertices` was given."""
    bad_rows: int = 0
    source: dict[str, Any] = field(default_factory=dict)
    """Where the rows came from and how they were read, for `--append` and `watch`. Never a password."""
    nodes: Nodes | None = None
    results: dict[str, StoredResult] = field(default_factory=dict)
    edition: str = field(default_factory=new_token)
    """Changes whenever the contacts or vertices do."""
    revision: str = field(default_factory=new_token)
    """Changes with every write."""

    @property
    def stale(self) -> bool:
        """Of the results that users see: the state that several share is refreshed only when needed."""
        return any(self.results[name].changed_from is not None for name in RESULTS if name in self.results)

    @property
    def vertex_arrow_type(self) -> pa.DataType:
        return pa.type_for_alias("string" if self.vertex_type == "uuid" else self.vertex_type)

    def revised(self, **changes: Any) -> Self:
        return replace(self, revision=new_token(), **changes)

    def changed_from(self, step: int) -> Self:
        """The record of this graph once snapshots from `step` on have changed."""
        results = {
            name: replace(result, changed_from=min(step, result.changed_from or step))
            for name, result in self.results.items()
        }
        return self.revised(results=results, edition=new_token())

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT_VERSION, **asdict(self)})

    @classmethod
    def from_json(cls, text: str) -> Self:
        try:
            fields = json.loads(text)
            check_format(fields.pop("format"))
            fields["timeline"] = Timeline(**fields["timeline"])
            fields["nodes"] = fields["nodes"] and Nodes(**fields["nodes"])
            fields["results"] = {name: StoredResult(**held) for name, held in fields["results"].items()}
            return cls(**fields)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise DatabaseError(f"a graph's stored record is damaged ({error}); restore a backup") from error
