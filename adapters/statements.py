"""Reads the statements in `sql/`."""

import re
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

_HEADING = re.compile(r"^(?:--|//) name: (\w+)\n", re.MULTILINE)
_SLOT = re.compile(r"<<(\w+)>>")


@cache
def _statements(file: str) -> dict[str, str]:
    _, *pieces = _HEADING.split(files("dbplugin.sql").joinpath(file).read_text(encoding="utf-8"))
    return {name: text.strip().rstrip(";") for name, text in zip(pieces[::2], pieces[1::2], strict=True)}


def statement(file: str, name: str, /, **slots: object) -> str:
    """The statement under `-- name: NAME` (`// name:` in Cypher), with each `<<slot>>` filled.

    Slots are for what cannot be a query parameter, and the caller quotes them. They are filled in
    one pass, so a name that looks like a slot stays text.
    """
    return _SLOT.sub(lambda slot: str(slots[slot[1]]), _statements(file)[name])


def first_statement(candidates: Sequence[str], name: str, /, **slots: object) -> str:
    """The statement from the first of these files that has one of this name."""
    for file in candidates[:-1]:
        if name in _statements(file):
            return statement(file, name, **slots)
    return statement(candidates[-1], name, **slots)
