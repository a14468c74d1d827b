"""Making a kernel's new arrays in place.

Numba compiles up to three functions for `np.empty` or `np.zeros`, for every type of shape and
element. Here a plain call of either becomes a few instructions in the kernel itself.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils, ir
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.ir_utils import build_definitions, get_definition, guard
from numba.extending import intrinsic


def _allocator(is_zeroed: bool) -> Any:
    @intrinsic
    def allocate(_: Any, shape: Any, element: Any = None) -> Any:
        dimensions = len(shape) if isinstance(shape, types.BaseTuple) else 1
        result = types.Array(element.dtype if element else types.float64, dimensions, "C")

        def generate(context: Any, builder: Any, signature: Any, values: list[Any]) -> Any:
            from numba.np.arrayobj import _empty_nd_impl, _parse_shape  # slow to import

            sizes = _parse_shape(context, builder, signature.args[0], values[0])
            array = _empty_nd_impl(context, builder, result, sizes)
            if is_zeroed:
                cgutils.memset(builder, array.data, builder.mul(array.itemsize, array.nitems), 0)
            return array._getvalue()

        return result(shape, element or types.Omitted(None)), generate

    return allocate


_ALLOCATORS = {"empty": _allocator(is_zeroed=False), "zeros": _allocator(is_zeroed=True)}


@register_pass(mutates_CFG=False, analysis_only=False)
class AllocateInPlace(FunctionPass):
    """To come before the typing."""

    _name = "allocate_in_place"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        code = state.func_ir
        for block in code.blocks.values():
            for statement in block.find_insts(ir.Assign):
                value = statement.value
                if getattr(value, "op", None) == "getattr" and value.attr in _ALLOCATORS:
                    owner = guard(get_definition, code, value.value)
                    if isinstance(owner, ir.Global) and owner.value is np:
                        statement.value = ir.Global(value.attr, _ALLOCATORS[value.attr], value.loc)
        code._definitions = build_definitions(code.blocks)
        return True
