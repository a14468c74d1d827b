"""The embedded engine."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from netcouple.store.embedded.file import DatabaseFile
from netcouple.store.embedded.tables import LadybugTables
from netcouple.store.embedded.writer import writing
from netcouple.store.engine import Reader, Rows, Value, Writer


class LadybugEngine:
    """The `Engine` of the file at `path`."""

    def __init__(self, path: Path) -> None:
        self.file = DatabaseFile(path)
        self.location = self.file.location
        self._held: LadybugTables | None = None

    def read(self, work: Callable[[Reader], Value]) -> Value:
        """See `Engine.read`."""
        with self._snapshot() as tables:
            return work(tables)

    def _snapshot(self) -> AbstractContextManager[LadybugTables]:
        return nullcontext(self._held) if self._held else closing(self.file.snapshot())

    @contextmanager
    def held_open(self) -> Iterator[None]:
        """See `Engine.held_open`. Reads see the file as it was on entry."""
        before = self._held
        with closing(self.file.snapshot()) as self._held:
            try:
                yield
            finally:
                self._held = before

    def write(self, work: Callable[[Writer], Value]) -> tuple[Value, int]:
        """See `Engine.write`."""
        with writing(self.file) as writer:
            return work(writer), 0

    def query(self, statements: list[str], parameters: Mapping[str, Any], write: bool) -> Rows:
        """See `Engine.query`."""
        from netcouple.store.embedded import queries

        if write:
            with writing(self.file) as writer:
                return queries.write(writer.copy(), statements, parameters)
        with self._snapshot() as tables, self.file.queryable(tables) as connection:
            return queries.read(connection, statements[0], parameters)

    def close(self) -> None:
        """Nothing stays open between calls."""
