"""Reading Ladybug's tables by scans of one table each, the only plans that we rely on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from netcouple.interpreter.overflow import HIDDEN_COLUMNS, OVERFLOW, ROW_KEY, Overflow, type_in
from netcouple.interpreter.quoting import literal, quoted
from netcouple.interpreter.values import Rows

Execute = Callable[[str], Rows]


class TableColumn(NamedTuple):
    type: str
    has_default: bool
    is_key: bool


@dataclass(eq=False)
class TableScan:
    """A node table; or the relationships of one type between the two node tables in `ends`."""

    execute: Execute
    stored: str  # its name in Ladybug
    ends: tuple[str, ...] = ()

    @cached_property
    def name(self) -> str:
        """The label or type that it stands for."""
        return type_in(self.stored) if self.ends else self.stored

    @cached_property
    def columns(self) -> dict[str, TableColumn]:
        described = self.execute(f"CALL table_info({literal(self.stored)}) RETURN *")
        return {
            name: TableColumn(kind, kind == "SERIAL" or default != "NULL", key is True)
            for _, name, kind, default, key in described.rows
        }

    @property
    def declared(self) -> bool:
        """Whether it comes from a CREATE TABLE of someone's, and was not made for a write."""
        return ROW_KEY not in self.columns and self.name == self.stored

    @cached_property
    def overflow(self) -> dict[int, Overflow]:
        """Of the elements that have one, by position."""
        if OVERFLOW not in self.columns:
            return {}
        positions, texts = self.column(OVERFLOW)
        return dict(zip(positions.tolist(), map(cache(Overflow.parse), texts), strict=True))

    @cached_property
    def overflow_keys(self) -> list[str]:
        return sorted({key for each in self.overflow.values() for key in each.properties})

    @cached_property
    def keys(self) -> list[str]:
        """The properties that its elements may have."""
        plain = (name for name in self.columns if name not in HIDDEN_COLUMNS)
        return list(dict.fromkeys([*plain, *self.overflow_keys]))

    @cached_property
    def offsets(self) -> np.ndarray:
        """A line for the elements' offsets, which rise; then one for each end's."""
        found = self._collected(*(f"offset(id({name}))" for name in "eab"[: 1 + len(self.ends)]))
        offsets = np.array(found, np.int64)
        return offsets[:, np.argsort(offsets[0], kind="stable")]

    def positions(self, offsets: Any) -> np.ndarray:
        return np.searchsorted(self.offsets[0], offsets)

    def column(self, key: str) -> tuple[np.ndarray, list[Any]]:
        """The positions of the elements that have a value in this column, and its values."""
        value = f"e.{quoted(key)}"
        offsets, values = self._collected("offset(id(e))", value, where=f"{value} IS NOT NULL")
        return self.positions(offsets), values

    def _collected(self, *expressions: str, where: str = "") -> list[list[Any]]:
        """One row of lists, since the cost of reading is mostly per row."""
        name, *ends = map(quoted, (self.stored, *self.ends))
        pattern = f"(a:{ends[0]})-[e:{name}]->(b:{ends[1]})" if ends else f"(e:{name})"
        lists = ", ".join(f"collect({expression})" for expression in expressions)
        (row,) = self.execute(f"MATCH {pattern} {where and 'WHERE'} {where} RETURN {lists}").rows
        return [values or [] for values in row]


class Unsaved(NamedTuple):
    """Stands for the table of an element that a write has made."""

    name: str
    keys: tuple[str, ...] = ()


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
