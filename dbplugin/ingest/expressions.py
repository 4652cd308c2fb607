"""The SQL of `--where`: DuckDB's on every engine, and able to read nothing but the row."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

import duckdb
import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.adapters.statements import statement  # type: ignore[import-not-found]
from dbplugin.errors import InputError
from dbplugin.model.contacts import Flags
from dbplugin.runtime.progress import log

_FILE = "duckdb/expressions.sql"
_BEYOND_THE_ROW = {
    "SUBQUERY": "a subquery",
    "WINDOW": "a window function",
    "STAR": "* or COLUMNS",
    "PARAMETER": "a parameter",
    "POSITIONAL_REFERENCE": "a column's position",
}
# DuckDB calls these stable within a query, but they would give an append another answer than the load.
_READS_THE_SESSION = re.compile(
    r"now|today|(get_)?current_\w+|\w+_current|transaction_timestamp|in_search_path|get(variable|env)"
    r"|json_\w*serialize\w*"
)
_ORDERS = re.compile(r"(?i)<(?!>)|(?<!<)>|\bbetween\b")
_DAY_OR_MONTH_FIRST = re.compile(r"\d\d?([-/.])\d\d?\1\d\d(\d\d)?( |$)")
_BARE_SELECT = {"type", "cte_map", "select_list", "from_table", "aggregate_handling"}


def matching(table: pa.Table, expression: str, zone: str | None = None, *, null: bool = False) -> Flags:
    """The rows for which the expression holds. Its times are local to `zone`, and NULL counts as `null`."""
    check_names(expression, table.column_names)
    used = table.select(names_in(expression, table.column_names))
    if not used.num_columns:
        used = pa.table({"nothing": pa.nulls(len(table))})
    try:
        with _connection(used) as connection:
            connection.execute(statement(_FILE, "zone"), [zone or "UTC"]).fetchall()
            verdicts = pa.table(connection.sql(statement(_FILE, "verdicts", expression=expression)))[0]
    except (duckdb.Error, pa.ArrowException, OSError) as error:
        cause = re.sub(r"^(\w+ )+Error: ", "", str(error).partition("\n")[0]).rstrip(".")
        kinds = ", ".join(_contents(name, used[name]) for name in used.column_names)
        advice = kinds if names_in(expression, table.column_names) else _on_offer(table.column_names)
        raise _refusal(expression, f"failed: {cause}; {advice}") from None
    if verdicts.type != pa.bool_() and not 0 < verdicts.null_count == len(verdicts):
        raise _refusal(expression, "is a value, not a condition; compare it, as in amount > 1000")
    _warn_of_dates_as_text(used, expression)
    return np.array(verdicts.cast(pa.bool_()).fill_null(null).to_numpy(), np.bool_)


def check_names(expression: str, columns: Sequence[str]) -> None:
    folded = [column.casefold() for column in columns]
    for name in mentioned(expression):
        if name.casefold() not in folded:
            quotes = " (text goes in 'single quotes')" * (f'"{name}"' in expression)
            raise _refusal(expression, f'names "{name}", which is no column{quotes}; {_on_offer(columns)}')
        if folded.count(name.casefold()) > 1:
            raise _refusal(expression, f'names "{name}", and several columns have that name; rename one')


def names_in(expression: str, columns: Sequence[str]) -> list[str]:
    """The columns that the expression reads. As in SQL, case does not matter."""
    read = {name.casefold() for name in mentioned(expression)}
    return [column for column in columns if column.casefold() in read]


@lru_cache(64)
def mentioned(expression: str) -> tuple[str, ...]:
    """The names that the expression reads, as it writes them. One that could read more is refused."""
    if not isinstance(expression, str) or not expression.strip() or "\0" in expression:
        raise _refusal(expression, "is not an SQL expression; write one such as amount > 1000")
    names: dict[str, None] = {}
    variables: set[str] = set()
    for node in _nodes(_syntax_tree(expression)):
        kind, function = node.get("class"), node.get("function_name", "").lower()
        asks_the_clock = function == "age" and len(node.get("arguments") or node.get("children", ())) == 1
        if kind in _BEYOND_THE_ROW:
            raise _refusal(expression, f"has {_BEYOND_THE_ROW[kind]}; it can read only the row's columns")
        if function and (asks_the_clock or _READS_THE_SESSION.fullmatch(function) or function in _impure()):
            raise _refusal(expression, f"calls {function}(), which reads more than the row; write its value")
        if kind == "COLUMN_REF":
            names[node["column_names"][0]] = None
        elif kind == "LAMBDA" and node.get("syntax_type") == "LAMBDA_KEYWORD":
            variables |= {part["column_names"][0] for part in _nodes(node["lhs"]) if "column_names" in part}
        elif function:
            # In `name.lower()` the column stands where a function's schema would.
            owner = node.get("schema") or next(iter(node.get("qualified_name", {}).get("path", ())[:-1]), "")
            names |= {owner: None} if owner not in ("", "main", "system") else {}
    return tuple(name for name in names if name not in variables)


def row_hashes(table: pa.Table) -> npt.NDArray[np.uint64]:
    """Equal rows get equal numbers, as long as the types and DuckDB's version stay the same."""
    with _connection(table.rename_columns([f"c{at}" for at in range(table.num_columns)])) as connection:
        return np.asarray(pa.table(connection.sql(statement(_FILE, "row_hashes")))[0].to_numpy())


def _warn_of_dates_as_text(used: pa.Table, expression: str) -> None:
    """As text, 13/02/2024 comes after 05/03/2024."""
    if not _ORDERS.search(expression) or "strptime" in expression.lower():
        return
    for name, cells in zip(used.column_names, used.columns, strict=True):
        first = cells[:64].drop_null()[:1].to_pylist() if pa.types.is_string(cells.type) else ()
        if first and _DAY_OR_MONTH_FIRST.match(first[0]):
            log.warning(
                f'"{name}" holds text such as "{first[0][:30]}", which --where orders by its characters; '
                f"to order dates, write strptime({name}, '%d/%m/%Y') or the like"
            )


def _syntax_tree(expression: str) -> Any:
    with _connection() as connection:
        [(text,)] = connection.execute(statement(_FILE, "syntax_tree"), [expression]).fetchall()
    parsed = json.loads(text)
    if parsed["error"] and parsed.get("error_type") == "parser":
        cause = parsed["error_message"].splitlines()[0]
        quotes = 'a column with a space, or named like "from", goes in double quotes'
        raise _refusal(expression, f"is not SQL: {cause}; {quotes}")
    selects = [one["node"] for one in parsed.get("statements", ())]
    if len(selects) == 1 and set(selects[0]) <= _BARE_SELECT and selects[0]["from_table"]["type"] == "EMPTY":
        first, *others = selects[0]["select_list"]
        if not others and "alias" not in first:
            return first
    raise _refusal(expression, "is not one expression; write a condition such as amount > 1000")


def _nodes(tree: Any) -> Iterator[dict[str, Any]]:
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        if isinstance(node, dict):
            yield node
            waiting += reversed(node.values())
        elif isinstance(node, list):
            waiting += reversed(node)


@cache
def _impure() -> frozenset[str]:
    with _connection() as connection:
        return frozenset(
            name for (name,) in connection.execute(statement(_FILE, "impure_functions")).fetchall()
        )


@cache
def _database() -> duckdb.DuckDBPyConnection:
    closed = ("enable_external_access", "autoinstall_known_extensions", "autoload_known_extensions")
    return duckdb.connect(config=dict.fromkeys(closed, False))


@contextmanager
def _connection(rows: pa.Table | None = None) -> Iterator[duckdb.DuckDBPyConnection]:
    with _database().cursor() as connection:
        if rows is not None:
            connection.register("source_rows", rows)
        yield connection


def _contents(name: str, cells: pa.ChunkedArray) -> str:
    """One odd cell makes text of a column of numbers, and is hard to find."""
    if not pa.types.is_string(cells.type):
        return f'"{name}" holds {cells.type}'
    numeric = pc.match_substring_regex(cells, r"^[-+]?[\d.,]+$")
    odd = cells.filter(pc.invert(numeric))
    if not len(odd) or not pc.any(numeric).as_py():
        return f'"{name}" holds text'
    example = " ".join(odd[0].as_py()[:30].split())
    return f'"{name}" holds text such as "{example}": correct that, or write TRY_CAST("{name}" AS DOUBLE)'


def _on_offer(columns: Sequence[str]) -> str:
    if not columns:
        return "the graph keeps no column: load it with --keep"
    return "the columns are " + ", ".join(f'"{name}"' for name in columns[:30])


def _refusal(expression: object, problem: str) -> InputError:
    return InputError(f'--where "{" ".join(str(expression).split())}" {problem}')
