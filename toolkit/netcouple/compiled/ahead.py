"""Compiling kernels on the other cores, before they are called.

Numba compiles one function at a time, so the others need processes of their own. Each leaves its
kernels in the cache. If one fails, a kernel is compiled as usual when it is called.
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


class Job(NamedTuple):
    """The work of one process, in order. Whoever calls one of the `large` kernels waits for that
    process to end. A `small` one is compiled again if it is called too soon."""

    small: Sequence[Call]
    large: Sequence[Call]


class _Pending(NamedTuple):
    process: "subprocess.Popen[bytes]"
    meanwhile: Sequence[tuple[Any, tuple[Any, ...]]]  # kernels and signatures that found no core


_pending: dict[Any, _Pending] = {}
_lock = threading.Lock()


def compile_ahead(jobs: Sequence[Job]) -> None:
    """Begin the first `jobs`, one to each spare core. This process compiles the rest when it
    would otherwise wait for them."""
    spare = cores() - 1
    rest = [(call.kernel, call.signature) for job in jobs[spare:] for call in job.large]
    with _lock:
        for job in jobs[:spare]:
            kernels = [call.kernel for call in job.large]
            if not _pending.keys() & kernels:
                with suppress(OSError):
                    _pending.update(dict.fromkeys(kernels, _Pending(_begin(job), rest)))
                    compiling.tell_watchers()


def wait_for(kernel: Any) -> None:
    """Until the process that compiles this `kernel` has ended, if there is one."""
    if pending := _pending.pop(kernel, None):
        for other, signature in pending.meanwhile:
            other.compile(signature)
        with pending.process as process:
            process.wait()


def _begin(job: Job) -> "subprocess.Popen[bytes]":
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=quiet,
        stderr=quiet,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    assert process.stdin is not None
    calls = (*job.small, *job.large)
    named = [(linking.name_of(call.kernel.py_func), call.signature) for call in calls]
    pickle.dump(named, process.stdin)
    process.stdin.flush()
    return process


def _compile_for_parent() -> None:
    """Its pipe closes when the parent ends, however it ends. So does this process."""
    gc.disable()
    linking.will_run = False
    pipe = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:  # as in `studies/worker.py`, for Windows
        os.dup2(nothing.fileno(), 0)
    calls = pickle.load(pipe)
    threading.Thread(target=lambda: pipe.read() or os._exit(0), daemon=True).start()
    for name, signature in calls:
        resolve_name(name).compile(signature)
    os._exit(0)


if __name__ == "__main__":
    _compile_for_parent()
