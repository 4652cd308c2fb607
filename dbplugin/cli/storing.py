"""The commands that store and remove graphs."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import dbplugin
from dbplugin.cli import options
from dbplugin.cli.load_options import DERIVING
from dbplugin.cli.load_options import LOADING as LOADING
from dbplugin.cli.options import Db, Given, GraphName, with_options
from dbplugin.cli.terminal import say
from dbplugin.cli.without_pandas import spare_pandas
from dbplugin.errors import InputError

if TYPE_CHECKING:
    from dbplugin import Database, Graph
    from dbplugin.model.record import GraphRecord

FILES = "Text, Parquet, JSON, xlsx or GEXF files, a glob, or - for standard input."


@with_options(loading=LOADING, opening=options.SERVER + options.MEMORY)
def load(
    db: Db,
    graph: GraphName,
    files: Annotated[list[str] | None, typer.Argument(metavar="[FILE]...", help=FILES)] = None,
    *,
    loading: Given,
    opening: Given,
) -> None:
    """Store contacts as a graph, keyed by step."""
    from dbplugin.database import load_into

    # With the name left out, the first file of a glob would name the graph, and its rows be missed.
    if Path(graph).suffix and os.path.isfile(graph) and graph not in (files or ()):  # noqa: PTH113
        raise InputError(f'"{graph}" is a file; put a name for the graph before it: load DB GRAPH FILE...')
    with opened_for_loading(db, files, opening) as database:
        _say_what(load_into(database, graph, files or None, load_options(loading)))


@with_options(choices=DERIVING, opening=options.SERVER + options.MEMORY)
def derive(
    db: Db,
    graph: GraphName,
    new: Annotated[str, typer.Argument(metavar="NEW", help="The new graph's name.")],
    *,
    choices: Given,
    opening: Given,
) -> None:
    """Store a graph's contacts again, with other choices."""
    with dbplugin.connect(db, create=False, **opening) as database:
        _describe(database.derive(graph, new, **choices))


@with_options(opening=options.SERVER)
def generate(
    family: Annotated[
        str, typer.Argument(metavar="FAMILY", help="erdos-renyi, torus, barabasi-albert or geometric.")
    ],
    vertices: Annotated[int, typer.Option(metavar="N", help="How many vertices.")],
    steps: Annotated[int, typer.Option(metavar="N", help="How many steps.")],
    degree: Annotated[float, typer.Option(help="The mean degree of the static graph.")] = 4,
    presence: Annotated[
        float | None, typer.Option(help="The share of steps in which an edge is present (default 0.9).")
    ] = None,
    p: Annotated[
        float | None, typer.Option("--p", help="The chance that a present edge stays present.")
    ] = None,
    q: Annotated[
        float | None, typer.Option("--q", help="The chance that an absent edge stays absent.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same graph.")] = 0,
    db: Annotated[
        str | None, typer.Option("--db", metavar="DB", help="Store it here, instead of printing CSV.")
    ] = None,
    graph: Annotated[
        str | None, typer.Option("--graph", help="Its name in DB; by default the family's.")
    ] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Replace a graph of this name.")] = False,
    *,
    opening: Given,
) -> None:
    """Make a random graph whose edges come and go."""
    import pyarrow.csv

    shape = {"vertices": vertices, "steps": steps, "degree": degree, "presence": presence, "p": p, "q": q}
    contacts = dbplugin.generate(family, **shape, seed=seed, pad=db is None)  # type: ignore[arg-type]
    if db is None:
        print(",".join(contacts.column_names), flush=True)
        pyarrow.csv.write_csv(contacts, sys.stdout.buffer, pyarrow.csv.WriteOptions(include_header=False))
        return
    with dbplugin.connect(db, **opening) as database:
        whole = {"vertices": range(vertices), "from_": 1, "to": steps}
        _describe(database.load(graph or name_after(family), contacts, replace=replace, **whole))


@with_options(opening=options.SERVER)
def copy(
    db: Db,
    graph: GraphName,
    other: Annotated[str, typer.Argument(metavar="OTHER_DB", help="Where to copy it, on any engine.")],
    replace: Annotated[bool, typer.Option("--replace", help="Replace a graph of this name there.")] = False,
    other_database: Annotated[
        str | None, typer.Option(metavar="NAME", help="Neo4j: the target's database, if both are Neo4j.")
    ] = None,
    *,
    opening: Given,
) -> None:
    """Copy a graph and its answers to another database."""
    from_neo4j = db.startswith(("neo4j", "bolt")) and "://" in db
    source, target = (opening, {"database": other_database}) if from_neo4j else ({}, opening)
    with dbplugin.connect(db, read_only=True, **source) as database:
        database.graph(graph)  # A mistyped name must not leave a new, empty file behind.
        with dbplugin.connect(other, **target) as destination:
            _describe(database.copy(graph, destination, replace=replace))


@with_options(opening=options.SERVER)
def drop(db: Db, graph: GraphName, *, opening: Given) -> None:
    """Remove a graph and its answers. Your own tables and nodes stay."""
    with dbplugin.connect(db, create=False, **opening) as database:
        database.drop(graph)
    say(f"dropped {graph}")


@contextmanager
def opened_for_loading(db: str, files: list[str] | None, opening: Given) -> Iterator["Database"]:
    """A load that fails leaves no new, empty file behind."""
    path = Path(db.removeprefix("sqlite:///"))
    unused = (
        "://" not in db.removeprefix("sqlite:///") and not db.startswith(":memory:") and not path.exists()
    )
    spare_pandas()
    # Without a file the rows are in the database itself, so that has to exist.
    database = dbplugin.connect(db, create=bool(files), **opening)
    try:
        yield database
    finally:
        with database:
            unused = unused and not database.graphs()
        if unused:
            path.unlink(missing_ok=True)


def load_options(given: Given) -> Given:
    pattern = given.pop("time_in_name", None)
    return given | {"time_from_name": pattern} if pattern else given


def name_after(path: str) -> str:
    """A name that needs no quotes in SQL."""
    name = re.sub(r"\W+", "_", Path(path).name.partition(".")[0]).strip("_").lower()
    return name if name[:1].isalpha() else f"g{name}"


def _describe(graph: "Graph") -> None:
    from dbplugin.graph.facts import record_of

    _say_what(record_of(graph))


def _say_what(record: "GraphRecord") -> None:
    from dbplugin.model.words import describe_graph

    say(f"{record.name}: {describe_graph(record)}")
