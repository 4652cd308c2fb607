"""The commands that compute answers and write them back."""

import csv
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated

import typer

import dbplugin
from dbplugin.cli import options
from dbplugin.cli.load_options import LOADING
from dbplugin.cli.options import AsJson, Db, Given, GraphName, with_options
from dbplugin.cli.storing import FILES, load_options, name_after, opened_for_loading
from dbplugin.cli.terminal import say, tell

if TYPE_CHECKING:
    from dbplugin import Graph

_RUNNING = options.SERVER + options.RESOURCES


@with_options(analysis=options.ANALYSIS, opening=_RUNNING)
def analyze(db: Db, graph: GraphName, as_json: AsJson = False, *, analysis: Given, opening: Given) -> None:
    """Compute the parameters, reach, centrality and persistent components, and write them back."""
    arguments = _checked(analysis)
    with dbplugin.connect(db, create=False, **opening) as database:
        _analyze_and_summarise(database.graph(graph), arguments, opening, as_json)


@with_options(loading=LOADING, analysis=options.ANALYSIS, opening=_RUNNING)
def run(
    files: Annotated[list[str] | None, typer.Argument(metavar="FILE...", help=FILES)] = None,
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

    arguments = _checked(analysis)
    with opened_for_loading(db or ":memory:", files, opening) as database:
        name = graph or name_after(files[0] if files else loading.get("table", ""))
        stored = database.load(name, files or None, **load_options(loading))
        _analyze_and_summarise(stored, arguments, opening, as_json)
    if db is None:
        tell("nothing was kept; pass --db FILE to query these answers with SQL")


@with_options(analysis=options.ANALYSIS, opening=_RUNNING)
def watch(
    db: Db,
    graph: GraphName,
    interval: Annotated[float, typer.Option(min=0, metavar="SECONDS", help="The pause between rounds.")] = 5,
    rounds: Annotated[int | None, typer.Option(min=1, metavar="N", help="Stop after so many rounds.")] = None,
    mirror: Annotated[
        bool, typer.Option("--mirror", help="Follow deletes and updates too, as a fresh load would.")
    ] = False,
    *,
    analysis: Given,
    opening: Given,
) -> None:
    """Follow a graph's source file or table, and keep its answers current."""
    from dbplugin.cli import watching
    from dbplugin.model.words import count

    def update(stored: "Graph", added: int) -> None:
        answers = stored.analyze(**arguments).parameters.values()
        values = "".join(f", {one.parameter} {'none' if one.value is None else one.value}" for one in answers)
        say(f"{count(added, 'new row')}: {count(stored.steps, 'step')}{values}")
        sys.stdout.flush()

    arguments = _checked(analysis)
    watching.watch(
        lambda: dbplugin.connect(db, create=False, **opening), graph, update, interval, rounds, mirror=mirror
    )


def _checked(given: Given) -> Given:
    """The arguments of `Graph.analyze`. They are checked first, so that a mistyped one stores nothing."""
    from dbplugin.analysis.run import Request
    from dbplugin.cli.own_parameters import parameter_from
    from dbplugin.results.choosing import Choice

    arguments = dict(given)
    if "sources" in given:
        arguments["sources"] = next(csv.reader([given["sources"]], skipinitialspace=True), [])
    arguments["parameters"] = [parameter_from(reference) for reference in arguments.pop("parameter", ())]
    request = {name: value for name, value in arguments.items() if name not in ("only", "force")}
    Choice(given.get("only"), Request(**request))
    return arguments


def _analyze_and_summarise(graph: "Graph", arguments: Given, opening: Given, as_json: bool) -> None:
    from dbplugin.cli.compiling_ahead import compiling_ahead
    from dbplugin.cli.output import print_json
    from dbplugin.cli.summary import as_object, print_summary
    from dbplugin.graph import record_of

    is_plain = not arguments.get("only")
    with compiling_ahead(record_of(graph), opening.get("threads")) if is_plain else nullcontext():
        analysis = graph.analyze(**arguments)
    if as_json:
        print_json(as_object(record_of(graph), analysis))
    else:
        print_summary(record_of(graph), analysis)
