import itertools
import logging

import pytest

import dbplugin
from tests.stored import read_table


def rows(text):
    """A file's contents, from its lines with " / " between them."""
    return text.replace(" / ", "\n") + "\n"


class Bench:
    """A database to load into, and plain views of what it then holds."""

    def __init__(self, db, folder, caplog=None):
        self.db, self.adapter, self.folder = db, db._adapter, folder
        self._caplog, self._told = caplog, 0
        self._numbers = itertools.count()

    def file(self, contents, name=None):
        path = self.folder / (name or f"contacts{next(self._numbers)}.csv")
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def load(self, source, name="g", **options):
        """Text and bytes are a file's contents. Gives the contacts."""
        source = self.file(source) if isinstance(source, str | bytes) else source
        self._told = len(self._caplog.records) if self._caplog else 0
        self.db.load(name, source, **{"replace": not options.get("append"), **options})
        return self.contacts(name)

    def warnings(self):
        """Those of the last load."""
        records = self._caplog.records[self._told :]
        return "\n".join(record.getMessage() for record in records if record.levelno >= logging.WARNING)

    def record(self, name="g"):
        return self.adapter.graph(name)

    def table(self, table, name="g"):
        return read_table(self.adapter, self.record(name), table).to_pylist()

    def vertices(self, name="g"):
        """In the order of their numbers."""
        return [row["vertex"] for row in sorted(self.table("vertices", name), key=lambda row: row["number"])]

    def contacts(self, name="g"):
        """(src, dst, step), and the last step too if that is another."""
        ids = self.vertices(name)
        rows = [
            (row, dict.fromkeys([row["first_step"], row["last_step"]]))
            for row in self.table("contacts", name)
        ]
        return sorted((ids[row["src"]], ids[row["dst"]], *steps) for row, steps in rows)

    def start(self, step=1):
        return self.record().timeline.time(step)

    def meaning(self, name="g"):
        """All that an analysis can tell of a graph."""
        record = self.record(name)
        choices = (record.directed, record.strict, record.timeline, record.vertex_type, record.duration)
        counts = (record.vertices, record.steps, record.contacts, record.bad_rows)
        return choices, counts, sorted(self.vertices(name)), self.contacts(name)

    def facts(self, name="g"):
        """The `meaning`, with the rule and every stored value of each contact."""
        record, ids = self.record(name), self.vertices(name)
        rows = [row | {end: ids[row[end]] for end in ("src", "dst")} for row in self.table("contacts", name)]
        return self.meaning(name), record.max_wait, record.travels, record.kept, sorted(rows, key=str)


@pytest.fixture(scope="module")
def database():
    with dbplugin.connect(":memory:") as db:
        yield db


@pytest.fixture
def bench(database, tmp_path, caplog):
    caplog.set_level(logging.INFO, "dbplugin")
    for record in database._adapter.graphs():
        database.drop(record.name)
    return Bench(database, tmp_path, caplog)


@pytest.fixture
def quick(tmp_path, caplog):
    """A bench on SQLite, where a small load takes a fifth of the time, for tests that make many."""
    caplog.set_level(logging.INFO, "dbplugin")
    with dbplugin.connect("sqlite:///:memory:") as db:
        yield Bench(db, tmp_path, caplog)
