"""The cached copy of a URL. It is there whole or not at all."""

import hashlib
import json
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from netcouple_importers.cache import cache_folder
from netcouple_importers.text.urls import file_name

# These lie beside a copy, whose own name never starts with a dot.
_UNCHECKED = ".unchecked"  # there if the server did not say where the file ends
_VALIDATORS = ".validators"
_EARLIER = ".earlier"  # a folder with the copy that this one replaced, until a reader takes this


class Validators(NamedTuple):
    """What lets a server say that a copy is still current."""

    address: str  # a hash of where the redirects led: they say nothing of any other file
    etag: str
    last_modified: str


def is_unchecked(copy: Path) -> bool:
    """Whether this cached file came with no length, so that a cut could not have been seen."""
    return copy.with_name(_UNCHECKED).exists()


class Copy:
    """The place of `url` in the cache."""

    def __init__(self, url: str) -> None:
        self.downloads = cache_folder() / "downloads"
        self._folder = self.downloads / hashlib.sha256(os.fsencode(url)).hexdigest()[:24]
        self.name = re.sub(r"[^\w.+-]", "_", file_name(url))[-60:].strip(".") or "download"
        self.path = self._folder / self.name

    def age(self) -> float | None:
        """The seconds since it was fetched, or None if it is not there."""
        try:
            return max(0.0, time.time() - self.path.stat().st_mtime)
        except OSError:
            return None

    def validators(self) -> Validators | None:
        """None if none were kept, or if they are of a file that another process has replaced."""
        try:
            stamp, *fields = json.loads((self._folder / _VALIDATORS).read_bytes())
            return Validators(*map(str, fields)) if stamp == _stamp(self.path) else None
        except (OSError, ValueError, TypeError):
            return None

    @contextmanager
    def draft(self) -> Iterator[Path]:
        """A path to download to. Whatever is not given to `replace` is removed."""
        self.downloads.mkdir(mode=0o700, parents=True, exist_ok=True)  # some took a password
        with tempfile.TemporaryDirectory(prefix="partial-", dir=self.downloads) as scratch:
            yield Path(scratch) / self.name

    def replace(self, draft: Path, is_checked: bool, validators: Validators | None) -> None:
        """Make `draft` the copy. `is_checked` says that the server marked its end."""
        if not is_checked:  # and no validators, or the server would vouch for a cut file for good
            draft.with_name(_UNCHECKED).touch()
        elif validators:
            draft.with_name(_VALIDATORS).write_text(json.dumps([_stamp(draft), *validators]))
        self._folder.mkdir(exist_ok=True)
        with suppress(OSError):  # there is none yet, or the disk has no hard links
            if _digest(self.path) != _digest(draft):
                self._keep_as_earlier()
        self._take_from(draft.parent)

    def accept(self) -> None:
        """A reader has taken it."""
        shutil.rmtree(self._folder / _EARLIER, ignore_errors=True)

    def refuse(self) -> None:
        """Remove it. The copy that it replaced comes back, so an error page costs no good file."""
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._take_from(self._folder / _EARLIER)

    def _keep_as_earlier(self) -> None:
        """By links, since another process may be about to open the copy."""
        earlier = self._folder / _EARLIER
        shutil.rmtree(earlier, ignore_errors=True)
        earlier.mkdir()
        for name in (_UNCHECKED, _VALIDATORS, self.name):
            with suppress(FileNotFoundError):
                os.link(self._folder / name, earlier / name)

    def _take_from(self, folder: Path) -> None:
        for name in (_UNCHECKED, _VALIDATORS):
            try:
                (folder / name).replace(self._folder / name)
            except FileNotFoundError:
                (self._folder / name).unlink(missing_ok=True)
        (folder / self.name).replace(self.path)


def _stamp(path: Path) -> list[int]:
    found = path.stat()
    return [found.st_ino, found.st_size, found.st_mtime_ns]


def _digest(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()
