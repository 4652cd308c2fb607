"""What `analyze`, `run` and `journey` print."""

import textwrap
from dataclasses import asdict
from typing import Any

import pyarrow as pa

from dbplugin.cli.output import objects, print_table
from dbplugin.cli.terminal import say
from dbplugin.model import words
from dbplugin.model.answers import Analysis
from dbplugin.model.record import GraphRecord

_PCCS_SHOWN = 8
_WIDTH = 100


def print_summary(record: GraphRecord, analysis: Analysis) -> None:
    say(f"{record.name}: {words.describe_graph(record)}")
    if analysis.parameters:
        say()
    values = {
        name: "none" if one.value is None else f"{one.value:,}" for name, one in analysis.parameters.items()
    }
    for name, answer in analysis.parameters.items():
        lead = f"{name:<21}  {values[name]:>{max(map(len, values.values()))}}  "
        say(lead + words.meaning(record, answer))
        if answer.witness:
            say(" " * len(lead) + words.evidence(record, answer))
    remarks = []
    if analysis.reachable_pairs is not None and record.vertices > 1:
        remarks.append(words.share_of_pairs(record, analysis.reachable_pairs))
    if any(answer.value is None for answer in analysis.parameters.values()):
        remarks.append(words.advice(record))
    if analysis.closure_rows is not None:
        remarks.append(f"The closure has {words.count(analysis.closure_rows, 'row')}.")
    if analysis.skipped:
        remarks.append(f"Skipped, as past a limit: {', '.join(analysis.skipped)}.")
    if remarks:
        say()
    for remark in remarks:
        for line in textwrap.wrap(remark, _WIDTH, break_on_hyphens=False):
            say(line)
    if analysis.pccs is not None:
        say()
        _print_front(record, analysis.pccs)


def as_object(record: GraphRecord, analysis: Analysis) -> dict[str, Any]:
    facts = {name: getattr(record, name) for name in ("directed", "strict", "vertices", "steps", "contacts")}
    parameters = {name: asdict(answer) for name, answer in analysis.parameters.items()}
    pccs = analysis.pccs
    return {
        "graph": record.name,
        **facts,
        "parameters": {
            name: {key: one[key] for key in one if key != "parameter"} for name, one in parameters.items()
        },
        "reachable_pairs": analysis.reachable_pairs,
        "closure_rows": analysis.closure_rows,
        "pccs": None if pccs is None else pccs.num_rows,
        "front": None
        if pccs is None
        else list(objects(pccs.filter(pccs["dominant"]).drop_columns("dominant"))),
        "skipped": analysis.skipped,
        "resumed": analysis.resumed,
        "recomputed": analysis.recomputed,
    }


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
    print_table(front.select(["pcc", "size", "first_step", "first_time"]).append_column("lasts", [lasts]))
