"""The commands. Each imports what it needs, so that `--help` starts at once."""

from typing import Annotated

import typer

from dbplugin.cli import analyzing, asking, storing, tracing
from dbplugin.cli.terminal import say

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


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


app.command()(storing.load)
app.command()(analyzing.analyze)
app.command()(analyzing.run)
app.command()(asking.query)
app.command()(storing.derive)
app.command()(tracing.reachable)
app.command()(tracing.journey)
app.command()(analyzing.watch)
app.command()(asking.report)
app.command()(storing.generate)
app.command("list")(asking.list_graphs)
app.command()(storing.copy)
app.command()(storing.drop)
