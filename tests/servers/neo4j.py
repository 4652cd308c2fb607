"""A real Neo4j server on the loopback address: for tests, for benchmarks, and for `make neo4j`.

It runs in a container where there is a Docker engine, and otherwise from Neo4j's Maven artifacts.
"""

import hashlib
import os
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

import pytest

from tests.servers.host import docker_runs, free_port

IMAGE = "neo4j:5.26-community"
POM = Path(__file__).with_name("neo4j-pom.xml")
USERNAME = "neo4j"
START_SECONDS = 180
THROWAWAY = "DBPLUGIN_THROWAWAY_NEO4J_URL"
"""The variable that names a running server to use instead. EVERYTHING IN THAT SERVER IS DELETED."""

SETTINGS = {
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    "server.bolt.telemetry.enabled": "false",
    "server.memory.pagecache.size": "1g",
    "db.tx_log.preallocate": "false",
    # A test of a wrong password must not lock the next test out.
    "dbms.security.auth_max_failed_attempts": "0",
}
JAVA_OPTIONS = [
    "-Xms512m",
    "-Xmx2g",
    "-XX:+UseSerialGC",
    *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in ("java.nio", "java.io", "sun.nio.ch")),
]
QUICK_START_OPTIONS = ["-XX:TieredStopAtLevel=1"]
SMALL_INSTANCE = {"dbms.memory.transaction.total.max": "250m"}
"""About what a small hosted instance has. Community Edition cannot change it while running."""

local_servers = {}
"""Those that run from Maven artifacts, by URL."""


class Unavailable(Exception):
    """This machine has no way to run Neo4j."""


@contextmanager
def running(for_tests=False):
    """Yields the URL of an empty server, with NEO4J_USERNAME and NEO4J_PASSWORD set for it.

    One `for_tests` is a `SMALL_INSTANCE`, and gives up the JVM's optimising compiler, which pays only over
    long runs.
    """
    if url := os.environ.get(THROWAWAY):
        with open_driver(url) as driver:
            empty(driver)
        yield url
        return
    password = secrets.token_hex(12)
    settings = SETTINGS | (SMALL_INSTANCE if for_tests else {})
    server = (
        _in_container(password, settings) if docker_runs() else _from_maven(password, settings, for_tests)
    )
    with server as url, patch.dict(os.environ, NEO4J_USERNAME=USERNAME, NEO4J_PASSWORD=password):
        yield url


def open_driver(url, **options):
    from neo4j import GraphDatabase

    return GraphDatabase.driver(
        url, auth=(USERNAME, os.environ["NEO4J_PASSWORD"]), notifications_min_severity="OFF", **options
    )


def empty(driver):
    with driver.session() as session:
        session.run("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 20000 ROWS").consume()
        session.run("MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS OF 20000 ROWS").consume()


@pytest.fixture(scope="session")
def neo4j_server():
    try:
        with running(for_tests=True) as url, open_driver(url) as driver:
            yield url, driver
    except Unavailable as reason:
        if os.environ.get("CI"):
            pytest.fail(f"CI must run the Neo4j tests: {reason}", pytrace=False)
        pytest.skip(f"NEO4J WAS NOT TESTED: {reason}")


@pytest.fixture
def neo4j_url(neo4j_server):
    """The URL of the one server, without nodes or relationships. Its indexes stay."""
    url, driver = neo4j_server
    empty(driver)
    return url


@pytest.fixture
def neo4j_driver(neo4j_server, neo4j_url):
    """A driver of the test's own for `neo4j_url`."""
    return neo4j_server[1]


@contextmanager
def _in_container(password, settings):
    from testcontainers.community.neo4j import Neo4jContainer

    container = Neo4jContainer(IMAGE, username=USERNAME, password=password)
    container.ports[str(container.port)] = ("127.0.0.1", free_port())  # with_bind_ports takes no address.
    for name, value in settings.items():
        container.with_env("NEO4J_" + name.replace("_", "__").replace(".", "_"), value)
    with container:
        yield f"bolt://127.0.0.1:{container.get_exposed_port(container.port)}"


@contextmanager
def _from_maven(password, settings, quick_start):
    with tempfile.TemporaryDirectory(prefix="dbplugin-neo4j-") as folder:
        server = LocalServer(Path(folder), settings, quick_start)
        server.admin("dbms", "set-initial-password", password)
        try:
            server.start()
            with patch.dict(local_servers, {server.url: server}):
                yield server.url
        finally:
            server.stop(signal.SIGKILL)  # Its data goes with it, so a clean shutdown would save nothing.


class LocalServer:
    def __init__(self, home, settings, quick_start):
        address = f"127.0.0.1:{free_port()}"
        self.url = f"bolt://{address}"
        self.home = home
        self._java = [*_java(), *(QUICK_START_OPTIONS if quick_start else [])]
        self._conf = home / "conf"
        settings = settings | {
            "server.default_listen_address": "127.0.0.1",
            "server.bolt.enabled": "true",
            "server.bolt.listen_address": address,
            "server.bolt.advertised_address": address,
            "server.http.enabled": "false",
            "server.https.enabled": "false",
        }
        # Without this file, Neo4j would turn on HTTP and usage reporting.
        self._conf.mkdir()
        (self._conf / "neo4j.conf").write_text("".join(f"{name}={one}\n" for name, one in settings.items()))
        self._process = None

    def admin(self, *arguments):
        environment = os.environ | {"NEO4J_HOME": str(self.home), "NEO4J_CONF": str(self._conf)}
        command = [*self._java, "org.neo4j.cli.AdminTool", *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"Neo4j's admin tool, which needs Java 17 or 21, failed:\n{done.stderr}")

    def start(self):
        log = self.home / "console.log"
        start = [
            "org.neo4j.server.CommunityEntryPoint",
            f"--home-dir={self.home}",
            f"--config-dir={self._conf}",
        ]
        with log.open("wb") as output:
            self._process = subprocess.Popen(
                [*self._java, *start, "--console-mode"],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        _await_start(self._process, log)

    def fill_disk(self):
        """Until it is restarted, no file of the server's can be written."""
        import resource

        resource.prlimit(self._process.pid, resource.RLIMIT_FSIZE, (0, 0))

    def stop(self, how=signal.SIGTERM):
        if self._process:
            self._process.send_signal(how)
            self._process.wait()


def _await_start(server, log):
    deadline = time.monotonic() + START_SECONDS
    while "Started." not in log.read_text(errors="replace"):
        if server.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"Neo4j did not start:\n{log.read_text(errors='replace')}")
        time.sleep(0.1)


def _java():
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "dbplugin"
    jars = cache / f"neo4j-{hashlib.sha256(POM.read_bytes()).hexdigest()[:12]}"
    if not shutil.which("java") or not (jars.exists() or shutil.which("mvn")):
        raise Unavailable("start a Docker engine, or install Java (17 or 21) and Maven")
    if not jars.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as download:
            fetched = Path(download, "jars")
            goal = ["dependency:copy-dependencies", "-DincludeScope=runtime", f"-DoutputDirectory={fetched}"]
            subprocess.run(["mvn", "--batch-mode", "--quiet", "--file", POM, *goal], check=True)
            with suppress(OSError):  # Another run got there first.
                fetched.rename(jars)
    return ["java", *JAVA_OPTIONS, "-cp", str(jars / "*")]


def main():
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print("Starting Neo4j; the first run downloads it.", file=sys.stderr)
    try:
        with (
            suppress(KeyboardInterrupt),
            running() as url,
            tempfile.NamedTemporaryFile("w", prefix="dbplugin-neo4j-", suffix=".env") as credentials,
        ):
            print(f"export NEO4J_URL={url}", file=credentials)
            for name in ("NEO4J_USERNAME", "NEO4J_PASSWORD"):
                print(f"export {name}={os.environ[name]}", file=credentials, flush=True)
            print(f"Neo4j is at {url}. In another terminal:\n\n    . {credentials.name}")
            print(f"    dbplugin list {url}\n\nCtrl-C stops it and discards its data.")
            print(f"To let the tests use it, and empty it, also: export {THROWAWAY}={url}", flush=True)
            threading.Event().wait()
    except Unavailable as reason:
        sys.exit(f"cannot run Neo4j: {reason}")


if __name__ == "__main__":
    main()
