"""What the report opens with: a few claims in plain words, each with the figures behind it.

A stale result makes no claim, as it may no longer be true.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from dbplugin.model import dating, words
from dbplugin.model.contacts import Integers
from dbplugin.model.leaders import Leader, leaders, ties
from dbplugin.model.record import GraphRecord
from dbplugin.model.timeline import python_rows
from dbplugin.report.groups import GroupSpread
from dbplugin.report.results import Results
from dbplugin.report.spread import marks

Finding = tuple[str, str]

_MOST_FINDINGS = 6
_DAY, _WEEK = 86_400, 604_800


def findings(results: Results, between: GroupSpread | None) -> list[Finding]:
    found = [*_extent(results), *_pace(results), *_best_period(results), *_central(results)]
    if between is not None:
        found += _by_group(results.record, between)
    return [*found, *_largest_component(results)][:_MOST_FINDINGS] or [
        ("Nothing has been found yet.", "Run analyze on this graph, or see its activity below.")
    ]


def _extent(results: Results) -> Iterator[Finding]:
    reaches = results.reach["reaches"].to_numpy() if results.current("reach") else None
    joined = results.curve.total if results.curve else None if reaches is None else int(reaches.sum())
    if joined == 0:
        yield "Nothing can spread.", "No journey joins two vertices."
    elif joined == results.pairs:
        yield (
            "What starts at any vertex can reach all the others.",
            words.share_of_pairs(results.record, joined),
        )
    elif joined is not None:
        detail = words.share_of_pairs(results.record, joined)
        for number, whom in _extremes(reaches) if reaches is not None else ():
            detail += f" {words.count(number, 'vertex reaches', 'vertices reach')} {whom}." * bool(number)
        share = words.percent_of(joined, results.pairs)
        yield f"What starts at one vertex can reach {share} of the others, on average.", detail


def _extremes(reaches: Integers) -> list[tuple[int, str]]:
    return [(int((reaches == len(reaches) - 1).sum()), "everyone"), (int((reaches == 0).sum()), "nobody")]


def _pace(results: Results) -> Iterator[Finding]:
    record, curve = results.record, results.curve
    rows = [row for row in results.coverage if row.diameter and results.current("coverage")]
    steps = marks(results, curve) if curve else {row.share: row.connected_at for row in rows}
    if not steps:
        return

    def taken(share: Fraction, length: int | None) -> tuple[str, str]:
        return words.percent(share), words.roughly(record, length or 0)

    first, *later = steps.items()
    details = ["To get to {} takes {}.".format(*taken(*mark)) for mark in later[-1:]]
    for row in [row for row in rows if row.share in steps][:1]:
        details.append("From the worst moment to start, {} takes {}.".format(*taken(row.share, row.diameter)))
    yield "From the start, it gets to {} of the others in {}.".format(*taken(*first)), " ".join(details)


def _best_period(results: Results) -> Iterator[Finding]:
    record, totals = results.record, results.periods
    if totals is None or not len(totals.pairs) or totals.period_count == 1 or results.stale(["periods"]):
        return
    count, idle = totals.period_count, totals.period_count - len(totals.pairs)
    best, typical = int(totals.pairs.max()), int(np.sort(totals.pairs)[(len(totals.pairs) - 1) // 2])
    length = words.roughly(record, totals.length).removeprefix("1 ")
    most, usual = (words.percent_of(pairs, results.pairs) for pairs in (best, typical))
    quiet = f" Nothing spreads in {idle:,} of the {count:,} periods." if idle else ""
    if best < 1.1 * typical and len(totals.pairs) > 1:
        yield f"In a typical {length} with contacts it gets to {usual}.", f"The best gets to {most}.{quiet}"
    else:
        start = _day_and_time(record, int(totals.first_steps[totals.pairs.argmax()]), totals.every)
        usually = f", against {usual} in a typical one with contacts" * (len(totals.pairs) > 1)
        detail = f"In that period alone it gets to {most}{usually}.{quiet}"
        yield f"It spreads furthest in the {length} from {start}.", detail


def _day_and_time(record: GraphRecord, step: int, every: int) -> str:
    """No more exact than it takes to tell the periods apart."""
    moment, seconds = (
        dating.moment(record.timeline, step),
        every * (dating.step_seconds(record.timeline) or 0),
    )
    if moment is None or seconds < 60:
        return words.when(record, step)
    needs_clock = seconds < _DAY or (seconds < _WEEK and bool(moment.hour or moment.minute))
    return f"{moment:%A} {moment.day} {moment:%B} {moment.year}" + f", {moment:%H:%M}" * needs_clock


def _central(results: Results) -> Iterator[Finding]:
    """A tie for the top makes no claim."""
    if not results.current("centrality"):
        return
    rows = results.centrality
    spreaders, brokers = (leaders(rows, name, 3) for name in ("closeness_shortest", "betweenness"))
    roles: dict[str, list[Finding]] = {}
    if spreaders and not ties(rows, "closeness_shortest", spreaders[:1]):
        detail = f"It reaches the others in the fewest hops{_ahead_of(spreaders)}."
        roles[spreaders[0].name] = [("the best place to start from", detail)]
    if brokers and not ties(rows, "betweenness", brokers[:1]):
        values = np.sort(rows["betweenness"].to_numpy())[::-1]
        half = int(np.searchsorted(np.cumsum(values), values.sum() / 2)) + 1
        times = words.two_digits(values[0] / values.mean())
        detail = f"It relays {times} times as much as the average vertex{_ahead_of(brokers)}. "
        detail += f"Half of all relaying is done by {half:,} of the {len(values):,} vertices."
        roles.setdefault(brokers[0].name, []).append(("the main go-between", detail))
    for name, held in roles.items():
        claims, details = zip(*held, strict=True)
        yield f"Vertex {name} is {', and '.join(claims)}.", " ".join(details)


def _ahead_of(top: list[Leader]) -> str:
    return f", ahead of {_names(top[1:])}" if top[1:] else ""


def _names(top: list[Leader]) -> str:
    return words.listed([one.name for one in top])


def _by_group(record: GraphRecord, between: GroupSpread) -> Iterator[Finding]:
    """Compares the pairs within groups and across them, at the moment when they differ most."""
    same = np.eye(len(between.names), dtype=np.bool_)
    pairs = [int(between.pairs[cells].sum()) for cells in (same, ~same)]
    joined = [between.joined[cells].sum(axis=0) for cells in (same, ~same)]
    if not (all(pairs) and np.any(joined)):
        return
    inside, across = joined[0] / pairs[0], joined[1] / pairs[1]
    widest = np.lexsort((-inside, -np.abs(inside - across)))[0]
    lead = (inside[widest] - across[widest]) / max(inside[-1], across[-1])
    if abs(lead) < 0.1:
        claim = "Groups make little difference."
    else:
        order = "within groups than across" if lead > 0 else "across groups than within"
        claim = f"It spreads faster {order} them."
    own, other = (
        words.percent_of(int(counts[widest]), total) for counts, total in zip(joined, pairs, strict=True)
    )
    after = words.roughly(record, int(between.last_steps[widest]))
    yield claim, f"After {after} it has got to {own} of its own group, and to {other} of the other groups."


def _largest_component(results: Results) -> Iterator[Finding]:
    if not (results.current("pcc") and len(results.front) and results.front["size"][0].as_py() > 2):
        return
    record, (largest, longest) = results.record, python_rows(results.front.take([0, len(results.front) - 1]))
    lasts, at_most = (words.roughly(record, group["length"]) for group in (largest, longest))
    detail = f"That lasts {lasts}, from {words.when(record, largest['first_step'])}."
    if longest != largest:
        detail += f" The longest-lived group has {longest['size']:,}, for {at_most}."
    least = record.results["pcc"].options["lmin"]
    how_long = "at once" if least == 1 else f"for {words.span(record, least)}"
    yield f"At most {largest['size']:,} vertices are connected {how_long}.", detail
