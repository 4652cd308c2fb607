"""Runs the command line in this process, which spares a start-up for each call."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from dbplugin import cli


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def attempt(*arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", newline=""), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = cli.run([str(argument) for argument in arguments])
    out.seek(0)
    return Outcome(status, out.read(), err.getvalue())


def dbplugin(*arguments):
    """The stdout of a command that succeeds."""
    outcome = attempt(*arguments)
    assert outcome.status == 0, outcome.err
    return outcome.out


def rows(db, text):
    return json.loads(dbplugin("query", db, text, "--json"))
