"""An append of 1% more steps with its update, beside analysing the whole graph. Both write their answers."""

from collections.abc import Iterator

import pyarrow.compute as pc

import dbplugin
from benchmarks.graphs import stored
from benchmarks.timing import Row, at_most, check_same, timed
from dbplugin.model.answers import PARAMETERS

RESULTS = (*PARAMETERS, "pcc")
STEPS, APPENDS = 5000, 3


def measure() -> Iterator[Row]:
    ends = [STEPS + piece * STEPS // 100 for piece in range(APPENDS + 1)]
    contacts = dbplugin.generate("torus", vertices=1000, steps=ends[-1], presence=0.7)
    time = pc.field("time")
    with stored(contacts.filter(time <= STEPS)) as path, dbplugin.connect(path) as db:
        db.graph("g").analyze(RESULTS)
        updates = []
        for end in ends[1:]:
            piece = contacts.filter((time > end - STEPS // 100) & (time <= end))
            updates.append(timed(lambda piece=piece: db.load("g", piece, append=True).analyze(RESULTS)))
        wholes = [timed(lambda: db.graph("g").analyze(RESULTS)) for _ in range(2)]
    resumed, whole = updates[-1][1], wholes[-1][1]
    check_same("the answers", (resumed.parameters, resumed.pccs), (whole.parameters, whole.pccs))
    check_same("what was resumed", (set(resumed.resumed), whole.resumed), (set(RESULTS), {}))
    work = "append 1% and update parameters and front; torus, n 1,000, δ 5,000, 7M contacts"
    ours, theirs = (min(seconds for seconds, _ in runs) for runs in (updates, wholes))
    yield Row(work, ours, "analysing it all", theirs, at_most(0.1))
