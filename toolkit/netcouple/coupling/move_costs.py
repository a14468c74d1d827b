"""What it costs to score a moved link, by routing everything again or by repairing the routes."""

import math

import numpy as np

from netcouple import limits
from netcouple.model.routed import RoutedPair
from netcouple.routing.scorers import MOST_HOPS, FullScorer, RepairScorer, Scorer

MOST_TABLE_CELLS = 2**24  # nodes x destinations in the repair tables

# In nanoseconds, on the scale of `Router.nanoseconds`
REPAIR_PER_ROUTE = 120.0
OVERHEAD = 50_000.0  # Python's, for each move


def longest_route(pair: RoutedPair) -> int:
    """A bound on shortest paths that holds for any coupling: it may make a chain of networks."""
    return sum(network.diameter_bound + 1 for network in pair.networks) - 1


def has_repair_tables(pair: RoutedPair, links: int) -> bool:
    """With fewer links than networks, all are bridges, and none can be repaired."""
    possible = pair.repaired_as is not None and pair.traffic.is_uniform
    return possible and links >= len(pair.networks) and longest_route(pair) <= MOST_HOPS


def repair_pays(pair: RoutedPair, links: int) -> bool:
    """Whether one repair is exact, and quicker than a full evaluation."""
    exact = pair.repairs and has_repair_tables(pair, links)
    return exact and 1.5 * repair_cost(pair, links) < full_cost(pair)


def exact_scorer(pair: RoutedPair, links: np.ndarray, loads: np.ndarray) -> Scorer:
    if pair.size**2 <= MOST_TABLE_CELLS and repair_pays(pair, len(links)):
        needed = pair.memory_needed() + RepairScorer.memory_needed(pair.size, pair.size)
        limits.require_memory(needed, f"repairing the routes of {pair.size:,} nodes")
        return RepairScorer(pair.router, links, loads)
    return FullScorer(pair.router, links, loads)


def full_cost(pair: RoutedPair) -> float:
    return pair.router.nanoseconds + OVERHEAD


def crossing_routes(pair: RoutedPair) -> int:
    """The routes between different networks."""
    return pair.size**2 - sum(len(network) ** 2 for network in pair.networks)


def routes_per_link(pair: RoutedPair, links: int) -> float:
    """Roughly how many routes cross one of so many coupling `links`."""
    networks = len(pair.networks)
    if networks == 1:  # as many as cross any other link
        mean_hops = longest_route(pair) / 2
        return pair.size**2 * mean_hops / (len(pair.networks[0].links) + links)
    # A route crosses as many as it has hops in a random graph of the networks.
    crossed = math.log(networks) / math.log(max(2 * links / networks, 2))
    return crossing_routes(pair) / links * max(crossed, 1)


def repair_cost(pair: RoutedPair, links: int) -> float:
    return REPAIR_PER_ROUTE * (routes_per_link(pair, links) + pair.size) + OVERHEAD
