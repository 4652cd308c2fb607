"""Temporal connectivity, reachability and persistent components inside your database."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dbplugin.errors import DatabaseError, Error, InputError, LimitError

if TYPE_CHECKING:
    from dbplugin.database import Database, connect
    from dbplugin.functions import register
    from dbplugin.generators import generate
    from dbplugin.graph import Graph
    from dbplugin.hierarchy.parameter import Parameter
    from dbplugin.hierarchy.snapshots import Snapshot
    from dbplugin.model.answers import Analysis, Answer, Witness
    from dbplugin.monitor import Monitor

__all__ = [
    "Analysis",
    "Answer",
    "Database",
    "DatabaseError",
    "Error",
    "Graph",
    "InputError",
    "LimitError",
    "Monitor",
    "Parameter",
    "Snapshot",
    "Witness",
    "connect",
    "generate",
    "register",
]

# Imported on first use, so that `--help`, `list` and `query` start without the compiler.
_MODULES = {
    "Analysis": "model.answers",
    "Answer": "model.answers",
    "Database": "database",
    "Graph": "graph",
    "Monitor": "monitor",
    "Parameter": "hierarchy.parameter",
    "Snapshot": "hierarchy.snapshots",
    "Witness": "model.answers",
    "connect": "database",
    "generate": "generators",
    "register": "functions",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'dbplugin' has no attribute {name!r}")
    return getattr(import_module(f"dbplugin.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
