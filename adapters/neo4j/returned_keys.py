"""Refuses a query that returns the keys of one kind of node where those of another are expected.

Place 7 would be taken for Person 7, and answers would attach to the wrong node. A key does not say whose it
is, so the evidence is in the query's text: `(q:Place)` together with `q.id AS dst`. Where the text does not
settle it either way, there is a warning.
"""

import re
from collections.abc import Sequence

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.selection import Selection
from dbplugin.runtime.progress import log

from .connection import Read, cypher

_NAME = r"(\w+|`[^`]+`)"
_LABELLED = re.compile(rf"\(\s*{_NAME}\s*:\s*{_NAME}(?!\s*[|\w])")
_PROPERTY = re.compile(rf"(?:\bRETURN|\bDISTINCT|,)\s*({_NAME}\.{_NAME})(?:\s+AS\s+{_NAME})?", re.IGNORECASE)


def check_returned_keys(read: Read, selection: Selection, columns: pa.Schema) -> None:
    query, keys = selection.query or "", selection.node_keys
    if len(keys) not in (1, 2):
        return
    labels = {variable: label.strip("`") for variable, label in _LABELLED.findall(query)}
    returned = {
        (alias.strip("`") or item): (labels.get(variable), name.strip("`"))
        for item, variable, name, alias in _PROPERTY.findall(query)
    }
    bare = {field.name for field in columns if not field.metadata}
    unsure = []
    for column, expected in zip(_ends(selection, columns.names), [*keys] * 2, strict=False):
        label, name = returned.get(column, (None, None))
        if column not in bare or label == expected:
            continue
        if label is None or name != keys.get(label, keys[expected]):
            unsure.append(f'"{column}"')
        elif read(cypher("source", "lacking_label", label=label, other=expected)):
            advice = "" if label in keys else f", and add --label {label} and its --key"
            raise InputError(
                f'the query\'s column "{column}" holds the keys of "{label}" nodes, which would be taken for '
                f'those of "{expected}" nodes; return the nodes themselves{advice}'
            )
    if unsure and len(keys) == 1:
        log.warning(
            'every value in the query\'s %s is taken for the key of a "%s" node; if some are those of '
            "other nodes, return the nodes themselves, and add their --label",
            *(" and ".join(unsure), *keys),
        )


def _ends(selection: Selection, columns: Sequence[str]) -> list[str]:
    """The columns of the two vertices: as chosen, or by their usual names, or else the first two."""
    named = {str(position): name for position, name in enumerate(columns, 1)} | {one: one for one in columns}
    chosen = [
        named.get(str(given or usual)) for given, usual in zip(selection.ends, ("src", "dst"), strict=True)
    ]
    others = (name for name in columns if name not in (*chosen, "time"))
    return [name or next(others, "") for name in chosen]
