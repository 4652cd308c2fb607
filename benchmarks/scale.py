"""From a text file to the stored PCC front, as one process, at the sizes of the paper's real networks."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import networkx
import numpy as np
import pyarrow as pa
import pyarrow.csv

import dbplugin
from benchmarks.processes import command
from benchmarks.timing import Row, check_same, rounded

DAY = 86_400
SIZES = [
    ("Wiki-Talk", 1_140_149, 7_833_140, 2320),
    ("Stack Overflow", 2_601_977, 63_497_050, 2774),
]
OPTIONS = ["--directed", "--step", "1d", "--duration", 30, "--only", "pcc", "--kmin", 100, "--json"]


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        file, db = Path(folder) / "arcs.txt", Path(folder) / "scale.duckdb"
        _write_arcs(file, 1000, 50_000, 40)
        command("run", file, *OPTIONS)
        for name, vertices, arcs, days in SIZES:
            _write_arcs(file, vertices, arcs, days)
            done = command("run", file, "--db", db, "--graph", "g", "--replace", *OPTIONS)
            answers = json.loads(done.out)
            check_same(
                "the size",
                [answers[fact] for fact in ("vertices", "contacts", "steps")],
                [vertices, arcs, days],
            )
            _check_largest(db, answers["front"][0])
            largest = f"front of {len(answers['front']):,}, up to {answers['front'][0]['size']:,} vertices"
            remark = f"{largest}; {rounded(done.gibibytes)} GiB"
            yield Row(f"load and PCC front at {name}'s size", done.seconds, remark=remark)


def _write_arcs(file: Path, vertices: int, arcs: int, days: int) -> None:
    """Degrees fall off as rank^−0.8, every vertex appears, and daily activity grows linearly."""
    random = np.random.default_rng(0)
    names, every = random.permutation(vertices), arcs // vertices
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=" ")
    with file.open("wb") as out:
        for start in range(0, arcs, 2**21):
            row = np.arange(start, min(start + 2**21, arcs))
            src, dst = (random.random((2, len(row))) ** 5 * vertices).astype(np.int64)
            dst = np.where(row % every == 0, row // every % vertices, dst)
            time = 1_200_000_000 + (np.sqrt(row / arcs) * days * DAY).astype(np.int64)
            pyarrow.csv.write_csv(
                pa.table({"src": names[src], "dst": names[dst], "time": time}), out, options
            )


def _check_largest(path: Path, largest: dict[str, int]) -> None:
    with dbplugin.connect(path, read_only=True) as db:
        step = largest["first_step"]
        edges = db.query("SELECT src, dst FROM tg.g_window(?, ?)", [step, step]).to_pydict()
        members = db.query("SELECT vertex FROM tg.g_pcc_members WHERE pcc = 1")["vertex"].to_pylist()
    components = networkx.strongly_connected_components(networkx.DiGraph(zip(*edges.values(), strict=True)))
    check_same("the largest PCC", set(members), max(components, key=len))
