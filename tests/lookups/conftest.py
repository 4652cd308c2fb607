import logging
from contextlib import ExitStack

import duckdb
import pyarrow as pa
import pytest

import dbplugin
from tests.adapters.rows import tuples


@pytest.fixture
def client(request, new_target):
    """Opens an empty database on an engine. Gives it, and a function that runs text in the bare driver."""

    def opened(engine):
        if engine == "duckdb":
            target = stack.enter_context(duckdb.connect())
            target.execute("SET threads = 1")

            def bare(text):
                rows = target.sql(text)
                return [] if rows is None else tuples(pa.table(rows))

        elif engine == "postgresql":
            import psycopg

            target = new_target(engine)
            connection = stack.enter_context(psycopg.connect(target, autocommit=True))

            def bare(text):
                cursor = connection.execute(text)
                return cursor.fetchall() if cursor.description else []

        else:
            target = request.getfixturevalue("neo4j_driver")

            def bare(text):
                return [tuple(record) for record in target.execute_query(text).records]

        return stack.enter_context(dbplugin.connect(target)), bare

    with ExitStack() as stack:
        yield opened


@pytest.fixture
def said(caplog):
    caplog.set_level(logging.INFO, "dbplugin")
    return caplog
