"""Machine code never outlives its sources. Each step here is a new process over the same install."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RELEASED = "c7fdc9c"
FOLDERS = {"dbplugin": "dbplugin", "adapters": "dbplugin/adapters", "sql": "dbplugin/sql"}
PROGRAM = """
import logging, dbplugin
logging.basicConfig(level="INFO")
g = dbplugin.connect(":memory:").load("g", [("a", "b", 1), ("b", "c", 2)], directed=True)
print(g.reach()["reaches"].to_pylist())
"""
NAMING_WHAT_IS_COMPILED = """
import sys
from numba.core import event
from dbplugin import cli
with event.install_recorder("numba:compile") as recorded:
    cli.run(sys.argv[1:])
print(*(one.data["dispatcher"].py_func.__module__ for _, one in recorded.buffer), sep="\\n", file=sys.stderr)
"""


def install(source, site):
    """As pip does it: the old version's own files go, and the compiled kernels, unknown to it, stay."""
    for file in [*site.rglob("*.py"), *site.rglob("*.pyc")]:
        file.unlink()
    for folder, place in FOLDERS.items():
        shutil.copytree(
            source / folder, site / place, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True
        )


def run(site):
    """The answer, and whether anything was compiled."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=site, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip(), "compiling" in done.stderr


@pytest.mark.slow
def test_an_upgrade_over_a_warm_cache_runs_the_new_code(tmp_path):
    archive = subprocess.run(["git", "archive", RELEASED, *FOLDERS], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this copy has no history back to the released commit {RELEASED}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(tmp_path / "released", filter="data")
    site = tmp_path / "site"
    install(tmp_path / "released", site)
    assert run(site) == ("[2, 1, 0]", True)
    released_code = set(site.rglob("*.nb[ic]"))

    install(ROOT, site)
    assert run(site) == ("[2, 1, 0]", True)
    assert run(site) == ("[2, 1, 0]", False)
    earlier_code = set(site.rglob("*.nb[ic]"))
    assert released_code and not released_code & earlier_code

    # No kernel stands in this file, but those of reach inline it.
    lanes = site / "dbplugin/runtime/lanes.py"
    lanes.write_text(lanes.read_text() + "join_bits = _join(lambda row, kept, incoming: kept)\n")
    assert run(site) == ("[0, 0, 0]", True)
    assert not earlier_code & set(site.rglob("*.nb[ic]"))


@pytest.mark.slow
def test_a_first_run_uses_what_its_second_process_compiles(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    words = [
        sys.executable,
        "-c",
        NAMING_WHAT_IS_COMPILED,
        "run",
        ROOT / "examples/contacts.csv",
        "--step",
        "1h",
    ]
    ahead = [sys.executable, "-m", "dbplugin.cli.compiling_ahead", '{"directed": false, "strict": false}']
    subprocess.run(ahead, check=True)
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    packages = {line.split(".")[1] for line in done.stderr.splitlines() if line.startswith("dbplugin.")}
    assert "parameters" in packages and "centrality" not in packages
    assert "dbplugin.components.living" not in done.stderr
