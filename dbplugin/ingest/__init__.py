"""The one path from a user's rows to a stored graph. So far: integer times in tables and plain files."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from dbplugin.errors import InputError
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import OPEN_END, Part, schema
from dbplugin.model.timeline import Timeline


class LoadOptions:
    @staticmethod
    def of(given):
        defaults = dict(src="src", dst="dst", time="time", end=None, directed=False, strict=False, step=1)
        defaults |= dict(duration=1, from_=None, to=None, vertices=None, replace=False)
        given = {name: value for name, value in given.items() if value is not None and value is not False}
        if unknown := set(given) - set(defaults):
            raise InputError(f"these options are not supported yet: {unknown}")
        return SimpleNamespace(**defaults | given)


def load(adapter, name, source, options):
    previous = adapter.graph(name)
    if previous and not options.replace:
        raise InputError(f'graph "{name}" exists; pass --replace or --append')
    if isinstance(source, list):
        (source,) = source
    if isinstance(source, str | Path):
        line = Path(source).read_text().partition("\n")[0]
        separator = next(mark for mark in ",\t " if mark in line)
        bare = csv.ReadOptions(autogenerate_column_names=line[0].isdigit())
        source = csv.read_csv(source, bare, csv.ParseOptions(delimiter=separator))
    table = pa.table(source)
    src, dst, time, end = (
        column and table[int(column) - 1 if str(column).isdigit() else column].combine_chunks()
        for column in (options.src, options.dst, options.time, options.end)
    )
    ids = pa.array(options.vertices) if options.vertices else pa.concat_arrays([src, dst]).unique()
    ids, ticks, width = ids.sort(), time.to_numpy(), int(options.step)
    origin = int(ticks.min() if options.from_ is None else options.from_)
    first = (ticks - origin) // width + 1
    last = first if end is None else (end.fill_null(origin).to_numpy() - origin) // width + 1
    steps = int(
        np.maximum(first, last).max() if options.to is None else (int(options.to) - origin) // width + 1
    )
    last = last + int(options.duration) - 1
    if end is not None:
        last[end.is_null().to_numpy(False)] = OPEN_END
    kept = (last >= 1) & (first <= steps)
    record = GraphRecord(
        name,
        options.directed,
        options.strict,
        Timeline("int64", origin, width),
        str(ids.type).removeprefix("large_"),
        len(ids),
        steps,
        int(kept.sum()),
        int(options.duration),
    )
    columns = [pc.index_in(src, ids), pc.index_in(dst, ids), np.maximum(first, 1), last, ticks]
    columns.append(pa.nulls(len(ticks), pa.int64()) if end is None else end)
    contacts = pa.table(columns, schema=schema(record, "contacts")).filter(kept).sort_by("first_step")
    vertices = pa.table([np.arange(len(ids)), ids], schema=schema(record, "vertices"))
    adapter.create(
        record, [Part("vertices", vertices.to_batches()), Part("contacts", contacts.to_batches())], previous
    )
    return record
