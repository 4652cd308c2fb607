"""The decorators that compile kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
import numpy.typing as npt
from numba.core import event

from dbplugin.runtime.kernel_cache import keep_machine_code
from dbplugin.runtime.progress import log

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

ZERO = cast(int, np.int64(0))
"""For a counter that one kernel passes to another, which a literal 0 would have compiled twice."""
wide = cast(Callable[[Any], int], np.int64)
"""Likewise for a narrow integer out of an array."""

Records = npt.NDArray[Any]
"""A structured array. Kernels read and set the fields of a `Record` in it as attributes."""
Record = Any


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and keep the machine code for later runs."""
    return _compiled(function)


def tight_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so need not count references to the arrays that it passes on."""
    return _compiled(function, _nrt=False)


def inner_kernel(function: Function) -> Function:
    """A tight kernel that only kernels may call, which spares compiling the way in from Python."""
    return cast(Function, numba.njit(**_OPTIONS, _nrt=False, no_cpython_wrapper=True)(function))


def _compiled(function: Function, **options: bool) -> Function:
    compiled = numba.njit(**_OPTIONS, **options)(function)
    keep_machine_code(compiled)
    return cast(Function, compiled)


class _FirstCompilation(event.Listener):  # type: ignore[misc]
    announced = False

    def on_start(self, started: Any) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith("dbplugin"):
            self.announced = True
            log.info("compiling the kernels that this needs; later runs reuse them")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _FirstCompilation())
