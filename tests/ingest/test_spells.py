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


def test_a_graph_with_spells_and_its_file_are_the_same(quick):
    graph = networkx.DiGraph(mode="dynamic")
    graph.add_edge("a", "b", spells=[(1, 2), (5, 6)])
    graph.add_edge("b", "c", start=2, end=3)
    graph.add_node("d")
    networkx.write_gexf(graph, path := quick.folder / "g.gexf")
    for source in (graph, path, networkx.read_gexf(path)):
        assert quick.load(source) == [("a", "b", 1, 2), ("a", "b", 5, 6), ("b", "c", 2, 3)]
        assert (quick.vertices(), quick.record().directed) == (["a", "b", "c", "d"], True)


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
def test_each_way_to_write_when_an_edge_is_there(quick, edge, spells):
    edges = f'<edge id="0" source="a" target="b"{edge}<edge id="1" source="b" target="c" start="1" end="6"/>'
    assert quick.load(gexf(edges)) == [*(("a", "b", *spell) for spell in spells), ("b", "c", 1, 6)]


def test_edges_of_one_id_and_of_mixed_types_all_count(quick):
    edge = '<edge id="0" source="{}" target="b" start="{}" end="{}" {}/>'.format
    assert quick.load(gexf(edge("a", 1, 2, "") + edge("a", 5, 6, ""))) == [("a", "b", 1, 2), ("a", "b", 5, 6)]
    mixed = quick.load(gexf(edge("a", 1, 1, 'type="directed"') + edge("c", 2, 2, "")))
    assert (mixed, quick.record().directed) == ([("a", "b", 1), ("b", "c", 2), ("c", "b", 2)], True)


def test_an_edge_outside_the_life_of_a_node_is_told_of(quick):
    nodes = '<node id="a" start="5" end="6"/><node id="b"/>'
    assert quick.load(gexf('<edge source="a" target="b" start="1" end="2"/>', nodes=nodes)) == []
    assert "left out 1 edge" in quick.warnings()


def test_lives_and_spells_are_compared_as_instants(quick):
    nodes = '<node id="a" start="2020-01-01T09:00:00Z"/><node id="b"/>'
    edge = '<edge source="a" target="b" start="2020-01-01T10:00:00+02:00" end="2020-01-01T10:00:00Z"/>'
    assert quick.load(gexf(edge, 'timeformat="dateTime"', nodes), step="1h") == [("a", "b", 1, 2)]
    assert quick.start().hour == 9


def test_an_edge_whose_weight_alone_has_times_is_told_of(quick):
    edge = (
        '<edge source="a" target="b"{}><attvalues><attvalue for="w" value="1" start="1"/></attvalues></edge>'
    )
    quick.load(gexf(edge.format(' start="4"') + edge.format("")))
    assert "edges without spells (1 here)" in quick.warnings()


def test_an_edge_needs_both_of_its_nodes(quick):
    nodes = '<node id="1" start="2020-01-01"/><node id="2" start="2020-01-03" end="2020-01-04"/>'
    assert quick.load(gexf('<edge source="1" target="2"/>', 'timeformat="date"', nodes)) == [(1, 2, 3, 4)]
    assert quick.start() == date(2020, 1, 1)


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
def test_unusable_gexf_is_refused(quick, contents, options, message):
    with pytest.raises(InputError, match=message):
        quick.load(contents, **options)
