"""What `analyze` and `run` print."""

import textwrap
from dataclasses import asdict
from typing import Any

import pyarrow as pa

from dbplugin.cli.output import objects, print_table
from dbplugin.cli.terminal import say
from dbplugin.model import dating, words
from dbplugin.model.answers import Analysis
from dbplugin.model.leaders import ROLES, leaders, ties
from dbplugin.model.notebook import value_text
from dbplugin.model.record import GraphRecord

_FACTS = ("directed", "strict", "vertices", "steps", "contacts", "max_wait", "travels")
_LEADERS_SHOWN = 3
_PCCS_SHOWN = 8
_WIDTH = 110


def print_summary(record: GraphRecord, analysis: Analysis) -> None:
    """What says most about a real network comes first: how far and fast things spread, and through whom."""
    say(f"{record.name}: {words.describe_graph(record)}")
    if dating.unit_is_assumed(record.timeline):
        say(dating.ASSUMED)
    for lines in (
        _wrapped(_spread(record, analysis)),
        _central(analysis),
        _parameters(record, analysis),
        _wrapped(_remarks(record, analysis)),
    ):
        for line in [""] * bool(lines) + lines:
            say(line)
    if analysis.pccs is not None:
        say()
        _print_front(record, analysis.pccs)


def as_object(record: GraphRecord, analysis: Analysis) -> dict[str, Any]:
    facts = {name: getattr(record, name) for name in _FACTS}
    parameters = {name: asdict(answer) for name, answer in analysis.parameters.items()}
    pccs, coverage, centrality = analysis.pccs, *map(analysis.tables.get, ("coverage", "centrality"))
    pairs, joined = record.vertices * (record.vertices - 1), analysis.reachable_pairs
    return {
        "graph": record.name,
        **facts,
        "parameters": {
            name: {key: one[key] for key in one if key != "parameter"} for name, one in parameters.items()
        },
        "reachable_pairs": analysis.reachable_pairs,
        "coverage": None if coverage is None else list(objects(coverage)),
        "highest_coverage": words.share(joined, pairs) if joined else None,
        "most_central": None
        if centrality is None
        else {name: [one._asdict() for one in leaders(centrality, name, _LEADERS_SHOWN)] for name in ROLES},
        "period_rows": len(analysis.tables["periods"]) if "periods" in analysis.tables else None,
        "closure_rows": analysis.closure_rows,
        "pccs": None if pccs is None else pccs.num_rows,
        "front": None
        if pccs is None
        else list(objects(pccs.filter(pccs["dominant"]).drop_columns("dominant"))),
        "skipped": analysis.skipped,
        "resumed": analysis.resumed,
        "recomputed": analysis.recomputed,
    }


def _spread(record: GraphRecord, analysis: Analysis) -> list[str]:
    if record.vertices == 1:
        return []
    joined, rows = analysis.reachable_pairs, analysis.tables.get("coverage")
    sentences = [] if joined is None else [words.share_of_pairs(record, joined)]
    lacking = words.lacks_a_value(analysis.parameters)
    for row in [] if rows is None else rows.to_pylist():
        sentences.append(words.coverage(record, *row.values()))
        if row["connected_at"] is None:
            lacking = True
            break  # Higher coverages have no value either.
    if joined is None and lacking and "reach" not in analysis.skipped:
        sentences.append("For the highest coverage that has a value, add reach to --only.")
    elif joined is not None and joined < record.vertices * (record.vertices - 1):
        sentences.append(words.highest_coverage(record, joined))
    if "periods" in analysis.tables:
        sentences.append(_best_period(record, analysis.tables["periods"]))
    return sentences


def _best_period(record: GraphRecord, rows: pa.Table) -> str:
    if not len(rows):
        return "No period has a journey."
    totals = rows.group_by(["first_step", "last_step"]).aggregate([("reaches", "sum")])
    best = totals.sort_by([("reaches_sum", "descending"), ("first_step", "ascending")])[:1].to_pylist()[0]
    share = words.percent_of(best["reaches_sum"], record.vertices * (record.vertices - 1))
    length = words.span(record, best["last_step"] - best["first_step"] + 1)
    return (
        f"Of {words.count(len(totals), 'period')} with a journey, the best joins {share} of pairs: "
        f"the {length} from {words.when(record, best['first_step'])}."
    )


def _central(analysis: Analysis) -> list[str]:
    rows, lines = analysis.tables.get("centrality"), []
    for name, role in ROLES.items():
        if rows is not None and (top := leaders(rows, name, _LEADERS_SHOWN)):
            names = ", ".join(one.name for one in top)
            if tied := ties(rows, name, top):
                names += f", and {tied:,} more as high"
            lines.append(f"{name:<21}  {role}: {names}")
    return ["The most central vertices:", *lines] if lines else []


def _parameters(record: GraphRecord, analysis: Analysis) -> list[str]:
    answers, lines, said = analysis.parameters, [], set()
    name_width = max([21, *map(len, answers)])
    value_width = max((len(value_text(answer)) for answer in answers.values()), default=0)
    for name, answer in answers.items():
        lead = f"{name:<{name_width}}  {value_text(answer):>{value_width}}  "
        lines.append(lead + words.meaning(record, answer))
        evidence = words.evidence(record, answer)
        # One pair that never meets is often the witness of several parameters.
        if evidence and (answer.value is not None or evidence not in said):
            lines.append(" " * len(lead) + evidence)
        said.add(evidence)
    return lines


def _remarks(record: GraphRecord, analysis: Analysis) -> list[str]:
    remarks = []
    if words.lacks_a_value(analysis.parameters):
        remarks.append(words.advice(record))
    if analysis.closure_rows is not None:
        remarks.append(f"The closure has {words.count(analysis.closure_rows, 'row')}.")
    for reason in dict.fromkeys(analysis.skipped.values()):
        names = [name for name in analysis.skipped if analysis.skipped[name] == reason]
        remarks.append(f"Skipped {', '.join(names)}: {reason}.")
    return remarks


def _wrapped(sentences: list[str]) -> list[str]:
    return [line for text in sentences for line in textwrap.wrap(text, _WIDTH, break_on_hyphens=False)]


def _print_front(record: GraphRecord, pccs: pa.Table) -> None:
    front = pccs.filter(pccs["dominant"])
    if not front.num_rows:
        say("No group of vertices is large enough and lasts long enough to be a persistent component.")
        return
    among = f" of {pccs.num_rows:,}" if pccs.num_rows > front.num_rows else ""
    shown = f", {_PCCS_SHOWN} shown" if front.num_rows > _PCCS_SHOWN else ""
    counts = f"{front.num_rows:,}{among} dominant{shown}"
    say(f"Groups that stay connected, from the largest to the longest-lived ({counts}):")
    spread = sorted({place * (front.num_rows - 1) // (_PCCS_SHOWN - 1) for place in range(_PCCS_SHOWN)})
    front = front.take(spread)
    lasts = [words.span(record, length) for length in front["length"].to_pylist()]
    timeline = dating.dated(record).timeline
    starts = [dating.start_text(timeline, step) for step in front["first_step"].to_pylist()]
    shown_columns = {name: front[name] for name in ("pcc", "size", "first_step", "first_time")}
    if dating.moment(timeline, 1):
        shown_columns["first_time"] = starts
    print_table(pa.table(shown_columns | {"lasts": lasts}))
