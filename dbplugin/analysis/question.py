"""What one call works on, and the limits that it works within."""

from dataclasses import dataclass

from dbplugin.errors import LimitError
from dbplugin.model.contacts import Contacts
from dbplugin.runtime.progress import rough_time
from dbplugin.runtime.workers import Workers
from dbplugin.stored import GraphReader

SECONDS_LIMIT = 600
"""Of estimated work, for each result."""
ROW_LIMIT = 50_000_000
"""Of a table that is returned in memory, and of PCC members."""


@dataclass(frozen=True)
class Question:
    reader: GraphReader
    workers: Workers
    first_step: int
    last_step: int
    force: bool

    @property
    def steps(self) -> tuple[int, int]:
        return self.first_step, self.last_step

    @property
    def step_count(self) -> int:
        return self.last_step - self.first_step + 1

    @property
    def vertex_count(self) -> int:
        return self.reader.record.vertices

    def contacts(self, first_step: int | None = None) -> Contacts:
        """From `first_step` on, if given."""
        return self.reader.contacts(first_step or self.first_step, self.last_step)

    def affords(self, seconds: float) -> bool:
        return self.force or seconds <= SECONDS_LIMIT

    def check_cost(
        self, what: str, seconds: float, narrowing: str = "a coarser --step or a shorter window"
    ) -> None:
        if not self.affords(seconds):
            raise LimitError(
                f"{what} would take roughly {rough_time(seconds)}, over the limit of "
                f"{SECONDS_LIMIT // 60} minutes; pass --force, or use {narrowing}"
            )

    def check_rows(self, what: str, rows: int, limit: int, narrowing: str) -> None:
        if rows > limit and not self.force:
            raise LimitError(
                f"{what} has {rows:,} rows, over the limit of {limit:,}; pass --force, or use {narrowing}"
            )
