"""Stopping a query before the system would kill the process for want of memory."""

from contextlib import suppress
from pathlib import Path

import psutil

BYTES_PER_VALUE = 64
CHECK_EVERY = 2**19  # values
RESERVE = 2**29  # bytes that are left to the rest of the machine

_unchecked = 0


def reserve(values: int) -> None:
    """Call before making or keeping this many values."""
    global _unchecked
    _unchecked += values
    if _unchecked >= CHECK_EVERY:
        _unchecked = 0
        if values * BYTES_PER_VALUE > _spare():
            raise MemoryError


def _spare() -> int:
    machine = psutil.virtual_memory()
    total = machine.total
    with suppress(OSError, ValueError):  # a container's limit
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    unused = total - psutil.Process().memory_info().rss
    return min(machine.available, unused) - min(RESERVE, total // 4)
