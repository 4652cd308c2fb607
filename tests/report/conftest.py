import pytest

import dbplugin


@pytest.fixture(scope="module")
def db():
    with dbplugin.connect(":memory:", threads=1) as database:
        yield database
