"""How the five parameters, reach and the PCC front grow with the contacts, and with the empty steps."""

from collections.abc import Iterator

import pyarrow as pa

import dbplugin
from benchmarks.graphs import random_contacts, stored
from benchmarks.timing import Row, at_most, best_of, check_same
from dbplugin.model.answers import PARAMETERS

VERTICES = 1000


def measure() -> Iterator[Row]:
    few = random_contacts(VERTICES, 200_000, steps=2000)
    smaller, _ = _everything(few)
    larger, _ = _everything(random_contacts(VERTICES, 2_000_000, steps=20_000))
    yield Row("all analyses but the closure, 2M contacts", larger, "200,000 contacts", smaller, at_most(12))

    dense, answers = _everything(_stretched(few, 1000))
    sparse, stretched_answers = _everything(_stretched(few, 10_000))
    check_same("reach", answers, stretched_answers)
    yield Row("the same 200,000 contacts over 20M steps", sparse, "over 2M steps", dense, at_most(1.1))


def _stretched(contacts: pa.Table, factor: int) -> pa.Table:
    return contacts.set_column(2, "time", [contacts["time"].to_numpy() * factor])


def _everything(contacts: pa.Table) -> tuple[float, pa.Table]:
    def analyses() -> pa.Table:
        graph = db.graph("g")
        for name in PARAMETERS:
            graph.solve(name)
        graph.pccs()
        return graph.reach()

    with stored(contacts) as path, dbplugin.connect(path) as db:
        return best_of(analyses, 3)
