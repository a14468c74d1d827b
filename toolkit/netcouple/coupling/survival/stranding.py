"""The traffic that failures leave with no route, found with no routing.

A failure leaves the networks in pieces, which the coupling's links may join again. Under BGP that
is only a bound, as joined nodes may still have no route that their contracts allow.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import int64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.limits import require_memory
from netcouple.model.outages import Outage
from netcouple.model.routed import RoutedSystem


class Pieces(NamedTuple):
    """Those that some outages leave without any coupling. Outages may share an entry."""

    of_node: np.ndarray  # (entries, nodes)
    number: np.ndarray  # (entries,)
    first_cell: np.ndarray  # (entries,) of its square table in `traffic`
    traffic: np.ndarray  # from each piece to each other, as a share of all that is still offered
    network_of: np.ndarray  # (nodes,) all 0 unless each operator keeps its own traffic at home


class Stranding:
    """Of a `system`, after each of some `outages`."""

    def __init__(self, system: RoutedSystem, outages: Sequence[Outage]) -> None:
        self._system, self._outages = system, outages
        labels, tables = list[np.ndarray](), list[np.ndarray]()
        self._entry = np.zeros(len(outages), np.int64)
        for index, outage in enumerate([Outage(""), *outages], -1):
            of_node = _pieces(system.circuits.arcs, outage.arcs, len(system.labels))
            if labels and not len(outage.nodes) and of_node.max() == labels[0].max():
                continue
            self._entry[max(index, 0) : index + 1] = len(labels)
            labels.append(of_node)
            tables.append(self._traffic_between(of_node, outage))
            require_memory(8 * len(labels) * len(of_node), f"cutting {len(outages):,} ways")
        sides = np.zeros(len(system.labels), np.int64)
        sides[: system.size] = system.network_of * system.protocol.keeps_traffic_home
        self._pieces = Pieces(
            np.array(labels),
            np.array([len(table) for table in tables]),
            np.cumsum([0, *(table.size for table in tables)]),
            np.concatenate([table.ravel() for table in tables]),
            sides,
        )

    def _traffic_between(self, of_node: np.ndarray, outage: Outage) -> np.ndarray:
        traffic = self._system.traffic
        table = traffic.demand.between(of_node, int(of_node.max()) + 1)
        table[of_node[outage.nodes]] = table[:, of_node[outage.nodes]] = 0
        return table / max(traffic.unscaled_total - outage.withdrawn, 1e-300)

    def shares(self, couplings: np.ndarray, only: Sequence[int] | None = None) -> np.ndarray:
        """A row for each of `couplings`, and a column for each outage, or for `only` some."""
        chosen = np.arange(len(self._outages)) if only is None else np.array(only, np.int64)
        # Outages that take the same links, and leave the same pieces, are worked out once.
        taking = np.array([self._outages[at].can_take_links for at in chosen], bool)
        kinds = np.where(taking, -1 - chosen, self._entry[chosen])
        _, first, kind = np.unique(kinds, return_index=True, return_inverse=True)
        couplings = np.ascontiguousarray(couplings, np.uint32)
        found = np.empty((len(first), len(couplings)))
        for row, at in zip(found, chosen[first].tolist(), strict=True):
            _strand(
                self._pieces, self._entry[at], couplings, self._outages[at].takes(couplings), row
            )
        return found[kind].T


@kernel
def _pieces(arcs: np.ndarray, lost: np.ndarray, nodes: int) -> np.ndarray:
    """For each node, the piece that it is in once the `lost` of the `arcs` are gone."""
    parent, is_up = np.arange(nodes), np.ones(len(arcs), np.bool_)
    for arc in lost:
        is_up[arc] = False
    for arc in range(len(arcs)):
        if is_up[arc]:
            _unite(parent, int64(arcs[arc, 0]), int64(arcs[arc, 1]))
    piece, count = np.empty(nodes, np.int32), 0
    for node in range(nodes):
        root = _root(parent, node)
        piece[node] = count if root == node else piece[root]
        count += root == node
    return piece


@subroutine
def _root(parent: np.ndarray, member: int) -> int:
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member


@subroutine
def _unite(parent: np.ndarray, one: int, other: int) -> None:
    """The lowest member of a set is its root."""
    first, second = _root(parent, one), _root(parent, other)
    parent[max(first, second)] = min(first, second)


@kernel
def _strand(
    pieces: Pieces, entry: int, couplings: np.ndarray, down: np.ndarray, found: np.ndarray
) -> None:
    """Links between two operators join only the pieces at their ends: no route passes through."""
    piece, count, side = pieces.of_node[entry], pieces.number[entry], pieces.network_of
    parent, meet = np.empty(count, np.int64), np.empty((count, count), np.bool_)
    for row in range(len(couplings)):
        for one in range(count):
            parent[one] = one
            for other in range(count):
                meet[one, other] = one == other
        for stage in range(2):
            for link in range(couplings.shape[1]):
                tail, head = couplings[row, link, 0], couplings[row, link, 1]
                if down[row, link] or (side[tail] != side[head]) != stage:
                    continue
                one, other = _root(parent, int64(piece[tail])), _root(parent, int64(piece[head]))
                meet[one, other] = meet[other, one] = True
                if not stage:
                    _unite(parent, one, other)
        found[row] = 0.0
        for one in range(count):
            parent[one] = parent[parent[one]]
        for one in range(count):
            for other in range(count):
                if not meet[parent[one], parent[other]]:
                    found[row] += pieces.traffic[pieces.first_cell[entry] + one * count + other]
