"""Brings a stored dump back, and takes a database through its engine's own backup and restore."""

import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

from tests.servers import neo4j
from tests.servers.postgres import installed_programs

SQL_ENGINES = ["duckdb", "sqlite", "postgresql"]


def engine_of(target):
    return target.partition("://")[0].replace("bolt", "neo4j") if "://" in target else "duckdb"


def run_script(target, script):
    """Through the bare driver."""
    if engine_of(target) == "postgresql":
        import psycopg

        with psycopg.connect(target) as connection:
            connection.execute(script)
    elif engine_of(target) == "sqlite":
        with closing(sqlite3.connect(target.removeprefix("sqlite:///"))) as connection:
            connection.executescript(script)
    else:
        with duckdb.connect(target, config={"storage_compatibility_version": "v1.4.0"}) as connection:
            connection.execute(f"BEGIN; {script}; COMMIT")


def restore(target, version=1, settings=""):
    folder = Path(__file__).parent / str(version)
    if engine_of(target) == "neo4j":
        from tests.formats import neo4j_dump

        with neo4j.open_driver(target) as driver:
            neo4j.empty(driver)
            neo4j_dump.restore(driver, (folder / "neo4j.jsonl").read_text(encoding="utf-8"))
    else:
        run_script(target, settings + (folder / f"{engine_of(target)}.sql").read_text(encoding="utf-8"))
    return target


def back_up_and_restore(source, target, folder):
    if engine_of(source) == "duckdb":
        with duckdb.connect(source) as old, duckdb.connect(target) as new:
            old.execute(f"EXPORT DATABASE '{folder}/export'")
            new.execute(f"IMPORT DATABASE '{folder}/export'")
    elif engine_of(source) == "sqlite":
        paths = [url.removeprefix("sqlite:///") for url in (source, target)]
        if shell := shutil.which("sqlite3"):
            _pipe([shell, paths[0], ".dump"], [shell, "-bail", paths[1]])
        else:
            with closing(sqlite3.connect(paths[0])) as old:
                run_script(target, "\n".join(old.iterdump()))
    else:
        folder = installed_programs() or pytest.skip("pg_dump is not installed")
        _pipe([folder / "pg_dump", source], [folder / "psql", "--set=ON_ERROR_STOP=1", target])


def _pipe(dump, load):
    done = subprocess.run(dump, capture_output=True, check=False)
    if b"version mismatch" in done.stderr:
        pytest.skip("the installed pg_dump is older than the server")
    assert done.returncode == 0, done.stderr
    done = subprocess.run(load, input=done.stdout, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
