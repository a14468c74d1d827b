"""Replacing a file so that a crash leaves the old one or the new one."""

import os
from contextlib import suppress
from pathlib import Path


def put_in_place(draft: Path, path: Path) -> None:
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    if path.exists():
        before = path.stat()
        draft.chmod(before.st_mode)
        with suppress(OSError, AttributeError):  # only root may give a file away
            os.chown(draft, before.st_uid if os.geteuid() == 0 else -1, before.st_gid)
    draft.replace(path)
    with suppress(OSError):  # some file systems cannot sync a folder
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
