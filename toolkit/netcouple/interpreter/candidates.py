"""Narrowing a pattern before it is matched, by the conditions that are on one variable."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.adjacency import Adjacency
from netcouple.interpreter.columns import Batch, Column, apply
from netcouple.interpreter.elements import Elements
from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.expressions import compile_condition
from netcouple.interpreter.graph import StoredGraph, satisfies
from netcouple.interpreter.pattern import Hop
from netcouple.interpreter.scope import Scope
from netcouple.interpreter.tables import TableScan, Unsaved


class Condition(NamedTuple):
    written: s.Syntax
    names: frozenset[str]  # the variables that it needs
    keep: Callable[[Batch], Batch]

    @classmethod
    def of(cls, written: s.Syntax, scope: Scope) -> "Condition":
        names = scope.names if s.is_random(written) else scope.names & s.names_in(written)
        return cls(written, names, compile_condition(written, scope))


def narrowed(
    elements: Elements, numbers: np.ndarray, name: str, conditions: list[Condition]
) -> np.ndarray:
    """Those of `numbers` that meet the conditions on `name` alone, which are then removed."""
    batch = Batch(len(numbers), {name: Column(elements, numbers)})
    for condition in list(conditions):
        costly = any(isinstance(part, s.Subquery) for part in s.walk(condition.written))
        if condition.names == {name} and not costly:
            try:
                batch = condition.keep(batch)
            except QueryError:
                continue  # it may fail only on elements that the pattern will not reach
            conditions.remove(condition)
    return batch[name].codes


def links_of(hop: Hop, graph: StoredGraph) -> np.ndarray:
    """The numbers of all relationships of the hop's types."""

    def allowed(table: TableScan | Unsaved | None) -> bool:
        if isinstance(table, Unsaved):  # its type may have come from a value
            return not hop.written.types or satisfies(hop.written.types, [table.name])
        return bool(table and table.name in hop.types)

    wanted = apply(allowed, graph.relationships.table_of)
    return np.flatnonzero(wanted.array(bool) & ~graph.relationships.deleted)


def crossings(hop: Hop, links: np.ndarray, graph: StoredGraph) -> Adjacency:
    """From the hop's left to its right. Without an arrow a loop is still crossed only once."""
    start, end = graph.relationships.ends[:, links]
    if hop.written.direction == "<":
        start, end = end, start
    elif hop.written.direction == "-":
        back = start != end
        start, end = np.append(start, end[back]), np.append(end, start[back])
        links = np.append(links, links[back])
    return Adjacency(start, links, end, len(graph.nodes))
