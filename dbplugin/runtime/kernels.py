"""The decorators that compile kernels."""

import gc
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
import numpy.typing as npt
from numba.core import event
from numba.core.registry import CPUDispatcher

from dbplugin.runtime.kernel_cache import keep_machine_code
from dbplugin.runtime.progress import log
from dbplugin.runtime.subroutines import EntryCompiler, subroutine

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

wide = cast(Callable[[Any], int], np.int64)
"""For an integer out of a narrow or unsigned array, where it shares a variable with other integers."""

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
    """A tight kernel that only kernels may call."""
    return cast(Function, subroutine(function, _OPTIONS | {"_nrt": False}))


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    """Python calls its machine code. To other kernels it is a subroutine."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        self._inner = subroutine(function, options)
        super().__init__(function, targetoptions=options | {"nopython": True}, pipeline_class=EntryCompiler)

    @property
    def _numba_type_(self) -> Any:
        return self.typingctx.resolve_value_type(self._inner)


def _compiled(function: Function, **options: bool) -> Function:
    compiled = _Kernel(function, _OPTIONS | options)
    keep_machine_code(compiled)
    return cast(Function, compiled)


class _Compilations(event.Listener):  # type: ignore[misc]
    """Announces the first, and holds off Python's collector, whose passes take a tenth of their time."""

    announced = collecting = False

    def on_start(self, started: Any) -> None:
        if _is_ours(started):
            if not self.announced:
                log.info("compiling the kernels that this needs; later runs reuse them")
            self.announced, self.collecting = True, gc.isenabled()
            gc.disable()

    def on_end(self, ended: Any) -> None:
        if _is_ours(ended) and self.collecting:
            gc.enable()


def _is_ours(compilation: Any) -> bool:
    return isinstance(compilation.data["dispatcher"], _Kernel)


event.register("numba:compile", _Compilations())
