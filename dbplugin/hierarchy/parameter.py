"""What the framework needs to know about a parameter."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from dbplugin.errors import InputError
from dbplugin.hierarchy.snapshots import Snapshot
from dbplugin.model.profile import Goal


@dataclass(frozen=True, eq=False)
class Parameter:
    """The smallest or largest k such that every window of k steps passes a test.

    `leaf` turns a snapshot into an element. `compose(earlier, later)` gives the element of two
    adjacent windows; it is associative and changes neither. `test` says whether a window passes.
    With the goal "min", a window that contains a passing one must pass; with "max", a window inside
    a passing one must. `hereditary` says that `compose` is right on overlapping windows too, as
    union and intersection are.

    >>> import dbplugin
    >>> busy = Parameter("min", lambda snapshot: len(snapshot.edges), int.__add__, lambda edges: edges >= 2)
    >>> with dbplugin.connect(":memory:") as db:
    ...     db.load("calls", [("a", "b", 1), ("b", "c", 2), ("a", "b", 4)]).solve(busy).value
    3
    """

    goal: Goal
    leaf: Callable[[Snapshot], Any]
    compose: Callable[[Any, Any], Any]
    test: Callable[[Any], Any]
    _: KW_ONLY
    name: str = "parameter"
    hereditary: bool = False

    def __post_init__(self) -> None:
        if self.goal not in ("min", "max"):
            raise InputError(f'a parameter\'s goal is "min" or "max", not {self.goal!r}')
        for role in ("leaf", "compose", "test"):
            if not callable(getattr(self, role)):
                raise InputError(f"a parameter's {role} must be a function, not {getattr(self, role)!r}")
