"""What each null model keeps, and that it changes the rest."""

from collections import Counter, defaultdict
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin.errors import InputError
from dbplugin.ingest.options import SHUFFLES

MANY = [("abc"[at % 3], "wxyz"[at % 4], at * at) for at in range(60)]


def timelines(bench, name):
    """For each edge its contacts in order, as (time, length, kept tag)."""
    ids, directed, found = bench.vertices(name), bench.record(name).directed, defaultdict(list)
    for row in bench.table("contacts", name):
        edge = ids[row["src"]], ids[row["dst"]]
        contact = row["time"], row["end_time"] - row["time"], row["kept_1"]
        found[edge if directed else tuple(sorted(edge))].append(contact)
    return {edge: sorted(contacts) for edge, contacts in found.items()}


def times(graph):
    return Counter(time for contacts in graph.values() for time, _, _ in contacts)


def without_times(graph):
    return {edge: sorted(contact[1:] for contact in contacts) for edge, contacts in graph.items()}


def starts_and_gaps(graph):
    return {
        edge: (contacts[0][0], sorted(later[0] - earlier[0] for earlier, later in pairwise(contacts)))
        for edge, contacts in graph.items()
    }


@settings(max_examples=settings().max_examples // 8)
@given(st.randoms(use_true_random=True), st.booleans(), st.sampled_from(["end", "arrival"]))
def test_each_kind_keeps_what_it_promises(quick, random, directed, lasting):
    rows = [
        {
            "src": random.randint(1, 4),
            "dst": random.randint(1, 4),
            "time": time,
            "until": time + random.randint(0, 3),
            "tag": tag,
        }
        for tag, time in enumerate(random.choices(range(30), k=random.randint(1, 25)))
    ]
    quick.load(rows, directed=directed, time="time", keep="tag", **{lasting: "until"})
    real, null = timelines(quick, "g"), {}
    for kind in SHUFFLES:
        quick.db.derive("g", "h", shuffle=kind, seed=random.randrange(1000), replace=True)
        null[kind] = timelines(quick, "h")
        assert (quick.vertices("h"), quick.record("h").timeline) == (
            quick.vertices(),
            quick.record().timeline,
        )
        assert null[kind].keys() == real.keys()
    assert (times(null["times"]), without_times(null["times"])) == (times(real), without_times(real))
    assert sorted(null["timelines"].values()) == sorted(real.values())
    assert starts_and_gaps(null["gaps"]) == starts_and_gaps(real)
    assert without_times(null["gaps"]) == without_times(real)


@pytest.mark.parametrize("kind", SHUFFLES)
def test_the_seed_alone_decides_the_shuffle(quick, kind):
    def shuffle(name, **seed):
        quick.db.derive(name, "h", shuffle=kind, replace=True, **seed)
        return quick.contacts("h")

    real = quick.load(MANY)
    quick.load([MANY[0], *MANY[:30:-1]], "pieces")
    quick.load(MANY[30:0:-1], "pieces", append=True)
    assert real != shuffle("g") == shuffle("pieces", seed=0) != shuffle("g", seed=1) != real


def test_a_shuffled_graph_takes_no_real_rows(quick):
    quick.load("a,b,1\nb,c,2\n")
    quick.db.derive("g", "h", shuffle="times")
    for attempt in (lambda: quick.load("c,d,3\n", "h", append=True), lambda: quick.db.catch_up("h")):
        with pytest.raises(InputError, match='graph "h" is shuffled'):
            attempt()
    for options, message in (({"shuffle": "edges"}, "times, timelines or gaps"), ({"seed": 1}, "pass both")):
        with pytest.raises(InputError, match=message):
            quick.db.derive("g", "i", **options)
