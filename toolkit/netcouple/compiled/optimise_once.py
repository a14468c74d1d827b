"""Optimising a kernel once.

Numba optimises each function alone, then the linked whole lightly, and then the whole in full. The
first two rounds serve to prune reference counts, and `reference_counts` leaves few of those.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary


class OptimisedOnce(JITCodeLibrary):
    """The code of a function that Python calls."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)
