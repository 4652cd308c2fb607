"""Which results one call of `analyze` computes, and with which options."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from dbplugin.analysis.bound_parameter import check_method
from dbplugin.analysis.run import Request, Run
from dbplugin.components.piccnic import check_bounds
from dbplugin.errors import InputError
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.record import PREDECESSORS, GraphRecord
from dbplugin.results import RESULTS, TABLES
from dbplugin.results.parameters import result_of
from dbplugin.results.result import Result, always, if_quick
from dbplugin.runtime.progress import log, rough_time


class Choice:
    """Checking the user's options needs no graph, so it can precede a load."""

    def __init__(self, only: str | Iterable[str] | None, request: Request) -> None:
        check_method(request.method)
        check_bounds(request.kmin, request.lmin)
        own = {parameter.name: result_of(parameter) for parameter in _own_parameters(request)}
        self.results = RESULTS | own
        self.is_plain = only is None
        given = [name for name, result in RESULTS.items() if _has_options(result, request)]
        named = [] if only is None else _names(only, self.results, may_be_empty=bool(own or given))
        self.asked = {*named, *given, *own}
        self._request = request
        for name in given:
            RESULTS[name].check(request)

    def may_include(self, name: str) -> bool:
        return self.is_plain or name in self.asked

    def request_for(self, record: GraphRecord) -> Request:
        """A stored result that is given no options keeps those that it had."""
        held: dict[str, Any] = {
            option: record.results[name].options.get(option)
            for name, result in RESULTS.items()
            if name in record.results and not _has_options(result, self._request)
            for option in result.options
        }
        return replace(self._request, **held)

    def warn_of_unused_options(self) -> None:
        request = self._request
        if request.sources is not None and not self.may_include("closure"):
            log.warning("--sources has no effect, as --only leaves out the closure")
        if (request.kmin, request.lmin, request.all_pccs) != (2, 1, False) and not self.may_include("pcc"):
            log.warning("--kmin, --lmin and --all-pccs have no effect, as --only leaves out pcc")

    def check_engine(self, engine: str) -> None:
        for result in (self.results[name] for name in self.asked):
            if result.engines is not None and engine not in result.engines:
                raise InputError(
                    f"the result {result.name} is for {' and '.join(result.engines)} only, and {engine} "
                    "needs none; leave it out of --only"
                )

    def is_sure(self, result: Result, run: Run) -> bool:
        """A plain `analyze` leaves nothing stale that it could bring up to date."""
        if result.name in self.asked:
            return True
        stored = run.record.results.get(result.name)
        is_stale = stored is not None and stored.changed_from is not None
        return self._is_offered(result, run) and (result.unasked is always or is_stale)

    def is_due(self, result: Result, run: Run) -> bool:
        """Asked in its turn, as the answer may depend on what was skipped before it."""
        if self.is_sure(result, run):
            return True
        if not self._is_offered(result, run) or result.unasked is None:
            return False
        seconds = result.seconds(run)
        due = result.unasked(run, seconds)
        if not due and result.unasked is if_quick and result.name not in run.record.results:
            run.skip(
                result.name,
                f"it would take roughly {rough_time(seconds)}; ask for it with --only {result.name}",
            )
        return due

    def _is_offered(self, result: Result, run: Run) -> bool:
        return self.is_plain and (result.engines is None or run.reader.adapter.engine in result.engines)


def _has_options(result: Result, request: Request) -> bool:
    return any(getattr(request, option) is not None for option in result.options)


def _names(only: str | Iterable[str], known: dict[str, Result], may_be_empty: bool) -> list[str]:
    if isinstance(only, str):
        only = [name.strip() for name in only.split(",")]
    names = list(only) if isinstance(only, Iterable) else [only]
    for name in names or [""] * (not may_be_empty):
        if isinstance(name, Parameter):
            raise InputError("only takes names; pass your own parameter in parameters=[...]")
        if not isinstance(name, str) or name not in known:
            raise InputError(f'--only has no result "{name}"; choose from {", ".join(known)}')
    return names


def _own_parameters(request: Request) -> list[Parameter]:
    given = request.parameters or ()
    parameters = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    taken = {*RESULTS, *TABLES, PREDECESSORS}
    for parameter in parameters:
        if not isinstance(parameter, Parameter):
            raise InputError(f"parameters takes your own dbplugin.Parameter objects, not {parameter!r}")
        name = parameter.name
        if (
            not isinstance(name, str)
            or not name.strip()
            or any(unicodedata.category(c) in ("Cc", "Cs") for c in name)
        ):
            raise InputError(f"{name!r} cannot name a parameter; use text with no control characters")
        if name in taken:
            raise InputError(f'the name "{name}" is taken; give your Parameter another with name=')
        taken.add(name)
    if parameters and request.method == "sweep":
        raise InputError('a parameter of your own has no sweep; use the method "auto", "ladder" or "rows"')
    return parameters
