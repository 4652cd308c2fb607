"""The public surface, as plain values. `python -m tests.surface` prints that of the installed version.

tests/released/COMMIT.json is what it printed with that commit installed.
"""

import inspect
import json
import tempfile

import typer

import dbplugin
from dbplugin.cli.commands import app

ROWS = [("a", "b", 1), ("b", "c", 2), ("a", "c", 3)]
COLUMNS = {
    "duckdb": "SELECT table_name, column_name, data_type FROM information_schema.columns "
    "WHERE table_schema = 'tg' ORDER BY table_name, ordinal_position",
    "sqlite": "SELECT m.name AS view, c.name, '' AS type FROM sqlite_master m, pragma_table_info(m.name) c "
    "WHERE m.type = 'view' ORDER BY m.name, c.cid",
}
COLUMNS["postgresql"] = COLUMNS["duckdb"]
MACROS = "SELECT function_name, parameters FROM duckdb_functions() WHERE schema_name = 'tg'"


def arguments(function):
    found = inspect.signature(function).parameters.values()
    return [
        f"{one.kind.name} {one.name}" + f"={one.default!r}" * (one.default is not one.empty) for one in found
    ]


def python_names():
    """Each public name, with its arguments if it has any."""
    names = {}
    for name in dbplugin.__all__:
        value = getattr(dbplugin, name)
        is_error = inspect.isclass(value) and issubclass(value, Exception)
        names[name] = [] if is_error or name in ("Database", "Graph") else arguments(value)
        for member, held in inspect.getmembers(value) if inspect.isclass(value) and not is_error else ():
            if not member.startswith("_"):
                names[f"{name}.{member}"] = arguments(held) if inspect.isfunction(held) else []
    return names


def flags():
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(
            flag for one in command.params for flag in one.opts + one.secondary_opts if flag[0] == "-"
        )
        for name, command in commands.items()
    }


def view_columns(target, engine):
    views = {}
    with dbplugin.connect(target) as db:
        db.load("g", ROWS)
        for row in db.query(COLUMNS[engine]).to_pylist():
            view, column, kind = row.values()
            views.setdefault(view, []).append(f"{column} {kind}".strip())
        if engine == "duckdb":
            views |= {f"{row['function_name']}()": row["parameters"] for row in db.query(MACROS).to_pylist()}
    return views


if __name__ == "__main__":
    from tests.servers.postgres import _programs, local_server

    with tempfile.TemporaryDirectory() as folder, local_server(_programs()) as server:
        targets = {
            "duckdb": ":memory:",
            "sqlite": f"sqlite:///{folder}/g.sqlite",
            "postgresql": f"{server}/postgres",
        }
        views = {engine: view_columns(target, engine) for engine, target in targets.items()}
    groups = {"python": python_names(), "flags": flags(), **views}
    lines = (
        ",\n".join(f"    {json.dumps(name)}: {json.dumps(held)}" for name, held in group.items())
        for group in groups.values()
    )
    print(
        "{\n"
        + ",\n".join(f'  "{name}": {{\n{text}\n  }}' for name, text in zip(groups, lines, strict=True))
        + "\n}"
    )
