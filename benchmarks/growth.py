"""How each result's time grows with the contacts, and with the empty steps."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any

import pyarrow as pa

import dbplugin
from benchmarks.graphs import never_complete, random_contacts, stored, with_arrivals
from benchmarks.timing import Row, check_same, medians
from dbplugin.model.answers import PARAMETERS

VERTICES, CONTACTS, STEPS = 1000, 50_000, 5000
_CLOSENESSES = ["closeness_foremost", "closeness_fastest", "closeness_shortest"]

Work = Callable[[dbplugin.Graph], Any]


def measure() -> Iterator[Row]:
    few, many = (random_contacts(VERTICES, CONTACTS * scale, STEPS * scale) for scale in (1, 10))
    yield from _beside_fewer(few, many, {"the five parameters, reach and the PCC front": _first_results})
    few, many = never_complete(few), never_complete(many)
    plain: dict[str, Work] = {
        "`temporal_diameter(coverage=0.9)`": lambda graph: graph.temporal_diameter(coverage=0.9),
        "`periods(500)`": lambda graph: graph.periods(500),
        "`centrality()`, the three closenesses": lambda graph: graph.centrality(_CLOSENESSES),
        "`centrality()`, betweenness": lambda graph: graph.centrality("betweenness"),
        "`reach(max_wait=200)`": lambda graph: graph.reach(max_wait=200),
    }
    yield from _beside_fewer(few, many, plain, directed=True, strict=True)
    travelling: dict[str, Work] = {"`reach()` with travel times": lambda graph: graph.reach()}
    options = {"directed": True, "time": "time", "arrival": "arrival"}
    yield from _beside_fewer(with_arrivals(few, 100), with_arrivals(many, 100), travelling, **options)

    with ExitStack() as stack:
        few = random_contacts(VERTICES, CONTACTS, STEPS)
        databases = [_opened(stack, _stretched(few, factor)) for factor in (4000, 400)]
        (sparse, counts), (dense, same) = medians(*(partial(_afresh, db, _first_results) for db in databases))
    check_same("reach", counts, same)
    yield Row("the five parameters, reach and the PCC front over 20M steps", sparse, "over 2M steps", dense)


def _beside_fewer(few: pa.Table, many: pa.Table, works: dict[str, Work], **options: Any) -> Iterator[Row]:
    with ExitStack() as stack:
        databases = [_opened(stack, contacts, **options) for contacts in (many, few)]
        for name, work in works.items():
            (larger, _), (smaller, _) = medians(*(partial(_afresh, db, work) for db in databases), repeats=3)
            yield Row(f"{name}, {len(many):,} contacts", larger, "a tenth of them", smaller)


def _opened(stack: ExitStack, contacts: pa.Table, **options: Any) -> dbplugin.Database:
    return stack.enter_context(dbplugin.connect(stack.enter_context(stored(contacts, **options))))


def _afresh(db: dbplugin.Database, work: Work) -> Any:
    return work(db.graph("g"))


def _first_results(graph: dbplugin.Graph) -> pa.Table:
    for name in PARAMETERS:
        graph.solve(name)
    graph.pccs()
    return graph.reach()


def _stretched(contacts: pa.Table, factor: int) -> pa.Table:
    return contacts.set_column(2, "time", [contacts["time"].to_numpy() * factor])
