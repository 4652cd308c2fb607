"""The command line: a thin skin on the library. This module turns its errors into exit codes."""

import gc
import os
import sys
import traceback

from dbplugin.cli.progress import listening
from dbplugin.cli.terminal import tell
from dbplugin.errors import Error, InputError

_INTERRUPTED = 130


def main() -> None:
    status = run(sys.argv[1:])
    gc.freeze()  # All is closed by now, so Python need not search its heap before it exits.
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Exit 0 on success, 2 on a bad call or bad input, and 1 on any other failure."""
    try:
        from dbplugin.cli.commands import app  # Here, so that Ctrl-C while it loads is no traceback.

        with listening():
            status = app(arguments or ["--help"], prog_name="dbplugin", standalone_mode=False)
        sys.stdout.flush()
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except Exception as error:
        if "--debug" in arguments:
            for line in traceback.format_exc().splitlines():
                tell(line)
        message, status = _explained(error)
        tell(f"error: {message}")
    if status == _INTERRUPTED:
        tell("interrupted")
    return status or (0 if arguments else 2)


def _explained(error: Exception) -> tuple[str, int]:
    if isinstance(error, Error):
        return str(error), 2 if isinstance(error, InputError) else 1
    if hasattr(error, "format_message"):  # Typer's usage errors, whose class differs between its versions.
        context = getattr(error, "ctx", None)
        command = context.command_path if context else "dbplugin"
        return f"{error.format_message().rstrip('.')}; see {command} --help", 2
    if isinstance(error, MemoryError):
        return "out of memory; lower --memory, or narrow the work with --only", 1
    if isinstance(error, OSError):
        return str(error), 1
    return f"unexpected {type(error).__name__}: {error}; pass --debug for the traceback", 1
