"""What `analyze` stored for a graph, read once, and what to say where it is absent or stale."""

import shlex
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.analysis.sweeps import stored_profile
from dbplugin.model.answers import PROFILED, Answer
from dbplugin.model.profile import Profile
from dbplugin.model.record import GraphRecord
from dbplugin.report.series import edge_counts
from dbplugin.results.pcc import PCC, PCC_MEMBERS
from dbplugin.results.reach import REACH
from dbplugin.stored import GraphReader, read_answers, read_table

_LIKELY_EPOCH = (946_684_800, 2_208_988_800)
"""The years 2000 to 2039."""


class Results:
    def __init__(self, reader: GraphReader) -> None:
        self.reader, self.record = reader, reader.record
        timeline = self.record.timeline
        self.unit_assumed = (
            not (timeline.is_calendar or timeline.unit)
            and _LIKELY_EPOCH[0] <= timeline.origin / 10**timeline.decimals < _LIKELY_EPOCH[1]
        )
        """Whether bare numbers are shown as seconds since 1970, because they look like it."""
        if self.unit_assumed:
            self.record = replace(self.record, timeline=replace(timeline, unit="s"))

    def has(self, name: str) -> bool:
        return name in self.record.results

    def missing(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if not self.has(name)]

    def stale(self, names: Iterable[str]) -> list[str]:
        return [
            name for name in names if self.has(name) and self.record.results[name].changed_from is not None
        ]

    def record_of(self, name: str) -> GraphRecord:
        """The graph as large as it was when this result was computed."""
        result = self.record.results[name]
        return replace(self.record, steps=result.steps, vertices=result.vertices)

    def command(self, names: list[str]) -> str:
        """The command that computes these results, with the options that they had."""
        options = ["--only", ",".join(names)]
        if "pcc" in names and self.has("pcc"):
            chosen = self.record.results["pcc"].options
            options += ["--kmin", str(chosen["kmin"]), "--lmin", str(chosen["lmin"])]
            options += ["--all-pccs"] * chosen["all_pccs"]
        if "closure" in names and self.has("closure") and self.record.results["closure"].options:
            options += ["--sources", "ID,..."]
        return shlex.join(["dbplugin", "analyze", "DB", self.record.name, *options])

    @cached_property
    def answers(self) -> dict[str, Answer]:
        return read_answers(self.reader)

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        return {name: stored_profile(self.reader, name) for name in PROFILED if self.has(name)}

    @cached_property
    def edge_counts(self) -> Profile:
        return edge_counts(self.reader.fetch(1, self.record.steps))

    @cached_property
    def reach(self) -> pa.Table:
        return read_table(self.reader.adapter, self.reader.record, REACH)

    @cached_property
    def pccs(self) -> pa.Table:
        return read_table(self.reader.adapter, self.reader.record, PCC)

    @cached_property
    def front(self) -> pa.Table:
        """Largest first."""
        return self.pccs.filter(self.pccs["dominant"]).sort_by("pcc")

    def members(self, pccs: list[dict[str, Any]]) -> pa.Table:
        """Of these PCCs only: all members together may be far too many to hold."""
        wanted = pa.array([pcc["pcc"] for pcc in pccs], pa.int64())
        batches = self.reader.adapter.read(self.reader.record, "pcc_members")
        kept = [batch.filter(pc.is_in(batch["pcc"], wanted)) for batch in batches]
        return pa.Table.from_batches(kept, PCC_MEMBERS.schema(self.record))
