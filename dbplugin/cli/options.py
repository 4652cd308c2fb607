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


def _group(panel: str, *options: tuple[str, type, str]) -> Group:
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


SOURCE = _group(
    "Source",
    ("--table T", str, "Read a table or view of DB."),
    ("--query Q", str, "Read the rows of a query on DB."),
    ("--label L", str, "Neo4j: the label of your nodes."),
    ("--key P", str, "Neo4j: the property that identifies them."),
    ("--rel R", str, "Neo4j: the type of the relationships to read."),
    ("--src C", str, "The column of the first vertex: a name, or a position from 1."),
    ("--dst C", str, "The column of the second vertex."),
    ("--time C", str, "The column of the time."),
    ("--end C", str, "The column of the last time at which a contact is present."),
    ("--append", bool, "Add the rows to an existing graph."),
) + _group(
    "Messy files",
    ("--time-format F", str, "How times are written, such as %d/%m/%Y."),
    ("--time-from-name", bool, "One file for each snapshot, with the time in its name."),
    ("--time-in-name REGEX", str, "The same, and the part of the name that is the time."),
    ("--skip-bad-rows", bool, "Load the rest, and keep bad rows for inspection."),
    ("--encoding E", str, "Such as cp1252."),
    ("--separator S", str, "One character, tab or space."),
    ("--header/--no-header", bool, "Whether the first row names the columns."),
    ("--comments CHARS", str, "The characters that start a comment, or none."),
    ("--decimal D", str, "point or comma."),
    ("--sheet S", str, "The sheet of an xlsx file."),
)
CHOICES = _group(
    "The graph",
    ("--directed/--undirected", bool, "Whether an edge leads only from src to dst. Undirected by default."),
    (
        "--strict/--no-strict",
        bool,
        "Whether a journey crosses at most one edge a step. Non-strict by default.",
    ),
    ("--step W", str, "The width of a step: a number in the time's own unit, or 20s, 5m, 1h, 1d, 1w."),
    ("--time-unit U", str, "What a numeric time counts: s, ms, us or ns."),
    ("--duration D", int, "Each contact lasts D steps."),
    ("--from T", str, "The time at which step 1 starts."),
    ("--to T", str, "A time in the last step."),
    ("--vertices FILE", str, "Exactly these vertices, one on each line."),
    ("--replace", bool, "Replace a graph of this name."),
)
ANALYSIS = _group(
    "Analysis",
    ("--only NAME,...", str, "Only these: a parameter's name, closure, reach or pcc."),
    ("--method M", str, "auto (default), ladder, rows or sweep."),
    ("--kmin K", int, "The smallest size of a persistent component (default 2)."),
    ("--lmin L", int, "Its smallest length in steps (default 1)."),
    ("--all-pccs", bool, "Keep every maximal persistent component, not just the front."),
    ("--sources ID,...", str, "The closure from these vertices only. Quote an id as in CSV."),
    ("--force", bool, "Compute and write what is past a limit."),
)
SERVER = _group("Database", ("--database NAME", str, "Neo4j: which database of the server."))
MEMORY = _group("Resources", ("--memory SIZE", str, "The budget for blocks and caches (default 1GiB)."))
RESOURCES = MEMORY + _group(
    "Resources",
    ("--threads N", int, "How many threads to use (default: all cores)."),
    ("--scheduler URL", str, "Run on the Dask cluster at tcp://HOST:PORT."),
)
_DEBUG = _group("Options", ("--debug", bool, "Show the traceback of an error."))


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
