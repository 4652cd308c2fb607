"""The estimate of a strict segment's stages, beside the stages that are really compiled."""

import networkx
import numpy as np
import pytest

from dbplugin.journeys.repeats import repeats
from dbplugin.journeys.schedule import Schedule
from dbplugin.model.contacts import ContactArrays, Contacts, Rule

SHAPES = {
    "ring": networkx.cycle_graph(300, networkx.DiGraph),
    "grid": networkx.grid_2d_graph(25, 25),
    "star": networkx.star_graph(300),
    "ring and hub": networkx.DiGraph(
        [(v, (v + 1) % 200) for v in range(200)] + [(v, 200) for v in range(200)]
    ),
}


def lasting(shapes, directed, steps=5000):
    """Each of these graphs in turn, for that many steps."""
    edges = [np.array(networkx.convert_node_labels_to_integers(shape).edges) for shape in shapes]
    first = np.repeat(1 + steps * np.arange(len(edges)), list(map(len, edges)))
    src, dst = np.vstack(edges).T
    arrays = ContactArrays(src, dst, first, first + steps - 1)
    return Contacts.of(max(map(len, shapes)), Rule(directed, True), 1, steps * len(edges), arrays)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "names", [*([name] for name in SHAPES), ["star", "ring", "star", "grid"], ["ring"] * 20]
)
def test_it_is_near_the_stages_compiled(names, directed):
    contacts = lasting([SHAPES[name] for name in names], directed)
    compiled = sum(len(piece.ends) for piece in Schedule(contacts, 2**30))
    assert compiled <= repeats(contacts).sum() <= max(32, compiled) + 32 * names.count("star")
