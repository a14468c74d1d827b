"""http(s) URLs as inputs: when one is fetched, and when its cached copy is used."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import TypeVar

from netcouple_importers.errors import ImporterError, UnavailableError
from netcouple_importers.text import urls
from netcouple_importers.text.copies import Copy, is_unchecked
from netcouple_importers.text.urls import PathLike, is_url, public_url
from netcouple_importers.wording import duration

__all__ = [
    "PathLike",
    "Watcher",
    "fetching_once",
    "is_unchecked",
    "is_url",
    "local_copy",
    "local_path",
    "noting",
    "public_url",
    "vetting",
    "watching",
]

# Called with the file's name, the bytes so far, and their total if it is known.
Watcher = Callable[[str, int, int | None], None]
Value = TypeVar("Value")

_watcher: ContextVar[Watcher] = ContextVar("watcher", default=lambda name, done, total: None)
_note: ContextVar[Callable[[str], None]] = ContextVar("note", default=lambda line: None)
_settled: ContextVar[set[Path]] = ContextVar("settled")  # the copies that need no more asking
_being_read: ContextVar[dict[Path, Copy]] = ContextVar("being_read")


def local_path(path: PathLike) -> Path:
    """`path` itself or, for a URL, its copy in the cache, brought up to date if the server can."""
    if not is_url(path):
        return Path(path)
    url = urls.whole_url(path)
    copy, settled = Copy(url), _settled.get(set())
    if copy.path not in settled or copy.age() is None:
        _bring_up_to_date(copy, url, public_url(path))
        settled.add(copy.path)
        if urls.loses_parameters(path):
            _note.get()(f"{public_url(path)}: shown and stored without what may be a secret")
    _being_read.get({})[copy.path] = copy
    return copy.path


@contextmanager
def vetting() -> Iterator[None]:
    """Around a reader: a copy that its error names is removed, and so must be fetched anew."""
    copies: dict[Path, Copy] = {}
    with fetching_once(), _set(_being_read, copies):
        try:
            yield
        except ImporterError as error:
            if error.file in copies:
                _refuse(copies[error.file])
            raise
    for copy in copies.values():
        copy.accept()


@contextmanager
def local_copy(path: PathLike) -> Iterator[Path]:
    """`local_path(path)`, for a reader that has no `Source`. Any ValueError refuses the copy."""
    with vetting():
        local = local_path(path)
        try:
            yield local
        except ValueError:
            if copy := _being_read.get().get(local):
                _refuse(copy)
            raise


@contextmanager
def fetching_once() -> Iterator[None]:
    """Inside the block, the server of a URL is asked once, however often the URL is read."""
    with _set(_settled, _settled.get(set())):
        yield


@contextmanager
def watching(callback: Watcher) -> Iterator[None]:
    """Report downloads to `callback(name, bytes so far, total or None)`.

    The last call for a download that succeeds has the two numbers equal.
    """
    with _set(_watcher, callback):
        yield


@contextmanager
def noting(callback: Callable[[str], None]) -> Iterator[None]:
    """Give `callback` a line when a cached copy is used, or a part of a query is kept secret."""
    with _set(_note, callback):
        yield


@contextmanager
def _set(variable: ContextVar[Value], value: Value) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def _refuse(copy: Copy) -> None:
    copy.refuse()
    _settled.get().discard(copy.path)


def _bring_up_to_date(copy: Copy, url: str, label: str) -> None:
    try:
        if _download(copy, url, label):
            return
        reason = f"{label}: unchanged on the server"
    except UnavailableError as error:
        if copy.age() is None:
            raise UnavailableError(f"{error}; try again") from None
        reason = str(error)
    except OSError as error:
        cause = f"cannot save it in {copy.downloads} ({error.strerror})"
        reason = f"{label}: {cause}; set XDG_CACHE_HOME to another folder"
    if (age := copy.age()) is None:
        raise ImporterError(reason)
    _note.get()(f"{reason}; using the cached copy, fetched {duration(age)} ago")


def _download(copy: Copy, url: str, label: str) -> bool:
    """False if the copy is current."""
    from netcouple_importers.text.fetching import fetch  # urllib3 and ssl are slow to import

    with copy.draft() as draft:
        with draft.open("wb") as file:
            fetched = fetch(url, label, file, partial(_watcher.get(), copy.name), copy.validators())
            file.flush()
            os.fsync(file.fileno())
        if fetched:
            copy.replace(draft, fetched.is_checked, fetched.validators)
    if fetched is None and copy.age() is None:  # another process has just refused it
        return _download(copy, url, label)
    return fetched is not None
