"""A parameter bound to a stored graph, ready for the ladder or the rows."""

import math
from functools import partial

from dbplugin.analysis.question import Question
from dbplugin.errors import InputError, LimitError, RuleError
from dbplugin.hierarchy.lazy import Hierarchy
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.hierarchy.row_tasks import Job
from dbplugin.hierarchy.snapshots import SnapshotBlocks, block_steps
from dbplugin.model.answers import METHODS
from dbplugin.model.contacts import NO_LIMIT
from dbplugin.parameters import built_in
from dbplugin.parameters.builtin import BuiltIn
from dbplugin.parameters.round_trip_diameter import RoundTripDiameter

_STEP_SECONDS = 4e-5


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f'there is no --method "{method}"; choose from {", ".join(METHODS)}')


class BoundParameter:
    def __init__(self, question: Question, parameter: str | Parameter | BuiltIn) -> None:
        self.question = question
        self.built_in: BuiltIn | None = None
        if not isinstance(parameter, Parameter | BuiltIn):
            parameter = built_in(parameter, question.vertex_count, question.reader.rule)
        if isinstance(parameter, BuiltIn):
            self.built_in, parameter = parameter, parameter.parameter()
        self.parameter = parameter
        if isinstance(self.built_in, RoundTripDiameter) and self._further_rule:
            raise RuleError(
                f"the round trip has no method for a graph with {self._further_rule}, as its sweep "
                "needs crossings that take no time and free waiting; use temporal_diameter, or a graph "
                "without that rule"
            )

    def method(self, wanted: str) -> str:
        """A sweep skips unchanged steps and composes nothing, so `auto` takes it where there is one."""
        check_method(wanted)
        if wanted == "sweep" and self.built_in is None:
            raise InputError('a parameter of your own has no sweep; use the method "ladder" or "rows"')
        if wanted in ("ladder", "rows"):
            self._check_composable(f'the method "{wanted}"')
        return wanted if wanted != "auto" else "sweep" if self.built_in else "ladder"

    def hierarchy(self) -> Hierarchy:
        question, reader = self.question, self.question.reader
        self._check_composable("a hierarchy")
        self._prepare()
        record, memory = reader.record, question.workers.memory
        block = min(block_steps(record.contacts, record.steps, memory), question.step_count)
        snapshots = SnapshotBlocks(reader.fetch, reader.ids.to_pylist(), record.steps, block)
        query = partial(self.built_in.query, reader) if self.built_in else None
        return Hierarchy(self.parameter, snapshots, memory // 2, query)

    def ladder(self) -> Hierarchy:
        """The hierarchy, once a walk across it is known to be within the limit."""
        self._check_cost("the ladder", 1)
        return self.hierarchy()

    def rows(self) -> Job:
        question = self.question
        self._check_cost("the row strategy", math.log2(question.step_count + 1) / question.workers.count)
        self._prepare()
        return Job(self.parameter, question.contacts(), question.reader.ids.to_pylist())

    def check_element(self, length: int) -> None:
        """A user's element is composed step by step, where a built-in one takes one query."""
        if self.built_in is None and not self.question.affords(length * _STEP_SECONDS):
            raise LimitError(
                f"an element of {length:,} steps would take too long to compose; "
                "ask for a shorter window, or derive a graph with a coarser --step"
            )

    def pass_seconds(self) -> float:
        """A rough estimate of one walk across all the steps."""
        compose = self.built_in.compose_seconds() if self.built_in else 0
        return self.question.step_count * (_STEP_SECONDS + 3 * compose)

    @property
    def _further_rule(self) -> str:
        """What the graph has beyond the papers' journeys, in words; empty if nothing."""
        reader = self.question.reader
        rules = {"travel times": reader.record.travels, "a waiting limit": reader.rule.max_wait != NO_LIMIT}
        return " and ".join(name for name, holds in rules.items() if holds)

    def _check_composable(self, what: str) -> None:
        if self.built_in and self.built_in.follows_journeys and self._further_rule:
            raise RuleError(
                f"{what} cannot give {self.built_in.name} for a graph with {self._further_rule}, as a "
                'window\'s closure does not then follow from those of its parts; use the method "sweep"'
            )

    def _prepare(self) -> None:
        if self.built_in:
            self.built_in.prepare(self.question.reader, *self.question.steps)
            self.built_in.check_memory(self.question.workers.memory, "raise --memory, or use --method sweep")

    def _check_cost(self, what: str, passes: float) -> None:
        narrowing = "--method sweep" if self.built_in else "a coarser --step or a shorter window"
        seconds = passes * self.pass_seconds()
        self.question.check_cost(f"{what} over {self.question.step_count:,} steps", seconds, narrowing)
