"""The embedded engine. The file is never changed in place, so no crash can damage it.

A writer takes a lock, changes a copy, syncs it and renames it over the file. A reader takes no
lock: it keeps the version that it opened.
"""

import errno
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

import filelock

from netcouple.store import ladybug_edits
from netcouple.store.engine import Edit, Reader, Record, Rows, Value, Writer
from netcouple.store.errors import StoreError
from netcouple.store.files import put_in_place
from netcouple.store.ladybug_connection import DISK_FULL, Connection

MAGIC = b"LBUG"
LOCK_SECONDS = 600


class LadybugEngine:
    def __init__(self, path: Path) -> None:
        self.location = str(path)
        self.path = Path(os.path.realpath(path))  # a symbolic link must survive the rename
        self.exists()

    def exists(self) -> bool:
        """An empty file, as from mktemp, is a database not yet made."""
        try:
            if self.path.exists() and not self.path.is_file():
                raise StoreError(f"{self.location} is not a database: it is not a regular file")
            with self.path.open("rb") as file:
                start = file.read(len(MAGIC))
        except FileNotFoundError:
            return False
        except OSError as error:
            raise StoreError(f"cannot open {self.location}: {error.strerror}") from None
        if start not in (b"", MAGIC):
            hint = "; if it is a dump, use restore" if start[:1] in (b"{", b"\x1f") else ""
            raise StoreError(f"{self.location} is not a netcouple database{hint}")
        return bool(start)

    def snapshot(self) -> Connection:
        if not self.exists():
            return Connection(None, self.location)
        connection = Connection(self.path, self.location, read_only=True)
        connection.check_version()
        return connection

    def read(self, work: Callable[[Reader], Value]) -> Value:
        with closing(self.snapshot()) as connection:
            return work(connection)

    def write(self, work: Callable[[Writer], Value]) -> tuple[Value, int]:
        with self._writing() as draft:
            return work(draft), 0

    def query(self, statements: list[str], parameters: Mapping[str, Any], write: bool) -> Rows:
        if write:
            with self._writing() as draft:
                return [draft.copy().query(text, parameters) for text in statements][-1]
        if self.exists():
            with closing(self.snapshot()) as connection:
                return connection.query(statements[0], parameters)
        # No file yet: ask an empty database, which must be a file to be opened read-only.
        with tempfile.TemporaryDirectory() as folder:
            empty = Path(folder, "empty.db")
            with closing(Connection(empty, self.location)) as connection:
                connection.create_schema()
            with closing(Connection(empty, self.location, read_only=True)) as connection:
                return connection.query(statements[0], parameters)

    def close(self) -> None:
        """Nothing stays open between calls."""

    @contextmanager
    def _writing(self) -> Iterator["Draft"]:
        if not self.path.parent.is_dir():
            raise StoreError(f"cannot write {self.location}: its folder does not exist")
        if self.exists() and not os.access(self.path, os.W_OK):
            raise StoreError(f"cannot write {self.location}: it is read-only")
        try:
            with (
                filelock.FileLock(f"{self.path}.lock", LOCK_SECONDS),
                closing(Draft(self)) as draft,
            ):
                yield draft
                draft.commit()
        except filelock.Timeout:
            raise StoreError(
                f"another command has been writing to {self.location} for {LOCK_SECONDS} s"
            ) from None
        except OSError as error:
            full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
            cause = DISK_FULL if full else error.strerror
            raise StoreError(f"cannot write {self.location}: {cause}") from None


class Draft:
    """A write under way. It copies the file at its first change, so a no-op leaves it alone."""

    def __init__(self, engine: LadybugEngine) -> None:
        self.location = engine.location
        self._engine = engine
        self._path = engine.path.with_name(engine.path.name + ".netcouple-draft")
        self._copied = False
        self._discard()
        if engine.exists() and Path(f"{engine.path}.wal").exists():
            # Another program left changes in its log; opening the file folds them in.
            Connection(engine.path, self.location).close()
        self._connection = engine.snapshot()

    def copy(self) -> Connection:
        if not self._copied:
            self._connection.close()
            if self._engine.exists():
                shutil.copy(self._engine.path, self._path)
            self._connection = Connection(self._path, self.location)
            self._copied = True
            if not self._connection.has_schema:
                self._connection.create_schema()
        return self._connection

    def fetch(self, name: str, /, **parameters: Any) -> list[Record]:
        return self._connection.fetch(name, **parameters)

    def change(self, name: str, /, **parameters: Any) -> None:
        self.copy().fetch(name, **parameters)

    def apply(self, edit: Edit) -> None:
        if edit.nodes or edit.relationships:
            # Loaded first, so that under `ulimit -v` Ladybug takes its share of what is left.
            import_module("pandas")
        ladybug_edits.apply(self.copy(), edit)

    def commit(self) -> None:
        if self._copied:
            self._connection.execute("CHECKPOINT")
            self._connection.close()
            Connection(self._path, self.location, read_only=True).close()  # it must open
            put_in_place(self._path, self._engine.path)

    def close(self) -> None:
        try:
            self._connection.close()
        finally:
            self._discard()

    def _discard(self) -> None:
        """Remove the draft and Ladybug's side files, a killed writer's too."""
        for path in self._path.parent.iterdir():
            if path.name == self._path.name or path.name.startswith(self._path.name + "."):
                path.unlink(missing_ok=True)
