"""Compiling a subroutine only as far as its callers need it.

Numba optimises each function together with all that it calls, and makes machine code of the whole.
So a subroutine five calls deep is optimised and translated six times, and only the last is ever
run. Here a subroutine stays LLVM's plain code, until a kernel links it and optimises all at once.
"""

from typing import Any

from netcouple.compiled.optimise_once import OptimisedOnce


class LinkOnly(OptimisedOnce):
    """The code of a function that Python never calls."""

    @property
    def codegen(self) -> Any:
        return _WithNoAddresses(self._codegen)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _WithNoAddresses:
    """With no machine code, there is nowhere to put a function's Python objects. It needs none."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass
