"""Compiles a search's kernels, or loads them from the cache, before its clock starts."""

from collections.abc import Callable
from functools import cache

import networkx as nx

from netcouple.coupling.goal import Goal
from netcouple.coupling.options import Constraints, Search
from netcouple.coupling.rules import Rules
from netcouple.coupling.state import SearchState
from netcouple.model.options import UNIFORM
from netcouple.model.pair import Pair
from netcouple.model.routed import RoutedPair

Method = Callable[[SearchState], None]


def load_kernels(pair: RoutedPair, method: Method) -> None:
    """Those that `method` needs for `pair`, by searching a small pair under the same model."""
    _search_small_pair(pair.routing, pair.traffic.is_uniform, method)


@cache
def _search_small_pair(routing: str, uniform: bool, method: Method) -> None:
    ring = nx.circulant_graph(100, [1, 7])
    nx.set_edge_attributes(ring, "peer", "relationship")
    other = nx.relabel_nodes(ring, lambda node: node + 100)
    traffic = UNIFORM if uniform else {node: 1.0 + node for node in range(200)}
    pair = Pair(ring, other, routing, traffic=traffic, upstream=nx.Graph())
    stand_in = pair.repaired_as if uniform else None
    for each in [pair, Pair(ring, other, stand_in)] if stand_in else [pair]:
        rules = Rules.for_pair(each, Constraints(), 100)
        method(SearchState(rules, Goal(each), Search(moves=30, threads=1)))
