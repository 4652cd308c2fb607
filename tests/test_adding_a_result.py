"""Follows the guide in docs/architecture.md, on a copy of the package."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import dbplugin

ROOT = Path(__file__).parents[1]
PROGRAM = """
import json, sys, dbplugin
with dbplugin.connect(sys.argv[1]) as db:
    db.graph("g").analyze("degree")
    print(json.dumps(db.query(sys.argv[2]).to_pylist()))
    db.drop("g")
"""
QUERIES = {
    "bolt": "MATCH (v:TgVertex {graph: 'g'}) RETURN v.id AS vertex, v.degree AS degree ORDER BY vertex",
    "sqlite": "SELECT * FROM tg_g_degree ORDER BY vertex",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    for folder, place in {"dbplugin": "", "adapters": "adapters", "sql": "sql"}.items():
        shutil.copytree(ROOT / folder, site / "dbplugin" / place, ignore=shutil.ignore_patterns("kernels-*"))
    guide = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    (site / "dbplugin/results/degree.py").write_text(re.search(r"```python\n(.*?)```", guide, re.DOTALL)[1])
    entries = site / "dbplugin/results/__init__.py"
    text = entries.read_text().replace(
        "from dbplugin.results import ", "from dbplugin.results import degree, "
    )
    entries.write_text(text.replace("pcc.RESULT,", "pcc.RESULT, degree.RESULT,"))
    return site


def test_a_module_and_an_entry_give_a_stored_graph_a_new_result(site, target):
    with dbplugin.connect(target) as db:
        db.load("g", [("a", "b", 1), ("b", "c", 2)])
    query = QUERIES.get(target.partition(":")[0], "SELECT * FROM tg.g_degree ORDER BY vertex")
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM, target, query], cwd=site)
    assert [list(row.values()) for row in json.loads(printed)] == [["a", 1], ["b", 2], ["c", 1]]
