"""The commands that follow journeys from chosen vertices."""

from typing import Annotated

import typer

import dbplugin
from dbplugin.cli import options
from dbplugin.cli.options import AsCsv, AsJson, Db, Given, GraphName, with_options
from dbplugin.cli.terminal import say, tell
from dbplugin.errors import InputError


@with_options(rule=options.JOURNEY_RULE, opening=options.SERVER)
def reachable(
    db: Db,
    graph: GraphName,
    vertices: Annotated[list[str], typer.Argument(metavar="VERTEX...")],
    backward: Annotated[bool, typer.Option("--backward", help="Who reaches them, leaving how late.")] = False,
    as_csv: AsCsv = False,
    as_json: AsJson = False,
    show_query: Annotated[
        bool, typer.Option("--show-query", help="Print the SQL or Cypher that gives the rows.")
    ] = False,
    *,
    rule: Given,
    opening: Given,
) -> None:
    """List whom any VERTEX reaches, and how early."""
    from dbplugin.cli.output import check_one_format, print_table
    from dbplugin.model.lookup import check_lookup_options

    check_one_format(as_csv, as_json)
    if show_query:
        if as_csv or as_json:
            raise InputError(
                "--show-query prints a statement in place of the rows; leave out --csv and --json"
            )
        check_lookup_options(**{name: rule.get(name) for name in ("max_wait", "where", "max_hops")})
    with dbplugin.connect(db, read_only=True, **opening) as database:
        stored = database.graph(graph)
        if show_query:
            from dbplugin.graph.journeys import lookup_query

            print(lookup_query(stored, vertices, backward, rule.get("from_"), rule.get("to")))
        else:
            print_table(stored.reachable(vertices, backward=backward, **rule), as_csv, as_json)


@with_options(rule=options.JOURNEY_RULE, opening=options.SERVER)
def journey(
    db: Db,
    graph: GraphName,
    src: Annotated[str, typer.Argument(metavar="SRC")],
    dst: Annotated[str, typer.Argument(metavar="DST")],
    kind: Annotated[str, typer.Option(help="foremost, latest, shortest or fastest.")] = "foremost",
    as_csv: AsCsv = False,
    as_json: AsJson = False,
    *,
    rule: Given,
    opening: Given,
) -> None:
    """Print the hops of a best journey from SRC to DST; a cycle, if they are the same."""
    from dbplugin.cli.output import check_one_format, print_json, print_table

    check_one_format(as_csv, as_json)
    with dbplugin.connect(db, read_only=True, **opening) as database:
        hops = database.graph(graph).journey(src, dst, kind, **rule)
    if hops is not None:
        print_table(hops, as_csv, as_json)
        return
    if as_json:
        print_json([])
    ends = f'cycle through "{src}"' if src == dst else f'journey from "{src}" to "{dst}"'
    limits = " with " + ", ".join(f"{_flag(name)} {value}" for name, value in rule.items()) if rule else ""
    (tell if as_json or as_csv else say)(f"There is no {ends}{limits}.")


def _flag(name: str) -> str:
    return "--" + name.rstrip("_").replace("_", "-")
