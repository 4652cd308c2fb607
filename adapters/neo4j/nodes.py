"""The user's own nodes as vertices: from a node to its id, and back.

With one label the id is the node's key, and with several it is `Label:key`. A node that has more than one
of the labels goes by the first. The key 7 is also the key "7".
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from dbplugin.errors import InputError
from dbplugin.model.record import Nodes

from .connection import Cypher, Read, cypher, joined, quote, text_literal


def vertex_id(nodes: Nodes, label: str, key: Any) -> int | str:
    if isinstance(key, float) and key.is_integer() and abs(key) <= 2**53:
        key = int(key)  # JavaScript clients store whole numbers as floats.
    if not isinstance(key, int | str) or isinstance(key, bool):
        raise InputError(
            f'a "{label}" node has the "{nodes.keys[label]}" {key}; pass a --key that holds integers or text'
        )
    return key if len(nodes.keys) == 1 else f"{label}:{key}"


def vertex_of(nodes: Nodes, variable: str) -> Cypher:
    """The Cypher expression for the id of the node in this variable."""
    node = Cypher(variable)
    if len(nodes.keys) == 1:
        return cypher("source", "key", node=node, key=next(iter(nodes.keys.values())))
    cases = (
        cypher("source", "labelled_key", node=node, label=label, key=key, prefix=text_literal(f"{label}:"))
        for label, key in nodes.keys.items()
    )
    return cypher("source", "first_case", cases=joined(cases, " "))


def label_and_key(nodes: Nodes, vertex: int | str) -> tuple[str, list[int | str]]:
    """The label of this vertex's node, and the forms that its key may have."""
    label, text = next(iter(nodes.keys)), str(vertex)
    if len(nodes.keys) > 1:
        fitting = [label for label in nodes.keys if text.startswith(f"{label}:")]
        if not fitting:
            raise InputError(
                f"with several labels an id is written {label}:KEY, and {vertex!r} is not; "
                "let the query return the nodes themselves, or pass --bipartite"
            )
        label = max(fitting, key=len)
        text = text.removeprefix(f"{label}:")
    plain_integer = re.fullmatch(r"0|-?[1-9][0-9]{0,18}", text) and -(2**63) <= int(text) < 2**63
    return label, [text, int(text)] if plain_integer else [text]


def going_by(nodes: Nodes, label: str) -> Cypher:
    """The label expression for the nodes that go by this label."""
    labels = list(nodes.keys)
    return joined(map(quote, [label, *labels[: labels.index(label)]]), "&!")


def find_nodes(read: Read, nodes: Nodes, ids: Iterable[Any]) -> dict[Any, str]:
    """The element id of each vertex's one node. A vertex that has none is left out."""
    by_text = {str(vertex): vertex for vertex in ids}
    forms: dict[str, list[int | str]] = defaultdict(list)
    for vertex in by_text:
        label, keys = label_and_key(nodes, vertex)
        forms[label] += keys
    found: dict[Any, str] = {}
    for label, keys in forms.items():
        text = cypher("source", "keyed", label=going_by(nodes, label), key=nodes.keys[label])
        for key, element in zip(*read(text, keys=keys)[0], strict=True):
            if found.setdefault(by_text[str(vertex_id(nodes, label, key))], element) != element:
                raise InputError(
                    f'several "{label}" nodes have the "{nodes.keys[label]}" {key!r}; '
                    "merge them, or pass a --key that is unique"
                )
    return found


def check_unique(read: Read, nodes: Nodes, ids: Collection[Any]) -> None:
    """As `find_nodes` does. Where most nodes are vertices, it is quicker to ask which keys are shared."""
    counts = (read(cypher("source", "count_nodes", label=label))[0]["count"] for label in nodes.keys)
    if sum(counts) > 4 * len(ids):
        find_nodes(read, nodes, ids)
        return
    shared = set()
    for label, key in nodes.keys.items():
        (keys,) = read(cypher("source", "shared_keys", label=going_by(nodes, label), key=key))[0]
        shared |= {vertex_id(nodes, label, one) for one in keys}
    if shared:
        find_nodes(read, nodes, [vertex for vertex in ids if str(vertex) in shared])


def keyless(nodes: Nodes, label: str, element: str) -> InputError:
    return InputError(
        f'the "{label}" node with the elementId {element} has no "{nodes.keys[label]}"; '
        "give it one, or pass another --key"
    )


def no_node_for(nodes: Nodes, vertex: int | str) -> str:
    label, keys = label_and_key(nodes, vertex)
    return f'no "{label}" node has the "{nodes.keys[label]}" {vertex if len(nodes.keys) == 1 else keys[-1]!r}'
