"""`analyze`: computes the chosen results and publishes them together."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import pyarrow as pa

from dbplugin.analysis.bound_parameter import check_method
from dbplugin.analysis.question import Question
from dbplugin.analysis.run import Request, Run
from dbplugin.components.piccnic import check_bounds
from dbplugin.errors import InputError, LimitError, RuleError
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import Analysis
from dbplugin.model.declaration import Part
from dbplugin.model.record import PREDECESSORS, GraphRecord, StoredResult
from dbplugin.results import RESULTS
from dbplugin.results.result import Computed, Result, always, if_quick
from dbplugin.runtime.progress import log
from dbplugin.stored import writing


def check_request(only: str | Iterable[str] | None, request: Request) -> list[str] | None:
    """The names in `only`. This needs no graph, so it can precede a load."""
    check_method(request.method)
    check_bounds(request.kmin, request.lmin)
    if only is None:
        return None
    if isinstance(only, str):
        only = [name.strip() for name in only.split(",")]
    names = list(only) if isinstance(only, Iterable) else [only]
    for name in names or [""]:
        if isinstance(name, Parameter):
            raise InputError("only takes names; pass your own parameter in parameters=[...]")
        if name not in RESULTS:
            raise InputError(f'--only has no result "{name}"; choose from {", ".join(RESULTS)}')
    return names


def analyze(question: Question, only: str | Iterable[str] | None, request: Request) -> Analysis:
    names, record = check_request(only, request), question.reader.record
    asked = {*(names or ()), *(name for name, result in RESULTS.items() if _given(result, request))}
    run = Run(
        question, _with_stored_options(request, record), names is None or bool({"reach", "closure"} & asked)
    )
    computed: dict[str, Computed] = {}
    for name, result in RESULTS.items():
        try:
            if name in asked or (names is None and _is_due(result, run)):
                computed[name] = result.compute(run)
        except (LimitError, RuleError) as refusal:
            run.skip(name, str(refusal))
    return _publish(run, computed)


def _given(result: Result, request: Request) -> bool:
    return any(getattr(request, option) is not None for option in result.options)


def _with_stored_options(request: Request, record: GraphRecord) -> Request:
    for name, stored in record.results.items():
        if name in RESULTS and not _given(RESULTS[name], request):
            held: dict[str, Any] = {option: stored.options.get(option) for option in RESULTS[name].options}
            request = replace(request, **held)
    return request


def _is_due(result: Result, run: Run) -> bool:
    """Whether a plain `analyze` computes this result. It leaves none stale that it could bring up to date."""
    if result.engines is not None and run.reader.adapter.engine not in result.engines:
        return False
    stored = run.record.results.get(result.name)
    if result.unasked is always or (stored is not None and stored.changed_from is not None):
        return True
    if result.unasked is None:
        return False
    seconds = result.seconds(run)
    due = result.unasked(run, seconds)
    if not due and stored is None and result.unasked is if_quick:
        run.skip(result.name, f"it would take roughly {seconds:,.0f} s; ask for it with --only {result.name}")
    return due


def _publish(run: Run, computed: dict[str, Computed]) -> Analysis:
    record, states, pairs = run.record, run.states, None
    options = {name: one.options for name, one in computed.items()}
    if run.reachability.swept:
        options[PREDECESSORS] = {}
        reaches = run.reachability.found.reaches
        pairs = None if reaches is None else int(reaches.sum())
    rows: dict[str, int] = {}
    if options:
        results = {name: StoredResult(record.steps, record.vertices, used) for name, used in options.items()}
        parts = [_counted(part, rows) for one in computed.values() for part in one.parts]
        parts += [states.part(name) for name in results]
        with writing():
            run.reader.adapter.publish(record.revised(results=record.results | results), parts, record)
    resumed = {name: states.resumed[name] for name in computed if name in states.resumed}
    recomputed = {name: states.recomputed[name] for name in computed if name in states.recomputed}
    _say_how(resumed, recomputed)
    pccs = run.tables.pop("pcc", None)
    return Analysis(
        record.name,
        run.answers,
        pairs,
        rows.get("closure"),
        pccs,
        run.skipped,
        resumed,
        recomputed,
        run.tables,
    )


def _counted(part: Part, rows: dict[str, int]) -> Part:
    """A stream's length is known only once it is written."""

    def batches() -> Iterator[pa.RecordBatch]:
        for batch in part.batches:
            rows[part.table] += len(batch)
            yield batch

    rows[part.table] = 0
    return part if isinstance(part.batches, list) else replace(part, batches=batches())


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
