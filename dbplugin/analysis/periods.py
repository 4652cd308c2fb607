"""Reach counts for each period of a stored graph."""

from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.analysis.narrowing import warn_of_rounding
from dbplugin.analysis.question import ROW_LIMIT, Question
from dbplugin.errors import InputError
from dbplugin.ingest import steps_in
from dbplugin.ingest.values.time_arguments import typed_length
from dbplugin.journeys.periods import PeriodRows, Periods
from dbplugin.model import words
from dbplugin.model.record import GraphRecord

_NARROWING = "a longer --every"


def check_lengths(every: Any, period: Any) -> None:
    """What can be told without a graph."""
    for length, option in ((every, "--every"), (period, "--period")):
        if length is not None:
            typed_length(length, option)


def period_steps(record: GraphRecord, every: Any, period: Any) -> tuple[int, int]:
    """The user's two lengths, in whole steps."""
    if every is None:
        raise InputError(
            "periods need --every, the time from the start of one to the next, such as --every 1d"
        )
    steps = _steps(record, every, "--every")
    return steps, steps if period is None else _steps(record, period, "--period")


def period_table(question: Question, every: Any, period: Any = None) -> pa.Table:
    reader, periods = question.reader, _periods(question, every, period)
    warn_of_rounding(reader.record, {"--every": every, "--period": period})
    question.check_cost("reach by period", periods.seconds() / question.workers.count, _NARROWING)
    parts, count = [PeriodRows._make(np.zeros((4, 0), np.int64))], 0
    for part in periods.rows(question.workers):
        parts.append(part)
        count += len(part.vertex)
        question.check_rows("so far, reach by period", count, ROW_LIMIT, _NARROWING)
    rows = PeriodRows._make(map(np.concatenate, zip(*parts, strict=True)))
    return pa.table(
        {
            "first_step": rows.first_step,
            "last_step": np.minimum(rows.first_step + periods.length - 1, question.last_step),
            "first_time": reader.record.timeline.times(rows.first_step),
            "vertex": reader.names(rows.vertex),
            "reaches": rows.reaches,
            "reached_by": rows.reached_by,
        }
    )


def period_seconds(question: Question, every: Any, period: Any = None) -> float:
    return _periods(question, every, period).seconds() / question.workers.count


def _periods(question: Question, every: Any, period: Any) -> Periods:
    lengths = period_steps(question.reader.record, every, period)
    return Periods(question.contacts(), *lengths)


def _steps(record: GraphRecord, length: Any, option: str) -> int:
    steps = int(steps_in(record, length, option))
    if steps == 0:
        raise InputError(f'{option} "{length}" is shorter than {words.span(record, 1)}; pass a longer one')
    return steps
