"""Links' loads counted on the folded graph, against those carried through the whole of it."""

import networkx as nx
import numpy as np
import pytest

from netcouple import Pair
from netcouple.routing.shortest.routers import ShortestPathRouter

NETWORKS = {
    "trees": (nx.balanced_tree(2, 3), nx.path_graph(4), [(3, 0)]),
    "fringes": (nx.barabasi_albert_graph(90, 1, 1), nx.lollipop_graph(4, 5), [(7, 0), (50, 6)]),
    "ties": (nx.grid_2d_graph(9, 9), nx.cycle_graph(60), [((0, 0), 0), ((8, 8), 30)]),
}


@pytest.mark.parametrize("name", NETWORKS)
@pytest.mark.parametrize("some", [False, True], ids=["all", "some nodes"])
def test_counting_equals_carrying(name, some):
    a, b, links = NETWORKS[name]
    pair = Pair(a, b, tie_seed=3)
    router, numbered = pair.router, pair.number_links(links)
    if some:
        demand = router.demand.among(np.arange(pair.size) % 3 == 0)
        router = type(router)(pair.topology, demand, 3)
    assert router.demand.is_even
    carried = ShortestPathRouter.arc_loads(router, numbered)
    assert all(map(np.array_equal, router.arc_loads(numbered), carried))
