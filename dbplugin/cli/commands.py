"""The commands. Each imports what it needs, so that `--help` starts at once."""

import csv
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import dbplugin
from dbplugin.cli import options
from dbplugin.cli.options import AsCsv, AsJson, Db, Given, GraphName, with_options
from dbplugin.cli.terminal import say, tell
from dbplugin.errors import DatabaseError, InputError

if TYPE_CHECKING:
    from dbplugin import Analysis, Database, Graph

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_FILES = "Text, gzip, Parquet, JSON or xlsx files, a glob, or - for standard input."
_LOADING = options.SOURCE + options.CHOICES
_RUNNING = options.SERVER + options.RESOURCES


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"dbplugin {version('dbplugin')}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
    debug: Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")] = False,
) -> None:
    """Temporal connectivity, reachability and persistent components inside your database."""


@app.command()
@with_options(loading=_LOADING, opening=options.SERVER + options.MEMORY)
def load(
    db: Db,
    graph: GraphName,
    files: Annotated[list[str] | None, typer.Argument(metavar="[FILE]...", help=_FILES)] = None,
    *,
    loading: Given,
    opening: Given,
) -> None:
    """Store contacts as a graph, keyed by step."""
    with _opened_for_loading(db, files, opening) as database:
        _describe(database.load(graph, files or None, **_load_options(loading)))


@app.command()
@with_options(analysis=options.ANALYSIS, opening=_RUNNING)
def analyze(db: Db, graph: GraphName, as_json: AsJson = False, *, analysis: Given, opening: Given) -> None:
    """Compute the parameters, closure, reach and persistent components, and write them back."""
    with dbplugin.connect(db, create=False, **opening) as database:
        stored = database.graph(graph)
        _summarise(stored, _analyze(stored, analysis), as_json)


@app.command()
@with_options(loading=_LOADING, analysis=options.ANALYSIS, opening=_RUNNING)
def run(
    files: Annotated[list[str] | None, typer.Argument(metavar="FILE...", help=_FILES)] = None,
    db: Annotated[
        str | None, typer.Option("--db", metavar="DB", help="Where to keep the graph and its answers.")
    ] = None,
    graph: Annotated[str | None, typer.Option("--graph", help="Its name; by default the file's.")] = None,
    as_json: AsJson = False,
    *,
    loading: Given,
    analysis: Given,
    opening: Given,
) -> None:
    """Load, analyze and print a summary."""
    from dbplugin.analysis.write_back import check_request

    check_request(**analysis)
    with _opened_for_loading(db or ":memory:", files, opening) as database:
        name = graph or _name_after(files[0] if files else loading.get("table", ""))
        stored = database.load(name, files or None, **_load_options(loading))
        _summarise(stored, _analyze(stored, analysis), as_json)
    if db is None:
        tell("nothing was kept; pass --db FILE to query these answers with SQL")


@app.command()
@with_options(opening=options.SERVER + options.MEMORY)
def query(
    db: Db,
    text: Annotated[
        str, typer.Argument(metavar="TEXT", help="SQL, or Cypher on Neo4j; - reads standard input.")
    ],
    as_csv: AsCsv = False,
    as_json: AsJson = False,
    *,
    opening: Given,
) -> None:
    """Run SQL, or Cypher on Neo4j."""
    from dbplugin.cli.output import check_one_format, print_table

    check_one_format(as_csv, as_json)
    text = sys.stdin.read() if text == "-" else text
    # Opened for writing, a DuckDB file would lock out every other reader.
    for read_only in ("://" not in db and not db.startswith(":memory:"), False):
        try:
            with dbplugin.connect(db, read_only=read_only, create=False, **opening) as database:
                table = database.query(text)
            break
        except DatabaseError as error:
            if not (read_only and "read-only" in str(error)):
                raise
    print_table(table, as_csv, as_json)


@app.command()
@with_options(choices=options.CHOICES, opening=options.SERVER + options.MEMORY)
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


@app.command()
@with_options(opening=options.SERVER)
def journey(
    db: Db,
    graph: GraphName,
    src: Annotated[str, typer.Argument(metavar="SRC")],
    dst: Annotated[str, typer.Argument(metavar="DST")],
    kind: Annotated[str, typer.Option(help="foremost, latest, shortest or fastest.")] = "foremost",
    since: Annotated[
        str | None, typer.Option("--from", metavar="T", help="Leave in this time's step or later.")
    ] = None,
    until: Annotated[
        str | None, typer.Option("--to", metavar="T", help="Arrive by this time's step.")
    ] = None,
    as_json: AsJson = False,
    *,
    opening: Given,
) -> None:
    """Print the hops of a best journey from SRC to DST."""
    from dbplugin.cli.output import print_json, print_table
    from dbplugin.report.words import period

    with dbplugin.connect(db, read_only=True, **opening) as database:
        stored = database.graph(graph)
        first = 1 if since is None else max(1, stored.step_at(since))
        last = stored.steps if until is None else min(stored.steps, stored.step_at(until))
        if first > last:
            start, end = map(stored._record.timeline.time, (1, stored.steps))
            raise InputError(f"--from and --to leave no step; the graph's steps start from {start} to {end}")
        hops = stored.journey(src, dst, kind, window=(first, last))
    if hops is not None:
        print_table(hops, as_json=as_json)
        return
    if as_json:
        print_json([])
    (tell if as_json else say)(f'There is no journey from "{src}" to "{dst}" in {period(first, last)}.')


@app.command()
@with_options(analysis=options.ANALYSIS, opening=_RUNNING)
def watch(
    db: Db,
    graph: GraphName,
    interval: Annotated[float, typer.Option(min=0, metavar="SECONDS", help="The pause between rounds.")] = 5,
    rounds: Annotated[int | None, typer.Option(min=1, metavar="N", help="Stop after so many rounds.")] = None,
    *,
    analysis: Given,
    opening: Given,
) -> None:
    """Follow a graph's source file or table, and keep its answers current."""
    from dbplugin.analysis.write_back import check_request
    from dbplugin.cli import watching
    from dbplugin.report.words import count

    def update(stored: "Graph", added: int) -> None:
        answers = _analyze(stored, analysis).parameters.values()
        values = "".join(f", {one.parameter} {'none' if one.value is None else one.value}" for one in answers)
        say(f"{count(added, 'new row')}: {count(stored.steps, 'step')}{values}")
        sys.stdout.flush()

    check_request(**analysis)
    watching.watch(lambda: dbplugin.connect(db, create=False, **opening), graph, update, interval, rounds)


@app.command()
@with_options(opening=options.SERVER)
def report(
    db: Db,
    graph: GraphName,
    output: Annotated[Path, typer.Option("--output", "-o", help="The page to write.")] = Path("report.html"),
    *,
    opening: Given,
) -> None:
    """Write the stored answers, with figures, as one HTML page."""
    with dbplugin.connect(db, read_only=True, **opening) as database:
        database.graph(graph).report(output)
    say(f"wrote {output}")


@app.command()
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
        _describe(database.load(graph or _name_after(family), contacts, replace=replace, **whole))


@app.command("list")
@with_options(opening=options.SERVER)
def list_graphs(db: Db, as_csv: AsCsv = False, as_json: AsJson = False, *, opening: Given) -> None:
    """List the graphs in a database."""
    from dbplugin.cli.output import check_one_format, print_table

    check_one_format(as_csv, as_json)
    with dbplugin.connect(db, read_only=True, **opening) as database:
        print_table(database.graphs(), as_csv, as_json)


@app.command()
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


@app.command()
@with_options(opening=options.SERVER)
def drop(db: Db, graph: GraphName, *, opening: Given) -> None:
    """Remove a graph and its answers. Your own tables and nodes stay."""
    with dbplugin.connect(db, create=False, **opening) as database:
        database.drop(graph)
    say(f"dropped {graph}")


@contextmanager
def _opened_for_loading(db: str, files: list[str] | None, opening: Given) -> Iterator["Database"]:
    """A load that fails leaves no new, empty file behind."""
    path = Path(db.removeprefix("sqlite:///"))
    unused = (
        "://" not in db.removeprefix("sqlite:///") and not db.startswith(":memory:") and not path.exists()
    )
    # Without a file the rows are in the database itself, so that has to exist.
    database = dbplugin.connect(db, create=bool(files), **opening)
    try:
        yield database
    finally:
        with database:
            unused = unused and not database.graphs()
        if unused:
            path.unlink(missing_ok=True)


def _load_options(given: Given) -> Given:
    pattern = given.pop("time_in_name", None)
    return given | {"time_from_name": pattern} if pattern else given


def _name_after(path: str) -> str:
    """A name that needs no quotes in SQL."""
    name = re.sub(r"\W+", "_", Path(path).name.partition(".")[0]).strip("_").lower()
    return name if name[:1].isalpha() else f"g{name}"


def _analyze(graph: "Graph", given: Given) -> "Analysis":
    if "sources" in given:
        given = given | {"sources": next(csv.reader([given["sources"]], skipinitialspace=True), [])}
    return graph.analyze(**given)


def _describe(graph: "Graph") -> None:
    from dbplugin.report.words import describe_graph

    say(f"{graph.name}: {describe_graph(graph._record)}")


def _summarise(graph: "Graph", analysis: "Analysis", as_json: bool) -> None:
    from dbplugin.cli.output import print_json
    from dbplugin.cli.summary import as_object, print_summary

    if as_json:
        print_json(as_object(graph._record, analysis))
    else:
        print_summary(graph._record, analysis)
