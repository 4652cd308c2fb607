"""Contacts as arrays, with the source's own ids and times: what reading gives and placing takes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.adapter import Adapter
from dbplugin.ingest.values.arrays import flags, integers
from dbplugin.ingest.values.ids import MISSING
from dbplugin.ingest.values.time_scale import NO_END, OPEN, Scale
from dbplugin.model.contacts import Flags, Integers, Vertices
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS, OPEN_END, VERTICES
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
    """The last tick at which a contact is present, or with `--arrival` the tick at which it arrives."""
    live: Flags
    placeholder: Flags
    """Rows that are no contacts, but keep an isolated vertex or an empty snapshot in the graph."""

    def __len__(self) -> int:
        return len(self.src)

    @property
    def ends(self) -> Integers:
        return np.full(len(self), NO_END) if self.end is None else self.end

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
        )


def stored_ids(adapter: Adapter, record: GraphRecord) -> pa.Array:
    """A graph's ids as text, in the order of their numbers."""
    vertices = read_table(adapter, record, VERTICES)
    order = np.argsort(vertices["number"].to_numpy(), kind="stable")
    return vertices["vertex"].combine_chunks().take(order).cast(pa.string())


def stored_rows(adapter: Adapter, record: GraphRecord, *, snapshots: bool = False) -> ContactRows:
    """A graph's rows as its source had them. With `snapshots`, placeholders keep every vertex and step."""
    ids, table = stored_ids(adapter, record), read_table(adapter, record, CONTACTS)
    end = np.where(
        table["last_step"].to_numpy() == OPEN_END, OPEN, table["end_time"].fill_null(NO_END).to_numpy()
    )
    src, dst, time = (table[name].to_numpy() for name in ("src", "dst", "time"))
    rows = ContactRows(
        *(ids, record.vertex_type, src, dst, Scale.of(record.timeline), time),
        end=end if (end != NO_END).any() else None,
        live=np.ones(len(src), np.bool_),
        placeholder=np.zeros(len(src), np.bool_),
    )
    if not snapshots:
        return rows
    numbers, every = np.arange(len(ids), dtype=np.int32), np.ones(len(ids), np.bool_)
    first = np.full(len(ids), record.timeline.origin)
    last = first + (record.steps - 1) * record.timeline.width
    return rows.followed_by(ContactRows(ids, None, numbers, numbers, rows.scale, first, last, every, every))
