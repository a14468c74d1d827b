"""One open Ladybug database, and its errors in plain words."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil

from netcouple.interpreter import values
from netcouple.interpreter.overflow import HIDDEN_COLUMNS
from netcouple.store import cypher, query_checks
from netcouple.store.embedded.library import load_ladybug
from netcouple.store.engine import Record, Rows
from netcouple.store.errors import NeedsWriteError, StoreError

MIB = 2**20
DISK_FULL = "the disk is full, or the file may not grow; nothing was changed"

_NO_MEMORY = re.compile("Mmap for size|pool is full|bad_alloc|No more frame groups")


def _sizes(file_size: int) -> dict[str, Any]:
    """Ladybug reserves address space for the largest file and for its buffers: 8 TB by default."""
    process = psutil.Process()
    limit = process.rlimit(psutil.RLIMIT_AS)[0] if hasattr(psutil, "RLIMIT_AS") else -1
    largest = max(4 * file_size, 16384 * MIB)
    buffers = psutil.virtual_memory().total // 2
    threads = min(os.cpu_count() or 1, 4)
    if limit > 0:
        spare = limit - process.memory_info().vms
        largest = min(largest, max(spare // 8, 4 * file_size, 64 * MIB))
        buffers = min(buffers, max(spare // 4, 64 * MIB))
        threads = 1  # each takes a stack and a heap of its own
    return {
        "max_db_size": 1 << (largest.bit_length() - 1),
        "buffer_pool_size": buffers,
        "max_num_threads": threads,
    }


class Connection:
    """`path` None is a database in memory. `location` names the database in messages."""

    def __init__(self, path: Path | None, location: str, *, read_only: bool = False) -> None:
        self.location, self.path, self._read_only = location, path, read_only
        self._catalogue: dict[str, Rows] = {}
        self._open()

    def _open(self) -> None:
        path, location = self.path, self.location
        ladybug = load_ladybug()
        sizes = _sizes(path.stat().st_size if path and path.exists() else 0)
        self._threads = sizes["max_num_threads"]
        try:
            self._database = ladybug.Database(path, read_only=self._read_only, **sizes)
            self._connection = ladybug.Connection(self._database)
        except (RuntimeError, IndexError, ValueError, MemoryError) as error:
            raise StoreError(f"cannot open {location}: {_cause(error)}") from None
        self.tables = {row["name"] for row in self.run("ladybug_tables")}

    def close(self) -> None:
        self._connection.close()
        self._database.close()

    @contextmanager
    def released(self) -> Iterator[Path]:
        """Give up the file for a while, so that another process may write to it."""
        assert self.path
        self.execute("CHECKPOINT")
        self.close()
        yield self.path
        self._open()

    @contextmanager
    def on_one_thread(self) -> Iterator[None]:
        """For small loads: each thread would set up buffers for a large one."""
        self._connection.set_max_threads_for_exec(1)
        try:
            yield
        finally:
            self._connection.set_max_threads_for_exec(self._threads)

    def execute(self, text: str, parameters: Mapping[str, Any] | None = None) -> Rows:
        # Every query asks for the tables and their columns, which never change under a reader.
        if self._read_only and text.startswith(("CALL show_", "CALL table_info")):
            if text not in self._catalogue:
                self._catalogue[text] = self._execute(text, parameters)
            return self._catalogue[text]
        return self._execute(text, parameters)

    def _execute(self, text: str, parameters: Mapping[str, Any] | None) -> Rows:
        try:
            with self._connection.execute(text, dict(parameters or {})) as result:
                rows: list[Any] = result.get_all()
                return Rows(result.get_column_names(), rows)
        except (RuntimeError, IndexError, ValueError, OverflowError) as error:
            if "in a read-only database" in str(error):
                raise NeedsWriteError(query_checks.NEEDS_WRITE) from None
            raise StoreError(f"{self.location}: {_cause(error)}") from None

    def run(self, name: str, parameters: Record | None = None, **words: str) -> list[Record]:
        answer = self.execute(cypher.statement(name, **words), parameters)
        return [dict(zip(answer.columns, row, strict=True)) for row in answer.rows]

    def query(self, text: str, parameters: Mapping[str, Any]) -> Rows:
        answer = self.execute(text, query_checks.parameters_of(text, parameters))
        return Rows(answer.columns, values.plain(answer.rows, _unwrap))


def _cause(error: Exception) -> str:
    message = " ".join(str(error).split())
    # A write that falls short comes with a stale errno, and with talk of a commit to the draft.
    if re.search(r"No space left|quota exceeded|File too large|numBytesWritten: \d", message):
        return DISK_FULL
    if "Could not set lock" in message:
        return "another program has it open for writing"
    if found := re.search(r"more than one neighbour in table (.+) in the \w+ direction", message):
        return f"{found[1]} was declared to give a node one such relationship, and this is a second"
    if isinstance(error, MemoryError) or _NO_MEMORY.search(message):
        return "out of memory"
    if re.search(r"past the end of the file|outside the database file|not a valid Lbug", message):
        return "the file is cut short or damaged; restore a dump into a new one"
    return message


def _unwrap(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if "_NODES" in value and "_RELS" in value:
        return {"nodes": value["_NODES"], "relationships": value["_RELS"]}
    if "_LABEL" not in value or "_ID" not in value:
        return value
    internal = ("_ID", "_LABEL", "_SRC", "_DST", *HIDDEN_COLUMNS)
    properties = {name: item for name, item in value.items() if name not in internal}
    if "_SRC" in value:
        return values.relationship(value["_LABEL"], properties)
    return values.node([value["_LABEL"]], properties)
