"""Contacts as arrays, with the source's own ids and times: what reading gives and placing takes."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.adapter import Adapter
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.values.arrays import flags, integers
from dbplugin.ingest.values.ids import MISSING
from dbplugin.ingest.values.time_scale import NO_END, OPEN, Scale
from dbplugin.ingest.values.typed_columns import Typed, joined
from dbplugin.model.contacts import Flags, Integers, Vertices
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS, OPEN_END, VERTICES, kept_columns
from dbplugin.stored import read_table


@dataclass(frozen=True)
class ContactRows:
    """No row is ever removed, so that a row's index still tells its line; `live` says which count."""

    ids: pa.Array
    """Distinct ids as text, into which `src` and `dst` point."""
    id_type: str | None
    src: Vertices
    dst: Vertices
    scale: Scale | None
    """None if no row has a time."""
    time: Integers
    end: Integers | None
    """The last tick at which a contact is present, or with `--arrival` the tick at which it arrives.

    With `--length` or `--action` it is the first tick at which the contact is gone, which stays true when
    the scale is refined.
    """
    live: Flags
    placeholder: Flags
    """Rows that are no contacts, but keep an isolated vertex or an empty snapshot in the graph."""
    kept: dict[str, Typed] = field(default_factory=dict)
    down: Flags | None = None
    """In a log of links whose rows are not paired yet, those that end a link."""

    def __len__(self) -> int:
        return len(self.src)

    @property
    def ends(self) -> Integers:
        return np.full(len(self), NO_END) if self.end is None else self.end

    @property
    def contacts(self) -> Flags:
        return self.live & ~self.placeholder

    def take(self, at: Integers) -> Self:
        """These rows, in this order. They no longer tell their lines."""
        arrays = {
            name: getattr(self, name) for name in ("src", "dst", "time", "end", "live", "placeholder", "down")
        }
        taken = {name: values[at] for name, values in arrays.items() if values is not None}
        kept = {name: Typed(column.values.take(at), column.type) for name, column in self.kept.items()}
        return replace(self, **taken, kept=kept)

    def on(self, scale: Scale) -> Self:
        own = self.scale or scale
        end = None if self.end is None else own.convert(self.end, scale)
        return replace(self, scale=scale, time=own.convert(self.time, scale), end=end)

    def among(self, ids: pa.Array) -> Flags:
        """Which rows have no vertex outside these ids."""
        inside = np.append(flags(pc.is_in(self.ids, ids)), True)
        return np.asarray(inside[self.src] & inside[self.dst])

    def followed_by(self, other: "ContactRows") -> "ContactRows":
        """Both sets of rows, on one scale and with one list of ids, in which these keep their places."""
        scale = self.scale.joined(other.scale) if self.scale and other.scale else self.scale or other.scale
        one, two = (self.on(scale), other.on(scale)) if scale else (self, other)
        ids = pa.concat_arrays([one.ids, two.ids.filter(pc.invert(pc.is_in(two.ids, one.ids)))])
        code = np.append(integers(pc.index_in(two.ids, ids)), MISSING).astype(np.int32)
        return ContactRows(
            ids,
            one.id_type or two.id_type,
            np.concatenate([one.src, code[two.src]]),
            np.concatenate([one.dst, code[two.dst]]),
            scale,
            np.concatenate([one.time, two.time]),
            None if one.end is None and two.end is None else np.concatenate([one.ends, two.ends]),
            np.concatenate([one.live, two.live]),
            np.concatenate([one.placeholder, two.placeholder]),
            {name: joined([one._column(name), two._column(name)]) for name in one.kept | two.kept},
            None if one.down is None and two.down is None else np.concatenate([one._downs, two._downs]),
        )

    @property
    def _downs(self) -> Flags:
        return np.zeros(len(self), np.bool_) if self.down is None else self.down

    def _column(self, name: str) -> Typed:
        return self.kept.get(name) or Typed.blank(len(self))


def stored_ids(adapter: Adapter, record: GraphRecord) -> pa.Array:
    """A graph's ids as text, in the order of their numbers."""
    vertices = read_table(adapter, record, VERTICES)
    order = np.argsort(vertices["number"].to_numpy(), kind="stable")
    return vertices["vertex"].combine_chunks().take(order).cast(pa.string())


def stored_rows(adapter: Adapter, record: GraphRecord) -> ContactRows:
    """A graph's rows as its source had them, and last any placeholders that its source had."""
    ids, table = stored_ids(adapter, record), read_table(adapter, record, CONTACTS)
    history = LoadHistory.of(record)
    src, dst, time = (table[name].to_numpy() for name in ("src", "dst", "time"))
    end, is_open = None, table["last_step"].to_numpy() == OPEN_END
    if table["end_time"].null_count < len(table) or is_open.any():
        ticks = pc.add(table["end_time"], 1) if history.half_open else table["end_time"]
        end = np.where(is_open, OPEN, ticks.fill_null(NO_END).to_numpy())
    kept = {}
    for column, name in kept_columns(record).items():
        blank = record.kept[name] == "string" and name.casefold() not in history.types
        blank = blank and table[column].null_count == len(table)
        kept[name] = (
            Typed.blank(len(table)) if blank else Typed(table[column].combine_chunks(), record.kept[name])
        )
    live, placeholder = np.ones(len(src), np.bool_), np.zeros(len(src), np.bool_)
    scale = Scale.of(record.timeline)
    rows = ContactRows(ids, record.vertex_type, src, dst, scale, time, end, live, placeholder, kept)
    return rows.followed_by(placeholders(record, ids)) if history.snapshots else rows


def placeholders(record: GraphRecord, ids: pa.Array) -> ContactRows:
    """Rows that keep every vertex and step of a graph. A placeholder's end is always its last tick."""
    numbers, every = np.arange(len(ids), dtype=np.int32), np.ones(len(ids), np.bool_)
    first, last = (np.full(len(ids), record.timeline.start(step)) for step in (1, record.steps))
    scale = Scale.of(record.timeline)
    return ContactRows(ids, record.vertex_type, numbers, numbers, scale, first, last, every, every.copy())
