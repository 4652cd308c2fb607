import os
import signal
import uuid
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EXAMPLES", "100")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and would pass that on to the processes that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

pytest_plugins = ["tests.servers.neo4j", "tests.servers.postgres"]

ENGINES = ["duckdb", "sqlite", "postgresql", "neo4j"]


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real networks with known answers, which is not part of the repository."""
    folder = Path(os.environ.get("DBPLUGIN_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not (folder / "expected.jsonl").exists():
        pytest.skip("the real networks are absent; set DBPLUGIN_DATA to their folder")
    return folder


@pytest.fixture
def new_target(request, tmp_path):
    """Gives the DB argument of an empty database on an engine. Neo4j has only one, emptied for each test."""

    def target(engine):
        file = tmp_path / f"db{uuid.uuid4().hex[:8]}"
        if engine == "duckdb":
            return f"{file}.duckdb"
        if engine == "sqlite":
            return f"sqlite:///{file}.sqlite"
        return request.getfixturevalue(f"{engine}_url")

    return target


@pytest.fixture(params=ENGINES)
def target(request, new_target):
    """An empty database on each engine in turn."""
    return new_target(request.param)


@pytest.fixture
def second_target(target, new_target, request):
    """Another empty database on the same SQL engine."""
    engine = target.partition("://")[0] if "://" in target else "duckdb"
    return request.getfixturevalue("second_postgresql_url") if engine == "postgresql" else new_target(engine)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test is marked by the fixtures and engines that it names; one that starts its own says so itself."""
    for item in items:
        values = getattr(item, "callspec", None) and item.callspec.params.values()
        named = [*item.fixturenames, *(value for value in values or () if isinstance(value, str))]
        if any(name.startswith(("neo4j", "postgres")) for name in named):
            item.add_marker(pytest.mark.server)
        if "shared_data" in named:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def _servers_are_marked(request):
    """A server that is asked for while a test runs would otherwise slip into `make test-quick`."""
    yield
    if {"neo4j_server", "postgresql_server"} & set(request.fixturenames):
        assert request.node.get_closest_marker("server"), "this test uses a server, so mark it `server`"
