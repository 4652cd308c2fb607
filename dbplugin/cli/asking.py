"""The commands that read what is stored."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import dbplugin
from dbplugin.cli import options
from dbplugin.cli.options import AsCsv, AsJson, Db, Given, GraphName, with_options
from dbplugin.cli.terminal import say
from dbplugin.errors import DatabaseError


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
def report(
    db: Db,
    graph: GraphName,
    output: Annotated[Path, typer.Option("--output", "-o", help="The page to write.")] = Path("report.html"),
    groups: Annotated[
        str | None,
        typer.Option(
            metavar="FILE_OR_TABLE", help="Rows of vertex and group; adds who reaches whom by group."
        ),
    ] = None,
    *,
    opening: Given,
) -> None:
    """Write the stored answers, with figures, as one HTML page."""
    with dbplugin.connect(db, read_only=True, **opening) as database:
        database.graph(graph).report(output, groups)
    say(f"wrote {output}")


@with_options(opening=options.SERVER)
def list_graphs(db: Db, as_csv: AsCsv = False, as_json: AsJson = False, *, opening: Given) -> None:
    """List the graphs in a database."""
    from dbplugin.cli.output import check_one_format, print_table

    check_one_format(as_csv, as_json)
    with dbplugin.connect(db, read_only=True, **opening) as database:
        print_table(database.graphs(), as_csv, as_json)
