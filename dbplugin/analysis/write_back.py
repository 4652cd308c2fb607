"""`analyze`: computes the chosen results and publishes them together."""

from collections.abc import Iterable
from dataclasses import astuple, replace
from typing import Any

import pyarrow as pa

from dbplugin.analysis.bound_parameter import check_method
from dbplugin.analysis.parameters import Solver
from dbplugin.analysis.pccs import MEMBERS_LEFT_OUT, PccOptions, find_pccs, member_table, pcc_table
from dbplugin.analysis.question import Question
from dbplugin.analysis.reachability import PREDECESSORS, Closure, Reachability, source_positions
from dbplugin.analysis.state import StoredStates
from dbplugin.analysis.sweeps import profile_runs
from dbplugin.components.piccnic import check_bounds
from dbplugin.errors import InputError, LimitError
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import PARAMETERS, PROFILED, RESULTS, Analysis
from dbplugin.model.record import StoredResult
from dbplugin.model.tables import Part, schema
from dbplugin.runtime.progress import log
from dbplugin.stored import writing

_STATELESS = ("temporal_diameter", "round_trip_diameter", "connected_at", "reach")


def check_request(
    only: str | Iterable[str] | None = None, method: str = "auto", kmin: int = 2, lmin: int = 1, **_: Any
) -> list[str]:
    """The results that these options of `analyze` choose. It needs no graph, so it can precede a load."""
    check_method(method)
    check_bounds(kmin, lmin)
    return _chosen_results(only)


def _chosen_results(only: str | Iterable[str] | None) -> list[str]:
    if only is None:
        return list(RESULTS)
    if isinstance(only, str):
        only = [name.strip() for name in only.split(",")]
    names = list(only) if isinstance(only, Iterable) else [only]
    for name in names or [""]:
        if isinstance(name, Parameter):
            raise InputError("analyze writes back only the built-in parameters; pass your own to solve")
        if name not in RESULTS:
            raise InputError(f'--only has no result "{name}"; choose from {", ".join(RESULTS)}')
    return [name for name in RESULTS if name in names]


def analyze(
    question: Question, names: list[str], method: str, pcc_options: PccOptions, sources: Any
) -> Analysis:
    run = _Run(question, names, method, pcc_options, sources)
    for name in names:
        try:
            run.compute(name)
        except LimitError as limit:
            run.skip(name, str(limit))
    return run.publish()


class _Run:
    def __init__(
        self, question: Question, names: list[str], method: str, pcc_options: PccOptions, sources: Any
    ) -> None:
        self._question, self._reader, self._record = question, question.reader, question.reader.record
        self._method, self._pcc_options = method, pcc_options
        self._sources = source_positions(question.reader, sources)
        self._states = StoredStates(question)
        self._reachability = Reachability(
            question, self._states, count="reach" in names or "closure" in names
        )
        self._solver = Solver(question, self._states, self._reachability)
        self._closure: Closure | None = None
        self._parts: list[Part] = []
        self._options: dict[str, dict[str, Any]] = {}
        self._analysis = Analysis(self._record.name)

    def compute(self, name: str) -> None:
        options: dict[str, Any] = {}
        if name in PARAMETERS:
            self._parameter(name)
        elif name == "reach":
            self._add("reach", self._reachability.table())
            self._states.note_like("reach", PREDECESSORS)
        elif name == "closure":
            limit = self._reader.adapter.closure_row_limit
            self._closure = Closure(self._question, self._states, self._sources, self._reachability, limit)
            self._parts.append(Part("closure", self._closure.batches()))
            options = self._closure.options
        else:
            self._pccs()
            options = self._pcc_options._asdict()
        self._options[name] = options

    def skip(self, name: str, reason: str) -> None:
        self._analysis.skipped[name] = reason
        log.warning("skipped %s: %s", name, reason)

    def publish(self) -> Analysis:
        record, states, pairs = self._record, self._states, None
        if self._reachability.swept:
            self._options[PREDECESSORS] = {}
            reaches = self._reachability.found.reaches
            pairs = None if reaches is None else int(reaches.sum())
        results = {
            name: StoredResult(record.steps, record.vertices, options)
            for name, options in self._options.items()
        }
        if results:
            parts = [*self._parts, *(states.part(name) for name in results if name not in _STATELESS)]
            with writing():
                self._reader.adapter.publish(record.revised(results=record.results | results), parts, record)
        written = [name for name in RESULTS if name in results]
        resumed = {name: states.resumed[name] for name in written if name in states.resumed}
        recomputed = {name: states.recomputed[name] for name in written if name in states.recomputed}
        _say_how(resumed, recomputed)
        closure_rows = self._closure.rows if self._closure else None
        return replace(
            self._analysis,
            reachable_pairs=pairs,
            closure_rows=closure_rows,
            resumed=resumed,
            recomputed=recomputed,
        )

    def _parameter(self, name: str) -> None:
        if name in PROFILED:
            answer, profile = self._solver.solve_with_profile(name, self._method)
            self._add(
                "profile", profile_runs(self._reader, name, profile, name == "interval_connectivity"), name
            )
        else:
            answer = self._solver.solve(name, self._method)
        witness = astuple(answer.witness) if answer.witness else (None,) * 4
        row = (name, answer.value, *witness, answer.method, answer.compositions, answer.tests)
        self._add(
            "parameters", pa.table([[value] for value in row], schema(self._record, "parameters")), name
        )
        self._analysis.parameters[name] = answer

    def _pccs(self) -> None:
        found = find_pccs(self._question, self._states, self._pcc_options)
        pccs = pcc_table(self._reader.ids, self._record.timeline, *found)
        self._analysis = replace(self._analysis, pccs=pccs.drop_columns("members"))
        self._add("pcc", self._analysis.pccs)
        self._add("pcc_members", member_table(self._reader, pccs))
        if pccs["members"].null_count:
            self.skip("pcc_members", MEMBERS_LEFT_OUT)

    def _add(self, table: str, rows: pa.Table, key: str | None = None) -> None:
        self._parts.append(Part(table, rows.to_batches(), key))


def _say_how(resumed: dict[str, int], recomputed: dict[str, str]) -> None:
    for step in sorted(set(resumed.values())):
        log.info(
            "resumed from step %s: %s",
            f"{step:,}",
            ", ".join(name for name in resumed if resumed[name] == step),
        )
    for reason in dict.fromkeys(recomputed.values()):
        log.info(
            "recomputed %s: %s", ", ".join(name for name in recomputed if recomputed[name] == reason), reason
        )
