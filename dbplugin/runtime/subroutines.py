"""Compiles a kernel for other kernels to call, in about half the time that Numba would take.

Numba optimises each function and emits machine code for it, and then does both again inside every caller.
Here only the kernel that Python calls goes through those steps, with all that it calls linked in.
"""

import inspect
from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.extending import intrinsic


class _UncountedLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """Numba would prune reference counts here, as it does again once the module is whole."""
        module.data_layout = self._codegen._data_layout


class _UnemittedLibrary(_UncountedLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class EntryCompiler(compiler.Compiler):  # type: ignore[misc]
    """For a kernel that Python calls."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _UncountedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


def subroutine(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """Its signed integers are passed as 64 bits, so that it is compiled once for all its callers."""
    compiled: dict[tuple[Any, ...], Any] = {}

    def typed(typing_context: Any, *given: Any) -> Any:
        arguments = tuple(
            types.int64 if isinstance(one, types.Integer) and one.signed else one for one in given
        )
        if arguments not in compiled:
            compiled[arguments] = _compile(function, arguments, options)
        result = compiled[arguments]

        def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            context.add_linking_libs([result.library])
            return context.call_internal(builder, result.fndesc, signature, values)

        return result.signature, call

    own = inspect.signature(function)
    first = inspect.Parameter("typing_context", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    typed.__signature__ = own.replace(parameters=[first, *own.parameters.values()])  # type: ignore[attr-defined]
    typed.__name__ = function.__name__
    return intrinsic(typed)


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]) -> Any:
    flags, target = compiler.Flags(), cpu_target.target_context
    cpu_target.options.parse_as_flags(flags, options | {"nopython": True, "no_cpython_wrapper": True})
    flags.no_compile = True
    library = _UnemittedLibrary(target.codegen(), function.__qualname__)
    return compiler.compile_extra(
        cpu_target.typing_context, target, function, arguments, None, flags, {}, library
    )
