import pytest

from dbplugin.adapter import Access, open_adapter

pytest.register_assert_rewrite("tests.adapters.rows")


@pytest.fixture
def adapter(target):
    """An adapter on an empty database of each engine in turn."""
    opened = open_adapter(target, Access())
    yield opened
    opened.close()
