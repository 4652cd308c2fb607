"""Writes the scenario with the installed dbplugin, and dumps each SQL engine's database as text.

python tests/formats/write_dumps.py FOLDER POSTGRESQL_URL
"""

import re
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import duckdb
import scenario

import dbplugin


def duckdb_dump(path):
    """The statements of EXPORT DATABASE, then the rows and the table comments, which it keeps elsewhere."""
    with duckdb.connect(path) as connection:
        connection.execute(f"SET TimeZone = 'UTC'; EXPORT DATABASE '{path}.export'")
        lines = Path(f"{path}.export/schema.sql").read_text().splitlines()
        listed = "SELECT schema_name || '.' || table_name, comment FROM duckdb_tables() ORDER BY 1"
        for table, comment in connection.execute(listed).fetchall():
            rows = connection.execute(f"SELECT COLUMNS(*)::VARCHAR FROM {table}").fetchall()
            values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
            lines += [f"INSERT INTO {table} VALUES {values};"] * bool(rows)
            lines += [f"COMMENT ON TABLE {table} IS {literal(comment)};"] * bool(comment)
    return "\n".join(filter(None, lines))


def literal(text):
    return "NULL" if text is None else "'" + text.replace("'", "''") + "'"


def sqlite_dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return "\n".join(connection.iterdump())


def postgresql_dump(url):
    """Without remarks, blank lines and psql's own commands."""
    command = ["pg_dump", "--no-owner", "--no-comments", "--rows-per-insert=1000", url]
    text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return "\n".join(line for line in text.splitlines() if not re.match(r"--|\\|$", line))


def main(folder, postgresql_url):
    with tempfile.TemporaryDirectory() as scratch:
        for target in f"{scratch}/db.duckdb", f"sqlite:///{scratch}/db.sqlite", postgresql_url:
            with dbplugin.connect(target) as db:
                scenario.write(db)
        dumps = {
            "duckdb": duckdb_dump(f"{scratch}/db.duckdb"),
            "sqlite": sqlite_dump(f"{scratch}/db.sqlite"),
            "postgresql": postgresql_dump(postgresql_url),
        }
    for engine, text in dumps.items():
        Path(folder, f"{engine}.sql").write_text(text + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
