import random
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

from netcouple import InputError, Pair, optimize
from netcouple.coupling import METHODS
from tests.instances import random_links, scale_free

KEPT = [(0, 0), (5, 1)]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("by_pairs", [False, True])
def test_every_method_honours_every_limit(method, by_pairs):
    nodes = [f"{side}:{node}" for side in "ab" for node in range(6)]
    pairs = [(u, v) for u in range(6) for v in range(6) if (u + v) % 3 != 1]
    result = optimize(
        scale_free(),
        3,
        method=method,
        moves=300,
        keep=KEPT,
        candidates=pairs if by_pairs else nodes,
        exclude=["a:2", (3, 3)],
        max_links_per_node=1,
    )
    assert result.links[:2] == result.kept == KEPT
    new = result.links[2:]
    assert sorted(u for u, _ in new) == [1, 3, 4]
    assert len({v for _, v in new} & {2, 3, 4, 5}) == 3
    assert (3, 3) not in new
    assert not by_pairs or set(new) <= set(pairs)


def test_candidates_in_one_network_leave_the_other_free():
    links = optimize(scale_free(), 4, moves=200, candidates=["a:7"]).links
    assert Counter(u for u, _ in links) == {7: 4}


@pytest.mark.parametrize("seed", range(30))
def test_a_request_is_refused_exactly_when_nothing_fits(seed):
    rng = random.Random(seed)
    pair = Pair(nx.path_graph(5), nx.path_graph(4))
    places, limit = random_links(pair.a, pair.b, rng.randint(3, 9), rng), rng.randint(1, 2)

    def fits(links):
        return all(max(Counter(ends).values()) <= limit for ends in zip(*links, strict=True))

    most = max(k for k in range(1, 10) if any(map(fits, combinations(places, k))))
    limits = {"candidates": places, "max_links_per_node": limit, "moves": 30}
    links = optimize(pair, most, **limits).links
    assert len(links) == most and fits(links) and set(links) <= set(places)
    with pytest.raises(InputError, match=f"do not fit: at most {most} do, given at most {limit} "):
        optimize(pair, most + 1, **limits)


@pytest.mark.parametrize("method", ["sa", "sa-paper", "exact", "hm-rd"])
def test_a_search_with_nowhere_to_go_ends(method):
    assert len(optimize(Pair(nx.path_graph(3), nx.path_graph(2)), 6, method=method).links) == 6
