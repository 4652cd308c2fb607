"""What the report works out from the contacts, where that is quick. It stores nothing."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from dbplugin.analysis.coverage import joined_pairs, joined_seconds
from dbplugin.analysis.periods import period_seconds, period_table
from dbplugin.analysis.question import Question
from dbplugin.errors import LimitError
from dbplugin.model import dating
from dbplugin.model.contacts import Integers, Steps
from dbplugin.model.record import GraphRecord
from dbplugin.parameters.coverage import Joined
from dbplugin.results.periods import PERIODS
from dbplugin.results.result import QUICK_SECONDS

_MOST_PERIODS = 30
_ROUND_SECONDS = (1, 10, 60, 600, 3_600, 21_600, 86_400, 604_800, 2_419_200, 7_862_400, 31_536_000)


class Curve(Joined):
    @property
    def total(self) -> int:
        return int(self.pairs.max(initial=0))

    def step_of(self, pairs: int) -> int:
        """For no more pairs than the total."""
        step = self.step_with(pairs)
        assert step is not None
        return step


class PeriodTotals(NamedTuple):
    """The ordered pairs that are joined in each period that has any."""

    every: int
    length: int
    last_step: int
    first_steps: Steps
    pairs: Integers

    @property
    def period_count(self) -> int:
        return -(-self.last_step // self.every)


def spread_curve(question: Question) -> Curve | None:
    return Curve(*joined_pairs(question)) if joined_seconds(question) < QUICK_SECONDS else None


def period_totals(question: Question) -> PeriodTotals | None:
    """Of the stored periods, or else of some with a round length."""
    reader, stored = question.reader, question.reader.record.results.get(PERIODS.name)
    if stored is not None:
        rows = reader.adapter.read(reader.record, PERIODS.name)
        return PeriodTotals(stored.options["every"], stored.options["period"], stored.steps, *_summed(rows))
    every = _round_length(reader.record)
    if period_seconds(question, every) >= QUICK_SECONDS:
        return None
    try:
        rows = period_table(question, every).to_batches()
    except LimitError:
        return None
    return PeriodTotals(every, every, question.last_step, *_summed(rows))


def _round_length(record: GraphRecord) -> int:
    """The shortest such as an hour, a day or a week that makes few enough periods to tell apart."""
    timeline = dating.dated(record).timeline
    lengths = [1]
    if timeline.months:
        lengths += [months // timeline.months for months in (3, 12) if months % timeline.months == 0]
    elif step := dating.step_seconds(timeline):
        lengths += [
            round(size / step) for size in _ROUND_SECONDS if abs(size / step - round(size / step)) < 1e-6
        ]
    for length in lengths:
        if record.steps <= _MOST_PERIODS * length:
            return length
    multiples: Iterable[int] = (max(lengths) * digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(length for length in multiples if record.steps <= _MOST_PERIODS * length)


def _summed(batches: Iterable[pa.RecordBatch]) -> tuple[Steps, Integers]:
    """A batch at a time, as all rows together may be too many to hold."""

    def by_period(rows: pa.Table) -> pa.Table:
        sums = rows.group_by("first_step").aggregate([("reaches", "sum")])
        return pa.table({"first_step": sums["first_step"], "reaches": sums["reaches_sum"]})

    parts = [by_period(pa.table(batch)) for batch in batches]
    if not parts:
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    totals = by_period(pa.concat_tables(parts)).sort_by("first_step")
    return totals["first_step"].to_numpy(), totals["reaches"].to_numpy()
