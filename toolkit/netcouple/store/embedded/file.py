"""The embedded database's file, as readers meet it. Reading never writes to it or to its folder."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from netcouple.files import kept_in_place, when_free
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.tables import LadybugTables
from netcouple.store.errors import StoreError

MAGIC = b"LBUG"


class DatabaseFile:
    """The database at `path`, which need not have been made yet."""

    def __init__(self, path: Path) -> None:
        self.location = str(path)
        self.path = Path(os.path.realpath(path))  # a symbolic link must survive the rename
        self.log = Path(f"{self.path}.wal")  # another program's changes, not yet in the file
        self.exists()

    def exists(self) -> bool:
        """An empty file, as from mktemp, is a database not yet made."""
        try:
            if self.path.exists() and not self.path.is_file():
                raise StoreError(f"{self.location} is not a database: it is not a regular file")
            with when_free(lambda: self.path.open("rb")) as file:
                start = file.read(len(MAGIC))
        except FileNotFoundError:
            return False
        except OSError as error:
            raise StoreError(f"cannot open {self.location}: {error.strerror}") from None
        if start not in (b"", MAGIC):
            hint = "; if it is a dump, use restore" if start[:1] in (b"{", b"\x1f") else ""
            raise StoreError(f"{self.location} is not a netcouple database{hint}")
        return bool(start)

    def snapshot(self) -> LadybugTables:
        """The database as it is now, read-only. The caller closes it."""
        if not self.exists():
            return LadybugTables(Connection(None, self.location))
        with kept_in_place(self.path):
            return LadybugTables(Connection(self.path, self.location, read_only=True))

    @contextmanager
    def queryable(self, tables: LadybugTables) -> Iterator[Connection]:
        """A read-only connection on which Cypher finds every property of today's schema.

        That is the one of the snapshot `tables`, or else one to a temporary file: a migrated copy,
        or an empty database.
        """
        exists = tables.connection.path is not None
        # A file of another program's alone has nothing to migrate.
        if exists and not (tables.has_schema and tables.names.outdated):
            yield tables.connection
            return
        with ExitStack() as stack:
            try:
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="netcouple-"))
                copy = Path(folder, "copy.db")
                if exists:
                    shutil.copyfile(self.path, copy)
                    if self.log.exists():
                        shutil.copyfile(self.log, f"{copy}.wal")
            except OSError as error:
                raise StoreError(
                    f"a query on {self.location} needs a temporary copy of it, and none can be "
                    f"made: {error.strerror} (TMPDIR says where)"
                ) from None
            with closing(LadybugTables(Connection(copy, self.location))) as migrated:
                migrated.bring_up_to_date()
                migrated.connection.execute("CHECKPOINT")
            yield stack.enter_context(closing(Connection(copy, self.location, read_only=True)))
