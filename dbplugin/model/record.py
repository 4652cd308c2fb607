"""What a database remembers about a graph, beside its tables."""

import json
import uuid
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

import pyarrow as pa

from dbplugin.errors import DatabaseError
from dbplugin.model.formats import FORMAT_VERSION, migrated
from dbplugin.model.timeline import Timeline

PREDECESSORS = "predecessors"
"""The one entry of `results` that users do not see: the state that reach and the diameters share."""


def new_token() -> str:
    return uuid.uuid4().hex


@dataclass(frozen=True)
class Nodes:
    """The user's own Neo4j nodes, of which a graph's vertices are made."""

    keys: dict[str, str]
    """Each label, and the property that identifies its nodes. With several, an id is `Label:key`."""
    attached: bool = True
    """Whether answers attach to these nodes, or only to the plugin's own."""


@dataclass(frozen=True)
class StoredResult:
    """What one stored result was computed from."""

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
    max_wait: int | None = None
    """In steps."""
    travels: bool = False
    """`--arrival` was given."""
    kept: dict[str, str] = field(default_factory=dict)
    """The columns of `--keep` in order, each with its type as `kept_types` writes it."""
    source: dict[str, Any] = field(default_factory=dict)
    """Where the rows came from and how they were read, for `--append` and `watch`. Never a password."""
    nodes: Nodes | None = None
    results: dict[str, StoredResult] = field(default_factory=dict)
    edition: str = field(default_factory=new_token)
    """Changes whenever the contacts or vertices do."""
    revision: str = field(default_factory=new_token)
    """Changes with every write."""
    format: int = field(default=FORMAT_VERSION, compare=False)
    """That in which the graph is stored. Every write leaves it in the current one."""

    @property
    def stale(self) -> bool:
        """Of the results that users see: the state that several share is refreshed only when needed."""
        return any(result.changed_from is not None for result in self.shown_results.values())

    @property
    def shown_results(self) -> dict[str, StoredResult]:
        return {name: result for name, result in self.results.items() if name != PREDECESSORS}

    @property
    def vertex_arrow_type(self) -> pa.DataType:
        return pa.type_for_alias("string" if self.vertex_type == "uuid" else self.vertex_type)

    def revised(self, **changes: Any) -> Self:
        return replace(self, revision=new_token(), format=FORMAT_VERSION, **changes)

    def changed_from(self, step: int) -> Self:
        """The record of this graph once snapshots from `step` on have changed."""
        results = {
            name: replace(result, changed_from=min(step, result.changed_from or step))
            for name, result in self.results.items()
        }
        return self.revised(results=results, edition=new_token())

    def to_json(self) -> str:
        return json.dumps(asdict(self) | {"format": FORMAT_VERSION})

    @classmethod
    def from_json(cls, text: str) -> Self:
        try:
            fields = migrated(json.loads(text))
            fields["timeline"] = Timeline(**fields["timeline"])
            fields["nodes"] = fields["nodes"] and Nodes(**fields["nodes"])
            fields["results"] = {name: StoredResult(**held) for name, held in fields["results"].items()}
            return cls(**fields)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise DatabaseError(f"a graph's stored record is damaged ({error}); restore a backup") from error
