"""Values, decisions and profiles of parameters on a stored graph, by any method."""

from functools import cached_property

import numpy as np
import pyarrow as pa

from dbplugin.analysis.reachability import PREDECESSORS, Reachability
from dbplugin.analysis.scope import ROW_LIMIT, Scope
from dbplugin.analysis.state import States
from dbplugin.analysis.sweeps import Swept, sweep
from dbplugin.analysis.walks import Walk, check_method
from dbplugin.errors import InputError
from dbplugin.hierarchy import ladder, rows
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import Answer, Witness
from dbplugin.model.profile import Optimum, Profile
from dbplugin.parameters.builtin import BuiltIn, OfEdges
from dbplugin.parameters.temporal_diameter import TemporalDiameter
from dbplugin.stored import read_answers


class Solver:
    def __init__(self, scope: Scope, states: States, reachability: Reachability) -> None:
        self._scope, self._states, self._reachability = scope, states, reachability

    def solve(self, parameter: str | Parameter, method: str) -> Answer:
        if parameter == "connected_at":
            check_method(method)
            return self._connected_at()
        walk = Walk(self._scope, parameter)
        method = walk.method(method)
        if method == "rows":
            optimum, *counts = rows.solve(walk.rows(), self._scope.workers)
            return self._answer(walk, optimum, method, counts)
        if method == "ladder":
            hierarchy = walk.ladder()
            optimum = ladder.solve(hierarchy, *self._scope.steps)
            return self._answer(walk, optimum, method, [hierarchy.compositions, hierarchy.tests])
        return self.solve_with_profile(parameter, method)[0]

    def solve_with_profile(self, parameter: str | Parameter, method: str) -> tuple[Answer, Profile]:
        walk = Walk(self._scope, parameter)
        method = walk.method(method)
        if method == "rows":
            return self.solve(parameter, method), self._profile(walk, walk.method("auto"))[0].profile
        swept, counts = self._profile(walk, method)
        optimum = swept.profile.optimum(walk.parameter.goal)
        return self._answer(walk, optimum, method, counts, swept), swept.profile

    def decide(self, parameter: str | Parameter, length: int, method: str) -> bool:
        walk = Walk(self._scope, parameter)
        method = walk.method(method)
        self._check_length(length)
        if method == "rows":
            return rows.decide(walk.rows(), int(length), self._scope.workers)
        if method == "ladder":
            return ladder.decide(walk.ladder(), *self._scope.steps, length)
        value = self._profile(walk, method)[0].profile.optimum(walk.parameter.goal).value
        return value is not None and bool(
            value <= length if walk.parameter.goal == "min" else value >= length
        )

    def profile_table(self, parameter: str | Parameter, length: int | None, method: str) -> pa.Table:
        scope, walk = self._scope, Walk(self._scope, parameter)
        method = walk.method(method)
        if method == "rows":
            raise InputError('the row strategy gives no profile; use the method "ladder" or "sweep"')
        if length is not None:
            self._check_length(length)
        scope.check_rows("the profile", scope.step_count, ROW_LIMIT, "a shorter window")
        lengths = self._profile(walk, method)[0].profile.lengths()
        maximising = walk.parameter.goal == "max"
        steps = np.arange(scope.first_step, scope.last_step + 1)
        columns = {
            "parameter": pa.repeat(walk.parameter.name, len(steps)),
            "step": steps,
            "time": scope.edition.record.timeline.times(steps),
            "value": pa.array(lengths, mask=None if maximising else lengths == 0),
        }
        if length is not None:
            passes = lengths >= length if maximising else (lengths > 0) & (lengths <= length)
            columns["passes"] = pa.array(passes, mask=steps < scope.first_step + int(length) - 1)
        return pa.table(columns)

    def _profile(self, walk: Walk, method: str) -> tuple[Swept, list[int]]:
        """The profile, and the compositions and tests that it took."""
        if method == "sweep" and walk.built_in:
            return sweep(self._scope, self._states, walk.built_in, self._reachability), []
        hierarchy = walk.ladder()
        self._states.note_recomputed(walk.parameter.name, "only a sweep resumes")
        return Swept(ladder.profile(hierarchy, *self._scope.steps)), [hierarchy.compositions, hierarchy.tests]

    def _connected_at(self) -> Answer:
        scope, value = self._scope, self._reachability.found.connected_at
        self._states.note_like("connected_at", PREDECESSORS)
        witness = None
        if value != scope.first_step:
            failing = scope.steps if value is None else (scope.first_step, value - 1)
            journeys = TemporalDiameter(scope.vertex_count, scope.edition.rule)
            witness = self._witness("connected_at", journeys, failing)
        return Answer("connected_at", value, witness, "sweep")

    def _answer(
        self, walk: Walk, optimum: Optimum, method: str, counts: list[int], swept: Swept | None = None
    ) -> Answer:
        name, failing = walk.parameter.name, optimum.failing
        witness = failing and self._witness(name, walk.built_in, failing, swept)
        return Answer(name, optimum.value, witness, method, *counts)

    def _witness(
        self, name: str, parameter: BuiltIn | None, failing: tuple[int, int], swept: Swept | None = None
    ) -> Witness:
        scope, edition = self._scope, self._scope.edition
        if parameter is None:
            return Witness(None, None, *failing)
        of_edges = isinstance(parameter, OfEdges)
        pair = None if of_edges or failing != scope.steps else self._reachability.found.unmet
        if pair is None and swept and swept.summarised is not None and failing[1] >= swept.since:
            pair = parameter.witness(swept.summarised, *failing, scope.workers)
        if pair is None:
            stored = self._stored_witness(name, failing)
            if stored and (not of_edges or (swept and swept.since)):
                return stored
            # The footprint is that of the whole scope; everything else lies within the window.
            contacts = scope.contacts() if name == "footprint_bound" else edition.fetch(*failing)
            pair = parameter.witness(contacts, *failing, scope.workers)
        return Witness(edition.name(pair[0]), edition.name(pair[1]), *failing)

    def _stored_witness(self, name: str, failing: tuple[int, int]) -> Witness | None:
        """The last analysis's, if it is for the same window and nothing in that has changed."""
        if failing[1] > self._states.unchanged_through(name):
            return None
        witness = self._stored_answers[name].witness
        same_vertices = self._scope.edition.record.results[name].vertices == self._scope.vertex_count
        same_window = witness is not None and (witness.first_step, witness.last_step) == failing
        return witness if same_vertices and same_window else None

    @cached_property
    def _stored_answers(self) -> dict[str, Answer]:
        return read_answers(self._scope.edition)

    def _check_length(self, length: int) -> None:
        if not isinstance(length, int | np.integer) or not 1 <= length <= self._scope.step_count:
            raise InputError(
                f"a window's length is a whole number in 1..{self._scope.step_count}, not {length!r}"
            )
