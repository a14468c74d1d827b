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
from numba.extending import register_jitable

from netcouple.compiled import compiling
from netcouple.compiled.kernel_cache import KernelCache
from netcouple.resources import cache_folder

PACKAGE = Path(__file__).resolve().parent.parent
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def _cache_for(folder: Path) -> str:
    """A cache named after the sources, as Numba misses changes in a kernel that another calls."""
    digest = hashlib.sha256((PACKAGE / "compiled" / "kernel_cache.py").read_bytes())  # their format
    for path in sorted({*_sources_beside(folder), *(PACKAGE / "routing").rglob("*.py")}):
        source = path.read_bytes()
        if any(mark in source for mark in (b"@kernel", b"@subroutine", b"@intrinsic")):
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


def kernel(function: Callable[..., Any]) -> Any:
    """Compile `function` so that it releases the GIL and divides without checks."""
    compiled = numba.njit(**_OPTIONS)(function)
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
    return register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function)


def subroutine_in_place(function: Callable[..., Any]) -> Any:
    """A `subroutine` that makes no array and returns none. It then counts no references, which in
    a short one that takes many arrays is most of the work."""
    return register_jitable(error_model="numpy", no_cfunc_wrapper=True, _nrt=False)(function)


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
