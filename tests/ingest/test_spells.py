"""Dynamic graphs from Gephi and NetworkX, whose edges carry their own times."""

from datetime import date

import networkx
import pytest

from dbplugin.errors import InputError
from dbplugin.model.tables import OPEN_END


def gexf(edges, graph='timeformat="double"', nodes='<node id="a"/><node id="b"/><node id="c"/>'):
    return (
        f'<?xml version="1.0"?>\n<gexf xmlns="http://gexf.net/1.3" version="1.3">'
        f'<graph mode="dynamic" {graph}><nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>'
    )


def test_a_graph_with_spells_and_its_file_are_the_same(bench):
    graph = networkx.DiGraph(mode="dynamic")
    graph.add_edge("a", "b", spells=[(1, 2), (5, 6)])
    graph.add_edge("b", "c", start=2, end=3)
    graph.add_node("d")
    networkx.write_gexf(graph, path := bench.folder / "g.gexf")
    for source in (graph, path, networkx.read_gexf(path)):
        assert bench.load(source) == [("a", "b", 1, 2), ("a", "b", 5, 6), ("b", "c", 2, 3)]
        assert (bench.vertices(), bench.record().directed) == (["a", "b", "c", "d"], True)


@pytest.mark.parametrize(
    ("edge", "spells"),
    [
        (
            '><spells><spell start="2.0" end="3.0"/><spell start="5.0"/></spells></edge>',
            [(2, 3), (5, OPEN_END)],
        ),
        (' end="2.0"/>', [(1, 2)]),
        ("/>", [(1, OPEN_END)]),
        ('><spells><spell timestamp="2.0"/></spells></edge>', [(2,)]),
        (' timestamps="&lt;[2.0, 4.0]&gt;"/>', [(2,), (4,)]),
        (' intervals="&lt;[2.0, 3.0]; [5.0, Infinity]&gt;"/>', [(2, 3), (5, OPEN_END)]),
    ],
)
def test_each_way_to_write_when_an_edge_is_there(bench, edge, spells):
    edges = f'<edge id="0" source="a" target="b"{edge}<edge id="1" source="b" target="c" start="1" end="6"/>'
    assert bench.load(gexf(edges)) == [*(("a", "b", *spell) for spell in spells), ("b", "c", 1, 6)]


def test_an_edge_needs_both_of_its_nodes(bench):
    nodes = '<node id="1" start="2020-01-01"/><node id="2" start="2020-01-03" end="2020-01-04"/>'
    assert bench.load(gexf('<edge source="1" target="2"/>', 'timeformat="date"', nodes)) == [(1, 2, 3, 4)]
    assert bench.start() == date(2020, 1, 1)


@pytest.mark.parametrize(
    ("contents", "options", "message"),
    [
        (gexf('<edge source="a" target="b"/>'), {}, "GEXF without times"),
        (gexf('<edge source="a" target="b" start="1" endopen="2"/>'), {}, "has startopen or endopen"),
        (gexf('<edge source="a" target="b" start="3" end="2"/>'), {}, "edge 1: it ends before it starts"),
        (gexf('<edge source="a" target="b" start="1"/>')[:-9], {}, "not GEXF that NetworkX can read"),
        (gexf('<edge source="a" target="b" start="1"/>'), {"time": "start"}, "leave out --time"),
    ],
    ids=range(5),
)
def test_unusable_gexf_is_refused(bench, contents, options, message):
    with pytest.raises(InputError, match=message):
        bench.load(contents, **options)
