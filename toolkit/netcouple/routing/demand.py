"""Traffic as arrays: what each source offers to each destination."""

from typing import NamedTuple

import numpy as np

from netcouple.compiled.jit import subroutine
from netcouple.routing.ties import LANES

_NO_NUMBERS = np.empty(0, np.uint32)


class Demand(NamedTuple):
    """Source s offers sending[s] * receiving[c] to destinations[c], unless that is s itself.

    With a matrix, that is multiplied by its entry. The entries for destination d are
    first[d] to first[d + 1] of `sources` and `amounts`.
    """

    destinations: np.ndarray  # (columns,) uint32, rising
    sending: np.ndarray  # (nodes,)
    receiving: np.ndarray  # (columns,)
    first: np.ndarray = _NO_NUMBERS  # (nodes + 1,) uint32, or empty with no matrix
    sources: np.ndarray = _NO_NUMBERS
    amounts: np.ndarray = np.empty(0)

    @classmethod
    def uniform(cls, nodes: int) -> "Demand":
        return cls(np.arange(nodes, dtype=np.uint32), np.ones(nodes), np.ones(nodes))

    @property
    def is_even(self) -> bool:
        """Whether every source offers one unit to every destination, so that loads are counts."""
        units = np.isin(self.sending, (0, 1)).all() and (self.receiving == 1).all()
        return bool(units) and not len(self.first)

    def towards(self, columns: np.ndarray, factors: np.ndarray | float = 1.0) -> "Demand":
        """Some of the destinations, with the traffic to each multiplied by its factor."""
        return self._replace(
            destinations=self.destinations[columns], receiving=self.receiving[columns] * factors
        )

    def among(self, members: np.ndarray) -> "Demand":
        """The traffic that starts and ends at nodes of a mask."""
        return self.towards(members[self.destinations])._replace(sending=self.sending * members)

    def entries(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Of a matrix: sources, destinations and amounts."""
        nodes = np.arange(len(self.sending), dtype=np.uint32)
        targets = np.repeat(nodes, np.diff(self.first))
        return (
            self.sources,
            targets,
            self.amounts * self.sending[self.sources] * self._by_node()[targets],
        )

    def as_table(self) -> np.ndarray:
        """A row for each source, and a column for each destination."""
        if len(self.first):
            sources, targets, amounts = self.entries()
            table = np.zeros((len(self.sending),) * 2)
            table[sources, targets] = amounts
            return table
        table = np.outer(self.sending, self._by_node())
        np.fill_diagonal(table, 0)
        return table

    def between(self, group: np.ndarray, groups: int) -> np.ndarray:
        """A table of the traffic from each of so many `groups` to each other, given each node's.
        Its diagonal is of no use."""
        if len(self.first):
            sources, targets, amounts = self.entries()
            cells = group[sources].astype(np.int64) * groups + group[targets]
            return np.bincount(cells, amounts, groups**2).reshape(groups, groups)
        sums = (np.bincount(group, own, groups) for own in (self.sending, self._by_node()))
        return np.outer(*sums)

    def sent(self) -> np.ndarray:
        """All that each node offers."""
        if len(self.first):
            sources, _, amounts = self.entries()
            return np.bincount(sources, amounts, len(self.sending))
        return self.sending * sum_of_others(self._by_node())

    def received(self) -> np.ndarray:
        """All that each node is offered."""
        if len(self.first):
            _, targets, amounts = self.entries()
            return np.bincount(targets, amounts, len(self.sending))
        return self._by_node() * sum_of_others(self.sending)

    def _by_node(self) -> np.ndarray:
        receiving = np.zeros(len(self.sending))
        receiving[self.destinations] = self.receiving
        return receiving


def sum_of_others(values: np.ndarray) -> np.ndarray:
    """With no subtraction, which would lose the small values beside one that dwarfs them."""
    before = np.concatenate([[0], np.cumsum(values[:-1])])
    return before + np.concatenate([np.cumsum(values[:0:-1])[::-1], [0]])


@subroutine
def fill_offered(demand: Demand, columns: np.ndarray, offered: np.ndarray) -> None:
    """Set offered[source, lane] to the traffic for the destination in columns[lane]."""
    destinations, sending, receiving, first, sources, amounts = demand
    factors = np.zeros(LANES)
    for lane in range(0 if len(first) else len(columns)):
        factors[lane] = receiving[columns[lane]]
    for node in range(len(sending)):
        for lane in range(LANES):
            offered[node, lane] = sending[node] * factors[lane]
    for lane in range(len(columns) if len(first) else 0):
        target, factor = destinations[columns[lane]], receiving[columns[lane]]
        for entry in range(first[target], first[target + 1]):
            offered[sources[entry], lane] = amounts[entry] * sending[sources[entry]] * factor
