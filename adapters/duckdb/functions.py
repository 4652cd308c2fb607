"""Gives a connection the `tg_*` functions: temporary macros that call Python."""

import threading
from collections.abc import Callable
from functools import partial
from weakref import WeakSet

from duckdb.func import FunctionNullHandling, PythonUDFType
from duckdb.sqltypes import BIGINT, VARCHAR

from dbplugin.adapter import Adapter
from dbplugin.functions import Column, Functions
from dbplugin.model.answers import PARAMETERS
from dbplugin.model.record import new_token
from dbplugin.model.tables import OPEN_END

from ..statements import statement
from ..views import identifier, literal
from .failures import translated
from .session import Connection, Session

_LABEL = "of this connection"
_registered: WeakSet[Connection] = WeakSet()
_registering = threading.Lock()


def install(connection: Connection, adapter_on: Callable[[Session], Adapter]) -> None:
    """The functions read graphs through what `adapter_on` makes of a cursor."""
    with _registering, translated(_LABEL):
        if connection in _registered:
            return
        session = Session(connection, None, read_only=True, owned=False)
        if not session.rows(_sql("registered")):
            _define(connection, _Calls(connection.cursor(), adapter_on))
        # A rollback takes the functions with it.
        if not session.in_transaction():
            _registered.add(connection)


def _sql(name: str, **slots: object) -> str:
    return statement("duckdb/functions.sql", name, open_end=OPEN_END, **slots)


def _define(connection: Connection, calls: "_Calls") -> None:
    solve = _create(connection, calls.solve, texts=3)
    for parameter in PARAMETERS:
        connection.execute(
            _sql("parameter", macro=identifier(f"tg_{parameter}"), parameter=literal(parameter), solve=solve)
        )
    arrival = _create(connection, partial(calls.search, False), texts=4)
    departure = _create(connection, partial(calls.search, True), texts=4)
    connection.execute(_sql("journeys", arrival=arrival, departure=departure))


def _create(connection: Connection, function: Callable[..., Column], texts: int) -> str:
    """Add a Python function of some texts and a window, and give its name.

    Every connection to the database sees it, yet it dies with this one. So its name is random, and
    only this connection's macros know it.
    """
    name = f"dbplugin_{new_token()}"
    connection.create_function(
        name,
        function,
        [*[VARCHAR] * texts, BIGINT, BIGINT],
        BIGINT,
        type=PythonUDFType.ARROW,
        null_handling=FunctionNullHandling.SPECIAL,
        side_effects=True,  # Or a prepared statement would keep its answer past an append.
    )
    return name


class _Calls:
    """Serves one connection's calls in turn, through cursors: the connection itself is busy calling."""

    def __init__(self, cursor: Connection, adapter_on: Callable[[Session], Adapter]) -> None:
        self._cursor = cursor
        self._adapter_on = adapter_on
        self._catalogs: dict[str, Functions] = {}
        self._lock = threading.Lock()

    def solve(self, catalog: Column, graph: Column, parameter: Column, first: Column, last: Column) -> Column:
        with self._lock:
            return self._functions(catalog[0].as_py()).solve(graph, parameter, first, last)

    def search(
        self,
        backward: bool,
        catalog: Column,
        graph: Column,
        root: Column,
        other: Column,
        first: Column,
        last: Column,
    ) -> Column:
        with self._lock:
            return self._functions(catalog[0].as_py()).search(backward, graph, root, other, first, last)

    def _functions(self, catalog: str) -> Functions:
        if catalog not in self._catalogs:
            cursor = self._cursor.cursor()
            cursor.execute(statement("duckdb/session.sql", "use", catalog=identifier(catalog, "main")))
            session = Session(cursor, None, read_only=True, owned=True)
            self._catalogs[catalog] = Functions(self._adapter_on(session))
        return self._catalogs[catalog]
