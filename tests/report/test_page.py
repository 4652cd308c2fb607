import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

import dbplugin
from dbplugin.report.saving import save
from tests.brute import Network
from tests.report.pages import NAMES, PAPER, RELAY, Page, with_names

pytestmark = pytest.mark.filterwarnings("error")

FIGURES = ["spread", "periods", "centrality", "activity", "profiles", "front", "bands"]
ODD_NAME = 'It\'s <b>"a" \\u0041 `$x%'


@pytest.fixture(scope="module")
def named(db):
    graph = with_names(db, ODD_NAME)
    return graph, graph.analyze()


@pytest.fixture(scope="module")
def html(named):
    return named[0].report()


def test_names_stay_text_and_nothing_is_fetched(html):
    page = Page(html)
    assert page.drawn == FIGURES
    assert not page.tags & {"script", "img", "link", "iframe", "image"}
    assert all(value.startswith("#") for key, value in page.attributes if key.endswith(("href", "src")))
    assert not re.search(r"url\((?!#)|@import", html)
    ids = [value for key, value in page.attributes if key == "id"]
    assert len(ids) == len(set(ids))
    assert ODD_NAME in page.text[""]
    drawing = "".join(Page(html.split("<svg")[-1].split("</svg>")[0]).text.values())
    assert [name for name in NAMES if name not in drawing] == []


def test_every_engine_shows_the_same_and_its_queries_run(named, html, target):
    with dbplugin.connect(target) as other:
        graph = with_names(other, ODD_NAME)
        graph.analyze()
        page, expected = Page(graph.report()), Page(html)
        rows = {name: other.query(text).to_pylist() for name, text in page.queries.items()}
    for name in FIGURES:
        assert (
            page.text[name].split("The SQL")[0].split("The Cypher")[0]
            == expected.text[name].split("The SQL")[0]
        )
    assert {row["parameter"]: row["value"] for row in rows["parameters"]} == {
        name: answer.value for name, answer in named[1].parameters.items()
    }
    assert [row["edges"] for row in rows["activity"]] == [3, 4, 4, 3]
    diameters = [row["value"] for row in rows["profiles"] if row["parameter"] == "temporal_diameter"]
    assert diameters == [value for value in PAPER.profile("temporal_diameter") if value]
    assert [(row["size"], row["length"]) for row in rows["front"]] == [(5, 2), (3, 3), (2, 4)]
    assert {row["vertex"] for row in rows["bands"] if row["pcc"] == 3} == set(NAMES[1:3])
    assert {row["vertex"]: row["reaches"] for row in rows["reach"]} == dict.fromkeys(NAMES, 4)


def test_the_query_of_the_bands_names_the_users_own_nodes(neo4j_url):
    with dbplugin.connect(neo4j_url) as db:
        db.query("CREATE (:Person {`full name`: 'Ann'})-[:MET {at: 1}]->(:Person {`full name`: 'Bo'})")
        graph = db.load("g", label="Person", key="full name", rel="MET", time="at")
        graph.analyze("pcc")
        assert db.query(Page(graph.report()).queries["bands"])["vertex"].to_pylist() == ["Ann", "Bo"]


def test_missing_results_name_their_command_and_the_file_is_only_read(tmp_path):
    file = tmp_path / "a.duckdb"
    with dbplugin.connect(file) as db:
        PAPER.load(db, "my graph").analyze("footprint_bound")
    file.chmod(0o444)
    before = file.read_bytes()
    with dbplugin.connect(file, read_only=True) as db:
        html = db.graph("my graph").report(tmp_path / "a.html")
    page = Page(html)
    assert page.drawn == ["spread", "periods", "activity", "profiles"]
    assert "Run dbplugin analyze DB 'my graph' --only pcc. If that skips" in page.text["front"]
    assert "Not stored: interval_connectivity, temporal_diameter" in page.text["parameters"]
    assert (file.read_bytes(), (tmp_path / "a.html").read_text(encoding="utf-8")) == (before, html)


def test_stale_results_are_marked_and_told_of_the_graph_as_it_was(db):
    graph = db.load("g", PAPER.table().drop_columns("end"), replace=True)
    graph.analyze("temporal_diameter,reach,pcc", kmin=3)
    db.load("g", pa.table({"src": [0], "dst": [9], "time": [7]}), append=True)
    graph.analyze("temporal_diameter")
    text = Page(graph.report()).text
    assert "Run dbplugin analyze DB g --only reach,pcc --kmin 3 --lmin 1." in text[""]
    assert [name for name in text if name and "stale" in text[name]] == ["front", "bands", "reach"]
    assert "All 20 ordered pairs" in text["reach"]


def test_a_users_parameter_is_shown_as_text_and_goes_stale(db):
    name = "<b>busy</b> $x$"
    busy = dbplugin.Parameter(
        "min", lambda step: len(step.edges), int.__add__, lambda edges: edges >= 7, name=name
    )
    graph = db.load("g", PAPER.table().drop_columns("end"), replace=True)
    graph.analyze([], parameters=[busy])
    text = Page(graph.report()).text
    assert f"{name}2Every window of 2 steps passes its test.Its test fails in step 1." in text["parameters"]
    assert f"{name}: the shortest window" in text["profiles"]
    db.load("g", pa.table({"src": [0], "dst": [9], "time": [7]}), append=True)
    graph.analyze()
    text = Page(graph.report()).text
    assert [section for section in text if section and "stale" in text[section]] == ["parameters", "profiles"]
    assert "--parameter FILE.py:NAME" in text[""]


def test_what_the_rule_refuses_is_neither_shown_nor_asked_for(db):
    graph = replace(RELAY, max_wait=1).load(db)
    graph.analyze()
    text = Page(graph.report()).text
    assert "Round-trip diameter: not computed." in text["parameters"]
    assert "Temporal diameter, Connected at: none." in text["parameters"]
    assert "waits at most 1 step between contacts" in text["findings"]
    assert not re.search("Not stored|come back", "".join(text.values()))


@pytest.mark.parametrize(
    ("network", "drawn", "sentence"),
    [
        (Network(1, 1, ((0, 0, 1, 1),)), ["profiles"], "only one vertex"),
        (Network(3, 5, ((0, 0, 1, 1),), directed=True), ["profiles"], "No group of at least 2"),
        (
            Network(2, 1, ((0, 1, 1, 1),), strict=True),
            ["centrality", "activity", "profiles"],
            "2 vertices for 1 step",
        ),
    ],
)
def test_degenerate_graphs(db, network, drawn, sentence):
    graph = network.load(db)
    graph.analyze()
    page = Page(graph.report())
    assert page.drawn == drawn
    assert sentence in "".join(page.text.values())


def test_the_page_stays_small_over_a_trillion_steps(db):
    random = np.random.default_rng(0)
    ends, first = random.integers(0, 6, (2, 5000)), random.integers(1, 10**12, 5000)
    last = first + random.integers(0, 10**10, 5000)
    graph = db.load(
        "g", pa.table([*ends, first, last], ["src", "dst", "time", "end"]), end="end", replace=True
    )
    graph.analyze()
    html = graph.report()
    assert Page(html).drawn == [name for name in FIGURES if name != "centrality"]
    assert len(html.encode()) < 400_000


def test_graphs_and_answers_display_in_a_notebook(named):
    graph, analysis = named
    answer = analysis.parameters["footprint_bound"]
    for shown in graph, analysis, answer:
        page = Page(shown._repr_html_())
        assert "table" in page.tags
        assert not page.tags & {"script", "img"}
        assert f"Footprint bound{answer.value}" in page.text[""]
        assert answer.witness.src in page.text[""]
    assert (
        "Skipped pcc: too <large>"
        in Page(dbplugin.Analysis("g", skipped={"pcc": "too <large>"})._repr_html_()).text[""]
    )


def test_saving_replaces_only_a_page_and_only_whole(tmp_path, monkeypatch):
    (tmp_path / "a.duckdb").write_bytes(b"data")
    with pytest.raises(dbplugin.InputError, match="not a web page"):
        save("new", tmp_path / "a.duckdb")
    for unwritable in tmp_path / "absent" / "a.html", tmp_path:
        with pytest.raises(dbplugin.InputError, match="cannot write"):
            save("new", unwritable)
    save("first", tmp_path / "a.html")
    save("second", tmp_path / "a.html")

    def fill_the_disk(path, text, **_):
        path.write_bytes(text[:2].encode())
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_text", fill_the_disk)
    with pytest.raises(dbplugin.InputError, match="No space"):
        save("third", tmp_path / "a.html")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {
        "a.duckdb": b"data",
        "a.html": b"second",
    }


_MEASURE = """<iframe src="report.html" width="1000" height="800" onload="
  const page = this.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  document.body.textContent = JSON.stringify({
    title: page.querySelector('h1').innerText,
    widths: all('figure > svg').map(svg => Math.round(svg.getBoundingClientRect().width)),
    labels: all('#bands svg text').filter(text => text.getBBox().width > 0).map(text => text.textContent),
    overflow: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    fetched: this.contentWindow.performance.getEntriesByType('resource').length,
  })"></iframe>"""


@pytest.mark.browser
def test_a_browser_lays_out_the_page(html, tmp_path):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("THE REPORT WAS NOT OPENED IN A BROWSER: install chromium, and put it on PATH")
    (tmp_path / "report.html").write_text(html, encoding="utf-8")
    # The report allows no script, so a page around it does the measuring.
    (tmp_path / "measure.html").write_text(_MEASURE)
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--allow-file-access-from-files",
        "--dump-dom",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [
        browser,
        *flags,
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "measure.html").as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, check=True, encoding="utf-8", timeout=120).stdout
    seen = json.loads(Page(shown).text[""])
    assert set(seen.pop("labels")) >= set(NAMES)
    assert seen == {"title": ODD_NAME, "widths": [920] * len(FIGURES), "overflow": False, "fetched": 0}
