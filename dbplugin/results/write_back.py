"""`analyze`: computes the chosen results and publishes them together."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import pyarrow as pa

from dbplugin.analysis.question import Question
from dbplugin.analysis.run import Request, Run
from dbplugin.errors import LimitError, RuleError
from dbplugin.model.answers import Analysis
from dbplugin.model.declaration import Part
from dbplugin.model.record import PREDECESSORS, StoredResult
from dbplugin.results.choosing import Choice
from dbplugin.results.result import Computed
from dbplugin.runtime.progress import log, rough_time, track
from dbplugin.stored import writing

_LONG_SECONDS = 30


def analyze(question: Question, only: str | Iterable[str] | None, request: Request) -> Analysis:
    choice, adapter = Choice(only, request), question.reader.adapter
    choice.check_engine(adapter.engine)
    choice.warn_of_unused_options()
    count_reach = choice.may_include("reach") or choice.may_include("closure")
    with adapter.unlocked():
        run = Run(question, choice.request_for(question.reader.record), count_reach)
        _announce_long_work(choice, run)
        computed: dict[str, Computed] = {}
        for name, result in choice.results.items():
            try:
                if choice.is_due(result, run):
                    with track(f"computing {name}"):
                        computed[name] = result.compute(run)
            except (LimitError, RuleError) as refusal:
                run.skip(name, str(refusal))
        with track("writing the results"):
            analysis = _publish(run, computed)
    if choice.is_plain:
        _warn_of_own_stale(run, choice)
    return analysis


def _announce_long_work(choice: Choice, run: Run) -> None:
    """What resumes is left out: to estimate it would read the contacts that resuming spares."""
    sure = [name for name, result in choice.results.items() if choice.is_sure(result, run)]
    long = {}
    for name in sure:
        with suppress(LimitError, RuleError):  # Reported in its turn.
            seconds = 0 if run.states.unchanged_through(name) else choice.results[name].seconds(run)
            if seconds >= _LONG_SECONDS and run.question.affords(seconds):
                long[name] = seconds
    if long:
        times = ", ".join(f"{name} {rough_time(seconds)}" for name, seconds in long.items())
        rest = ",".join(name for name in sure if name not in long)
        log.info(f"may take long: {times}" + (f"; to leave that out, pass --only {rest}" if rest else ""))


def _warn_of_own_stale(run: Run, choice: Choice) -> None:
    for name, stored in run.record.shown_results.items():
        if name not in choice.results and stored.changed_from is not None:
            log.warning(
                'your parameter "%s" stays stale, as its code is not stored; pass it with --parameter', name
            )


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
