"""A row of 64 floats as one value in a kernel: the traffic for each of 64 destinations.

LLVM splits it into as many registers as it takes. Lanes are picked by the bits of a word.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from netcouple.routing.ties import LANES

_INDEX, _WORD = ir.IntType(32), ir.IntType(64)
_FLOATS = ir.VectorType(ir.DoubleType(), LANES)


class _Row(types.Type):
    def __init__(self) -> None:
        super().__init__("Row")


@register_model(_Row)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, row: _Row) -> None:
        super().__init__(manager, row, _FLOATS)


ROW = _Row()


def _address(context: Any, builder: Any, table_type: Any, table: Any, index: Any) -> Any:
    data = context.make_array(table_type)(context, builder, table).data
    return builder.bitcast(
        builder.gep(data, [builder.mul(index, _WORD(LANES))]), _FLOATS.as_pointer()
    )


@intrinsic
def load(_: Any, table: Any, index: Any) -> Any:
    """table[index]"""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, table, *values), align=8)

    return ROW(table, types.uint64), emit


@intrinsic
def store(_: Any, table: Any, index: Any, row: Any) -> Any:
    """table[index] = row"""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, table, *values[:2]), align=8)

    return types.void(table, types.uint64, ROW), emit


@intrinsic
def add_to(_: Any, table: Any, index: Any, row: Any) -> Any:
    """table[index] += row"""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        address = _address(context, builder, table, *values[:2])
        builder.store(builder.fadd(builder.load(address, align=8), values[2]), address, align=8)

    return types.void(table, types.uint64, ROW), emit


@intrinsic
def repeat(_: Any, number: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        first = builder.insert_element(_FLOATS(ir.Undefined), values[0], _INDEX(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))

    return ROW(types.float64), emit


@intrinsic
def add(_: Any, left: Any, right: Any) -> Any:
    return ROW(ROW, ROW), lambda _, builder, __, values: builder.fadd(*values)


@intrinsic
def multiply(_: Any, left: Any, right: Any) -> Any:
    return ROW(ROW, ROW), lambda _, builder, __, values: builder.fmul(*values)


@intrinsic
def minimum(_: Any, left: Any, right: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *values), *values)

    return ROW(ROW, ROW), emit


@intrinsic
def less(_: Any, left: Any, right: Any) -> Any:
    """A word whose bit i says that lane i is lower on the left."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.bitcast(builder.fcmp_ordered("<", *values), _WORD)

    return types.uint64(ROW, ROW), emit


@intrinsic
def only(_: Any, lanes: Any, row: Any) -> Any:
    """The row in the lanes whose bit is set, and zero elsewhere."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        flags = builder.bitcast(values[0], ir.VectorType(ir.IntType(1), LANES))
        return builder.select(flags, values[1], _FLOATS(None))

    return ROW(types.uint64, ROW), emit


@intrinsic
def positive(_: Any, row: Any) -> Any:
    """A word whose bit i says that lane i is above zero."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.bitcast(builder.fcmp_ordered(">", values[0], _FLOATS(None)), _WORD)

    return types.uint64(ROW), emit


@intrinsic
def total(_: Any, row: Any) -> Any:
    """The sum of the lanes: by halves, so in the same order on any processor."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        sums = values[0]
        for half in (32, 16, 8, 4, 2, 1):
            picks = (ir.VectorType(_INDEX, half)(list(range(at, at + half))) for at in (0, half))
            sums = builder.fadd(*[builder.shuffle_vector(sums, sums, pick) for pick in picks])
        return builder.extract_element(sums, _INDEX(0))

    return types.float64(ROW), emit
