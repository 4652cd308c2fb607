"""Values, decisions and profiles of parameters on a stored graph, by any method."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.analysis.bound_parameter import BoundParameter, check_method
from dbplugin.analysis.coverage import Coverages, joined_seconds
from dbplugin.analysis.question import ROW_LIMIT, Question
from dbplugin.analysis.reachability import Reachability
from dbplugin.analysis.state import States
from dbplugin.analysis.sweeps import Swept, sweep
from dbplugin.errors import InputError, RuleError
from dbplugin.hierarchy import ladder, rows
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import Answer, Witness
from dbplugin.model.coverage import pairs_needed, parse_coverage
from dbplugin.model.profile import Goal, Optimum, Profile
from dbplugin.model.record import PREDECESSORS
from dbplugin.parameters.builtin import BuiltIn, OfEdges
from dbplugin.parameters.temporal_diameter import TemporalDiameter
from dbplugin.stored import read_answers


class Solver:
    def __init__(self, question: Question, states: States, reachability: Reachability) -> None:
        self._question, self._states, self._reachability = question, states, reachability
        self._coverages = Coverages(question)

    def solve(self, parameter: str | Parameter, method: str, coverage: Any = None) -> Answer:
        """With a `coverage`, a window passes once it joins that share of the ordered pairs."""
        if coverage is not None:
            return self._covered(parameter, method, parse_coverage(coverage))
        if parameter == "connected_at":
            check_method(method)
            return self._connected_at()
        bound = BoundParameter(self._question, parameter)
        method = bound.method(method)
        if method == "sweep":
            return self.solve_with_profile(parameter, method)[0]
        optimum, counts = self._by_hierarchy(bound, method)
        return self._answer(bound, optimum, method, counts)

    def solve_with_profile(self, parameter: str | Parameter, method: str) -> tuple[Answer, Profile, Goal]:
        bound = BoundParameter(self._question, parameter)
        method = bound.method(method)
        if method == "rows":
            return (
                self.solve(parameter, method),
                self._profile(bound, bound.method("auto"))[0].profile,
                bound.parameter.goal,
            )
        swept, counts = self._profile(bound, method)
        optimum = swept.profile.optimum(bound.parameter.goal)
        return self._answer(bound, optimum, method, counts, swept), swept.profile, bound.parameter.goal

    def seconds(self, parameter: str | Parameter, method: str) -> float:
        """A rough estimate of `solve_with_profile`, from the first step."""
        if parameter == "connected_at":
            return self._reachability.seconds()
        question = self._question
        try:
            bound = BoundParameter(question, parameter)
            method = bound.method(method)
        except RuleError:
            return 0  # A refusal takes no time.
        if method == "sweep" and bound.built_in:
            return bound.built_in.sweep_seconds(question.contacts(), question.workers)
        return bound.pass_seconds()

    def coverage_seconds(self, coverages: list[Fraction], method: str) -> float:
        """A rough estimate of both parameters for each of these."""
        question, n = self._question, self._question.vertex_count
        # A coverage that the whole lifetime misses has no diameter to look for.
        reaches = self._reachability.found.reaches if self._reachability.swept else None
        searches = sum(reaches is None or pairs_needed(share, n) <= reaches.sum() for share in coverages)
        if method in ("ladder", "rows"):
            return joined_seconds(question) + len(coverages) * self.seconds("temporal_diameter", method)
        return joined_seconds(question) + int(searches) * self._coverages.diameter_seconds()

    def decide(self, parameter: str | Parameter, length: int, method: str) -> bool:
        bound = BoundParameter(self._question, parameter)
        method = bound.method(method)
        self._check_length(length)
        if method == "rows":
            return rows.decide(bound.rows(), int(length), self._question.workers)
        if method == "ladder":
            return ladder.decide(bound.ladder(), *self._question.steps, length)
        value = self._profile(bound, method)[0].profile.optimum(bound.parameter.goal).value
        return value is not None and bool(
            value <= length if bound.parameter.goal == "min" else value >= length
        )

    def profile_table(self, parameter: str | Parameter, length: int | None, method: str) -> pa.Table:
        question, bound = self._question, BoundParameter(self._question, parameter)
        method = bound.method(method)
        if method == "rows":
            raise InputError('the row strategy gives no profile; use the method "ladder" or "sweep"')
        if length is not None:
            self._check_length(length)
        question.check_rows("the profile", question.step_count, ROW_LIMIT, "a shorter window")
        lengths = self._profile(bound, method)[0].profile.lengths()
        maximising = bound.parameter.goal == "max"
        steps = np.arange(question.first_step, question.last_step + 1)
        columns = {
            "parameter": pa.repeat(bound.parameter.name, len(steps)),
            "step": steps,
            "time": question.reader.record.timeline.times(steps),
            "value": pa.array(lengths, mask=None if maximising else lengths == 0),
        }
        if length is not None:
            passes = lengths >= length if maximising else (lengths > 0) & (lengths <= length)
            columns["passes"] = pa.array(passes, mask=steps < question.first_step + int(length) - 1)
        return pa.table(columns)

    def _by_hierarchy(self, bound: BoundParameter, method: str) -> tuple[Optimum, list[int]]:
        """The value by the ladder or the rows, and the compositions and tests that it took."""
        if method == "rows":
            optimum, *counts = rows.solve(bound.rows(), self._question.workers)
            return optimum, counts
        hierarchy = bound.ladder()
        return ladder.solve(hierarchy, *self._question.steps), [hierarchy.compositions, hierarchy.tests]

    def _covered(self, name: str | Parameter, method: str, coverage: Fraction) -> Answer:
        """Below a coverage of 1 no single pair is at fault, so the witness is only a window."""
        if name not in ("temporal_diameter", "connected_at") or isinstance(name, Parameter):
            raise InputError("only temporal_diameter and connected_at take a coverage; leave it out")
        question, n = self._question, self._question.vertex_count
        if coverage == 1 or n == 1:
            return self.solve(name, method)
        check_method(method)
        needed, counts = pairs_needed(coverage, n), list[int]()
        if name == "connected_at":
            value, method = self._coverages.connected_at(needed), "sweep"
            failing = self._window_before(value)
        else:
            bound = BoundParameter(question, TemporalDiameter(n, question.reader.rule, needed))
            if (method := bound.method(method)) == "sweep":
                value, failing = self._coverages.diameter(needed)
            else:
                (value, failing), counts = self._by_hierarchy(bound, method)
        return Answer(name, value, failing and Witness(None, None, *failing), method, *counts)

    def _window_before(self, step: int | None) -> tuple[int, int] | None:
        """The steps before this one, if there are any; all of them for None."""
        first_step, last_step = self._question.steps
        return None if step == first_step else (first_step, last_step if step is None else step - 1)

    def _profile(self, bound: BoundParameter, method: str) -> tuple[Swept, list[int]]:
        """The profile, and the compositions and tests that it took."""
        if method == "sweep" and bound.built_in:
            return sweep(self._question, self._states, bound.built_in, self._reachability), []
        hierarchy = bound.ladder()
        self._states.note_recomputed(bound.parameter.name, "only a sweep resumes")
        return Swept(ladder.profile(hierarchy, *self._question.steps)), [
            hierarchy.compositions,
            hierarchy.tests,
        ]

    def _connected_at(self) -> Answer:
        question, value = self._question, self._reachability.found.connected_at
        self._states.note_like("connected_at", PREDECESSORS)
        witness = None
        if failing := self._window_before(value):
            journeys = TemporalDiameter(question.vertex_count, question.reader.rule)
            witness = self._witness("connected_at", journeys, failing)
        return Answer("connected_at", value, witness, "sweep")

    def _answer(
        self,
        bound: BoundParameter,
        optimum: Optimum,
        method: str,
        counts: list[int],
        swept: Swept | None = None,
    ) -> Answer:
        name, failing = bound.parameter.name, optimum.failing
        witness = failing and self._witness(name, bound.built_in, failing, swept)
        return Answer(name, optimum.value, witness, method, *counts)

    def _witness(
        self, name: str, parameter: BuiltIn | None, failing: tuple[int, int], swept: Swept | None = None
    ) -> Witness:
        question, reader = self._question, self._question.reader
        if parameter is None:
            return Witness(None, None, *failing)
        of_edges = isinstance(parameter, OfEdges)
        pair = None if of_edges or failing != question.steps else self._reachability.found.unmet
        if pair is None and swept and swept.summarised is not None and failing[1] >= swept.since:
            pair = parameter.witness(swept.summarised, *failing, question.workers)
        if pair is None:
            stored = self._stored_witness(name, failing)
            if stored and (not of_edges or (swept and swept.since)):
                return stored
            # The footprint is that of the whole lifetime; everything else lies within the window.
            contacts = question.contacts() if name == "footprint_bound" else reader.fetch(*failing)
            pair = parameter.witness(contacts, *failing, question.workers)
        return Witness(reader.name(pair[0]), reader.name(pair[1]), *failing)

    def _stored_witness(self, name: str, failing: tuple[int, int]) -> Witness | None:
        """The last analysis's, if it is for the same window and nothing in that has changed."""
        if failing[1] > self._states.unchanged_through(name):
            return None
        witness = self._stored_answers[name].witness
        same_vertices = self._question.reader.record.results[name].vertices == self._question.vertex_count
        same_window = witness is not None and (witness.first_step, witness.last_step) == failing
        return witness if same_vertices and same_window else None

    @cached_property
    def _stored_answers(self) -> dict[str, Answer]:
        return read_answers(self._question.reader)

    def _check_length(self, length: int) -> None:
        if not isinstance(length, int | np.integer) or not 1 <= length <= self._question.step_count:
            raise InputError(
                f"a window's length is a whole number in 1..{self._question.step_count}, not {length!r}"
            )
