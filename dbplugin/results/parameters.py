"""A parameter as a stored result: its value and witness, and its profile."""

from dataclasses import astuple
from functools import partial
from typing import TYPE_CHECKING

import pyarrow as pa

from dbplugin.model.answers import PARAMETERS
from dbplugin.model.tables import PARAMETER_VALUES, PROFILE
from dbplugin.results.result import Computed, Result

if TYPE_CHECKING:
    from dbplugin.analysis.run import Run
    from dbplugin.hierarchy.parameter import Parameter


def result_of(parameter: "str | Parameter") -> Result:
    """For a built-in parameter by name, or the user's own."""
    name = parameter if isinstance(parameter, str) else parameter.name
    return Result(
        name, (PARAMETER_VALUES, PROFILE), partial(_compute, parameter), partial(_seconds, parameter)
    )


def _compute(parameter: "str | Parameter", run: "Run") -> Computed:
    from dbplugin.analysis.sweeps import profile_runs

    parts, method = [], run.request.method
    if parameter == "connected_at":
        answer = run.solver.solve(parameter, method)
    else:
        answer, profile, goal = run.solver.solve_with_profile(parameter, method)
        runs = profile_runs(run.reader, answer.parameter, profile, goal == "max")
        parts.append(PROFILE.part(runs, answer.parameter))
    witness = astuple(answer.witness) if answer.witness else (None,) * 4
    row = (answer.parameter, answer.value, *witness, answer.method, answer.compositions, answer.tests)
    values = pa.table([[value] for value in row], PARAMETER_VALUES.schema(run.record))
    run.answers[answer.parameter] = answer
    options = {} if isinstance(parameter, str) else {"goal": parameter.goal}
    return Computed([*parts, PARAMETER_VALUES.part(values, answer.parameter)], options)


def _seconds(parameter: "str | Parameter", run: "Run") -> float:
    return run.solver.seconds(parameter, run.request.method)


BUILT_IN = tuple(map(result_of, PARAMETERS))
