"""A real PostgreSQL for the tests: in Docker where an engine runs, else from the installed programs."""

import os
import secrets
import shutil
import signal
import subprocess
import tempfile
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.servers.host import docker_runs, free_port

_USER = "dbplugin"
_SETTINGS = {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"}
_OPTIONS = [f"--{name}={value}" for name, value in _SETTINGS.items()]


def installed_programs():
    """The folder that holds initdb and postgres. Debian keeps it off the PATH."""
    on_path = shutil.which("initdb")
    installed = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    newest = max(installed, key=lambda program: float(program.parents[1].name), default=None)
    initdb = Path(on_path).resolve() if on_path else newest
    return initdb and initdb.parent


def _unprivileged(folder):
    """Arguments for subprocess: PostgreSQL refuses to run as root."""
    if os.name != "posix" or os.geteuid() != 0:
        return {}
    import pwd

    account = pwd.getpwnam("nobody")
    os.chown(folder, account.pw_uid, account.pw_gid)
    return {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}


def _wait_for(url, server, log):
    import psycopg

    deadline = time.monotonic() + 60
    while server.poll() is None and time.monotonic() < deadline:
        try:
            return psycopg.connect(f"{url}/postgres").close()
        except psycopg.OperationalError:
            time.sleep(0.05)
    pytest.fail(f"PostgreSQL did not start:\n{log.read_text()}")


@contextmanager
def local_server(programs):
    """Yields the URL, without a database, of a server that lives as long as the block."""
    password, port = secrets.token_hex(12), free_port()
    with tempfile.TemporaryDirectory(prefix="dbplugin-postgres-") as name:
        folder = Path(name)
        data, log = folder / "data", folder / "log"
        (folder / "password").write_text(password)
        (folder / "password").chmod(0o644)
        with log.open("w") as output:
            process = {"cwd": folder, "stdout": output, "stderr": output, **_unprivileged(folder)}
            initdb = [programs / "initdb", data, f"--username={_USER}", "--pwfile=password", "--no-sync"]
            initdb += ["--auth=scram-sha-256", "--encoding=UTF8", "--locale=C"]
            if subprocess.run(initdb, check=False, **process).returncode:
                pytest.fail(f"initdb failed:\n{log.read_text()}")
            address = ["-h", "127.0.0.1", "-p", str(port), "-k", ""]
            server = subprocess.Popen([programs / "postgres", "-D", data, *address, *_OPTIONS], **process)
        try:
            url = f"postgresql://{_USER}:{password}@127.0.0.1:{port}"
            _wait_for(url, server, log)
            yield url
        finally:
            server.send_signal(signal.SIGINT)  # A fast shutdown, which does not wait for clients.
            server.wait()


@contextmanager
def _container_server():
    from testcontainers.community.postgres import PostgresContainer

    container = PostgresContainer("postgres:17", username=_USER, password=secrets.token_hex(12), driver=None)
    container.ports[str(container.port)] = ("127.0.0.1", free_port())
    with container.with_command(["postgres", *_OPTIONS]):
        yield container.get_connection_url().rpartition("/")[0]


@pytest.fixture(scope="session")
def postgresql_server():
    if docker_runs():
        server = _container_server()
    elif programs := installed_programs():
        server = local_server(programs)
    else:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("POSTGRESQL IS NOT TESTED: start Docker, or install PostgreSQL with initdb on the PATH")
    with server as url:
        yield url


@pytest.fixture(scope="session")
def _postgresql_admin(postgresql_server):
    import psycopg

    with psycopg.connect(f"{postgresql_server}/postgres", autocommit=True) as connection:
        yield connection


@contextmanager
def _database(server, admin):
    name = f"test_{uuid.uuid4().hex}"
    admin.execute(f"CREATE DATABASE {name}")
    yield f"{server}/{name}"
    admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def postgresql_url(postgresql_server, _postgresql_admin):
    """A fresh, empty database."""
    with _database(postgresql_server, _postgresql_admin) as url:
        yield url


@pytest.fixture
def second_postgresql_url(postgresql_server, _postgresql_admin):
    with _database(postgresql_server, _postgresql_admin) as url:
        yield url
