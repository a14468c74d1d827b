"""Calling another kernel's machine code, in place of compiling it again into the caller.

The caller's code names only a symbol. So two processes can compile caller and callee at once.
"""

import hashlib
from collections.abc import Callable, Iterable
from pkgutil import resolve_name
from typing import Any, NamedTuple, get_type_hints

from llvmlite import binding as llvm
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import as_numba_type, lower_builtin

will_run = True  # False in a process that only fills the cache, and so need not compile callees


def name_of(function: Callable[..., Any]) -> str:
    """By which another process finds the `function`, or the kernel that wraps it."""
    return f"{function.__module__}:{function.__name__}"


class Callee(NamedTuple):
    """The kernel of this `name`, compiled for one Numba `signature`."""

    name: str
    signature: Any

    @property
    def symbol(self) -> str:
        return f"{self.name}.{hashlib.sha256(str(self.signature).encode()).hexdigest()[:16]}"

    def link(self) -> None:
        """Give the symbol its address. That must come before a caller's code is made or loaded."""
        llvm.add_symbol(self.symbol, self._address() if will_run else 1)
        _linked[self.symbol] = self

    def _address(self) -> int:
        kernel, arguments = resolve_name(self.name), self.signature.args
        kernel.compile(arguments)
        compiled = kernel.overloads[arguments]
        if compiled.signature != self.signature:
            raise TypeError(
                f"{self.name} returns {compiled.signature.return_type}, not as annotated"
            )
        return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


_linked: dict[str, Callee] = {}


def callees_among(symbols: Iterable[str]) -> list[Callee]:
    """Those of a compiled kernel's `symbols` that stand for other kernels."""
    return [_linked[symbol] for symbol in symbols if symbol in _linked]


def call_by_symbol(function: Callable[..., Any]) -> None:
    """Have kernels call the kernel of this `function`. Its annotation gives the result's type."""

    class Typing(AbstractTemplate):
        key = staticmethod(function)

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            result = as_numba_type(get_type_hints(function)["return"])
            return None if keywords else result(*map(types.unliteral, arguments))

    infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))
    def _call(context: Any, builder: Any, signature: Any, values: list[Any]) -> Any:
        callee, convention = Callee(name_of(function), signature), context.call_conv
        callee.link()
        kinds = signature.return_type, signature.args
        declared = cgutils.get_or_insert_function(
            builder.module, convention.get_function_type(*kinds), callee.symbol
        )
        status, result = convention.call_function(builder, declared, *kinds, values)
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return result
