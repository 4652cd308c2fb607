"""One call of `analyze`: what was asked, and what its results share."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa

from dbplugin.analysis.parameters import Solver
from dbplugin.analysis.question import Question
from dbplugin.analysis.reachability import Reachability, source_positions
from dbplugin.analysis.state import StoredStates
from dbplugin.model.answers import Answer
from dbplugin.runtime.progress import log


@dataclass(frozen=True)
class Request:
    """The options of `analyze`, as the user gave them."""

    method: str = "auto"
    kmin: int = 2
    lmin: int = 1
    all_pccs: bool = False
    sources: Any = None
    coverage: Any = None
    every: Any = None
    period: Any = None
    parameters: Any = ()
    """The user's own."""


class Run:
    def __init__(self, question: Question, request: Request, count_reach: bool) -> None:
        self.question, self.reader, self.record = question, question.reader, question.reader.record
        self.request = request
        self.sources = source_positions(self.reader, request.sources)
        self.states = StoredStates(question)
        self.reachability = Reachability(question, self.states, count=count_reach)
        self.answers: dict[str, Answer] = {}
        self.tables: dict[str, pa.Table] = {}
        """The rows that a result hands back to the caller, by the name of their view."""
        self.skipped: dict[str, str] = {}

    @cached_property
    def solver(self) -> Solver:
        return Solver(self.question, self.states, self.reachability)

    def skip(self, name: str, reason: str) -> None:
        self.skipped[name] = reason
        log.warning("skipped %s: %s", name, reason)
