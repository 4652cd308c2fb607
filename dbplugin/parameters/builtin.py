"""What a built-in parameter has beyond the four things of any `Parameter`."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from dbplugin.errors import LimitError
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.hierarchy.snapshots import Reader, Snapshot
from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Pair, Rule
from dbplugin.model.profile import Goal, Profile
from dbplugin.runtime.workers import Workers

_ELEMENTS_HELD = 8


class BuiltIn(ABC):
    """A parameter for graphs of a given vertex count and rule."""

    name: ClassVar[str]
    goal: ClassVar[Goal]
    hereditary: ClassVar[bool]
    follows_journeys: ClassVar[bool] = False
    """Whether its elements are closures, which compose only without travel times and waiting limits."""

    def __init__(self, vertex_count: int, rule: Rule) -> None:
        self.vertex_count, self.rule = vertex_count, rule

    def parameter(self) -> Parameter:
        return Parameter(
            self.goal, self.leaf, self.compose, self.test, name=self.name, hereditary=self.hereditary
        )

    def prepare(self, reader: Reader, first_step: int, last_step: int) -> None:  # noqa: B027
        """Learn what `test` has to know about the whole lifetime."""

    def element_bytes(self) -> int:
        """The size of an element, or 0 where it depends on the snapshots."""
        return 0

    def check_memory(self, memory: int, fix: str) -> None:
        """Refuse a hierarchy whose walk cannot hold the few elements that it works on."""
        needed = _ELEMENTS_HELD * self.element_bytes()
        if needed > memory:
            raise LimitError(
                f"the hierarchy of {self.name} needs {needed / 2**20:,.0f} MiB for "
                f"{self.vertex_count:,} vertices; {fix}"
            )

    @abstractmethod
    def leaf(self, snapshot: Snapshot) -> Any: ...

    @abstractmethod
    def compose(self, earlier: Any, later: Any) -> Any: ...

    @abstractmethod
    def test(self, element: Any) -> bool: ...

    @abstractmethod
    def query(self, reader: Reader, first_step: int, last_step: int) -> Any:
        """A window's element, from one query."""

    @abstractmethod
    def columns(self, element: Any) -> dict[str, Integers]:
        """An element as the columns src and dst, and any that label its edges."""

    @abstractmethod
    def sweep(self, contacts: Contacts, workers: Workers) -> Profile:
        """The profile in one compiled pass, for two vertices or more."""

    @abstractmethod
    def sweep_seconds(self, contacts: Contacts, workers: Workers) -> float:
        """A rough estimate, on these workers."""

    def compose_seconds(self) -> float:
        """A rough estimate, for dense elements."""
        return self.element_bytes() * 1e-10

    @abstractmethod
    def witness(self, contacts: Contacts, first_step: int, last_step: int, workers: Workers) -> Pair:
        """The first pair for which a failing window of these contacts fails."""


class OfEdges(BuiltIn):
    """A parameter that looks at when edges are present, and not at journeys."""

    hereditary = True

    @abstractmethod
    def sweep(self, contacts: Contacts, workers: Workers, from_step: int = 0) -> Profile:
        """The profile before `from_step` is not wanted, and may be wrong."""

    @abstractmethod
    def summary(self, contacts: Contacts) -> ContactArrays:
        """Few contacts that stand in for all steps but the last, in windows that end there or later."""
