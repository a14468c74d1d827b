"""Decorators for kernels: compiled on first use, then cached on disk."""

import hashlib
import os
import threading
import time
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.extending import register_jitable

from netcouple.compiled import ahead, compiling, linking
from netcouple.compiled.kernel_cache import KernelCache
from netcouple.compiled.pipelines import KernelCompiler, SubroutineCompiler
from netcouple.resources import cache_folder
from netcouple_importers.garbage import collector_paused

PACKAGE = Path(__file__).resolve().parent.parent
_AS_KERNEL = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_MARKS_OF_COMPILED_CODE = (b"@kernel", b"@shared_kernel", b"@subroutine", b"@intrinsic")
AS_SUBROUTINE: dict[str, Any] = {
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "pipeline_class": SubroutineCompiler,
}


@cache
def _cache_for(folder: Path) -> str:
    """A cache named after the sources, as Numba misses changes in a kernel that another calls."""
    digest = hashlib.sha256()
    for path in sorted((PACKAGE / "compiled").glob("*.py")):  # how they are compiled and kept
        digest.update(path.read_bytes())
    for path in sorted({*_sources_beside(folder), *(PACKAGE / "routing").rglob("*.py")}):
        source = path.read_bytes()
        if any(mark in source for mark in _MARKS_OF_COMPILED_CODE):
            digest.update(source)
    base = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder() / "kernels")
    return str(base / digest.hexdigest()[:16])


def _sources_beside(folder: Path) -> Iterable[Path]:
    """Of one of our packages, all its modules, so that its folders share one cache."""
    if PACKAGE not in folder.parents:
        return folder.glob("*.py")
    return (PACKAGE / folder.relative_to(PACKAGE).parts[0]).rglob("*.py")


def cache_of(package: str) -> Path:
    """The folder that holds the cached kernels of `package`, such as 'routing'."""
    return Path(_cache_for(PACKAGE / package))


class _Kernel(CPUDispatcher):
    """Python calls its machine code. To another kernel, it stands for its plain function."""

    @property
    def is_cold(self) -> bool:
        """Whether it has a cache, and has never been compiled for any arguments."""
        return not self.overloads and isinstance(self._cache, KernelCache) and self._cache.is_empty

    def compile(self, signature: Any) -> Any:
        # Under that lock a search's clock stands still.
        with global_compiler_lock, collector_paused():
            ahead.wait_for(self)
            return super().compile(signature)

    @property
    def _numba_type_(self) -> Any:
        return self.typingctx.resolve_value_type(self.py_func)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile `function` so that it releases the GIL and divides without checks. Another kernel
    that calls it gets it as a subroutine."""
    return _cached(subroutine(function))


def shared_kernel(function: Callable[..., Any]) -> Any:
    """A large `kernel` that is compiled once, as other kernels call its machine code. It returns
    nothing, a number or a tuple of numbers."""
    linking.call_by_symbol(function)
    return _cached(function)


def _cached(function: Callable[..., Any]) -> _Kernel:
    compiled = _Kernel(function, targetoptions=_AS_KERNEL, pipeline_class=KernelCompiler)
    config: Any = numba.config
    before = config.CACHE_DIR
    config.CACHE_DIR = _cache_for(Path(function.__code__.co_filename).resolve().parent)
    try:
        compiled._cache = KernelCache(function)
    except RuntimeError:
        pass  # nowhere to write: each process compiles for itself
    finally:
        config.CACHE_DIR = before
    return compiled


def subroutine(function: Callable[..., Any]) -> Any:
    """Part of a kernel. With no entry from Python, it compiles in a fraction of the time."""
    return register_jitable(**AS_SUBROUTINE)(function)


class _CompilerTime(event.Listener):
    """Adds up the time in which any thread holds Numba's lock, to compile a kernel or load one."""

    def __init__(self) -> None:
        self._lock = threading.RLock()  # a signal handler may read the clock
        self._holders, self._since, self._total = 0, 0.0, 0.0

    def on_start(self, _: Any) -> None:
        with self._lock:
            self._since = self._since if self._holders else time.perf_counter()
            self._holders += 1

    def on_end(self, _: Any) -> None:
        with self._lock:
            if self._holders == 1:
                self._total += time.perf_counter() - self._since
            self._holders = max(self._holders - 1, 0)

    def clock(self) -> float:
        with self._lock:
            return (self._since if self._holders else time.perf_counter()) - self._total


class _Compilations(event.Listener):
    """Passes the start of each on to `compiling`."""

    def on_start(self, _: Any) -> None:
        compiling.tell_watchers()

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _Compilations())
_compiler_time = _CompilerTime()
event.register("numba:compiler_lock", _compiler_time)


def clock() -> float:
    """Seconds, as from `time.perf_counter`, on a clock that stops while kernels compile or load.

    A search that goes by it needs no warm-up, and so compiles only the kernels that it calls.
    """
    return _compiler_time.clock()
