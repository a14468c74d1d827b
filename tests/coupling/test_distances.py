"""Limits on the new links' distance, and searches where links congest."""

import math
import re
from collections import Counter
from itertools import combinations, product

import pytest

from netcouple import InputError, Pair, budget, optimize, tradeoff
from netcouple.coupling import METHODS
from tests.instances import backbone
from tests.plain import great_circle


def small(seed=0, **model):
    return Pair(backbone(5, seed), backbone(4, seed + 50), **model)


def lengths(pair, links):
    return [great_circle(pair.a.nodes[u], pair.b.nodes[v]) for u, v in links]


def couplings(pair, count, per_node):
    for links in combinations(product(pair.a, pair.b), count):
        if all(max(Counter(side).values()) <= per_node for side in zip(*links, strict=True)):
            yield links


@pytest.mark.parametrize(("limit", "measure"), [("max_km", max), ("total_km", sum)])
@pytest.mark.parametrize(("seed", "per_node"), [(0, 1), (1, 1), (2, 2), (3, 3)])
def test_a_refusal_gives_the_least_distance_that_would_do(limit, measure, seed, per_node):
    pair = small(seed)
    least = min(measure(lengths(pair, links)) for links in couplings(pair, 3, per_node))
    with pytest.raises(InputError, match="least that would do") as refusal:
        optimize(pair, 3, max_links_per_node=per_node, **{limit: least - 1e-3})
    advised = float(re.search(r"-km ([\d.]+)$", str(refusal.value))[1])
    assert advised == math.ceil(10 * least) / 10
    found = optimize(pair, 3, max_links_per_node=per_node, moves=50, **{limit: advised})
    assert measure(lengths(pair, found.links)) <= advised


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limits", [{"max_km": 300}, {"max_km": 900}, {"total_km": 450}])
def test_every_method_keeps_to_the_limits(method, limits):
    pair, kept = Pair(backbone(9, 1), backbone(7, 2), length="km"), [(0, 0)]
    found = optimize(pair, 2, method=method, moves=150, keep=kept, **limits)
    km = lengths(pair, found.new_links)
    assert len(km) == 2
    assert max(km) <= limits.get("max_km", math.inf)
    assert sum(km) <= limits.get("total_km", math.inf)
    assert found.figures.link_km[1:] == pytest.approx(km)


@pytest.mark.parametrize("method", ["exact", "sa"])
@pytest.mark.parametrize(("minimize", "figure"), [("load", "headroom"), ("length", "mean_length")])
def test_searches_find_the_best_within_a_sum(method, minimize, figure):
    pair = small(routing="ecmp", length="km", link_capacity="speed", capacity=60)
    allowed = [links for links in couplings(pair, 2, 2) if sum(lengths(pair, links)) <= 1000]
    values = [getattr(pair.evaluate(links), figure) for links in allowed]
    found = optimize(pair, 2, method=method, minimize=minimize, total_km=1000)
    best = max(values) if minimize == "load" else min(values)
    assert getattr(found.figures, figure) == pytest.approx(best)
    assert found.history[figure].iloc[-1] == pytest.approx(best)
    assert 10 < len(allowed) == found.moves < 190


def test_sites_with_no_coordinates_are_named_and_can_be_excluded():
    a, b = backbone(5, 0), backbone(4, 1)
    a.nodes[3].clear()
    with pytest.raises(InputError, match=r"--max-km needs.*\('3'\).*--exclude"):
        optimize(Pair(a, b), 1, max_km=500)
    assert optimize(Pair(a, b), 1, max_km=500, exclude=["a:3"]).figures.link_km[0] <= 500


def test_planning_goes_by_headroom_and_length():
    pair = Pair(backbone(8, 3), backbone(7, 4), length="km", link_capacity="speed")
    front = tradeoff(pair, 2, points=4, moves=300)
    assert front.against == "length"
    for name in ("mean_length", "headroom"):
        values = [getattr(member, name) for member in front]
        assert len(values) > 1 and values == sorted(values)
    curve = budget(pair, 3, moves=200)
    room = {count: result.figures.headroom for count, result in curve.results.items()}
    assert curve.enough == min(count for count in room if room[count] >= 0.99 * max(room.values()))


@pytest.mark.slow
@pytest.mark.parametrize("limits", [{}, {"max_links_per_node": 1, "total_km": 1500}])
def test_sa_finds_the_optimum_of_small_backbones_without_scoring_every_coupling(limits):
    pair = Pair(backbone(8, 5), backbone(7, 6), "ecmp", length="km", link_capacity="speed")
    exact = optimize(pair, 3, method="exact", **limits)
    found, again = (optimize(pair, 3, moves=1500, **limits) for _ in range(2))
    assert found.search == "best-first"
    assert found.moves == 1500 < exact.moves / 2
    assert found.figures.headroom == pytest.approx(exact.figures.headroom)
    assert found.links == again.links
