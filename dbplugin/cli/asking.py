"""The commands that read what is stored."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import dbplugin
from dbplugin.cli import options
from dbplugin.cli.options import AsCsv, AsJson, Db, Given, GraphName, with_options
from dbplugin.cli.terminal import say, tell
from dbplugin.errors import DatabaseError, InputError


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
    from dbplugin.model.words import period

    with dbplugin.connect(db, read_only=True, **opening) as database:
        stored = database.graph(graph)
        first = 1 if since is None else max(1, stored.step_at(since))
        last = stored.steps if until is None else min(stored.steps, stored.step_at(until))
        if first > last:
            start, end = map(stored._record.timeline.time, (1, stored.steps))
            raise InputError(f"--from and --to leave no step; the first starts at {start}, the last at {end}")
        hops = stored.journey(src, dst, kind, window=(first, last))
    if hops is not None and not hops.num_rows and not as_json:
        say(f'"{src}" is the same vertex as "{dst}", so the journey has no hop.')
        return
    if hops is not None:
        print_table(hops, as_json=as_json)
        return
    if as_json:
        print_json([])
    (tell if as_json else say)(f'There is no journey from "{src}" to "{dst}" in {period(first, last)}.')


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


@with_options(opening=options.SERVER)
def list_graphs(db: Db, as_csv: AsCsv = False, as_json: AsJson = False, *, opening: Given) -> None:
    """List the graphs in a database."""
    from dbplugin.cli.output import check_one_format, print_table

    check_one_format(as_csv, as_json)
    with dbplugin.connect(db, read_only=True, **opening) as database:
        print_table(database.graphs(), as_csv, as_json)
