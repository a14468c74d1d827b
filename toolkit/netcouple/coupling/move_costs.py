"""What it costs to score a moved link, by routing everything again or by repairing the routes."""

import math

import numpy as np

from netcouple import limits
from netcouple.model.routed import RoutedSystem
from netcouple.routing.scorers import MOST_HOPS, FullScorer, RepairScorer, Scorer

MOST_TABLE_CELLS = 2**24  # nodes x destinations in the repair tables

# In nanoseconds, on the scale of `Router.nanoseconds`
REPAIR_PER_ROUTE = 120.0
OVERHEAD = 50_000.0  # Python's, for each move


def longest_route(system: RoutedSystem) -> int:
    """A bound on shortest paths that holds for any coupling: it may make a chain of networks."""
    return sum(network.diameter_bound + 1 for network in system.networks) - 1


def has_repair_tables(system: RoutedSystem, links: int) -> bool:
    """With fewer links than networks, all are bridges, and none can be repaired."""
    possible = system.repaired_as is not None and system.traffic.is_uniform
    return possible and links >= len(system.networks) and longest_route(system) <= MOST_HOPS


def repair_pays(system: RoutedSystem, links: int) -> bool:
    """Whether one repair is exact, and quicker than a full evaluation."""
    exact = system.repairs and has_repair_tables(system, links)
    return exact and 1.5 * repair_cost(system, links) < full_cost(system)


def exact_scorer(system: RoutedSystem, links: np.ndarray, loads: np.ndarray) -> Scorer:
    if system.size**2 <= MOST_TABLE_CELLS and repair_pays(system, len(links)):
        needed = system.memory_needed() + RepairScorer.memory_needed(system.size, system.size)
        limits.require_memory(needed, f"repairing the routes of {system.size:,} nodes")
        return RepairScorer(system.router, links, loads)
    return FullScorer(system.router, links, loads)


def full_cost(system: RoutedSystem) -> float:
    return system.router.nanoseconds + OVERHEAD


def crossing_routes(system: RoutedSystem) -> int:
    """The routes between different networks."""
    return system.size**2 - sum(len(network) ** 2 for network in system.networks)


def routes_per_link(system: RoutedSystem, links: int) -> float:
    """Roughly how many routes cross one of so many coupling `links`."""
    networks = len(system.networks)
    if networks == 1:  # as many as cross any other link
        mean_hops = longest_route(system) / 2
        return system.size**2 * mean_hops / (len(system.networks[0].links) + links)
    # A route crosses as many as it has hops in a random graph of the networks.
    crossed = math.log(networks) / math.log(max(2 * links / networks, 2))
    return crossing_routes(system) / links * max(crossed, 1)


def repair_cost(system: RoutedSystem, links: int) -> float:
    return REPAIR_PER_ROUTE * (routes_per_link(system, links) + system.size) + OVERHEAD
