import pytest

from dbplugin.adapter import Access, open_adapter
from tests.formats.restoring import engine_of

pytest.register_assert_rewrite("tests.adapters.rows")


@pytest.fixture
def adapter(target):
    """An adapter on an empty database of each engine in turn."""
    opened = open_adapter(target, Access())
    yield opened
    opened.close()


@pytest.fixture
def second_target(target, new_target, request):
    """Another empty database on the same SQL engine."""
    if engine_of(target) == "postgresql":
        return request.getfixturevalue("second_postgresql_url")
    return new_target(engine_of(target))
