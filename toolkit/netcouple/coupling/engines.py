"""Which way of scoring moves suits an instance, and the memory that it needs."""

import numpy as np

from netcouple.pair import Pair
from netcouple.routing.scorers import MOST_HOPS, FullScorer, RepairScorer, Scorer

MOST_TABLE_CELLS = 2**24  # nodes x destinations in the repair tables


def can_repair(pair: Pair, links: int) -> bool:
    longest = sum(network.diameter_bound for network in pair.networks) + 1
    return links > 1 and longest <= MOST_HOPS


def repair_pays(pair: Pair, links: int) -> bool:
    """A link carries about 1/k of the traffic between the networks, so repair needs a large k."""
    return pair.routing == "single" and links >= 16 and can_repair(pair, links)


def exact_scorer(pair: Pair, links: np.ndarray, kept: int) -> Scorer:
    if pair.size**2 <= MOST_TABLE_CELLS and repair_pays(pair, len(links)):
        return RepairScorer(pair.router, links)
    return FullScorer(pair.router, links)
