"""Writing to the embedded database. The file is never changed in place, so no crash can damage it.

A writer takes a lock, changes a copy, syncs it and renames it over the file. A reader takes no
lock: it keeps the version that it opened. On Windows, the rename must wait until readers are done.
"""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from typing import Any

import filelock

from netcouple.files import put_in_place
from netcouple.interpreter.errors import QueryError
from netcouple.store.edits import Edit, Record
from netcouple.store.embedded import edits
from netcouple.store.embedded.connection import DISK_FULL, Connection
from netcouple.store.embedded.file import DatabaseFile
from netcouple.store.embedded.tables import LadybugTables
from netcouple.store.engine import Graph
from netcouple.store.errors import StoreError

LOCK_SECONDS = 600


@contextmanager
def writing(file: DatabaseFile) -> Iterator["LadybugWriter"]:
    """The only writer of `file`. Its changes take effect if the block ends without an error."""
    if not file.path.parent.is_dir():
        raise StoreError(f"cannot write {file.location}: its folder does not exist")
    if file.exists() and not os.access(file.path, os.W_OK):
        raise StoreError(f"cannot write {file.location}: it is read-only")
    try:
        with (
            filelock.FileLock(f"{file.path}.lock", LOCK_SECONDS),
            closing(LadybugWriter(file)) as writer,
        ):
            yield writer
            writer.commit()
    except filelock.Timeout:
        raise StoreError(
            f"another command has been writing to {file.location} for {LOCK_SECONDS} s"
        ) from None
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cause = DISK_FULL if full else error.strerror
        raise StoreError(f"cannot write {file.location}: {cause}") from None


class LadybugWriter:
    """The `Writer` of `file`. It makes its copy at the first change, so a no-op leaves no mark."""

    def __init__(self, file: DatabaseFile) -> None:
        self.location = file.location
        self._file = file
        self._draft = file.path.with_name(file.path.name + ".netcouple-draft")
        self._copied = False
        self._discard()
        if file.exists() and file.log.exists():
            Connection(file.path, self.location).close()  # opening the file folds the log in
        self._tables = file.snapshot()
        self.names = self._tables.names

    def copy(self) -> LadybugTables:
        """The copy, migrated and open for writing."""
        if not self._copied:
            self._tables.close()
            if self._file.exists():
                shutil.copy(self._file.path, self._draft)
            self._tables = LadybugTables(Connection(self._draft, self.location))
            self._copied = True
            self._tables.bring_up_to_date()
            self.names = self._tables.names
        return self._tables

    def fetch(self, name: str, /, **parameters: Any) -> list[Record]:
        """See `Reader.fetch`."""
        return self._tables.fetch(name, **parameters)

    def property_values(self, table: str, network: str, name: str) -> Record | None:
        """See `Reader.property_values`."""
        return self._tables.property_values(table, network, name)

    def is_taken(self, table: str, name: str) -> bool:
        """See `Reader.is_taken`."""
        return self._tables.is_taken(table, name)

    def has_table(self, name: str) -> bool:
        """See `Reader.has_table`."""
        return self._tables.has_table(name)

    @contextmanager
    def whole_graph(self) -> Iterator[Graph]:
        """See `Reader.whole_graph`. What the block writes is saved when it ends."""
        from netcouple.store.embedded.saving import save

        tables = self.copy()
        try:
            with tables.whole_graph() as whole:
                yield whole
                if whole.graph.changes:
                    save(tables, whole.graph)
        except QueryError as error:
            raise StoreError(f"{self.location}: {error}") from None

    def can_hold(self, table: str, name: str, kind: str) -> bool:
        """See `Writer.can_hold`."""
        return self._tables.can_hold(table, name, kind)

    def change(self, name: str, /, **parameters: Any) -> None:
        """See `Writer.change`."""
        self.copy().fetch(name, **parameters)

    def apply(self, edit: Edit) -> None:
        """See `Writer.apply`."""
        if edits.needs_pandas(edit):
            # Loaded first, so that under `ulimit -v` Ladybug takes its share of what is left.
            import_module("pandas")
        edits.apply(self.copy(), edit)

    def commit(self) -> None:
        """Put the copy in the file's place, if there was a change."""
        if self._copied:
            self._tables.connection.execute("CHECKPOINT")
            self._tables.close()
            Connection(self._draft, self.location, read_only=True).close()  # it must open
            put_in_place(self._draft, self._file.path, wait=LOCK_SECONDS)

    def close(self) -> None:
        """Drop whatever was not committed."""
        try:
            self._tables.close()
        finally:
            self._discard()

    def _discard(self) -> None:
        """Remove the copy and Ladybug's side files, a killed writer's too."""
        for path in self._draft.parent.iterdir():
            if path.name == self._draft.name or path.name.startswith(self._draft.name + "."):
                path.unlink(missing_ok=True)
