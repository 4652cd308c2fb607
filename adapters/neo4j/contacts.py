"""Contacts as relationships between TgVertex nodes.

Every graph has TG_EDGE, the spans of steps in which an edge is present. Where contacts have more to say,
an arrival or kept columns, each is also a TG_CONTACT with the columns of the view `G_contacts`.
"""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.contacts import ContactArrays
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS, OPEN_END, kept_columns

from . import edges
from .blocks import Shelves
from .connection import Read, cypher
from .model import Model
from .writer import Statements, repeat

EDGE, CONTACT = "TG_EDGE", "TG_CONTACT"


def has_contact_relationships(record: GraphRecord) -> bool:
    return record.travels or bool(record.kept)


def check_kept_names(record: GraphRecord) -> None:
    for name in record.kept:
        if name in ("graph", *CONTACTS.view_columns):
            raise InputError(
                f'a {CONTACT} relationship has a "{name}" of its own, so --keep cannot store that column; '
                "rename it, as with --query"
            )


class ContactLinks:
    """Writes the relationships for the contacts on `shelves`."""

    def __init__(self, read: Read, record: GraphRecord, shelves: Shelves) -> None:
        self._read = read
        self._record = record
        self._shelves = shelves

    def add_all(self, model: Model) -> None:
        if count := self._shelves.rows("contacts"):
            self._add_edges(model, edges.as_table(self._spans(self._record, self._shelves, 1)))
            if has_contact_relationships(self._record):
                rows = self._shelves.read(self._read, "contacts")
                model.write("writing contacts", rows, count, partial(self._add_contacts, model))

    def appended(
        self, previous: GraphRecord, earlier: Shelves
    ) -> tuple[Callable[[Statements, Model], None], int]:
        """What an append does, found from only the steps that it touches, and how many rows that changes."""
        new = list(self._shelves.read(self._read, "contacts", after=earlier))
        since = min([previous.steps, *(int(rows["first_step"].to_numpy().min()) for rows in new)])
        changed, added = edges.difference(
            self._spans(previous, earlier, since), self._spans(self._record, self._shelves, since)
        )
        shown = has_contact_relationships(self._record)
        cut = self._cut_short(previous, earlier) if shown else []
        contacts = cut + new if shown else []
        count = sum(map(len, contacts))

        def write(statements: Statements, model: Model) -> None:
            model.write("changing edges", [changed], len(changed), partial(self._change, statements, model))
            self._add_edges(model, added)
            if cut:
                repeat(statements, cypher("removal", "contacts", type=CONTACT), since=previous.steps)
            model.write("writing contacts", contacts, count, partial(self._add_contacts, model))

        return write, len(changed) + len(added) + count + sum(map(len, cut))

    def _cut_short(self, previous: GraphRecord, earlier: Shelves) -> list[pa.Table]:
        """All contacts of the old last step, if one of them was shown cut there and now lasts longer."""
        if self._record.steps == previous.steps:
            return []
        found = list(earlier.contact_rows(self._blocks(previous.steps), previous.steps, OPEN_END))
        return found if any((rows["last_step"].to_numpy() > previous.steps).any() for rows in found) else []

    def _change(self, statements: Statements, model: Model, rows: pa.Table) -> None:
        steps = {name: rows[name].to_pylist() for name in ("last_step", "new_last_step")}
        statements.write(cypher("model", "change_edges"), **model.vertex_pairs(self._with_ids(rows)), **steps)

    def _add_edges(self, model: Model, spans: pa.Table) -> None:
        model.write(
            "writing edges",
            [spans],
            len(spans),
            lambda rows: model.link_vertices(EDGE, {}, self._with_ids(rows)),
        )

    def _add_contacts(self, model: Model, rows: pa.Table) -> None:
        record, first = self._record, rows["first_step"]
        ends = {end: self._positions[rows[end].to_numpy()] for end in ("src", "dst")}
        facts = {
            "step": first,
            "time": record.timeline.times(first.to_numpy()),
            "last_step": np.minimum(rows["last_step"].to_numpy(), record.steps),
            "arrival_step": rows["arrival_step"] if record.travels else first,
        }
        kept = {name: rows[stored] for stored, name in kept_columns(record).items()}
        model.link_vertices(CONTACT, CONTACTS.view_columns, self._with_ids(pa.table(ends | facts | kept)))

    def _spans(self, record: GraphRecord, shelves: Shelves, since: int) -> ContactArrays:
        """With vertices as positions in the sorted ids, so that src < dst holds for the ids too."""
        src, dst, first, last = shelves.contacts(self._blocks(since), since, OPEN_END)
        contacts = ContactArrays(self._positions[src], self._positions[dst], first, last)
        return edges.spans(contacts, record.directed, record.steps)

    def _blocks(self, since: int) -> list[object]:
        return [*self._read(cypher("blocks", "contacts"), first_step=since, last_step=OPEN_END)]

    def _with_ids(self, rows: pa.Table) -> pa.Table:
        for end in "src", "dst":
            ids = self._sorted_vertices["vertex"].take(rows[end])
            rows = rows.set_column(rows.column_names.index(end), end, ids)
        return rows

    @cached_property
    def _sorted_vertices(self) -> pa.Table:
        return pa.concat_tables(self._shelves.read(self._read, "vertices")).sort_by("vertex")

    @cached_property
    def _positions(self) -> np.ndarray:
        """For each vertex's number, its position among the sorted ids."""
        return np.argsort(self._sorted_vertices["number"].to_numpy()).astype(np.int32)
