"""Writing an output file whole or not at all."""

import os
import secrets
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from netcouple.errors import NetcoupleError, UsageError
from netcouple.store.files import put_in_place


def check_output(path: str | Path, formats: Collection[str]) -> str:
    """The format that the suffix names. Refuses, before any work, a path that cannot be written."""
    path = Path(path)
    suffix = path.suffix[1:].lower()
    if suffix not in formats:
        *others, last = (f".{name}" for name in formats)
        choice = f"{', '.join(others)} or {last}" if others else last
        raise UsageError(f"cannot tell the format of {path}: end its name in {choice}")
    if not path.parent.is_dir():
        raise NetcoupleError(f"cannot write {path}: there is no folder {path.parent}")
    if path.exists() and not path.is_file():
        raise NetcoupleError(f"cannot write {path}: it is not a regular file")
    return suffix


@contextmanager
def replacing(path: str | Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block ends without an error."""
    target = Path(os.path.realpath(path))  # write through a symbolic link, not over it
    draft = target.with_name(f".netcouple-{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as file:
            yield file
        put_in_place(draft, target)
    except OSError as error:
        raise NetcoupleError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()
