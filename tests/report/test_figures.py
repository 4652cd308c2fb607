import logging
import sys
from datetime import date, datetime, timedelta

import matplotlib
import numpy as np
import pyarrow as pa
import pytest
from matplotlib import dates
from matplotlib.patches import PathPatch, StepPatch

import dbplugin
from tests.brute import Network
from tests.report.pages import PAPER, RELAY, with_names

pytestmark = pytest.mark.filterwarnings("error")

NOON = datetime(2024, 3, 1, 12)


@pytest.fixture(scope="module")
def paper(db):
    graph = PAPER.load(db, "paper")
    graph.analyze(all_pccs=True)
    return graph


def stairs(axes):
    return [patch.get_data().values for patch in axes.patches if isinstance(patch, StepPatch)][-1]


def bars(axes):
    return [bar.get_width() for bar in axes.containers[0]]


def test_activity_counts_the_edges_of_each_step(paper):
    assert stairs(paper.figure("activity").axes[0]).tolist() == [3, 4, 4, 3]


def test_profiles_are_those_of_the_definitions(paper):
    panels = paper.figure("profiles").axes
    names = ["interval_connectivity", "footprint_bound", "temporal_diameter", "round_trip_diameter"]
    for axes, name in zip(panels, names, strict=True):
        np.testing.assert_array_equal(stairs(axes), np.array(PAPER.profile(name), float))


def test_front_numbers_the_dominant_pccs(paper):
    labels = {text.get_text(): text.xy for text in paper.figure("front").axes[0].texts}
    assert labels == {"#1": (2, 5), "#2": (3, 3), "#3": (4, 2)}


def test_bands_are_those_of_the_papers_figure_4_and_whole(paper):
    axes = paper.figure("bands").axes[0]
    names = [int(label.get_text()) for label in axes.get_yticklabels()]
    boxes = [patch.get_path().get_extents() for patch in axes.patches if patch.get_fill()]
    found = {(*sorted(names[int(box.y0) : int(box.y1)]), (box.x0 + 0.5, box.x1 - 0.5)) for box in boxes}
    assert found == {(0, 1, 2, 3, 4, (2, 3)), (0, 1, 2, (1, 3)), (1, 2, (1, 4))}


def test_brief_bands_far_apart_are_no_hairlines(db):
    rows = ((0, 1, 5, 5), (1, 2, 5, 5), (2, 3, 900_000, 900_003), (4, 5, 2, 10**5))
    graph = Network(7, 10**6, (*rows, (1, 6, 5, 5), (3, 6, 900_000, 900_003))).load(db)
    graph.analyze("pcc")
    axes = graph.figure("bands").axes[0]
    boxes = [patch.get_path().get_extents() for patch in axes.patches if type(patch) is PathPatch]
    largest, middle, longest = boxes[4], boxes[2], boxes[0]
    assert longest.x0 < largest.x0 < largest.x1 < longest.x1 < middle.x0
    assert largest.width > 0.05 * np.ptp(axes.get_xlim())
    assert [label.get_text() for label in axes.get_xticklabels()] == ["2", "5", "900000"]


def test_bands_show_one_microsecond_of_a_year(db):
    times = [NOON, NOON + timedelta(days=200, microseconds=1), NOON + timedelta(days=200, microseconds=1)]
    graph = db.load("g", pa.table({"src": [1, 2, 3], "dst": [1, 3, 4], "time": times}), replace=True)
    graph.analyze("pcc")
    figure = graph.figure("bands")
    figure.draw_without_rendering()
    assert figure.axes[0].get_xlabel() == "time since 2024-09-17 12:00:00 (us)"
    assert figure.axes[0].patches[0].get_path().get_extents().intervalx.tolist() == [1, 2]


def test_reach_counts_the_vertices_of_each_class(db):
    graph = Network(4, 2, ((0, 1, 1, 1), (1, 2, 2, 2), (0, 3, 1, 1)), directed=True).load(db)
    graph.analyze("reach")
    panels = graph.figure("reach").axes
    assert [label.get_text() for label in panels[0].get_yticklabels()] == ["none", "1", "2", "all 3"]
    assert [bars(axes) for axes in panels] == [[2, 1, 0, 1], [1, 2, 1, 0]]


def test_spread_and_periods_are_the_shares_of_pairs_joined(db):
    graph = RELAY.load(db)
    graph.analyze("coverage", coverage=["1/6", 0.9], every=2, period=3)
    axes = graph.figure("spread").axes[0]
    assert (stairs(axes) * 12).tolist() == pytest.approx([len(RELAY.joined(1, last)) for last in range(1, 6)])
    assert [text.get_text() for text in axes.texts] == ["16.6666% in 2 steps", "50% in 5 steps"]
    expected = [len(RELAY.joined(first, min(first + 2, 5))) for first in (1, 3, 5)]
    assert (stairs(graph.figure("periods").axes[0]) * 12).tolist() == pytest.approx(expected)


def test_a_days_bar_stands_over_its_own_date(db):
    times = [datetime(2024, 3, day, 6) for day in (1, 2, 4)]
    graph = db.load("g", pa.table({"src": [1, 2, 3], "dst": [2, 3, 1], "time": times}), replace=True)
    graph.analyze("periods", every="1d")
    axes = graph.figure("periods").axes[0]
    assert [label.get_text()[-3:] for label in axes.get_xticklabels()] == ["Fri", "Sat", "Sun", "Mon"]
    assert axes.get_xticks()[0] == dates.date2num(datetime(2024, 3, 1, 18))


def test_centrality_shows_the_leaders_and_says_how_many_tie(db):
    star = [(0, leaf, 1, 1) for leaf in range(1, 12)]
    graph = Network(12, 1, tuple(star)).load(db)
    graph.analyze("centrality")
    *_, hops, brokers = graph.figure("centrality").axes
    assert bars(hops) == pytest.approx([1] + [6 / 11] * 7)
    assert hops.get_xlabel() == "and 4 more as high\ncloseness_shortest"
    assert (bars(brokers), brokers.get_yticklabels()[0].get_text()) == ([110], "0")


def test_a_leader_far_ahead_is_cut_short_and_keeps_its_true_label(db):
    graph = Network(4, 10**7, ((0, 1, 1, 1), (2, 3, 10**7, 10**7)), directed=True).load(db)
    graph.analyze("centrality")
    earliest = graph.figure("centrality").axes[0]
    assert bars(earliest) == pytest.approx([2 / 3e7, 1 / 3e7])
    assert [text.get_text() for text in earliest.texts][:2] == ["4×", "0.0000004×"]
    assert len(earliest.lines) == 1


def test_ladder_shows_every_operation_of_a_users_parameter(paper):
    busy = dbplugin.Parameter(
        "min", lambda snapshot: len(snapshot.edges), int.__add__, lambda edges: edges >= 7, name="$\\busy{$"
    )
    figure, answer = paper.figure("ladder", busy), paper.solve(busy)
    marks = {line.get_label(): line.get_xydata().tolist() for line in figure.axes[0].lines}
    assert (marks["fails"], marks["passes"]) == ([[1, 1]], [[1.5, 2], [2.5, 2], [3.5, 2]])
    assert (len(marks["composed"]), len(marks["the walk"])) == (answer.compositions, answer.tests)
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_ladder_needs_a_short_window_and_no_stored_result(db):
    graph = Network(2, 1000, ((0, 1, 1, 1000),)).load(db)
    with pytest.raises(dbplugin.LimitError, match=r"window=\(1, 80\)"):
        graph.figure("ladder", "interval_connectivity")
    title = graph.figure("ladder", "interval_connectivity", window=(501, 510)).axes[0].get_title("left")
    assert title.startswith("interval_connectivity = 10 in steps 501–510")


@pytest.mark.parametrize(
    ("times", "options", "start", "label"),
    [
        ([NOON, NOON + timedelta(days=3)], {"step": "1h"}, dates.date2num(NOON), "from 2024-03-01"),
        ([date(1850, 1, 1), date(2020, 1, 1)], {}, dates.date2num(date(1850, 1, 1)), "from 1850-01-01"),
        ([1709294400, 1709294402], {}, dates.date2num(NOON), "from 2024-03-01 (UTC, assumed)"),
        ([1709294400000, 1709299400000], {"time_unit": "ms"}, dates.date2num(NOON), "from 2024-03-01 (UTC)"),
        ([NOON, NOON + timedelta(microseconds=7)], {}, 0, "time since 2024-03-01 12:00:00 (us)"),
        ([20, 4000], {"step": "20s"}, 20, "time (s)"),
        ([-2.5, 7.0], {"step": 0.5}, -2.5, "time"),
        ([10**17, 10**17 + 5], {}, 0, f"time since {10**17}"),
    ],
)
def test_the_axis_is_real_time(db, times, options, start, label):
    graph = db.load("g", pa.table({"src": [1, 2], "dst": [2, 3], "time": times}), replace=True, **options)
    figure = graph.figure("activity")
    figure.draw_without_rendering()
    assert (figure.axes[0].get_xlim()[0], figure.axes[0].get_xlabel()) == (
        pytest.approx(start, abs=1e-9),
        label,
    )


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["pie"], {}, "choose from activity"),
        (["ladder"], {}, "name it"),
        (["ladder", "connected_at"], {}, "not a parameter with a hierarchy"),
        (["activity"], {"window": (1, 2)}, 'only "ladder"'),
        (["bands"], {}, r'call analyze\("pcc"\)'),
    ],
)
def test_a_bad_call_says_what_to_do(db, arguments, options, message):
    with pytest.raises(dbplugin.InputError, match=message):
        PAPER.load(db).figure(*arguments, **options)


def test_a_stale_figure_warns(db, caplog):
    graph = db.load("g", PAPER.table().drop_columns("end"), replace=True)
    graph.analyze("reach")
    db.load("g", pa.table({"src": [0], "dst": [9], "time": [7]}), append=True)
    with caplog.at_level(logging.WARNING, "dbplugin"):
        assert bars(graph.figure("reach").axes[0]) == [5]
    assert "contacts were added since reach" in caplog.text


def test_the_users_settings_neither_apply_nor_change(paper):
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        before = matplotlib.rcParams["font.size"]
        assert paper.figure("activity").axes[0].xaxis.label.get_size() == 9
        assert matplotlib.rcParams["font.size"] == before


def test_without_matplotlib_graphs_still_display_and_figures_name_the_extra(db, monkeypatch):
    graph = with_names(db, "g")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "5 vertices" in graph._repr_html_()
    for call in graph.report, lambda: graph.figure("activity"):
        with pytest.raises(dbplugin.Error, match=r"\.\[plot\]"):
            call()
