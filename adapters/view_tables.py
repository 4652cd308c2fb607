"""A graph's views as SQLAlchemy tables, on any SQL engine."""

from datetime import UTC, datetime, time, timedelta
from typing import Any

import pyarrow as pa
import sqlalchemy as sa
from sqlalchemy.types import TypeEngine

from dbplugin.model.record import GraphRecord

from . import format_1
from .views import GRAPHS, VIEWS, View, shown_columns, views_on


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


class _TimeText(sa.TypeDecorator[time]):
    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: sa.Dialect) -> str | None:
        return None if value is None else str(value)

    def process_result_value(self, value: Any, dialect: sa.Dialect) -> time | None:
        return None if value is None else time.fromisoformat(value)


def view_tables(record: GraphRecord, engine_name: str) -> ViewTables:
    """Built from the record alone, with no query."""
    metadata, tables, sqlite = sa.MetaData(), ViewTables(), engine_name == "sqlite"
    for short, view in _existing_views(record, engine_name).items():
        columns: list[sa.Column[Any]] = []
        for name, column in shown_columns(view, record).items():
            kind = sa.Uuid() if column.is_uuid and not sqlite else _sql_type(column.type, sqlite)
            columns.append(sa.Column(name, kind, comment=column.comment))
        name = short if short == "graphs" else f"{record.name}_{short}"
        name, place = (f"tg_{name}", None) if sqlite else (name, "tg")
        tables[short] = sa.Table(name, metadata, *columns, schema=place, comment=view.comment, quote=True)
    return tables


def _existing_views(record: GraphRecord, engine_name: str) -> dict[str, View]:
    if record.format > 1:
        return {"graphs": GRAPHS, **views_on(engine_name)}
    columns = {name: column for name, column in GRAPHS.columns.items() if name not in format_1.LATER_COLUMNS}
    return {"graphs": GRAPHS._replace(columns=columns)} | {short: VIEWS[short] for short in format_1.VIEWS}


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
        pa.time64("us"): _TimeText() if sqlite else sa.Time(),
        pa.float32(): sa.Float(),
        pa.float64(): sa.Double(),
        pa.binary(): sa.LargeBinary(),
        pa.string(): sa.Text(),
    }
    return types[kind]
