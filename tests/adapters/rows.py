"""Records and rows for the adapters' tests, made without the ingest path."""

import uuid
from datetime import timedelta
from itertools import cycle

import numpy as np
import pyarrow as pa

from dbplugin.adapters.stored_tables import is_stored
from dbplugin.model.declaration import Part
from dbplugin.model.record import GraphRecord
from dbplugin.model.timeline import Timeline
from dbplugin.results import INPUT_TABLES, schema
from dbplugin.results import TABLES as DECLARED
from tests.stored import read_table

RESULT_TABLES = tuple(name for name in DECLARED if name not in INPUT_TABLES)
TABLES = tuple(name for name in INPUT_TABLES + RESULT_TABLES if is_stored(DECLARED[name], "duckdb"))
"""Those that every engine has."""
STEPS = Timeline("int64", 1, 1)

# In ascending order, with each type's extremes.
IDS = {
    "int8": [-128, 0, 127],
    "int16": [-32768, 0, 32767],
    "int32": [-(2**31), 0, 2**31 - 1],
    "int64": [-(2**63), 2**53 + 1, 2**63 - 1],
    "uint8": [0, 1, 255],
    "uint16": [0, 1, 65535],
    "uint32": [0, 1, 2**32 - 1],
    "uint64": [0, 2**53 + 1, 2**63 - 1],
    "string": ["007", "Z'; \"--\\\t\n$1 %s :x", "a é 東京 🙂"],
    "uuid": [str(uuid.UUID(int=value)) for value in (1, 2**127 - 1, 2**128 - 2)],
}
TIMELINES = {
    "int8": Timeline("int8", -100, 20),
    "int16": Timeline("int16", -300, 100),
    "int32": Timeline("int32", 1_082_040_961, 3600, unit="s"),
    "int64": Timeline("int64", 2**62 + 1, 10**9 + 1),
    "uint8": Timeline("uint8", 200, 10),
    "uint16": Timeline("uint16", 60_000, 7),
    "uint32": Timeline("uint32", 2**32 - 100, 7),
    "uint64": Timeline("uint64", 2**62, 7),
    "double": Timeline("double", -3, 1, decimals=1),
    "decimal": Timeline("decimal", -12_345, 10_001, decimals=3),
    "date": Timeline("date", -8, 7),
    "timestamp": Timeline("timestamp", 1_600_000_000_000_001, 1_500_000),
    "timestamptz": Timeline("timestamptz", 1_616_803_200_000_000, 86_400_000_000),
    "timestamp_ns": Timeline("timestamp_ns", 1_600_000_000_000_000_001, 1_001),
}
# Every vertex type and every time type, without their whole product.
TYPE_PAIRS = list(zip(cycle(IDS), TIMELINES.values()))
TYPE_PAIRS.append(("uuid", TIMELINES["timestamptz"]))
HOSTILE_NAMES = ['a"; DROP TABLE x; --', "it's `g` \\ $1 %s :x ?", "<<steps>> {g}.x", "select", "東京 é🙂"]


def new_record(name="g", **fields):
    usual = {"directed": False, "strict": False, "timeline": STEPS, "vertex_type": "int64"}
    return GraphRecord(name, **usual | {"vertices": 3, "steps": 5, "contacts": 0} | fields)


def table_of(record, table, rows):
    fields = schema(record, table)
    columns = zip(*rows, strict=True) if rows else [[]] * len(fields)
    return pa.table([pa.array(c, f.type) for c, f in zip(columns, fields, strict=True)], fields)


def part(record, table, rows, key=None):
    return Part(table, table_of(record, table, rows).to_batches(), key)


def contacts_part(record, rows):
    """From rows (src, dst, first step, last step)."""
    return part(record, "contacts", [(*row, row[2], None) for row in rows])


def store(adapter, rows, ids=(0, 1, 2), name="g", **fields):
    """Store these contacts, in place of any graph of that name."""
    record = new_record(name, vertices=len(ids), contacts=len(rows), **fields)
    parts = [part(record, "vertices", list(enumerate(ids))), contacts_part(record, rows)]
    adapter.create(record, parts, adapter.graph(name))
    return record


def store_network(adapter, network, name="g"):
    choices = {"directed": network.directed, "strict": network.strict, "steps": network.steps}
    return store(adapter, network.rows, range(network.n), name, **choices)


def full_graph(name="g", vertex_type="int64", timeline=STEPS):
    """A record, and rows for every table."""
    record = new_record(name, vertex_type=vertex_type, timeline=timeline, contacts=5, bad_rows=1)
    a, b, c = IDS[vertex_type]
    time = dict(enumerate(timeline.times(np.arange(1, 6)), 1))
    one, two = timeline.durations([5, 1], [5, 2])
    tick = timeline.origin
    rows = {
        "vertices": [(0, a), (1, b), (2, c)],
        "contacts": [
            (0, 1, 1, 2, tick, tick + timeline.width),
            (1, 0, 2, 2, tick + timeline.width, None),
            (2, 2, 3, 3, tick + 2 * timeline.width, None),
            (2, 1, 5, 5, tick + 4 * timeline.width, None),
            (2, 1, 5, 5, tick + 4 * timeline.width, None),
        ],
        "bad_rows": [("it's.csv", 7, 'no "time"', "a,\\N,\t")],
        "parameters": [
            ("footprint_bound", 5, b, c, 1, 4, "ladder", 12, 9),
            ("temporal_diameter", None, c, a, 1, 5, "sweep", 0, 0),
            ("interval_connectivity", 5, None, None, None, None, "sweep", 0, 0),
        ],
        "profile": [
            ("footprint_bound", 1, 2, None, 0),
            ("footprint_bound", 3, 5, 2, 1),
            ("interval_connectivity", 1, 5, 0, 0),
        ],
        "closure": [(a, b, 1, 2, time[1], time[2]), (a, c, 5, 2, time[5], time[2])],
        "reach": [(a, 2, 1), (b, 2, 2), (c, 1, 2)],
        "pcc": [(1, 2, 2, 1, 2, time[1], time[2], True, two), (2, 2, 1, 5, 5, time[5], time[5], False, one)],
        "pcc_members": [(1, a), (1, b), (2, b), (2, c)],
        "state": [("pcc", 0, bytes(range(256))), ("pcc", 1, b""), ("reach", 0, b"\0'\\")],
    }
    return record, {table: table_of(record, table, rows.get(table, [])) for table in TABLES}


def store_full(adapter, *choices, **named):
    record, tables = full_graph(*choices, **named)
    parts = [Part(name, table.to_batches()) for name, table in tables.items()]
    adapter.create(record, parts, adapter.graph(record.name))
    return record, tables


def in_order(table):
    return table.sort_by([(name, "ascending") for name in table.column_names])


def stored_tables(adapter, record):
    return {table: in_order(read_table(adapter, record, table)) for table in TABLES}


def assert_holds(adapter, record, tables):
    assert adapter.graph(record.name) == record
    for name, stored in stored_tables(adapter, record).items():
        assert stored.equals(in_order(tables[name])), name


def tuples(table):
    return list(zip(*(column.to_pylist() for column in table.columns), strict=True))


def as_python(value):
    if isinstance(value, pa.MonthDayNano):
        return timedelta(days=value.days, microseconds=value.nanoseconds // 1000)
    return str(value) if isinstance(value, uuid.UUID) else value


def view_name(adapter, name):
    quoted = name.replace('"', '""')
    return f'"tg_{quoted}"' if adapter.engine == "sqlite" else f'tg."{quoted}"'


def view(adapter, name, columns="*"):
    return adapter.query(f"SELECT {columns} FROM {view_name(adapter, name)}")
