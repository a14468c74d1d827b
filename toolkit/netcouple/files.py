"""Replacing a file so that a crash leaves the old one or the new one."""

import os
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from netcouple.errors import NetcoupleError

ON_WINDOWS = os.name == "nt"
BRIEFLY = 2.0  # seconds: enough for a rename, or for a virus scanner's look

Value = TypeVar("Value")


@contextmanager
def replacing(
    path: str | Path, *, private: bool = False, error: type[NetcoupleError] = NetcoupleError
) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block ends without an error.

    It has the permissions of the file that it replaces or, if `private`, is for its owner alone.
    A failure to write raises `error`.
    """
    target = Path(os.path.realpath(path))  # write through a symbolic link, not over it
    draft = target.with_name(f".netcouple-{secrets.token_hex(4)}.part")
    mode = 0o600 if private else 0o666
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as file:  # a pipe or a device must not be renamed over
                yield file
            return
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
        put_in_place(draft, target, inherit=not private)
    except OSError as failure:
        raise error(f"cannot write {path}: {failure.strerror or failure}") from failure
    finally:
        with suppress(OSError):
            draft.unlink()


def put_in_place(draft: Path, path: Path, *, inherit: bool = True, wait: float = BRIEFLY) -> None:
    """Sync `draft` and rename it to `path`, whose permissions and owner it takes if `inherit`.

    On Windows, whoever has `path` open gets `wait` seconds to close it.
    """
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    if inherit and path.exists():
        before = path.stat()
        draft.chmod(before.st_mode)
        with suppress(OSError, AttributeError):  # only root may give a file away
            os.chown(draft, before.st_uid if os.geteuid() == 0 else -1, before.st_gid)
    when_free(lambda: draft.replace(path), wait)
    with suppress(OSError):  # some file systems cannot sync a folder
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def kept_in_place(path: Path) -> AbstractContextManager[object]:
    """On Windows, no rename over `path` is under way during this block, so a library that cannot
    try again may open it."""
    if ON_WINDOWS:
        with suppress(OSError):  # the library will give its own error
            return when_free(lambda: path.open("rb"))
    return nullcontext()


def when_free(action: Callable[[], Value], wait: float = BRIEFLY) -> Value:
    """The result of `action` on a file, which on Windows is tried for up to `wait` seconds.

    Windows will not rename over a file that is open, nor open one that is being renamed.
    """
    if not ON_WINDOWS:
        return action()
    deadline = time.monotonic() + wait
    while True:
        try:
            return action()
        except PermissionError as error:
            if time.monotonic() >= deadline:
                cause = "another program has it open, or access to it is denied"
                raise PermissionError(error.errno, cause) from None
        time.sleep(0.02)
