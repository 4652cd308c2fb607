"""The SQL by which one engine refers to one stored graph: its tables, its times and its views' queries."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import pyarrow as pa

from dbplugin.model import kept_types
from dbplugin.model.declaration import Column, Table
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import OPEN_END, kept_columns
from dbplugin.model.timeline import INTEGER_TYPES, NANOSECONDS

from .dialects import DIALECTS, Dialect, type_name
from .statements import first_statement, statement
from .stored_tables import STARTS, must_exist, tables_of
from .views import VIEWS, identifier, literal

_TICK_UNITS = {"date": "d", "timestamp": "us", "timestamptz": "us", "timestamp_ns": "ns"}
# The type of ids that an engine would not compare as dbplugin does.
_SPECIALLY_ORDERED = {"postgresql": "string", "sqlite": "uint64"}


@dataclass(frozen=True)
class GraphSql:
    engine: str
    record: GraphRecord
    storage: str
    """The random token with which the names of the graph's tables end."""

    @property
    def dialect(self) -> Dialect:
        return DIALECTS[self.engine]

    @cached_property
    def tables(self) -> dict[str, Table]:
        return tables_of(self.record, self.engine)

    def has_table(self, name: str, existing: Callable[[], Collection[str]]) -> bool:
        """A lost table counts, so that reading it fails. The database is asked only about the others."""
        return name in self.tables and (must_exist(self.record, self.tables[name]) or name in existing())

    def table(self, name: str) -> str:
        return self.dialect.internal(f"{name}_{self.storage}")

    @property
    def steps(self) -> str:
        """δ, read from the registry, so that an append need not redefine what uses it."""
        registry = self.dialect.internal("graphs")
        return self.sql("step_count", registry=registry, storage=literal(self.storage))

    @property
    def vertex_type(self) -> str:
        return self.dialect.sql_type(self.record.vertex_arrow_type, self.record.vertex_type == "uuid")

    @property
    def time_type(self) -> str:
        return self.dialect.sql_type(self.record.timeline.arrow_type)

    def time_of(self, step: str) -> str:
        """The start of a step in 1..δ + 1, in the source's type."""
        kind, decimals = self.record.timeline.arrow_type, self.record.timeline.decimals
        if not self.record.timeline.uneven:
            return self._typed(self._ticks(step), kind, decimals)
        return self._start(step, self._typed("start_tick", kind, decimals))

    def step_at(self, time: str) -> str:
        """The step that holds a time: 0 before the first, above δ after the last. Not on SQLite."""
        timeline = self.record.timeline
        if timeline.is_calendar:
            ticks = self._times("ticks_of_moment", time=f"({time})", nanoseconds=self._tick_nanoseconds)
        else:
            ticks = self._times("ticks_of_number", time=time, per_unit=10**timeline.decimals)
        if timeline.uneven:
            return self._times("uneven_step", ticks=ticks, starts=self.table(STARTS.name))
        bounds = {"origin": timeline.origin, "width": timeline.width, "furthest": OPEN_END}
        return self._times("even_step", ticks=ticks, **bounds)

    def view_query(self, short: str) -> str:
        """A view that is not a table's own columns has a statement of its name."""
        table = VIEWS[short].table
        if table is None or not VIEWS[short].columns.keys() <= table.columns.keys():
            return self.sql(short, **self.slots, stored=self.table(short))
        columns = (self._shown(name, column) for name, column in VIEWS[short].columns.items())
        return self.sql("stored", columns=", ".join(columns), stored=self.table(short))

    @cached_property
    def slots(self) -> dict[str, object]:
        """What the statements of views and routines may mention."""
        record = self.record
        slots: dict[str, object] = {
            "vertices": self.table("vertices"),
            "contacts": self.table("contacts"),
            "storage": self.storage,
            "directed": record.directed,
            "strict": int(record.strict),
            "vertex_type": self.vertex_type,
            "time_type": self.time_type,
            "steps": self.steps,
            "last_step": record.steps,
            "time": self.time_of("step"),
            "arrival_step": "arrival_step" if record.travels else "first_step",
            "kept": "".join(f", {self._kept(*names)}" for names in kept_columns(record).items()),
        }
        for slot, vertex in {"src_key": "tail.vertex", "dst_key": "head.vertex"}.items():
            special = record.vertex_type == _SPECIALLY_ORDERED.get(self.engine)
            slots[slot] = self.sql("ordered", vertex=vertex) if special else vertex
        if self.engine == "duckdb":
            slots |= {name: statement("duckdb/contacts.sql", name, **slots) for name in ("spans", "presence")}
            slots["each_step"] = self.sql("each_step")
        else:
            slots["presences"] = self.sql("presences", **slots)
        return slots | {"ends": self.sql("ends", **slots)}

    def sql(self, name: str, /, **slots: object) -> str:
        return first_statement([f"{self.engine}/views.sql", "shared/views.sql"], name, **slots)

    def _times(self, name: str, /, **slots: object) -> str:
        return first_statement([f"{self.engine}/times.sql", "shared/times.sql"], name, **slots)

    @property
    def _tick_nanoseconds(self) -> int:
        return NANOSECONDS[_TICK_UNITS[self.record.timeline.type]]

    def _ticks(self, step: str) -> str:
        timeline = self.record.timeline
        if timeline.uneven:
            return self._start(step, "start_tick")
        return self._times("even_ticks", step=step, origin=timeline.origin, width=timeline.width)

    def _start(self, step: str, value: str) -> str:
        return self._times("uneven_start", step=step, value=value, starts=self.table(STARTS.name))

    def _typed(self, ticks: str, kind: pa.DataType, decimals: int = 0) -> str:
        name = "integer" if type_name(kind) in INTEGER_TYPES else type_name(kind)
        if self.engine == "sqlite" and name == "decimal":
            name = "double" if decimals else "integer"
        elif self.engine == "sqlite" and name.startswith("time"):
            digits = 9 if name == "timestamp_ns" else 6
            slots = {"ticks": ticks, "second": 10**digits, "digits": digits}
            function = "time" if name == "time" else "datetime"
            return self._times(
                "moment", function=function, fraction=self._times("fraction", **slots), **slots
            )
        tick = f"{Decimal(1).scaleb(-decimals):f}"
        return self._times(name, ticks=ticks, type=self.dialect.sql_type(kind), decimals=decimals, tick=tick)

    def _shown(self, name: str, column: Column) -> str:
        value = identifier(name)
        if column.kind == "duration":
            value = self._duration(value)
        elif column.kind == "time" and column.step and not self.dialect.stores_times:
            value = self.time_of(identifier(column.step))
        return f"{value} AS {identifier(name)}"

    def _duration(self, stored: str) -> str:
        timeline = self.record.timeline
        if self.dialect.stores_times:
            unit = timeline.duration_type.unit if timeline.is_calendar else None
            return self._times("duration", ticks=stored, nanoseconds=NANOSECONDS[unit]) if unit else stored
        if timeline.uneven:
            ticks = f"({self._ticks('(last_step + 1)')} - {self._ticks('first_step')})"
        else:
            ticks = self._times("even_span", width=timeline.width)
        if timeline.is_calendar:
            return self._times("duration", ticks=ticks, nanoseconds=self._tick_nanoseconds)
        if timeline.type in INTEGER_TYPES:
            return ticks
        return self._typed(ticks, timeline.arrow_type, timeline.decimals)

    def _kept(self, stored: str, name: str) -> str:
        kind, value = kept_types.arrow_type(self.record.kept[name]), f"c.{stored}"
        if pa.types.is_duration(kind):
            value = self._times("duration", ticks=value, nanoseconds=NANOSECONDS[kind.unit])
        elif pa.types.is_decimal(kind) and self.dialect.stored_type(kind) != kind:
            value = self.sql("digits", text=value)
        elif self.dialect.stored_type(kind) != kind:
            typed, infinity = self._typed(value, kind), 2 ** (kind.bit_width - 1) - 1
            if pa.types.is_time(kind):
                value = typed
            else:
                value = self._times("maybe_infinite", ticks=value, typed=typed, infinity=infinity)
        return f"{value} AS {identifier(name)}"
