"""Compiling kernels on the other cores, before they are called.

Numba compiles one function at a time, so the others need processes of their own. Each leaves its
kernel in the cache. If one fails, the kernel is compiled as usual when it is called.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any, NamedTuple

import numba

from netcouple.compiled import compiling, linking
from netcouple.limits import cores


class Call(NamedTuple):
    """A `kernel`, and `arguments` of the types that it will get."""

    kernel: Any
    arguments: tuple[Any, ...]

    @property
    def signature(self) -> tuple[Any, ...]:
        return tuple(map(numba.typeof, self.arguments))


class _Pending(NamedTuple):
    process: "subprocess.Popen[bytes]"
    meanwhile: Sequence[tuple[Any, tuple[Any, ...]]]  # kernels and signatures that found no core


_pending: dict[Any, _Pending] = {}
_lock = threading.Lock()


def compile_ahead(calls: Sequence[Call]) -> None:
    """Begin the first `calls`, one to each spare core. This process compiles the rest when it
    would otherwise wait for them."""
    spare = cores() - 1
    rest = [(call.kernel, call.signature) for call in calls[spare:]]
    with _lock:
        for call in calls[:spare]:
            if call.kernel not in _pending:
                with suppress(OSError):
                    _pending[call.kernel] = _Pending(_begin(call), rest)
                    compiling.tell_watchers()


def wait_for(kernel: Any) -> None:
    """Until the process that compiles this `kernel` has ended, if there is one."""
    if pending := _pending.pop(kernel, None):
        for other, signature in pending.meanwhile:
            other.compile(signature)
        with pending.process as process:
            process.wait()


def _begin(call: Call) -> "subprocess.Popen[bytes]":
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=quiet,
        stderr=quiet,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    assert process.stdin is not None
    pickle.dump((linking.name_of(call.kernel.py_func), call.signature), process.stdin)
    process.stdin.flush()
    return process


def _compile_for_parent() -> None:
    """Its pipe closes when the parent ends, however it ends. So does this process."""
    gc.disable()
    linking.will_run = False
    pipe = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:  # as in `studies/worker.py`, for Windows
        os.dup2(nothing.fileno(), 0)
    name, signature = pickle.load(pipe)
    threading.Thread(target=lambda: pipe.read() or os._exit(0), daemon=True).start()
    resolve_name(name).compile(signature)
    os._exit(0)


if __name__ == "__main__":
    _compile_for_parent()
