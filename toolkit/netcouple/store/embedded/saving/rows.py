"""The plain changes that Ladybug is handed: add, update and delete rows of one table."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from netcouple.interpreter.tables import TableScan
from netcouple.store.cypher import quoted
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.saving.cells import as_text, from_text
from netcouple.store.errors import StoreError

Cells = Sequence[Sequence[Any]]  # a line for each row

_statements = count()


class RowWriter:
    """Changes `table` through `connection`. Rows are known by their offsets."""

    def __init__(self, connection: Connection, table: TableScan) -> None:
        self._connection, self._table = connection, table
        name, *ends = map(quoted, (table.stored, *table.ends))
        self._name, self._ends = name, ends
        self._pattern = f"(:{ends[0]})-[e:{name}]->(:{ends[1]})" if ends else f"(e:{name})"

    def add(self, columns: Mapping[str, str], rows: Cells) -> list[int]:
        """The new nodes' offsets. A relationship's line starts with the offsets of its ends."""
        first = len(self._ends)
        given = ", ".join(f"{quoted(name)}: c{place}" for place, name in enumerate(columns, first))
        made = f"e:{self._name} {{{given}}}" if given else f"e:{self._name}"
        if not self._ends:
            return self._run(list(columns.values()), rows, f"CREATE ({made})")
        return self._run(
            ["INT64", "INT64", *columns.values()],
            rows,
            f"MATCH (a:{self._ends[0]}) WHERE offset(id(a)) = c0 WITH * "
            f"MATCH (b:{self._ends[1]}) WHERE offset(id(b)) = c1 CREATE (a)-[{made}]->(b)",
        )

    def update(self, column: str, kind: str, rows: Cells) -> None:
        """Each line is an offset and a value."""
        self._run(["INT64", kind], rows, f"{self._match} SET e.{quoted(column)} = c1")

    def delete(self, offsets: Sequence[int]) -> None:
        """A node must have no relationships left."""
        self._run(["INT64"], [[offset] for offset in offsets], f"{self._match} DELETE e")

    @property
    def _match(self) -> str:
        return f"MATCH {self._pattern} WHERE offset(id(e)) = c0"

    def _run(self, kinds: list[str], rows: Cells, change: str) -> list[int]:
        """Make `change` for each of `rows`, whose cells it calls c0, c1 and so on."""
        lines = [[str(number), *map(as_text, row)] for number, row in enumerate(rows)]
        casts = [f"{from_text(f'cells[{n + 2}]', kind)} AS c{n}" for n, kind in enumerate(kinds)]
        # A new name makes a new statement: Ladybug can crash on a plan that it has kept.
        line = f"line{next(_statements)}"
        items = ", ".join([f"CAST(cells[1] AS INT64) AS {line}", *casts])
        text = f"UNWIND $rows AS cells WITH {items} {change} RETURN {line}, offset(id(e))"
        with self._connection.on_one_thread():
            done = sorted(self._connection.execute(text, {"rows": lines}).rows)
        if [number for number, _ in done] != list(range(len(rows))):
            raise StoreError(
                f"{self._connection.location}: the file did not take every change to "
                f"{self._table.name}, so nothing was changed"
            )
        return [offset for _, offset in done]
