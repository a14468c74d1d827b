"""Explicit vector and bit instructions for kernels, as wide as the processor allows.

Numba's own vectoriser does not keep several running minima in registers across a loop over
neighbours, so these emit LLVM vectors directly. Arithmetic is unsigned and wraps.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic, models, register_model


def _register_bits() -> int:
    chosen: str | None = getattr(config, "CPU_FEATURES", None)
    features = (get_host_cpu_features() if chosen is None else chosen).split(",")
    return 512 if "+avx512bw" in features else 256 if "+avx2" in features else 128


REGISTER_BITS = _register_bits()
# Two registers of 16-bit lanes per value: more would spill, fewer would wait on the loop.
WIDTH = REGISTER_BITS // 8

_INDEX, _WORD = ir.IntType(32), ir.IntType(64)
_FLAGS = ir.VectorType(ir.IntType(1), WIDTH)


class Vector(types.Type):
    """WIDTH unsigned integers of `bits` bits each."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(f"Vector{bits}x{WIDTH}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, ir.VectorType(ir.IntType(vector.bits), WIDTH))


def _address(context: Any, builder: Any, table_type: Any, values: Any) -> Any:
    table, row, lane = values[:3]
    data = context.make_array(table_type)(context, builder, table).data
    row = builder.zext(row, _WORD) if row.type.width < 64 else row
    cell = builder.gep(data, [builder.add(builder.mul(row, _WORD(64)), lane)])
    vector = ir.VectorType(ir.IntType(table_type.dtype.bitwidth), WIDTH)
    return builder.bitcast(cell, vector.as_pointer())


@intrinsic
def load(_: Any, table: Any, row: Any, lane: Any) -> Any:
    """table[row, lane : lane + WIDTH], for a table of 64 columns."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, table, values), align=2)

    return Vector(table.dtype.bitwidth)(table, row, types.int64), emit


@intrinsic
def load_bytes(_: Any, table: Any, cell: Any) -> Any:
    """WIDTH bytes from table.flat[cell] on, each widened to 16 bits."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, table, [values[0], _WORD(0), values[1]])
        wide = context.get_value_type(signature.return_type)
        return builder.zext(builder.load(address, align=1), wide)

    return Vector(16)(table, types.int64), emit


@intrinsic
def store(_: Any, table: Any, row: Any, lane: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[3], _address(context, builder, table, values), align=2)

    return types.void(table, row, types.int64, vector), emit


@intrinsic
def prefetch(_: Any, table: Any, row: Any) -> Any:
    """Ask for a row of 16-bit values, which is two cache lines, ahead of its use."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        pointer = ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [pointer, _INDEX, _INDEX, _INDEX])
        fetch = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for lane in (0, 32):
            line = _address(context, builder, table, [*values, _WORD(lane)])
            builder.call(fetch, [builder.bitcast(line, pointer), _INDEX(0), _INDEX(3), _INDEX(1)])

    return types.void(table, row), emit


@intrinsic
def row_sum(_: Any, table: Any, row: Any) -> Any:
    """The sum of table[row], which must fit in 32 bits."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        wide = ir.VectorType(_INDEX, WIDTH)
        total = wide(None)
        for lane in range(0, 64, WIDTH):
            part = builder.load(_address(context, builder, table, [*values, _WORD(lane)]), align=2)
            total = builder.add(total, part if part.type == wide else builder.zext(part, wide))
        reduce = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_INDEX, [wide]), f"llvm.vector.reduce.add.v{WIDTH}i32"
        )
        return builder.zext(builder.call(reduce, [total]), _WORD)

    return types.int64(table, row), emit


@intrinsic
def repeat(_: Any, number: Any, table: Any) -> Any:
    """`number` in every lane, with the element type of `table`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        empty = context.get_value_type(signature.return_type)(ir.Undefined)
        element = context.cast(builder, values[0], number, table.dtype)
        first = builder.insert_element(empty, element, _INDEX(0))
        return builder.shuffle_vector(first, empty, ir.VectorType(_INDEX, WIDTH)(None))

    return Vector(table.dtype.bitwidth)(number, table), emit


def _lanewise(operation: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(_: Any, left: Any, right: Any) -> Any:
        return left(left, right), lambda _, builder, __, values: operation(builder, *values)

    return intrinsic(typed)


def _keep(comparison: str) -> Any:
    return _lanewise(
        lambda builder, left, right: builder.select(
            builder.icmp_unsigned(comparison, left, right), left, right
        )
    )


add = _lanewise(lambda builder, left, right: builder.add(left, right))
subtract = _lanewise(lambda builder, left, right: builder.sub(left, right))
both = _lanewise(lambda builder, left, right: builder.and_(left, right))
either = _lanewise(lambda builder, left, right: builder.or_(left, right))
minimum = _keep("<")
maximum = _keep(">")


@intrinsic
def product(_: Any, left: Any, right: Any, shift: Any) -> Any:
    """left * right >> shift in 32 bits, of 16-bit lanes that are read as signed."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        wide = ir.VectorType(_INDEX, WIDTH)
        first = builder.insert_element(wide(None), builder.trunc(values[2], _INDEX), _INDEX(0))
        whole = builder.mul(*(builder.sext(value, wide) for value in values[:2]))
        return builder.ashr(whole, builder.shuffle_vector(first, first, wide(None)))

    return Vector(32)(left, right, types.int64), emit


@intrinsic
def signed_sum(_: Any, vector: Any) -> Any:
    """The sum of the lanes, read as signed."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        wide = ir.VectorType(_WORD, WIDTH)
        reduce = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_WORD, [wide]), f"llvm.vector.reduce.add.v{WIDTH}i64"
        )
        return builder.call(reduce, [builder.sext(values[0], wide)])

    return types.int64(vector), emit


@intrinsic
def where_equal(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.select(builder.icmp_unsigned("==", *values[:2]), *values[2:])

    return then(left, right, then, otherwise), emit


@intrinsic
def where_set(_: Any, bits: Any, vector: Any) -> Any:
    """Lane i of `vector` where bit i of `bits` is set, and zero elsewhere."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        flags = builder.bitcast(builder.trunc(values[0], ir.IntType(WIDTH)), _FLAGS)
        return builder.select(flags, values[1], values[1].type(None))

    return vector(types.uint64, vector), emit


@intrinsic
def equal_bits(_: Any, left: Any, right: Any) -> Any:
    """A word whose bit i says that the vectors agree in lane i."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        flags = builder.bitcast(builder.icmp_unsigned("==", *values), ir.IntType(WIDTH))
        return builder.zext(flags, _WORD)

    return types.uint64(left, right), emit


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word that is not zero."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.cttz(values[0], ir.IntType(1)(1))

    return types.uint64(types.uint64), emit


@intrinsic
def move_within(_: Any, array: Any, to: Any, origin: Any, count: Any) -> Any:
    """array[to : to + count] = array[origin : origin + count], with no temporary copy."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        view = context.make_array(array)(context, builder, values[0])
        target, source = (builder.gep(view.data, [offset]) for offset in values[1:3])
        cgutils.raw_memmove(builder, target, source, values[3], view.itemsize)

    return types.void(array, types.uint64, types.uint64, types.uint64), emit
