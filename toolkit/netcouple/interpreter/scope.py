"""What a clause or an expression is compiled against, and what it is compiled to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from netcouple.interpreter.columns import Batch, Column
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.syntax import HIDDEN, Query, Syntax, names_in

ORIGIN = HIDDEN + "origin"


class Outer(NamedTuple):
    """The rows that a subquery runs for, all at once. A whole query runs for one empty row.

    Each row made from them has their position in the column ORIGIN, and is grouped, sorted and
    limited within it. `finished` marks those for which no more rows are wanted.
    """

    batch: Batch
    finished: np.ndarray

    @classmethod
    def of(cls, batch: Batch) -> Outer:
        return cls(batch.plus({ORIGIN: Column.of(range(batch.size))}), np.zeros(batch.size, bool))

    def unfinished(self, batch: Batch) -> Batch:
        return batch.where(~self.finished[batch[ORIGIN].codes]) if self.finished.any() else batch


Evaluate = Callable[[Batch], Column]
Pipeline = Callable[[Outer], Iterator[Batch]]  # yields no empty batch


@dataclass(frozen=True)
class Scope:
    graph: StoredGraph
    parameters: Mapping[str, Any]
    # Compiles a subquery, given whether only its having a row matters. Gives its columns too.
    subquery: Callable[[Query, Scope, bool], tuple[Pipeline, list[str]]]
    names: frozenset[str] = frozenset()
    imported: frozenset[str] = frozenset()  # from the outer query: no WITH drops them
    computed: Mapping[Syntax, str] = field(default_factory=dict)  # aggregates and grouping keys
    ordered: bool = False  # an ORDER BY has come before
    strict: bool = False  # no comparison is taken for Ladybug's dialect

    def strictly(self) -> Scope:
        return replace(self, strict=True)

    def plus(self, names: Iterable[str]) -> Scope:
        """With these variables, which hide any that had their names."""
        new = frozenset(names)
        computed = {part: name for part, name in self.computed.items() if not names_in(part) & new}
        return replace(self, names=self.names | new, computed=computed)
