"""Everything that is stored for a graph. A result is a module of this package, and an entry in `RESULTS`.

Adapters read these declarations at every start, so each module imports its algorithms only when it runs.
"""

import pyarrow as pa

from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import BAD_ROWS, CONTACTS, STATE, VERTICES
from dbplugin.results import centrality, closure, coverage, index, parameters, pcc, periods, reach

RESULTS = {
    result.name: result
    for result in (
        *parameters.BUILT_IN,
        closure.RESULT,
        index.RESULT,
        reach.RESULT,
        pcc.RESULT,
        coverage.RESULT,
        centrality.RESULT,
        periods.RESULT,
    )
}
"""In the order in which `analyze` computes them."""

_INPUTS = (VERTICES, CONTACTS, BAD_ROWS)
_OUTPUTS = (*(table for result in RESULTS.values() for table in result.tables), STATE)
TABLES = {table.name: table for table in _INPUTS + _OUTPUTS}
"""A table of nodes comes before one of their relationships."""
INPUT_TABLES = tuple(table.name for table in _INPUTS)
KEY_COLUMNS = {name: table.key for name, table in TABLES.items() if table.key}


def schema(record: GraphRecord, table: str) -> pa.Schema:
    return TABLES[table].schema(record)
