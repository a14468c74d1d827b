"""Leaving out the counting of references where a function only borrows its arrays.

Numba counts a reference whenever an array is named, passed or sliced. In a function that takes
named tuples of arrays, that is most of the code, to compile and to run. A function that neither
makes nor returns an array need count nothing. One that makes only arrays need not count the named
tuples, as its caller holds them.
"""

from collections.abc import Iterator
from typing import Any

from numba.core import ir, types
from numba.core.compiler_machinery import AnalysisPass, register_pass
from numba.core.runtime.context import NRTContext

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
        context, models = state.targetctx, state.targetctx.data_model_manager
        owned = [kind for kind in _types_owned(state) if models[kind].contains_nrt_meminfo()]
        # Another container's count would reach the named tuples in it, and not balance.
        others = {kind for kind in state.typemap.values() if not _is_named(kind, models)}
        parts = (part for kind in (*owned, *others) for part in models[kind].traverse_types())
        if not owned:
            state.targetctx = _copy(context, enable_nrt=False)
        elif not any(_is_named(part, models) for part in parts):
            state.targetctx = _copy(context)
            state.targetctx.nrt = _CountingNoNamedTuples(state.targetctx, True)
        return False


class _CountingNoNamedTuples(NRTContext):
    def _call_incref_decref(self, builder: Any, kind: Any, value: Any, function: str) -> None:
        if not _is_named(kind, self._context.data_model_manager):
            super()._call_incref_decref(builder, kind, value, function)


def _is_named(kind: Any, models: Any) -> bool:
    """Whether it is a named tuple, or one's bound method, which is the same value."""
    return isinstance(models[kind].fe_type, types.BaseNamedTuple)


def _copy(context: Any, **options: bool) -> Any:
    """Of Numba's target `context`. An entry from Python always counts, so it keeps the original."""
    copy = context.subtarget(**options)
    vars(copy).pop("nrt", None)
    copy.create_cpython_wrapper = context.create_cpython_wrapper
    return copy


def _types_owned(state: Any) -> Iterator[Any]:
    """Those of the values that the function may make, store or return."""
    yield state.return_type
    for block in state.func_ir.blocks.values():
        for statement in block.body:
            if isinstance(statement, ir.SetItem | ir.StaticSetItem):  # it may copy its source
                yield state.typemap[statement.value.name]
            elif isinstance(statement, ir.Assign) and not _is_view(statement.value, state.typemap):
                yield state.typemap[statement.target.name]


def _is_view(value: Any, typemap: Any) -> bool:
    if not isinstance(value, ir.Expr):  # an argument, a constant or another name
        return True
    if value.op not in _INDEXING:
        return value.op in _VIEWS
    index = value.index if value.op == "getitem" else value.index_var
    kind = None if index is None else typemap[index.name]
    parts = kind if isinstance(kind, types.BaseTuple) else [kind]
    return not any(isinstance(part, types.Array | types.List) for part in parts)
