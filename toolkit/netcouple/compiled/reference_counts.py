"""Leaving out the counting of references where a function only borrows its arrays.

Numba counts a reference whenever an array is named, passed or sliced. In a function that takes
tuples of arrays, that is most of the code, to compile and to run. It is of no use unless the
function makes an array or returns one.
"""

from typing import Any

from numba.core import ir, types
from numba.core.compiler_machinery import AnalysisPass, register_pass

# Expressions that give a part or a view of what they are given
_VIEWS = {"getattr", "build_tuple", "exhaust_iter", "getiter", "iternext", "pair_first", "cast"}
_INDEXING = {"getitem", "static_getitem"}


@register_pass(mutates_CFG=False, analysis_only=True)
class SkipReferenceCounts(AnalysisPass):
    """To come before the lowering."""

    _name = "skip_reference_counts"

    def __init__(self) -> None:
        AnalysisPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        def is_counted(kind: Any) -> bool:
            return bool(state.targetctx.data_model_manager[kind].contains_nrt_meminfo())

        def may_own(statement: Any) -> bool:
            if isinstance(statement, ir.SetItem | ir.StaticSetItem):  # it may copy its source
                return is_counted(state.typemap[statement.value.name])
            if not (isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Expr)):
                return False
            made = state.typemap[statement.target.name]
            return is_counted(made) and not _is_view(statement.value, state.typemap)

        statements = (one for block in state.func_ir.blocks.values() for one in block.body)
        if not is_counted(state.return_type) and not any(map(may_own, statements)):
            state.targetctx = state.targetctx.subtarget(enable_nrt=False)
            vars(state.targetctx).pop("nrt", None)  # the copy's own refuses to count, as it must
        return False


def _is_view(expression: Any, typemap: Any) -> bool:
    if expression.op not in _INDEXING:
        return expression.op in _VIEWS
    index = expression.index if expression.op == "getitem" else expression.index_var
    kind = None if index is None else typemap[index.name]
    parts = kind if isinstance(kind, types.BaseTuple) else [kind]
    return not any(isinstance(part, types.Array | types.List) for part in parts)
