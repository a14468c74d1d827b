import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netcouple import Pair
from netcouple.routing.scorers import CheckedScorer, FullScorer, RepairScorer
from tests.instances import coupled, random_links, scale_free


def wander(pair, router, scorer, rng, moves):
    """Random moves, kept or undone. Each score must equal a fresh evaluation."""
    scale = pair.size / len(router.destinations)
    for _ in range(moves):
        slot = rng.randrange(len(scorer.links))
        others = np.delete(scorer.links, slot, axis=0)
        places = [
            (rng.randrange(pair.size_a), rng.randrange(pair.size_a, pair.size)) for _ in "123"
        ]
        free = [place for place in places if list(place) not in others.tolist()]
        tried = np.array(free or [scorer.links[slot]], np.uint32)
        scorer.take_out(slot)
        loads = scorer.try_links(tried)
        for link, row in zip(tried, loads, strict=True):
            fresh = scale * router.loads(np.vstack([others, link]))
            assert np.abs(row - fresh).max() < 1e-7
        if rng.random() < 0.5:
            scorer.put_back()
        else:
            choice = rng.randrange(len(tried))
            scorer.replace(tried[choice], loads[choice])
        assert np.abs(scorer.loads - scale * router.loads(scorer.links)).max() < 1e-7


@pytest.mark.parametrize("kind", [RepairScorer, FullScorer])
@given(case=coupled(most=40, fewest_links=2), seed=st.integers(0, 99), sampled=st.booleans())
def test_any_series_of_moves_and_undos_equals_a_fresh_evaluation(kind, case, seed, sampled):
    a, b, links = case
    pair, rng = Pair(a, b, tie_seed=seed), random.Random(seed)
    sample = np.array(sorted(rng.sample(range(pair.size), pair.size // (1 + sampled))))
    router = pair.router.sampled(sample)
    scorer = kind(router, pair.number_links(links), scale=pair.size / len(sample))
    wander(pair, router, scorer, rng, 25)
    if kind is RepairScorer:
        fresh = RepairScorer(router, scorer.links).routes
        assert (scorer.routes.hops == fresh.hops).all()
        assert (scorer.routes.next_hop == fresh.next_hop).all()


@pytest.mark.parametrize(
    "graph",
    [nx.path_graph(125), nx.grid_2d_graph(12, 12), nx.star_graph(300), nx.complete_graph(30)],
    ids=["longest routes", "many ties", "hub", "dense"],
)
def test_repair_on_extreme_shapes(graph):
    pair, rng = Pair(graph, graph), random.Random(0)
    scorer = RepairScorer(pair.router, pair.number_links(random_links(graph, graph, 2, rng)))
    wander(pair, pair.router, scorer, rng, 20)


def test_pooled_directions_estimate_a_lopsided_link_better_than_their_sum():
    pair, errors = scale_free(200, 200), np.zeros(2)
    links = pair.number_links(random_links(pair.a, pair.b, 40, random.Random(0)))
    # Few destinations lie beyond a remote node of A, and many beyond the star that it joins.
    links[:20] = [(node, pair.size - 1) for node in np.argsort(pair.degrees[:200])[:20]]
    loads, router = pair.route(links), pair.router.sampled(np.arange(0, 400, 8))
    plain, pooled = (RepairScorer(router, links, loads, 8) for _ in "12")
    pooled.pooling()
    for slot in range(20):
        exact = pair.route(np.delete(links, slot, axis=0))
        for kind, scorer in enumerate([plain, pooled]):
            scorer.take_out(slot)
            errors[kind] += np.square(scorer.loads_without - exact).sum()
            scorer.put_back()
    assert errors[1] < 0.8 * errors[0]


@given(case=coupled(fewest_links=2))
def test_checked_scorer_gives_its_judges_loads(case):
    a, b, links = case
    pair = Pair(a, b, "split")
    numbered, tables = pair.number_links(links), Pair(a, b).router
    scorer = CheckedScorer(tables, numbered, pair.route(numbered), pair.router)
    wander(pair, pair.router, scorer, random.Random(0), 10)
    assert (scorer.routes.hops == RepairScorer(tables, scorer.links).routes.hops).all()
