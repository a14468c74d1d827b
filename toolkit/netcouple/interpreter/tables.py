"""Reading Ladybug's tables by scans of one table each, the only plans that we rely on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from netcouple.interpreter.quoting import literal, quoted
from netcouple.interpreter.values import Rows

Execute = Callable[[str], Rows]


@dataclass
class TableScan:
    """A node table; or the relationships of one type between the two node tables in `ends`."""

    execute: Execute
    name: str
    ends: tuple[str, ...] = ()

    @cached_property
    def keys(self) -> list[str]:
        described = self.execute(f"CALL table_info({literal(self.name)}) RETURN name")
        return [row[0] for row in described.rows]

    @cached_property
    def offsets(self) -> np.ndarray:
        """A line for the elements' offsets, which rise; then one for each end's."""
        found = self._collected(*(f"offset(id({name}))" for name in "eab"[: 1 + len(self.ends)]))
        offsets = np.array(found, np.int64)
        return offsets[:, np.argsort(offsets[0], kind="stable")]

    def positions(self, offsets: Any) -> np.ndarray:
        return np.searchsorted(self.offsets[0], offsets)

    def column(self, key: str) -> tuple[np.ndarray, list[Any]]:
        """The positions of the elements that have this property, and its values."""
        value = f"e.{quoted(key)}"
        offsets, values = self._collected("offset(id(e))", value, where=f"{value} IS NOT NULL")
        return self.positions(offsets), values

    def _collected(self, *expressions: str, where: str = "") -> list[list[Any]]:
        """One row of lists, since the cost of reading is mostly per row."""
        name, *ends = map(quoted, (self.name, *self.ends))
        pattern = f"(a:{ends[0]})-[e:{name}]->(b:{ends[1]})" if ends else f"(e:{name})"
        lists = ", ".join(f"collect({expression})" for expression in expressions)
        (row,) = self.execute(f"MATCH {pattern} {where and 'WHERE'} {where} RETURN {lists}").rows
        return [values or [] for values in row]


def table_scans(execute: Execute) -> tuple[list[TableScan], list[TableScan]]:
    """The database's node tables, and its relationship tables."""
    nodes, relationships = [], []
    for name, kind in execute("CALL show_tables() RETURN name, type ORDER BY name").rows:
        if kind == "NODE":
            nodes.append(TableScan(execute, name))
        elif kind == "REL":
            pairs = execute(f"CALL show_connection({literal(name)}) RETURN *").rows
            relationships += [TableScan(execute, name, tuple(pair[:2])) for pair in pairs]
    return nodes, relationships
