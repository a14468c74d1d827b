from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy import stats

from netcouple import Pair, optimize
from netcouple.coupling import HEURISTICS
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.options import Constraints, Search
from netcouple.coupling.paper.heuristics import form_for, heuristic


@pytest.fixture(scope="module")
def pair():
    """A is scale-free and B is not."""
    ring = nx.connected_watts_strogatz_graph(400, 6, 1, seed=2)
    return Pair(nx.barabasi_albert_graph(400, 3, 1, nx.complete_graph(4)), ring)


def draw(pair, method, count, seed=0, **options):
    rules = Rules.for_system(pair, Constraints(), count)
    return heuristic(pair, rules, Search(method=method, **options), np.random.default_rng(seed))


def test_form_follows_the_degrees(pair):
    assert [form_for(network.degrees) for network in pair.networks] == ["power-law", "poisson"]


@pytest.mark.parametrize(
    ("form", "side", "expected"),
    [
        (None, 0, "power-law"),
        (None, 1, "poisson"),
        ("poisson", 0, "poisson"),
        ("power-law", 1, "power-law"),
    ],
)
def test_a_degree_is_drawn_by_its_law_however_many_nodes_have_it(pair, form, side, expected):
    degrees = pair.networks[side].degrees
    values = np.unique(degrees)
    law = values**-3.0 if expected == "power-law" else stats.poisson.pmf(values, degrees.mean())
    ends = [draw(pair, "hm-rd", 100, seed, gamma=3, form=form)[:, side] for seed in range(100)]
    drawn = Counter(pair.degrees[np.concatenate(ends)].tolist())
    shares = [drawn[value] / 10_000 for value in values]
    assert shares == pytest.approx(law / law.sum(), abs=0.015)


def test_nodes_of_one_degree_are_equally_likely(pair):
    ends = np.concatenate([draw(pair, "hm-rd", 100, seed)[:, 0] for seed in range(60)])
    counts = np.bincount(ends, minlength=pair.size_a)[pair.networks[0].degrees == 3]
    assert stats.chisquare(counts).pvalue > 0.01


def test_each_method_pairs_the_same_gateways_in_its_own_order(pair):
    links = {method: draw(pair, method, 30) for method in HEURISTICS}
    assert len({np.sort(chosen, axis=0).tobytes() for chosen in links.values()}) == 1
    in_a, in_b = np.sort(pair.degrees[links["hm-rd"]], axis=0).T.tolist()
    paired = {name: sorted(map(tuple, pair.degrees[one].tolist())) for name, one in links.items()}
    assert paired["hm-dual-as"] == sorted(zip(in_a, in_b, strict=True))
    assert paired["hm-dis"] == sorted(zip(in_a, reversed(in_b), strict=True))
    assert paired["hm-rd"] not in (paired["hm-dis"], paired["hm-dual-as"])


@pytest.mark.parametrize("method", HEURISTICS)
def test_nodes_may_repeat_and_links_may_not(method):
    small = Pair(nx.star_graph(3), nx.path_graph(4))
    for count in (7, 16):
        assert len(set(optimize(small, count, method=method).links)) == count


@pytest.mark.parametrize("method", HEURISTICS)
def test_rules_hold_even_where_the_law_has_almost_no_weight_left(pair, method):
    links = optimize(
        pair, 398, method=method, gamma=500, keep=[(0, 0)], exclude=["a:7"], max_links_per_node=1
    ).links
    in_a, in_b = zip(*links, strict=True)
    assert links[0] == (0, 0)
    assert set(in_a) == set(range(400)) - {7}
    assert len(set(in_b)) == len(links) == 399
