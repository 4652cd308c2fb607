"""A graph's views as SQLAlchemy tables, on any SQL engine."""

from datetime import UTC, datetime, timedelta
from typing import Any

import pyarrow as pa
import sqlalchemy as sa
from sqlalchemy.types import TypeEngine

from dbplugin.model.record import GraphRecord
from dbplugin.results import schema

from ..views import GRAPHS, VIEWS, graph_row
from .columns import holds_uuids


class ViewTables(dict[str, sa.Table]):
    """`tables["edges"]`, or `tables.edges`."""

    def __getattr__(self, name: str) -> sa.Table:
        if name not in self:
            raise AttributeError(f'there is no view "{name}"; choose from {", ".join(self)}')
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class _TimestampText(sa.TypeDecorator[datetime]):
    """SQLAlchemy's own DateTime always writes a fraction, and so would equal no whole second of a view."""

    impl = sa.Text
    cache_ok = True

    def __init__(self, utc: bool) -> None:
        super().__init__()
        self.utc = utc

    def process_bind_param(self, value: Any, dialect: sa.Dialect) -> str | None:
        if isinstance(value, datetime) and value.tzinfo:
            value = value.astimezone(UTC).replace(tzinfo=None)
        return None if value is None else str(value)

    def process_result_value(self, value: Any, dialect: sa.Dialect) -> datetime | None:
        return (
            None if value is None else datetime.fromisoformat(value).replace(tzinfo=UTC if self.utc else None)
        )


class _Seconds(sa.TypeDecorator[timedelta]):
    impl = sa.Float
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: sa.Dialect) -> Any:
        return value.total_seconds() if isinstance(value, timedelta) else value

    def process_result_value(self, value: Any, dialect: sa.Dialect) -> timedelta | None:
        return None if value is None else timedelta(seconds=value)


def view_tables(record: GraphRecord, engine_name: str) -> ViewTables:
    """Built from the record alone, with no query."""
    metadata, tables, sqlite = sa.MetaData(), ViewTables(), engine_name == "sqlite"
    for short, view in {"graphs": GRAPHS, **VIEWS}.items():
        name, types = short if short == "graphs" else f"{record.name}_{short}", _arrow_types(record, short)
        columns: list[sa.Column[Any]] = []
        for column, comment in view.columns.items():
            uuid = holds_uuids(record, short, column) and not sqlite
            kind = sa.Uuid() if uuid else _sql_type(types[column], sqlite)
            columns.append(sa.Column(column, kind, comment=comment))
        name, place = (f"tg_{name}", None) if sqlite else (name, "tg")
        tables[short] = sa.Table(name, metadata, *columns, schema=place, comment=view.comment, quote=True)
    return tables


def _arrow_types(record: GraphRecord, short: str) -> dict[str, pa.DataType]:
    if short == "graphs":
        return {name: pa.scalar(value).type for name, value in graph_row(record).items()}
    types = {"step": pa.int64(), "time": record.timeline.arrow_type}
    if short in ("steps", "edges"):
        return types | dict.fromkeys(("src", "dst"), record.vertex_arrow_type)
    return types | {field.name: field.type for field in schema(record, short)}


def _sql_type(kind: pa.DataType, sqlite: bool) -> TypeEngine[Any]:
    if pa.types.is_timestamp(kind):
        return _TimestampText(bool(kind.tz)) if sqlite else sa.DateTime(timezone=bool(kind.tz))
    if pa.types.is_duration(kind):
        return _Seconds() if sqlite else sa.Interval()
    if pa.types.is_decimal(kind):
        return sa.Numeric(kind.precision, kind.scale)
    if kind == pa.uint64() and not sqlite:
        return sa.Numeric(20, 0)
    if pa.types.is_integer(kind):
        return sa.BigInteger()
    types: dict[pa.DataType, TypeEngine[Any]] = {
        pa.bool_(): sa.Boolean(),
        pa.date32(): sa.Date(),
        pa.float64(): sa.Double(),
        pa.string(): sa.Text(),
    }
    return types[kind]
