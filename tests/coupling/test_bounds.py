import random
from itertools import combinations

import networkx as nx
import pytest

from netcouple import InputError, Pair, optimize
from tests import plain
from tests.coupling.searches import forced
from tests.instances import connected, random_links, scale_free, tiny


@pytest.mark.slow
def test_bound_below_exact_below_sa_which_nearly_always_finds_the_optimum():
    optimal = 0
    for seed in range(100):
        pair, links = Pair(*tiny(seed)), 1 + seed % 3
        exact = optimize(pair, links, method="exact")
        with forced("annealing"):
            annealed = optimize(pair, links, seed=seed, threads=1)
        assert exact.bound.c_max <= exact.figures.c_max <= annealed.figures.c_max
        optimal += annealed.figures.c_max == exact.figures.c_max
    assert optimal >= 95


@pytest.mark.parametrize("seed", range(60))
def test_bounds_hold_for_every_allowed_coupling(seed):
    rng = random.Random(seed)
    a, b = (connected(rng.randint(3, 8), rng.choice([0, 0, 1, 5]), rng) for _ in "ab")
    pair = Pair(a, b, rng.choice(["single", "split"]), capacity=rng.choice([1000, "degree"]))
    seen = []
    bound = optimize(
        pair,
        rng.randint(1, 2),
        method="exact",
        keep=random_links(a, b, rng.randint(0, 1), rng),
        exclude=rng.sample(pair.labels, rng.randint(0, 1)),
        max_links_per_node=rng.choice([None, 2]),
        observe=seen.append,
    ).bound
    assert bound.c_max <= min(figures.c_max for figures in seen) + 1e-9
    assert bound.lambda_c >= max(figures.lambda_c for figures in seen) - 1e-9
    assert bound.mean_hops <= min(figures.mean_hops for figures in seen)


@pytest.mark.parametrize(
    ("a", "b", "links", "reason", "c_max"),
    [
        (nx.complete_graph(5), nx.complete_graph(5), 1, "gateways", 2 * 4 * 5),
        (nx.star_graph(9), nx.path_graph(2), 1, "cut vertex", 11 * 11 - 3 * 3 - 8),
    ],
)
def test_bounds_can_be_reached(a, b, links, reason, c_max):
    result = optimize(Pair(a, b), links, method="exact")
    assert (result.bound.reason, result.bound.c_max, result.gap) == (reason, c_max, 0)


def test_exact_equals_a_plain_enumeration():
    a, b = nx.lollipop_graph(3, 2), nx.path_graph(4)
    couplings = list(combinations([(u, v) for u in a for v in b], 2))
    result = optimize(Pair(a, b), 2, method="exact")
    assert result.figures.c_max == min(plain.figures(a, b, links)["c_max"] for links in couplings)
    assert result.moves == len(couplings)


def test_exact_refuses_a_large_case():
    with pytest.raises(InputError, match="would score 4,498,500 couplings, and the limit"):
        optimize(scale_free(), 2, method="exact")
