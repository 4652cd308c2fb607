"""What the report opens with: a few claims in plain words, each with the figures behind it.

A stale result makes no claim, as it may no longer be true.
"""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from dbplugin.model import dating, words
from dbplugin.model.leaders import Leader, leaders, ties
from dbplugin.model.markup import short
from dbplugin.model.record import GraphRecord
from dbplugin.report.groups import Meetings
from dbplugin.report.results import Results
from dbplugin.report.spread import marks

Finding = tuple[str, str]

_MOST_FINDINGS = 6
_HOW_MANY = (
    (1, "Everyone can reach everyone."),
    (0.9, "Almost everyone can reach almost everyone."),
    (0.6, "Most pairs are joined, but many are not."),
    (0.4, "About half of all pairs are joined."),
    (0.1, "Most pairs are never joined."),
    (0, "Few pairs are ever joined."),
)


def findings(results: Results, meetings: Meetings | None) -> list[Finding]:
    found = [*_extent(results), *_pace(results), *_best_period(results), *_central(results)]
    if meetings is not None:
        found += _by_group(results.record, meetings)
    return [*found, *_largest_group(results)][:_MOST_FINDINGS] or [
        ("Nothing has been found yet.", "Run analyze on this graph, or see its activity below.")
    ]


def _extent(results: Results) -> Iterator[Finding]:
    reaches = results.reach["reaches"].to_numpy() if results.current("reach") else None
    joined = results.curve.total if results.curve else None if reaches is None else int(reaches.sum())
    if joined == 0:
        yield "Nothing can spread.", "No journey joins two vertices."
    elif joined is not None:
        detail = words.share_of_pairs(results.record, joined)
        if reaches is not None and joined < results.pairs:
            detail += f" A typical vertex reaches {int(np.sort(reaches)[len(reaches) // 2]):,} others"
            idle = int((reaches == 0).sum())
            detail += f", and {idle:,} {'reaches' if idle == 1 else 'reach'} none." if idle else "."
        yield next(claim for least, claim in _HOW_MANY if joined >= least * results.pairs), detail


def _pace(results: Results) -> Iterator[Finding]:
    record, curve = results.record, results.curve
    rows = [row for row in results.coverage if row["temporal_diameter"] and results.current("coverage")]
    steps = marks(results, curve) if curve else {row["coverage"]: row["connected_at"] for row in rows}
    if steps:
        (coverage, step), *later = steps.items()
        claim = f"{words.percent(coverage)} of pairs are joined within {words.roughly(record, step)} of the start."
        details = [f"{words.percent(more)} take {words.roughly(record, step)}." for more, step in later[-1:]]
        for row in rows[:1]:
            time = words.roughly(record, row["temporal_diameter"])
            details.append(f"From the worst moment to start, {words.percent(row['coverage'])} take {time}.")
        yield claim, " ".join(details)
    elif curve and curve.total:
        half, most = (curve.step_of(-(-curve.total * tenths // 10)) for tenths in (5, 9))
        claim = f"Half of the spread is over {words.roughly(record, half)} after the start."
        yield claim, f"Nine tenths of it take {words.roughly(record, most)}."


def _best_period(results: Results) -> Iterator[Finding]:
    record, totals = results.record, results.periods
    if totals is None or not len(totals.pairs) or totals.period_count == 1 or results.stale(["periods"]):
        return
    count, idle = totals.period_count, totals.period_count - len(totals.pairs)
    best, typical = int(totals.pairs.max()), int(np.sort(totals.pairs)[(len(totals.pairs) - 1) // 2])
    length, start = words.roughly(record, totals.length), int(totals.first_steps[totals.pairs.argmax()])
    most, usual = (words.percent(words.share(pairs, results.pairs)) for pairs in (best, typical))
    quiet = f" Nothing spreads in {idle:,} of the {count:,} periods." if idle else ""
    if best < 1.1 * typical:
        yield f"A typical {length} with contacts joins {usual} of pairs.", f"The best joins {most}.{quiet}"
    else:
        claim = f"It spreads furthest in the {length} from {_day_and_time(record, start, totals.every)}."
        yield (
            claim,
            f"That period alone joins {most} of pairs, and a typical one with contacts {usual}.{quiet}",
        )


def _day_and_time(record: GraphRecord, step: int, every: int) -> str:
    moment, seconds = (
        dating.moment(record.timeline, step),
        every * (dating.step_seconds(record.timeline) or 0),
    )
    if moment is None or seconds < 60:
        return words.when(record, step)
    clock = (
        f", {moment:%H:%M}" if seconds < 86_400 or (seconds < 604_800 and moment.hour + moment.minute) else ""
    )
    return f"{moment:%A} {moment.day} {moment:%B} {moment.year}{clock}"


def _central(results: Results) -> Iterator[Finding]:
    if not results.current("centrality"):
        return
    rows = results.centrality
    spreaders, brokers = (leaders(rows, name, 3) for name in ("closeness_shortest", "betweenness"))
    if spreaders and not ties(rows, "closeness_shortest", spreaders[:1]):
        earliest = leaders(rows, "closeness_foremost", 1)
        detail = f"It reaches the most others in the fewest hops{_ahead_of(spreaders)}."
        if earliest[0].vertex != spreaders[0].vertex:
            detail += f" From the start, {_names(earliest)} gets to them earliest."
        yield f"Vertex {_names(spreaders[:1])} is best placed to spread.", detail
    if brokers and not ties(rows, "betweenness", brokers[:1]):
        values = np.sort(rows["betweenness"].to_numpy())[::-1]
        half = int(np.searchsorted(np.cumsum(values), values.sum() / 2)) + 1
        times = f"{Decimal(f'{values[0] / values.mean():.2g}'):,f}"
        detail = f"It relays {times} times as much as the average vertex{_ahead_of(brokers)}. "
        detail += f"Half of all relaying is done by {half:,} of the {len(values):,} vertices."
        yield f"Vertex {_names(brokers[:1])} is the main go-between.", detail


def _ahead_of(top: list[Leader]) -> str:
    return f", ahead of {_names(top[1:])}" if top[1:] else ""


def _names(top: list[Leader]) -> str:
    return words.listed([words.quoted(short(v, 40) if isinstance(v, str) else v) for v, _ in top])


def _by_group(record: GraphRecord, meetings: Meetings) -> Iterator[Finding]:
    same = np.eye(len(meetings.names), dtype=np.bool_)
    pairs = [int(meetings.pairs[cells].sum()) for cells in (same, ~same)]
    if not all(pairs):
        return
    joined = [meetings.joined[cells].sum(axis=0) for cells in (same, ~same)]
    inside, across = map(meetings.half_joined_by, joined, pairs)
    if inside and across:
        detail = f"Half of the pairs in one group are joined within {words.roughly(record, inside)}, "
        detail += f"and half of those across groups within {words.roughly(record, across)}."
        lead, verb = across / inside, "sooner"
    else:
        shares = [words.share(int(counts[-1]), total) for counts, total in zip(joined, pairs, strict=True)]
        detail = "{} of the pairs in one group are joined, and {} of those across groups."
        detail = detail.format(*map(words.percent, shares))
        lead, verb = (float(shares[0]) + 1e-18) / (float(shares[1]) + 1e-18), "further"
    if 0.8 < lead < 1.25:
        yield "Groups make little difference.", detail
    else:
        order = "within groups than across them" if lead > 1 else "across groups than within them"
        yield f"It spreads {verb} {order}.", detail


def _largest_group(results: Results) -> Iterator[Finding]:
    if not (results.current("pcc") and len(results.front) and results.front["size"][0].as_py() > 2):
        return
    record, (largest, longest) = results.record, results.front.take([0, len(results.front) - 1]).to_pylist()
    lasts, at_most = (words.roughly(record, group["length"]) for group in (largest, longest))
    detail = f"That lasts {lasts}, from {words.when(record, largest['first_step'])}."
    if longest != largest:
        detail += f" The longest-lived group has {longest['size']:,}, for {at_most}."
    yield f"At most {largest['size']:,} vertices are connected at once.", detail
