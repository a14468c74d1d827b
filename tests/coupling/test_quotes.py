"""Candidates with their own cost, capacity and length, and circuits beside links that exist."""

import random
from itertools import combinations, product

import networkx as nx
import pytest

import netcouple
from netcouple import InputError, NetcoupleError, Pair, System, optimize
from tests.coupling.searches import forced
from tests.instances import backbone


def quoted_pair(seed):
    rng = random.Random(seed)
    pair = Pair(
        backbone(4, seed), backbone(4, seed + 50), "ecmp", length="cost", link_capacity="speed"
    )
    quotes = {
        link: {
            "cost": rng.randint(1, 9),
            "capacity": rng.choice([5, 50]),
            "length": rng.choice([None, 0.5, 3]),
        }
        for link in product(pair.a, pair.b)
    }
    return pair, quotes


def test_a_quote_is_for_its_link_alone():
    pair = Pair(
        nx.path_graph(2), nx.path_graph(2), "ecmp", traffic={("a:0", "b:0"): 10}, link_capacity=100
    )
    assert pair.evaluate([(0, 0), (1, 1)], quotes={(0, 0): {"capacity": 5}}).headroom == 0.5
    assert pair.evaluate([(0, 0), (1, 1)], quotes={(1, 1): {"capacity": 5}}).headroom == 10
    nx.set_edge_attributes(path := nx.path_graph(2), 1, "metric")
    pair = Pair(path, path, traffic={("a:0", "b:0"): 10}, length="metric")
    assert pair.evaluate([(0, 0), (1, 1)], quotes={(0, 0): {"length": 4}}).link_loads == [0, 10]


@pytest.mark.parametrize("seed", range(4))
def test_every_search_keeps_to_the_cost_and_to_the_kilometres(seed):
    pair, quotes = quoted_pair(seed)
    each = [pair.evaluate(links, quotes=quotes) for links in combinations(quotes, 2)]
    near = [one for one in each if sum(one.link_km) <= 1200]
    least = min(sum(one.quoted("cost")) for one in near)
    asked = {"candidates": quotes, "total_km": 1200}
    with pytest.raises(InputError, match=f"the least that would do is --total-cost {least:g}$"):
        optimize(pair, 2, total_cost=least - 0.5, **asked)
    best = max(one.headroom for one in near if sum(one.quoted("cost")) <= least + 4)
    asked["total_cost"] = least + 4
    found = [
        optimize(pair, 2, method=method, moves=400, **asked) for method in ("exact", "sa-paper")
    ]
    with forced("best-first"):
        found.append(optimize(pair, 2, moves=400, **asked))
    assert [one.figures.headroom for one in found] == pytest.approx([best] * 3)
    with forced("annealing"):
        found.append(optimize(pair, 2, moves=100, **asked))
    found += [optimize(pair, 2, method=method, **asked) for method in ("rd", "as", "hm-rd")]
    assert all(one.cost <= least + 4 and one.km <= 1200 for one in found)


def test_of_equal_couplings_the_cheapest_is_chosen():
    pair = Pair(nx.cycle_graph(4), nx.cycle_graph(4), "ecmp", link_capacity=10)
    quotes = {(u, v): {"cost": 1 + (u != 2) + (v != 3)} for u, v in product(range(4), repeat=2)}
    assert optimize(pair, 1, candidates=quotes).links == [(2, 3)]


def test_a_budget_ends_where_the_money_does():
    pair, quotes = quoted_pair(0)
    two = sum(sorted(quote["cost"] for quote in quotes.values())[:2])
    assert list(netcouple.budget(pair, 5, candidates=quotes, total_cost=two).results) == [1, 2]


@pytest.mark.parametrize(
    ("candidates", "said"),
    [
        (None, "needs --candidates with a column"),
        ({(0, 0): {"cost": 1}, (1, 1): None}, "A 1 - B 1 has none"),
        ({(0, 0): {"cost": -1}}, "at least 0"),
        ({(0, 0): {"price": 1}}, "may have a cost, capacity and length"),
    ],
)
def test_costs_that_say_too_little_are_refused(candidates, said):
    with pytest.raises(NetcoupleError, match=said):
        optimize(Pair(nx.path_graph(2), nx.path_graph(2)), 1, candidates=candidates, total_cost=5)


@pytest.mark.parametrize("routing", ["single", "split", "ecmp"])
def test_a_circuit_beside_the_fullest_link_halves_its_load(routing):
    line = System([nx.path_graph(2)], routing, link_capacity=10)
    with pytest.raises(InputError, match="not fit"):
        optimize(line, 1)
    assert optimize(line, 1, allow_parallel=True).figures.headroom == 20


def test_a_circuit_beside_a_kept_link_has_its_own_quote():
    pair = Pair(nx.path_graph(2), nx.path_graph(2), "hot-potato", link_capacity=100)
    asked = {"keep": {(0, 0): {"capacity": 8}}, "candidates": {(0, 0): {"capacity": 6, "cost": 3}}}
    result = optimize(pair, 1, allow_parallel=True, survive="coupling", **asked)
    assert (result.links, result.cost, result.figures.link_loads) == ([(0, 0), (0, 0)], 3, [2, 2])
    assert (result.figures.headroom, result.figures.worst_headroom) == (3, 1.5)
    with pytest.raises(NetcoupleError, match="needs --link-capacity"):
        optimize(Pair(pair.a, pair.b), 1, keep=[(0, 0)], allow_parallel=True)


def test_a_further_circuit_is_as_long_as_the_link_beside_it():
    ring = nx.cycle_graph(4)
    nx.set_edge_attributes(
        ring, {link: 10 if link == (0, 1) else 100 for link in ring.edges}, "metric"
    )
    system = System([ring], "ecmp", traffic={(0, 1): 15}, length="metric", link_capacity=10)
    assert optimize(system, 1, allow_parallel=True).figures.link_loads == [7.5]


def test_a_link_that_is_kept_twice_is_two_circuits():
    pair = Pair(nx.path_graph(2), nx.path_graph(2), "ecmp", link_capacity=10)
    keep = [(0, 0), (0, 0)]
    result = optimize(pair, links=1, keep=keep, candidates=[(0, 0)], allow_parallel=True)
    assert (result.kept, result.links) == (keep, [(0, 0)] * 3)
    assert result.figures.link_loads == pytest.approx([4 / 3] * 3)
    assert optimize(pair, links=1, keep=keep).kept == [(0, 0)]

    pair, _ = quoted_pair(0)
    link = tuple(min(graph) for graph in pair.graphs)
    figures = pair.evaluate([link] * 3, quotes={link: {"length": 0.5}}, allow_parallel=True)
    assert figures.link_loads == pytest.approx([figures.link_loads[0]] * 3)
