"""Runs the manual's examples in order. A `text` block is the output of the block before it.

After `--show-query`, the next block may be the statement that it prints.
"""

import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dbplugin.cli.commands import app
from tests.command import dbplugin

ROOT = Path(__file__).parents[1]
PAGES = [
    str(page.relative_to(ROOT))
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    if "\n```\n```text\n" in page.read_text(encoding="utf-8")
]
BLOCK = re.compile(
    r"^```(sh|sql|cypher|python)\n(.*?)^```\n(?:```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL
)


@pytest.fixture
def in_a_clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def output_of(language, code, names):
    if language == "sh":
        return [dbplugin(*shlex.split(os.path.expandvars(line))[1:]) for line in code.splitlines()][-1]
    if language == "python":
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, names)
        return "".join(f"{line.rstrip()}\n" for line in printed.getvalue().splitlines())
    return dbplugin("query", "school.duckdb" if language == "sql" else os.environ["NEO4J_URL"], code)


def marked(page):
    needs_neo4j = "$NEO4J_URL" in (ROOT / page).read_text(encoding="utf-8")
    return pytest.param(page, marks=[pytest.mark.server] if needs_neo4j else [])


@pytest.mark.parametrize("page", [marked(page) for page in PAGES])
def test_examples_print_what_the_page_shows(page, in_a_clone, request, monkeypatch):
    blocks, names = BLOCK.findall((ROOT / page).read_text(encoding="utf-8")), {}
    assert any(shown for _, _, shown in blocks)
    statement = None
    for language, code, shown in blocks:
        assert statement in (None, code)
        if "$NEO4J_URL" in code:
            monkeypatch.setenv("NEO4J_URL", request.getfixturevalue("neo4j_url"))
        printed = output_of(language, code, names)
        assert not shown or printed == shown
        statement = printed if "--show-query" in code and not shown else None


def test_every_command_and_option_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    for command in app.registered_commands:
        name = command.name or command.callback.__name__
        assert f"`dbplugin {name} " in manual
        assert [
            flag
            for flag in re.findall(r"(?<= )--[a-z-]+(?= )", dbplugin(name, "--help"))
            if not re.search(rf"(?<![\w-]){flag}(?![\w-])", manual)
        ] == []


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\(([^)#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings]


def test_the_demo_ends_with_a_join(in_a_clone):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    printed = subprocess.check_output(["sh", "examples/demo.sh"], env=os.environ | {"PATH": path}, text=True)
    assert [line.split()[:2] for line in printed.splitlines()[-3:]] == [["1A", "5"], ["1B", "6"], ["2A", "6"]]
