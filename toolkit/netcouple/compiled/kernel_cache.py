"""Numba's cache of compiled kernels, with files that are checked before they are believed.

Numba unpickles whatever it finds and hands the machine code to LLVM, so a damaged file ends in an
obscure error or a crash. Here each file starts with a SHA-256 checksum, and one that does not
match counts as absent: the kernel is compiled again, and the file replaced.

Numba also readies its whole compiler before it loads a kernel, which takes longer than most
commands' work. Here that waits until a kernel must be compiled.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from llvmlite import binding as llvm
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import _nrt_python

from netcouple.compiled.linking import callees_among

DIGEST_BYTES = hashlib.sha256().digest_size


class KernelCache(FunctionCache):
    """The cache of `function`, in the folder that Numba's configuration names."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    @property
    def is_empty(self) -> bool:
        """Whether it has no code, for any signature."""
        return not self._cache_file._load_index()

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The code for `signature`, linked into Numba's target `context`; None if there is none."""
        found = self._cache_file.load(self._index_key(signature, context.codegen()))
        if found is None:
            return None
        symbols, callees, code = found
        _link_runtime()
        for callee in callees:
            callee.link()
        if not all(_is_linked(symbol, context) for symbol in symbols):
            context.refresh()  # the compiler's modules supply the others
        return self._impl.rebuild(context, code)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep `compiled` as the code for `signature`. A full disk is no reason to stop."""
        if not self._impl.check_cachable(compiled):
            return
        with suppress(OSError):
            self._impl.locator.ensure_cache_path()
            *code, environments = self._impl.reduce(compiled)
            # Those of the functions that it calls. Unpickling one imports its module, and with
            # Numba's own comes SciPy. Machine code needs only those that hold constants.
            code.append(tuple(one for one in environments if one.consts))
            symbols = _symbols_used(compiled.library)
            content = symbols, callees_among(symbols), tuple(code)
            self._cache_file.save(self._index_key(signature, compiled.codegen), content)


def _symbols_used(library: Any) -> list[str]:
    """The functions and variables outside a kernel's `library` that its code refers to."""
    module = library._final_module
    return [
        value.name
        for value in (*module.functions, *module.global_variables)
        if value.is_declaration and not value.name.startswith("llvm.")
    ]


@cache
def _link_runtime() -> None:
    """Make known the C functions that allocate and share arrays. Numba would also compile some."""
    for name, address in _nrt_python.c_helpers.items():
        llvm.add_symbol(name if name.startswith("_") else f"NRT_{name}", address)


def _is_linked(symbol: str, context: Any) -> bool:
    engine = context.codegen()._engine
    return bool(llvm.address_of_symbol(symbol) or engine.is_symbol_defined(symbol))


class _CheckedFiles(IndexDataCacheFile):
    """A kernel's index, from signature to file name, and the files of code that it names."""

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (key, data))

    def load(self, key: Any) -> Any:
        # Two processes that compile different signatures at once may choose the same file name.
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def _load_index(self) -> dict[Any, str]:
        return self._read(self._index_path) or {}

    def _save_index(self, overloads: dict[Any, str]) -> None:
        self._write(self._index_path, overloads)

    def _load_data(self, name: str) -> Any:
        return self._read(self._data_path(name))

    def _save_data(self, name: str, data: Any) -> None:
        self._write(self._data_path(name), data)

    def _read(self, path: str) -> Any:
        """None if the file is absent, damaged or older than the kernel's source."""
        try:
            content = Path(path).read_bytes()
        except OSError:
            return None
        digest, pickled = content[:DIGEST_BYTES], content[DIGEST_BYTES:]
        return pickle.loads(pickled) if digest == self._digest(pickled) else None

    def _write(self, path: str, value: Any) -> None:
        pickled = self._dump(value)
        with self._open_for_write(path) as file:
            file.write(self._digest(pickled) + pickled)

    def _digest(self, pickled: bytes) -> bytes:
        origin = repr((self._version, self._source_stamp)).encode()
        return hashlib.sha256(origin + pickled).digest()
