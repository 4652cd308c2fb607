import pytest

import dbplugin


@pytest.fixture(question="module")
def db():
    with dbplugin.connect(":memory:", threads=1) as database:
        yield database
