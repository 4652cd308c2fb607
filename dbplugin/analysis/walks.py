"""A parameter bound to a stored graph, ready for the ladder or the rows."""

import math
from functools import partial

from dbplugin.analysis.scope import Scope
from dbplugin.errors import InputError, LimitError
from dbplugin.hierarchy import rows
from dbplugin.hierarchy.lazy import Hierarchy
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.hierarchy.snapshots import Snapshots, block_steps
from dbplugin.model.answers import METHODS
from dbplugin.parameters import built_in
from dbplugin.parameters.builtin import BuiltIn

_STEP_SECONDS = 4e-5


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f'there is no --method "{method}"; choose from {", ".join(METHODS)}')


class Walk:
    def __init__(self, scope: Scope, parameter: str | Parameter) -> None:
        self.scope = scope
        self.built_in: BuiltIn | None = None
        if not isinstance(parameter, Parameter):
            self.built_in = built_in(parameter, scope.vertex_count, scope.edition.rule)
            parameter = self.built_in.parameter()
        self.parameter = parameter

    def method(self, wanted: str) -> str:
        """A sweep skips unchanged steps and composes nothing, so `auto` takes it where there is one."""
        check_method(wanted)
        if wanted == "sweep" and self.built_in is None:
            raise InputError('a parameter of your own has no sweep; use the method "ladder" or "rows"')
        return wanted if wanted != "auto" else "sweep" if self.built_in else "ladder"

    def hierarchy(self) -> Hierarchy:
        scope, edition = self.scope, self.scope.edition
        self._prepare()
        record, memory = edition.record, scope.workers.memory
        block = min(block_steps(record.contacts, record.steps, memory), scope.step_count)
        snapshots = Snapshots(edition.fetch, edition.ids.to_pylist(), record.steps, block)
        query = partial(self.built_in.query, edition) if self.built_in else None
        return Hierarchy(self.parameter, snapshots, memory // 2, query)

    def ladder(self) -> Hierarchy:
        """The hierarchy, once a walk across it is known to be within the limit."""
        self._check_cost("the ladder", 1)
        return self.hierarchy()

    def rows(self) -> rows.Job:
        scope = self.scope
        self._check_cost("the row strategy", math.log2(scope.step_count + 1) / scope.workers.count)
        self._prepare()
        element_bytes = self.built_in.element_bytes() if self.built_in else 0
        return rows.Job(self.parameter, scope.contacts(), scope.edition.ids.to_pylist(), element_bytes)

    def check_element(self, length: int) -> None:
        """A user's element is composed step by step, where a built-in one takes one query."""
        if self.built_in is None and not self.scope.affords(length * _STEP_SECONDS):
            raise LimitError(
                f"an element of {length:,} steps would take too long to compose; "
                "ask for a shorter window, or derive a graph with a coarser --step"
            )

    def _prepare(self) -> None:
        if self.built_in:
            self.built_in.prepare(self.scope.edition, *self.scope.steps)
            self.built_in.check_memory(self.scope.workers.memory, "raise --memory, or use --method sweep")

    def _check_cost(self, what: str, passes: float) -> None:
        compose = self.built_in.compose_seconds() if self.built_in else 0
        narrowing = "--method sweep" if self.built_in else "a coarser --step or a shorter window"
        seconds = passes * self.scope.step_count * (_STEP_SECONDS + 3 * compose)
        self.scope.check_cost(f"{what} over {self.scope.step_count:,} steps", seconds, narrowing)
