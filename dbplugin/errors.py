"""The errors that dbplugin raises. Each message names the cause and the fix."""

from importlib import import_module
from types import ModuleType


class Error(Exception):
    """The base of every error that dbplugin raises."""


class InputError(Error, ValueError):
    """A bad call or bad input. Nothing was changed."""


class LimitError(InputError):
    """The work is past a stated limit (docs/limits.md)."""


class RuleError(InputError):
    """The question has no meaning, or no method, under the graph's rule for journeys."""


class DatabaseError(Error):
    """The database or the cluster is unreachable, locked, damaged, full or too new."""


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise Error(
            f'this needs the package "{module}"; in a clone of dbplugin, run: pip install ".[{extra}]"'
        ) from error
