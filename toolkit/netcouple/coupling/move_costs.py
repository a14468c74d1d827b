"""What it costs to score a moved link, by routing everything again or by repairing the routes."""

import numpy as np

from netcouple import limits
from netcouple.model.routed import RoutedPair
from netcouple.routing.scorers import MOST_HOPS, FullScorer, RepairScorer, Scorer

MOST_TABLE_CELLS = 2**24  # nodes x destinations in the repair tables

# In nanoseconds, on the scale of `Router.nanoseconds`
REPAIR_PER_ROUTE = 120.0
OVERHEAD = 50_000.0  # Python's, for each move


def longest_route(pair: RoutedPair) -> int:
    """A bound on shortest paths that holds for any coupling."""
    return sum(network.diameter_bound for network in pair.networks) + 1


def has_repair_tables(pair: RoutedPair, links: int) -> bool:
    possible = pair.repaired_as is not None and pair.traffic.is_uniform
    return possible and links > 1 and longest_route(pair) <= MOST_HOPS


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


def repair_cost(pair: RoutedPair, links: int) -> float:
    """A link carries about its share of the routes between the networks."""
    return REPAIR_PER_ROUTE * (crossing_routes(pair) / links + pair.size) + OVERHEAD
