"""What a release offers keeps working: its names, arguments, flags and view columns."""

import json
from pathlib import Path

import pytest

from tests import surface

RELEASES = sorted((Path(__file__).parent / "released").glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def positional(arguments):
    return [one for one in arguments if one.startswith("POSITIONAL")]


def test_names_and_arguments_stay_and_new_arguments_are_optional(released):
    now = surface.python_names()
    for name, arguments in released["python"].items():
        assert set(arguments) <= set(now[name]), name
        assert positional(now[name])[: len(positional(arguments))] == positional(arguments), name
        assert all("=" in added for added in set(now[name]) - set(arguments)), name


def test_flags_stay(released):
    now = surface.flags()
    for command, flags in released["flags"].items():
        assert set(flags) <= set(now[command]), command


@pytest.mark.parametrize("engine", ["duckdb", "sqlite", "postgresql"])
def test_views_gain_columns_only_at_the_end(released, new_target, engine):
    now = surface.view_columns(new_target(engine), engine)
    assert {view: now[view][: len(columns)] for view, columns in released[engine].items()} == released[engine]
