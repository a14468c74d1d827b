"""Tells whoever asks that a kernel is about to be compiled. Asking does not load Numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

_watchers: list[Callable[[], None]] = []


@contextmanager
def watching(watcher: Callable[[], None]) -> Iterator[None]:
    """Within it, `watcher` is called before each compilation, in the thread that needs it."""
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


def tell_watchers() -> None:
    """A compilation begins."""
    for watcher in _watchers:
        watcher()
