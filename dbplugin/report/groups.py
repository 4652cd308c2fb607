"""Who reaches whom how soon, by group."""

from typing import NamedTuple

import numpy as np

from dbplugin.analysis.question import Question
from dbplugin.errors import LimitError
from dbplugin.journeys.closure import earliest_arrivals, source_blocks
from dbplugin.journeys.schedule import Schedule, replay_seconds
from dbplugin.model import words
from dbplugin.model.contacts import Integers, Steps, Vertices
from dbplugin.model.markup import Html, join, short, tag
from dbplugin.model.record import GraphRecord
from dbplugin.report.group_list import Groups
from dbplugin.runtime.progress import rough_time

_MOST_GROUPS = 12
_BIN_GROWTH = 1.002
"""Arrivals are counted in bins, so that memory does not follow the pairs. The first 500 are single steps."""


class GroupSpread(NamedTuple):
    names: list[str]
    sizes: Integers
    last_steps: Steps
    """Of the bins."""
    joined: Integers
    """At [a, b, i], the pairs from group a to group b that are joined by the end of bin i."""
    left_out: str
    """A sentence on the vertices that are not counted, if there are any."""

    @property
    def pairs(self) -> Integers:
        return np.outer(self.sizes, self.sizes) - np.diag(self.sizes)

    def half_joined_by(self, one: int, other: int) -> int | None:
        joined, pairs = self.joined[one, other], self.pairs[one, other]
        if not 0 < pairs <= 2 * joined[-1]:
            return None
        return int(self.last_steps[np.searchsorted(2 * joined, pairs)])


def spread_by_group(question: Question, groups: Groups) -> GroupSpread:
    n, contacts, workers = question.vertex_count, question.contacts(), question.workers
    sizes = np.bincount(groups.of_vertex[groups.of_vertex >= 0])
    shown = np.sort(np.argsort(-sizes, kind="stable")[:_MOST_GROUPS])
    place = np.full(len(sizes) + 1, -1)
    place[shown] = np.arange(len(shown))
    group_of = place[groups.of_vertex]
    sources = np.flatnonzero(group_of >= 0).astype(np.int32)
    seconds = (replay_seconds(contacts, len(sources) / 8) + len(sources) * n * 5e-8) / workers.count
    if not question.affords(seconds):
        raise LimitError(f"--groups would take roughly {rough_time(seconds)}; list fewer vertices in it")
    powers = np.arange(np.log(question.last_step) / np.log(_BIN_GROWTH))
    last_steps = np.unique(np.append((_BIN_GROWTH**powers).astype(np.int64), question.last_step))
    blocks = [sources[block.start : block.stop] for block in source_blocks(len(sources), 2 * n, workers)]
    shared = Schedule(contacts, workers.memory), group_of, last_steps
    counts = np.zeros((len(shown), len(shown), len(last_steps)), np.int64)
    for part in workers.map(_count_arrivals, shared, blocks, "groups"):
        counts += part.reshape(counts.shape)
    left_out = f" These are the {len(shown)} largest of {len(sizes):,} groups." * (len(shown) < len(sizes))
    if ungrouped := int((groups.of_vertex < 0).sum()):
        left_out += (
            f" In no group, though journeys may pass them: {words.count(ungrouped, 'vertex', 'vertices')}."
        )
    return GroupSpread(
        [groups.names[one] for one in shown], sizes[shown], last_steps, counts.cumsum(axis=2), left_out
    )


def _count_arrivals(shared: tuple[Schedule, Integers, Steps], sources: Vertices) -> Integers:
    schedule, group_of, last_steps = shared
    arrival, groups = earliest_arrivals(schedule, sources), int(group_of.max()) + 1
    lane, target = np.nonzero((arrival > 0) & (group_of >= 0))
    cell = group_of[sources[lane]] * groups + group_of[target]
    bins = cell * len(last_steps) + np.searchsorted(last_steps, arrival[lane, target])
    return np.bincount(bins, minlength=groups**2 * len(last_steps))


def by_group(record: GraphRecord, between: GroupSpread) -> Html:
    """A table with a row for each group that spreads, and a column for each that is reached."""
    pairs, places = between.pairs, range(len(between.names))
    halves = {(a, b): between.half_joined_by(a, b) for a in places for b in places}
    ranked = sorted({step for step in halves.values() if step}, reverse=True)

    def cell(a: int, b: int) -> Html:
        if not pairs[a, b]:
            return tag("td")
        step, share = halves[a, b], words.percent_of(int(between.joined[a, b, -1]), int(pairs[a, b]))
        shade = 0.6 * (ranked.index(step) + 1) / len(ranked) if step else 0
        text = words.roughly(record, step) if step else "never"
        return tag("td", text, tag("small", share), style=f"background:rgba(85,150,205,{shade:.2f})")

    names = [short(name) for name in between.names]
    head = tag("tr", tag("th", "from ↓ to →"), *(tag("th", name) for name in names))
    rows = (
        tag("tr", tag("th", f"{names[a]} ({between.sizes[a]:,})"), *(cell(a, b) for b in places))
        for a in places
    )
    caption = (
        "How long what starts in one group (a row) takes to get to half of another (a column), on average; "
        f"darker is sooner. Below that is how much of it is reached in the end.{between.left_out}"
    )
    return join(tag("p", caption), tag("table", tag("thead", head), tag("tbody", *rows), class_="matrix"))
