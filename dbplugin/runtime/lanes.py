"""Operations on whole rows of a matrix, for kernels.

A row is a whole number of 64-byte lines, and each lane of it belongs to one source. The rows are
often a single line, too short for the compiler's loop vectoriser, so these emit vector code directly.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
import numpy.typing as npt
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LINE_BYTES = 64
CACHE_BYTES = 2**19
"""Rows that take no more than this stay in a core's own cache."""

Rows = npt.NDArray[Any]
RowOperation = Callable[[Rows, Any, Rows, Any], Any]
"""Called as operation(target, target row, source, source row)."""
RowJoin = Callable[[Rows, Any, Any, Any], None]
"""Called as join(rows, target row, one row, other row)."""


def new_rows(count: int, lanes: int, dtype: npt.DTypeLike) -> Rows:
    """Zeroed rows, aligned to lines, with `lanes` rounded up to fill them."""
    row_bytes = -(-lanes * np.dtype(dtype).itemsize // LINE_BYTES) * LINE_BYTES
    memory = np.zeros(count * row_bytes + LINE_BYTES, np.uint8)
    start = -memory.ctypes.data % LINE_BYTES
    return (
        memory[start : start + count * row_bytes]
        .view(dtype)
        .reshape(count, row_bytes // np.dtype(dtype).itemsize)
    )


class _Row:
    """Emits the loads and stores of one row."""

    def __init__(self, context: Any, builder: Any, kinds: Any, values: Any) -> None:
        matrix = context.make_array(kinds[0])(context, builder, values[0])
        lanes = builder.extract_value(matrix.shape, 1)
        start = builder.gep(
            matrix.data, [builder.mul(context.cast(builder, values[1], kinds[1], types.intp), lanes)]
        )
        self.builder = builder
        self.compare = builder.icmp_signed if kinds[0].dtype.signed else builder.icmp_unsigned
        self.line = ir.VectorType(
            ir.IntType(kinds[0].dtype.bitwidth), 8 * LINE_BYTES // kinds[0].dtype.bitwidth
        )
        self.start = builder.bitcast(start, self.line.as_pointer())
        self.lines = builder.udiv(lanes, lanes.type(self.line.count))

    def load(self, line: Any) -> Any:
        return self.builder.load(self.builder.gep(self.start, [line]), align=1)

    def store(self, line: Any, value: Any) -> None:
        self.builder.store(value, self.builder.gep(self.start, [line]), align=1)

    def pick(self, comparison: str, one: Any, other: Any) -> Any:
        return self.builder.select(self.compare(comparison, one, other), one, other)


def _merge(combine: Callable[[_Row, Any, Any], Any]) -> RowOperation:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        target = _Row(context, builder, signature.args[:2], values[:2])
        source = _Row(context, builder, signature.args[2:], values[2:])
        with cgutils.for_range(builder, target.lines) as loop:
            target.store(loop.index, combine(target, target.load(loop.index), source.load(loop.index)))

    def merge(_: Any, target: Any, into: Any, source: Any, row: Any) -> Any:
        return types.void(target, into, source, row), emit

    return cast(RowOperation, intrinsic(merge))


def _join(combine: Callable[[_Row, Any, Any], Any]) -> RowJoin:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        kinds = signature.args
        target, one, other = (
            _Row(context, builder, (kinds[0], kinds[place]), (values[0], values[place]))
            for place in (1, 2, 3)
        )
        with cgutils.for_range(builder, target.lines) as loop:
            target.store(loop.index, combine(target, one.load(loop.index), other.load(loop.index)))

    def join(_: Any, rows: Any, target: Any, one: Any, other: Any) -> Any:
        return types.void(rows, target, one, other), emit

    return cast(RowJoin, intrinsic(join))


def _one_more(row: _Row, counts: Any) -> Any:
    """The top value of an unsigned lane means never, so counting stops just below it."""
    counting = row.compare("<", counts, row.line([-2] * row.line.count))
    return row.builder.add(counts, row.builder.zext(counting, row.line))


def _every_lane(holds: Callable[[_Row, Any, Any], Any]) -> RowOperation:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        one = _Row(context, builder, signature.args[:2], values[:2])
        other = _Row(context, builder, signature.args[2:], values[2:])
        everywhere = ir.IntType(one.line.count)(-1)
        so_far = cgutils.alloca_once(builder, everywhere.type)
        builder.store(everywhere, so_far)
        with cgutils.for_range(builder, one.lines) as loop:
            lanes = builder.bitcast(holds(one, one.load(loop.index), other.load(loop.index)), everywhere.type)
            builder.store(builder.and_(builder.load(so_far), lanes), so_far)
        return builder.icmp_unsigned("==", builder.load(so_far), everywhere)

    def check(_: Any, one: Any, one_row: Any, other: Any, other_row: Any) -> Any:
        return types.boolean(one, one_row, other, other_row), emit

    return cast(RowOperation, intrinsic(check))


def _higher_lanes(_: Any, one: Any, one_row: Any, other: Any, other_row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        one = _Row(context, builder, signature.args[:2], values[:2])
        other = _Row(context, builder, signature.args[2:], values[2:])
        higher = one.compare(">", one.load(one.lines.type(0)), other.load(one.lines.type(0)))
        return builder.zext(builder.bitcast(higher, ir.IntType(one.line.count)), ir.IntType(64))

    return types.uint64(one, one_row, other, other_row), emit


def _word_operation(emit: Callable[[Any, Any], Any]) -> Callable[[Any], int]:
    def operation(_: Any, word: Any) -> Any:
        return types.int64(types.uint64), lambda context, builder, signature, values: emit(builder, values[0])

    return cast(Callable[[Any], int], intrinsic(operation))


def _prefetch(_: Any, rows: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        wanted, number = _Row(context, builder, signature.args, values), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        with cgutils.for_range(builder, wanted.lines) as loop:
            address = builder.bitcast(builder.gep(wanted.start, [loop.index]), cgutils.voidptr_t)
            builder.call(function, [address, number(0), number(3), number(1)])  # Read, keep, data.

    return types.void(rows, row), emit


prefetch = cast(Callable[[Rows, Any], None], intrinsic(_prefetch))
"""Start loading a row, so that the waits for several rows overlap."""
copy_row = _merge(lambda row, _, incoming: incoming)
merge_bits = _merge(lambda row, held, incoming: row.builder.or_(held, incoming))
merge_min = _merge(lambda row, held, incoming: row.pick("<", held, incoming))
join_bits = _join(lambda row, one, other: row.builder.or_(one, other))
join_max = _join(lambda row, one, other: row.pick(">", one, other))
join_min = _join(lambda row, one, other: row.pick("<", one, other))
join_min_of_one_more = _join(lambda row, one, other: row.pick("<", one, _one_more(row, other)))
at_most = _every_lane(lambda row, one, other: row.compare("<=", one, other))
has_bits_of = _every_lane(lambda row, one, other: row.compare("==", row.builder.or_(one, other), one))
higher_lanes = cast(RowOperation, intrinsic(_higher_lanes))
"""A bit for each lane of the first line in which the one row is above the other."""
count_bits = _word_operation(lambda builder, word: builder.ctpop(word))
lowest_bit = _word_operation(lambda builder, word: builder.cttz(word, cgutils.true_bit))
