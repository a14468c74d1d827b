"""Where new packets start and end: drawn from the system's traffic, as far as it has a route."""

import numpy as np
from numba import int64

from netcouple.compiled.jit import kernel
from netcouple.errors import InputError
from netcouple.model.figures import Figures
from netcouple.model.routed import RoutedSystem
from netcouple.routing.forwarding import ForwardingTable


class Senders:
    """`shares` says which part of the packets each node makes."""

    def __init__(self, system: RoutedSystem, links: np.ndarray, routes: ForwardingTable) -> None:
        self.routes, self._size = routes, system.size
        demand, sent = system.traffic.demand, system.traffic.demand.sent()
        self._uniform = system.traffic.is_uniform and not system.protocol.follows_policy
        self._no_route = np.iinfo(routes.table.dtype).max
        self.packets_per_rate: float = system.size  # in one step
        if self._uniform:
            self.shares = np.full(system.size, 1 / system.size)
            return
        if system.traffic.is_matrix:
            sources, targets, amounts = demand.entries()
            order = np.argsort(sources, kind="stable")
            bounds = np.searchsorted(sources[order], np.arange(len(sent) + 1))
            self._choices = bounds[:-1], bounds[1:], targets[order], amounts[order]
        else:  # every source chooses among the same destinations
            first, last = np.zeros(len(sent), np.int64), np.full(len(sent), len(demand.receiving))
            self._choices = first, last, demand.destinations, demand.receiving
        if Figures(system, links).unreachable:
            sent = _routed_sums(routes, self._no_route, *self._choices) * demand.sending
        if not sent.any():
            raise InputError("none of the traffic has a route, so there is nothing to simulate")
        self.shares = sent / sent.sum()
        self.packets_per_rate *= sent.sum() / system.traffic.unscaled_total

    def sources(self, count: int, rng: np.random.Generator) -> np.ndarray:
        if self._uniform:
            return rng.integers(self._size, size=count, dtype=np.uint32)
        return np.repeat(
            np.arange(len(self.shares), dtype=np.uint32), rng.multinomial(count, self.shares)
        )[rng.permutation(count)]

    def destinations(self, sources: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        if self._uniform:
            others = rng.integers(self._size - 1, size=len(sources), dtype=np.uint32)
            return others + (others >= sources)
        order = np.argsort(sources, kind="stable")
        draws = rng.random(len(sources))
        return _draw(self.routes, self._no_route, *self._choices, sources, order, draws)


@kernel
def _running_sums(
    routes: ForwardingTable,
    no_route: int,
    source: int,
    targets: np.ndarray,
    amounts: np.ndarray,
    sums: np.ndarray,
) -> float:
    """Of the amounts for the targets that the source can reach, itself apart. Returns the last."""
    total, row = 0.0, routes.row[source]
    for index in range(len(targets) if row < len(routes.table) else 0):
        if targets[index] != source and routes.table[row, targets[index]] != no_route:
            total += amounts[index]
        sums[index] = total
    return total


@kernel
def _routed_sums(
    routes: ForwardingTable,
    no_route: int,
    first: np.ndarray,
    last: np.ndarray,
    targets: np.ndarray,
    amounts: np.ndarray,
) -> np.ndarray:
    totals, sums = np.empty(len(first)), np.empty(len(targets))
    for node in range(len(first)):
        own = slice(first[node], last[node])
        totals[node] = _running_sums(routes, no_route, node, targets[own], amounts[own], sums)
    return totals


@kernel
def _draw(
    routes: ForwardingTable,
    no_route: int,
    first: np.ndarray,
    last: np.ndarray,
    targets: np.ndarray,
    amounts: np.ndarray,
    sources: np.ndarray,
    order: np.ndarray,
    draws: np.ndarray,
) -> np.ndarray:
    """A destination for each source. In `order` they come together, and share their sums."""
    found, sums = np.empty(len(sources), np.uint32), np.empty(len(targets))
    current, total = -1, 0.0
    for packet in order:
        source = int64(sources[packet])
        own = slice(first[source], last[source])
        if source != current:
            current = source
            total = _running_sums(routes, no_route, source, targets[own], amounts[own], sums)
        wanted = (1 - draws[packet]) * total  # above 0, so a target with no share is passed over
        found[packet] = targets[own][np.searchsorted(sums[: last[source] - first[source]], wanted)]
    return found
