"""What `analyze` stored for a graph, read once, and what to say where it is absent or stale."""

import shlex
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.analysis.question import Question
from dbplugin.analysis.sweeps import stored_profile
from dbplugin.model import dating
from dbplugin.model.answers import Answer
from dbplugin.model.coverage import parse_coverages
from dbplugin.model.declaration import Table
from dbplugin.model.profile import Profile
from dbplugin.model.record import GraphRecord
from dbplugin.report.computed import Curve, PeriodTotals, period_totals, spread_curve
from dbplugin.report.series import edge_counts
from dbplugin.results import RESULTS, TABLES
from dbplugin.results.pcc import PCC, PCC_MEMBERS
from dbplugin.results.reach import REACH
from dbplugin.runtime.workers import Workers
from dbplugin.stored import GraphReader, read_answers, read_table


class CoverageRow(NamedTuple):
    share: Fraction
    diameter: int | None
    connected_at: int | None


class Results:
    def __init__(self, reader: GraphReader, workers: Workers | None = None) -> None:
        self.reader, self.record = reader, dating.dated(reader.record)
        self.unit_assumed = dating.unit_is_assumed(reader.record.timeline)
        self.question = Question(reader, workers or Workers(1), 1, self.record.steps, force=False)
        self.pairs = self.record.vertices * (self.record.vertices - 1)
        self.refused = () if reader.plain else ("round_trip_diameter",)
        """What has no method under the graph's rule."""

    def has(self, name: str) -> bool:
        return name in self.record.results

    def missing(self, names: Iterable[str]) -> list[str]:
        """Those that are not stored, although the graph's rule allows them."""
        return [name for name in names if not self.has(name) and name not in self.refused]

    def current(self, name: str) -> bool:
        return self.has(name) and not self.stale([name])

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
        built_in = [name for name in names if name in RESULTS]
        options = ["--only", ",".join(built_in)] * bool(built_in)
        options += ["--parameter", "FILE.py:NAME"] * (len(names) - len(built_in))
        options += ["--every", "W"] * ("periods" in names and not self.has("periods"))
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
        return {name: stored_profile(self.reader, name) for name in self.answers if name != "connected_at"}

    @cached_property
    def edge_counts(self) -> Profile:
        return edge_counts(self.reader.fetch(1, self.record.steps))

    @cached_property
    def reach(self) -> pa.Table:
        return self._read(REACH)

    @cached_property
    def centrality(self) -> pa.Table:
        return self._read(TABLES["centrality"]).sort_by("vertex")

    @cached_property
    def coverage(self) -> list[CoverageRow]:
        """Lowest first; empty if none is stored."""
        if not self.has("coverage"):
            return []
        shares = parse_coverages(self.record.results["coverage"].options["coverage"])
        rows = self._read(TABLES["coverage"]).sort_by("coverage").to_pylist()
        return [
            CoverageRow(share, row["temporal_diameter"], row["connected_at"])
            for share, row in zip(shares, rows, strict=True)
        ]

    @cached_property
    def curve(self) -> Curve | None:
        return spread_curve(self.question)

    @cached_property
    def periods(self) -> PeriodTotals | None:
        return period_totals(self.question)

    @cached_property
    def pccs(self) -> pa.Table:
        return self._read(PCC)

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

    def _read(self, table: Table) -> pa.Table:
        return read_table(self.reader.adapter, self.reader.record, table)
