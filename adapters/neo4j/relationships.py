"""The user's own relationships of one type, read as contacts.

Every round of `watch` reads them all, so that takes one pass: a sample tells which properties to ask for, and
in which forms. The driver takes long over each record, so they come as columns.
"""

import json
from collections.abc import Iterable
from itertools import chain, product
from typing import Any

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.record import Nodes
from dbplugin.model.selection import Selection
from dbplugin.runtime.progress import Advance, log, track

from .connection import Connection, Cypher, cypher, joined, quote
from .forms import Form, forms_for, with_nulls
from .nodes import check_unique, going_by, keyless, vertex_id
from .values import to_columns, to_exact_array, to_list

_SAMPLE = 200
_NODES_AT_ONCE = 500


class Relationships:
    def __init__(self, connection: Connection, nodes: Nodes, rel: str) -> None:
        self._connection = connection
        self._nodes = nodes
        self._rel = rel
        self._pattern = {"labels": joined(map(quote, nodes.keys), "|"), "rel": rel}
        self._labels = " or ".join(f'"{label}"' for label in nodes.keys)
        self._count: int = connection.read(cypher("source", "count", rel=rel))[0]["count"]
        self._names: set[str] = set()
        """Those of all the properties that the relationships read so far have."""

    def rows(self, selection: Selection) -> pa.Table:
        types = self._types(selection)
        columns = self._columns(selection, list(types))
        src, dst, arrays = self._read({name: forms_for(types.get(name, "")) for name in columns.values()})
        if len(src) < self._count:
            self._check_left_out()
        check_unique(self._connection.read, self._nodes, {*src, *dst})
        table = {"src": to_exact_array(src), "dst": to_exact_array(dst)}
        table |= {column: arrays[name] for column, name in columns.items()}
        return pa.table(table, metadata={"unread": json.dumps(sorted(self._names - arrays.keys()))})

    def _types(self, selection: Selection) -> dict[str, str]:
        """The type of a value of each property. Only if the sample lacks a wanted one are all looked at."""
        text = cypher("source", "types", **self._pattern)
        types = dict(map(tuple, self._connection.read(text, limit=_SAMPLE)))
        named = {selection.time, selection.end, *selection.properties} - {None}
        mentioned = set(map(str.casefold, selection.mentioned))
        if not (named and named <= types.keys() and mentioned <= set(map(str.casefold, types))):
            types = dict(map(tuple, self._connection.read(text, limit=self._count)))
        if not types:
            self._check_left_out(warn=False)
        return types

    def _check_left_out(self, *, warn: bool = True) -> None:
        left_out, label = self._connection.read(cypher("source", "left_out", **self._pattern))[0]
        advice = f"; to load them, add --label {label} and its --key" if label else ""
        if left_out >= self._count:
            raise InputError(
                f'no "{self._rel}" relationship joins two {self._labels} nodes'
                + (advice or "; check --rel and --label, whose case matters")
            )
        if left_out and warn:
            log.warning(
                'left out %d "%s" relationships with an end that is no %s%s',
                *(left_out, self._rel, self._labels, advice),
            )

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

    def _read(self, forms: dict[str, list[Form]]) -> tuple[list[Any], list[Any], dict[str, pa.Array]]:
        """The ids of the two ends, and each property in the first of its forms that fits all its values."""
        tried = {name: first for name, (first, *_) in forms.items()}
        with track(f'reading "{self._rel}" relationships', self._count) as advance:
            pieces = [self._between(a, b, tried, advance) for a, b in product(self._nodes.keys, repeat=2)]
        src, dst, *values = map(_end_to_end, zip(*pieces, strict=True))
        arrays = {name: form.array(held) for (name, form), held in zip(tried.items(), values, strict=True)}
        if all(array is not None for array in arrays.values()):
            return src, dst, arrays
        return self._read({name: left[1:] if arrays[name] is None else left for name, left in forms.items()})

    def _between(self, start: str, end: str, forms: dict[str, Form], advance: Advance) -> list[list[Any]]:
        """The columns src, dst and one for each property, from nodes of one label to those of another."""
        nodes, properties, columns = self._nodes, [], []
        for position, (name, form) in enumerate(forms.items()):
            variable = Cypher(f"v{position}")
            properties.append(cypher("source", "property", name=name, v=variable))
            columns.append(form.column(variable, position))
        slots = {
            "start": going_by(nodes, start),
            "start_key": nodes.keys[start],
            "end": going_by(nodes, end),
            "end_key": nodes.keys[end],
            "properties": joined(properties),
            "columns": joined(columns),
        }
        parameters = {
            "page": _NODES_AT_ONCE,
            "lowest": [form.lowest for form in forms.values()],
            "highest": [form.highest for form in forms.values()],
        }
        text = cypher("source", "relationships", rel=self._rel, **slots)
        _, records = self._connection.run_once(text, parameters, received=lambda page: advance(page["count"]))
        names, _, pages = to_columns(records, 3)
        self._names.update(name for of_page in names for of_some in of_page for name in of_some)
        src, dst, *values = (
            _end_to_end(to_list(to_list(page)[at]) for page in pages) for at in range(2 + len(forms))
        )
        return [self._ids(start, with_nulls(src)), self._ids(end, with_nulls(dst)), *values]

    def _ids(self, label: str, keys: list[Any]) -> list[Any]:
        nodes = self._nodes
        if None in keys:
            names = {"label": going_by(nodes, label), "key": nodes.keys[label]}
            found = self._connection.read(cypher("source", "keyless", **self._pattern, **names))
            raise keyless(nodes, label, "".join(element for (element,) in found))
        if len(nodes.keys) == 1 and set(map(type, keys)) <= {int, str}:
            return keys
        return [vertex_id(nodes, label, key) for key in keys]


def _end_to_end(pieces: Iterable[list[Any]]) -> list[Any]:
    return list(chain.from_iterable(pieces))
