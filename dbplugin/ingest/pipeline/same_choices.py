"""The options of `--append` may repeat a graph's choices, in any spelling, but not change them."""

import math

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions, flag
from dbplugin.ingest.pipeline.contact_rows import stored_ids
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.sources.vertex_list import read_vertex_list
from dbplugin.ingest.values.time_arguments import Notation, Width, wait_in_steps
from dbplugin.model.record import GraphRecord


def check_same_choices(adapter: Adapter, record: GraphRecord, given: LoadOptions) -> None:
    history = LoadHistory.of(record)
    same = {
        name: value == getattr(record, name)
        for name, value in given.given(("directed", "strict", "duration")).items()
    }
    same |= _same_times(record, given)
    is_log = history.directed_links is not None
    takes = {"arrival": record.travels, "action": is_log, "length": history.half_open and not is_log}
    takes["end"] = not any(takes.values())
    same |= {name: takes[name] for name in given.given(takes)}
    if given.keep is not None:
        same["keep"] = len(set(given.keep)) == len(record.kept)
    if given.where is not None:
        same["where"] = given.where.split() == (history.where or "").split()
    if given.bipartite is not None:
        same["bipartite"] = given.bipartite == bool(history.reading.get("bipartite"))
    if given.vertices is not None:
        known = stored_ids(adapter, record)
        listed = read_vertex_list(given.vertices, given.encoding, known)
        same["vertices"] = record.fixed_vertices and listed.sort().equals(known.sort())
    if given.label is not None:
        same["label"] = record.nodes is not None and record.nodes.keys == given.node_keys
    if given.attach is not None:
        same["attach"] = given.attach == (record.nodes is not None and record.nodes.attached)
    for name, agrees in same.items():
        if not agrees:
            raise InputError(
                f'{flag(name)} differs from the choice of graph "{record.name}", which --append keeps; '
                "leave it out, or make another graph with derive or load"
            )


def _same_times(record: GraphRecord, given: LoadOptions) -> dict[str, bool]:
    timeline, notation, same = record.timeline, Notation.of(record), {}
    tick = notation.scale.tick
    if given.time_unit is not None:
        same["time_unit"] = given.time_unit == notation.unit
    if given.timezone is not None:
        same["timezone"] = given.timezone == timeline.zone
    if given.step is not None and given.step != LoadHistory.of(record).timing.get("step"):
        step = Width.parse(given.step)
        if step.months or timeline.months:
            same["step"] = step.months == timeline.months
        else:
            local = timeline.zone not in (None, "UTC") and step.days > 0
            as_wide = step.amount(notation.scale, timeline.unit) == timeline.width * tick
            same["step"] = as_wide and local == timeline.uneven
    if given.from_ is not None:
        same["from_"] = (
            record.fixed_origin and notation.amount(given.from_, "--from") == timeline.origin * tick
        )
    if given.to is not None:
        last = math.floor(notation.amount(given.to, "--to") / tick)
        same["to"] = record.fixed_steps and timeline.step_of(last) == record.steps
    if given.max_wait is not None:
        same["max_wait"] = wait_in_steps(record, given.max_wait) == record.max_wait
    return same
