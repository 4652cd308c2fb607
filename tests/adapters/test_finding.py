"""Which adapter gets a target."""

import sys

import pytest

from dbplugin import adapter
from dbplugin.adapter import Access, open_adapter

THIRD_PARTY = """
def accepts(target):
    return str(target).startswith(("mysql://", "sqlitecloud://"))

def connect(target, access):
    return "theirs"
"""


@pytest.fixture
def installed_last(tmp_path, monkeypatch):
    (tmp_path / "their_adapter.py").write_text(THIRD_PARTY)
    metadata = tmp_path / "their_adapter-1.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: their-adapter\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[dbplugin.adapters]\ntheirs = their_adapter\n")
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    adapter._modules.cache_clear()
    yield
    adapter._modules.cache_clear()


def test_a_third_partys_adapter_gets_its_own_urls(installed_last):
    assert [open_adapter(url, Access()) for url in ("mysql://h/d", "sqlitecloud://h")] == ["theirs"] * 2
    ours = open_adapter("sqlite://", Access())
    assert ours.engine == "sqlite"
    ours.close()
