"""Runs the examples in the package's docstrings."""

import doctest
from importlib import import_module
from pathlib import Path

import pytest

import dbplugin

TINY = [
    ("a", "b", 1),
    ("b", "c", 2),
    ("a", "b", 3),
    ("b", "c", 3),
    ("a", "b", 4),
    ("b", "c", 4),
    ("a", "c", 6),
]
ROOT = Path(__file__).parents[1]
MODULES = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in (ROOT / "dbplugin").rglob("*.py")
    if ">>> " in path.read_text(encoding="utf-8")
)


@pytest.mark.parametrize("module", MODULES)
def test_the_examples_give_what_they_show(module):
    with dbplugin.connect(":memory:") as db:
        failed, attempted = doctest.testmod(import_module(module), extraglobs={"g": db.load("tiny", TINY)})
    assert attempted > 0
    assert failed == 0


def test_every_method_of_a_graph_has_an_example():
    methods = {name: getattr(dbplugin.Graph, name) for name in dir(dbplugin.Graph) if name[0] != "_"}
    assert [name for name, one in methods.items() if callable(one) and ">>> " not in one.__doc__] == []
