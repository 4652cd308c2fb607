"""The times and ends of the collected rows as ticks, with serials, zones and open ends settled."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pyarrow as pa

from dbplugin.ingest.pipeline.bad_rows import Cause
from dbplugin.ingest.pipeline.collected import Collected
from dbplugin.ingest.values import wall_clocks
from dbplugin.ingest.values.arrays import joined
from dbplugin.ingest.values.serials import from_serials
from dbplugin.ingest.values.time_arguments import Notation
from dbplugin.ingest.values.time_scale import OPEN, Scale
from dbplugin.ingest.values.times import Spelling, column, read_times
from dbplugin.model.contacts import Flags, Integers


@dataclass
class RowTimes:
    collected: Collected
    spelling: Spelling
    learned: dict[str, Any]
    warn: Callable[[str], None]
    scale: Scale | None = None
    ticks: dict[str, Integers] = field(default_factory=dict)
    readable: dict[str, Flags] = field(default_factory=dict)
    """These two hold "time", and "end" if contacts last."""
    problems: list[tuple[Integers, Cause, str]] = field(default_factory=list)
    """Bad rows whose times were read but cannot be used: their indexes, the cause and the fix."""

    def read(self) -> None:
        cells, blocks = self.collected.cells, len(self.collected.stretches)
        every, place = cells["time"] + cells["end"], self.collected.place("time")
        self.scale, parsed = read_times(every, self.spelling, place)
        self.ticks["time"], self.readable["time"] = column(parsed[:blocks])
        if cells["end"]:
            self.ticks["end"], self.readable["end"] = column(parsed[blocks:])
        if self.scale and not self.scale.is_calendar and self.collected.options.time_unit == "excel":
            self._from_serials(self.scale)
        if self.scale and self.scale.is_calendar and self.scale.type != "date":
            self._settle_zones(self.scale)
        if cells["end"]:
            self._open_ends()
        if self.collected.open_starts and self.scale:
            self._open_starts(self.scale)

    def _from_serials(self, scale: Scale) -> None:
        whole = np.concatenate(list(self.ticks.values())), np.concatenate(list(self.readable.values()))
        self.scale, ticks, valid = from_serials(scale, *whole)
        self.ticks = dict(zip(self.ticks, np.split(ticks, len(self.ticks)), strict=True))
        self.readable = dict(zip(self.ticks, np.split(valid, len(self.ticks)), strict=True))

    def _settle_zones(self, scale: Scale) -> None:
        collected, zone = self.collected, self.collected.options.timezone
        any_instant, any_local = False, False
        for role, readable in self.readable.items():
            local = readable.copy()
            if scale.type != "timestamp":
                blocks = (
                    wall_clocks.with_offset(b, self.spelling.time_format) for b in collected.cells[role]
                )
                local &= ~joined(list(blocks), np.bool_)
            any_instant |= bool((readable & ~local).any())
            for name, rows in self._own_zones(role, local).items():
                self._localise(role, rows, name, scale)
                local[rows], self.learned["zone"] = False, "offsets"
            any_local |= bool(local.any())
            if zone is not None:
                self._localise(role, np.flatnonzero(local), zone, scale)
        if any_instant and self.learned.get("zone") in (None, "UTC"):
            self.learned["zone"] = wall_clocks.zone_shown(collected.cells["time"] + collected.cells["end"])
        if any_local and zone is None and self.learned.get("zone"):
            self.warn(
                "some times have an offset and others none; those are read as UTC unless you pass --timezone"
            )
        if scale.type == "timestamp" and (zone or collected.zones["time"]):
            self.scale = Scale("timestamptz")

    def _own_zones(self, role: str, local: Flags) -> dict[str, Integers]:
        """The rows that name each zone."""
        found: dict[str, list[Integers]] = {}
        for number, names in self.collected.zones[role].items():
            start, coded = self.collected.stretches[number].start, names.cast(pa.string()).fill_null("")
            coded = coded.dictionary_encode()
            for code, name in enumerate(coded.dictionary.to_pylist()):
                rows = np.flatnonzero(coded.indices.to_numpy() == code) + start
                found.setdefault(name, []).append(rows[local[rows]])
        rows_in = {name: np.concatenate(parts) for name, parts in found.items() if name}
        for name in set(rows_in) - (available_timezones() if rows_in else set()):
            cause = f'"{name[:60]}" is no time zone such as Europe/Paris'
            self.problems.append((rows_in.pop(name), cause, "correct it"))
        return rows_in

    def _localise(self, role: str, rows: Integers, zone: str, scale: Scale) -> None:
        found = wall_clocks.instants(self.ticks[role][rows], int(10**9 / scale.tick), zone)
        self.ticks[role] = self.ticks[role].copy()
        self.ticks[role][rows] = found.ticks
        skipped = partial(self.collected.quoted, role, f"is a time that clocks in {zone} skip")
        self.problems.append((rows[found.skipped], skipped, "correct it or --timezone"))
        twice = rows[found.undecided]
        if role == "end":
            # An end that would come before its start lies in the second pass of the hour.
            early = self.ticks["end"][twice] < self.ticks["time"][twice]
            self.ticks["end"][twice[early]] = found.second_pass[early]
            twice = twice[~early]
        if len(twice):
            self.warn(
                f"{self.collected.quoted(role, f'comes twice in {zone}', int(twice[0]))}, as clocks go back; "
                "such times are read as the first, unless you write their offsets"
            )

    def _open_ends(self) -> None:
        time, end = self.ticks["time"], self.ticks["end"]
        unbounded = self.collected.empty("end")
        if self.scale and not self.scale.is_calendar and self.collected.options.arrival is None:
            marked = self.readable["end"] & (end == -(10**self.scale.decimals))
            if marked.any() and time.min() >= 0:
                self.warn("an end of -1 is read as no end; if it is a mistake, correct it")
                unbounded |= marked
        end[unbounded], self.readable["end"][unbounded] = OPEN, True

    def _open_starts(self, scale: Scale) -> None:
        """A contact that has always been there starts with the graph."""
        options = self.collected.options
        known = [ticks[self.readable[role] & (ticks != OPEN)] for role, ticks in self.ticks.items()]
        if "beginning" not in self.learned:
            amounts = [int(ticks.min()) * scale.tick for ticks in known if len(ticks)]
            if options.from_ is not None:
                unit = options.time_unit or (None if scale.is_calendar else "s")
                notation = Notation(scale, unit, self.spelling.time_format, options.timezone)
                amounts.append(notation.amount(options.from_, "--from"))
            self.learned["beginning"] = str(min(amounts))
        rows = np.concatenate(self.collected.open_starts)
        self.ticks["time"][rows] = math.floor(Fraction(self.learned["beginning"]) / scale.tick)
        self.readable["time"][rows] = True
