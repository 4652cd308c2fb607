"""The groups of options that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

Group = list[inspect.Parameter]
Given = dict[str, Any]
"""The options of a group that the user gave, under the library's names."""

Db = Annotated[
    str, typer.Argument(metavar="DB", help="A DuckDB file, a neo4j:// or bolt:// URL, or a SQLAlchemy URL.")
]
GraphName = Annotated[str, typer.Argument(metavar="GRAPH", help="The graph's name.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
AsCsv = Annotated[bool, typer.Option("--csv", help="Print CSV.")]


def option_group(panel: str, *options: tuple[str, type, str]) -> Group:
    """Each option is its flag and placeholder ("--step W", "--strict/--no-strict"), its type and its help."""
    group = []
    for usage, kind, text in options:
        flag, _, placeholder = usage.partition(" ")
        name = (
            flag.partition("/")[0]
            .removeprefix("--")
            .replace("-", "_")
            .replace("from", "from_", flag == "--from")
        )
        option = typer.Option(
            flag, metavar=placeholder or None, help=text, rich_help_panel=panel, show_default=False
        )
        annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
        group.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        )
    return group


ANALYSIS = option_group(
    "Analysis",
    (
        "--only NAME,...",
        str,
        "Only these: a parameter's name, closure, reach, pcc, coverage, centrality, periods or index.",
    ),
    ("--method M", str, "auto (default), ladder, rows or sweep."),
    ("--kmin K", int, "The smallest size of a persistent component (default 2)."),
    ("--lmin L", int, "Its smallest length in steps (default 1)."),
    ("--all-pccs", bool, "Keep every maximal persistent component, not just the front."),
    ("--sources ID,...", str, "The closure from these vertices only. Quote an id as in CSV."),
    ("--coverage C,...", str, "The shares of pairs that must be joined (default 0.5,0.9)."),
    ("--every W", str, "Reach in periods that start so often: steps, or a duration such as 1d."),
    ("--period W", str, "How long each period lasts (default: --every)."),
    ("--parameter FILE.py:NAME", list[str], "Also store this Parameter of your own. May be repeated."),
    ("--force", bool, "Compute and write what is past a limit."),
)
JOURNEY_RULE = option_group(
    "The question",
    ("--from T", str, "Leave in this time's step or later."),
    ("--to T", str, "Arrive by this time's step."),
    (
        "--max-wait W",
        str,
        "Wait at most this long between crossings: steps, a duration such as 48h, or none.",
    ),
    ("--max-hops K", int, "At most this many crossings."),
    (
        "--where EXPR",
        str,
        'Only contacts whose kept columns meet this SQL condition, such as "amount > 1000".',
    ),
)
SERVER = option_group("Database", ("--database NAME", str, "Neo4j: which database of the server."))
MEMORY = option_group("Resources", ("--memory SIZE", str, "The budget for blocks and caches (default 1GiB)."))
RESOURCES = MEMORY + option_group(
    "Resources",
    ("--threads N", int, "How many threads to use (default: all cores)."),
    ("--scheduler URL", str, "Run on the Dask cluster at tcp://HOST:PORT."),
)
_DEBUG = option_group("Options", ("--debug", bool, "Show the traceback of an error."))


def with_options(**groups: Group) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Show each group's options on a command, and hand it those given as one argument of the group's name."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def expanded(debug: bool | None, **values: Any) -> None:
            for name, group in groups.items():
                popped = {option.name: values.pop(option.name) for option in group}
                values[name] = {option: value for option, value in popped.items() if value is not None}
            command(**values)

        own = [one for one in inspect.signature(command).parameters.values() if one.name not in groups]
        parameters = own + [option for group in (*groups.values(), _DEBUG) for option in group]
        expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return expanded

    return decorate
