"""The user's own relationships of one type, read as contacts.

The driver takes long over each record, and far longer over each time. So there is one record for each node,
and times come as numbers.
"""

import json
from itertools import chain, product
from typing import Any

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.record import Nodes
from dbplugin.model.selection import Selection
from dbplugin.runtime.progress import Advance, log, track

from .connection import Connection, cypher, joined, quote
from .nodes import check_unique, going_by, keyless, vertex_id
from .values import to_columns, to_exact_array

_AS_NUMBERS = {
    "date": (pa.date32(), None),
    "local": (pa.timestamp("us"), 10**6),
    "zoned": (pa.timestamp("us", "UTC"), 10**6),
    "local nanoseconds": (pa.timestamp("ns"), 10**9),
    "zoned nanoseconds": (pa.timestamp("ns", "UTC"), 10**9),
}
"""Each form in which times come as numbers: their type, and how many of them make a second."""


class Relationships:
    def __init__(self, connection: Connection, nodes: Nodes, rel: str) -> None:
        self._connection = connection
        self._nodes = nodes
        self._rel = rel
        self._pattern = {"labels": joined(map(quote, nodes.keys), "|"), "rel": rel}
        self._labels = " or ".join(f'"{label}"' for label in nodes.keys)

    def rows(self, selection: Selection) -> pa.Table:
        count, offered = self._survey()
        columns = self._columns(selection, offered)
        properties = list(dict.fromkeys(columns.values()))
        forms = self._forms(properties)
        with track(f'reading "{self._rel}" relationships', count) as advance:
            pieces = [self._between(a, b, forms, advance) for a, b in product(self._nodes.keys, repeat=2)]
        src, dst, *values = (list(chain(*column)) for column in zip(*pieces, strict=True))
        check_unique(self._connection.read, self._nodes, {*src, *dst})
        arrays = {
            name: pa.array(held, _AS_NUMBERS[form][0]) if form else to_exact_array(held)
            for (name, form), held in zip(forms.items(), values, strict=True)
        }
        table = {"src": to_exact_array(src), "dst": to_exact_array(dst)}
        table |= {column: arrays[name] for column, name in columns.items()}
        return pa.table(table, metadata={"unread": json.dumps([one for one in offered if one not in forms])})

    def _survey(self) -> tuple[int, list[str]]:
        """How many there are, and the names of their properties."""
        groups = self._connection.read(cypher("source", "survey", **self._pattern))
        count = sum(group["count"] for group in groups if group["inside"])
        if left_out := sum(group["count"] for group in groups) - count:
            (others,) = self._connection.read(cypher("source", "other_labels", **self._pattern))
            advice = "".join(f"; to load them, add --label {label} and its --key" for label in others[0][:1])
        if not count:
            raise InputError(
                f'no "{self._rel}" relationship joins two {self._labels} nodes'
                + (advice if left_out else "; check --rel and --label, whose case matters")
            )
        if left_out:
            log.warning(
                'left out %d "%s" relationships with an end that is no %s%s',
                *(left_out, self._rel, self._labels, advice),
            )
        return count, sorted({name for group in groups if group["inside"] for name in group["names"]})

    def _columns(self, selection: Selection, offered: list[str]) -> dict[str, str]:
        """The property for each column after src and dst."""
        on_offer = "they have " + (", ".join(f'"{name}"' for name in offered) or "none")
        if not (selection.time or selection.properties):
            raise InputError(f"to load relationships, also pass --time, which names a property; {on_offer}")
        for name in selection.time, *selection.properties:
            if name is not None and name not in offered:
                raise InputError(f'no "{self._rel}" relationship has the property "{name}"; {on_offer}')
        if selection.end is not None and selection.end not in offered:
            log.warning(
                'no "%s" relationship has the property "%s", so no contact ends; %s',
                *(self._rel, selection.end, on_offer),
            )
        columns = {role: name for role, name in (("time", selection.time), ("end", selection.end)) if name}
        words = {word.casefold() for word in selection.mentioned}
        for name in *selection.properties, *(name for name in offered if name.casefold() in words):
            if name in ("src", "dst") or columns.setdefault(name, name) != name:
                raise InputError(
                    f'the property "{name}" has the name of a contact\'s own column; '
                    "load with --query, and return it under another"
                )
        return columns

    def _forms(self, properties: list[str]) -> dict[str, str | None]:
        """For each property, one of `_AS_NUMBERS` if all its values fit that."""
        found = self._connection.read(cypher("source", "kinds", **self._pattern), properties=properties)
        forms: dict[str, str | None] = {}
        for position, name in enumerate(properties):
            kinds = {kind for (row,) in found if (kind := row[position])}
            traits = {word for kind in kinds for word in kind.split()}
            form = " ".join(sorted(traits - {"far", "nanoseconds"}) + sorted(traits & {"nanoseconds"}))
            forms[name] = form if form in _AS_NUMBERS and not traits >= {"far", "nanoseconds"} else None
        return forms

    def _between(
        self, start: str, end: str, forms: dict[str, str | None], advance: Advance
    ) -> list[list[Any]]:
        """The columns src, dst and one for each property, from nodes of one label to those of another."""
        nodes = self._nodes
        ends = {"start": going_by(nodes, start), "end": going_by(nodes, end), "rel": self._rel}
        text = cypher("source", "relationships", **ends, start_key=nodes.keys[start], end_key=nodes.keys[end])
        properties = [
            {"name": name, "form": form, "per_second": form and _AS_NUMBERS[form][1]}
            for name, form in forms.items()
        ]
        _, records = self._connection.run_once(
            text, {"properties": properties}, received=lambda some: advance(sum(one["count"] for one in some))
        )
        keys, counts, targets, values = to_columns(records, 4)
        src = [key for key, count in zip(self._ids(start, keys), counts, strict=True) for _ in range(count)]
        columns = [list(chain.from_iterable(lists[at] for lists in values)) for at in range(len(forms))]
        return [src, self._ids(end, list(chain.from_iterable(targets))), *columns]

    def _ids(self, label: str, keys: Any) -> list[Any]:
        nodes = self._nodes
        if None in keys:
            names = {"label": going_by(nodes, label), "key": nodes.keys[label]}
            found = self._connection.read(cypher("source", "keyless", **self._pattern, **names))
            raise keyless(nodes, label, "".join(element for (element,) in found))
        if len(nodes.keys) == 1 and set(map(type, keys)) <= {int, str}:
            return list(keys)
        return [vertex_id(nodes, label, key) for key in keys]
