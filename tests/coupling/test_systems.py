"""Which couplings of one network or many are allowed, and the methods that keep to that."""

import random
import re
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

from netcouple import InputError, System, budget, fit_gateways, optimize
from tests.systems import backbones, drawn_system, free_places


def drawn_question(system, rng):
    anywhere, question = rng.random() < 0.4, {}
    places = free_places(system, anywhere)
    question["candidates"] = places = rng.sample(places, min(len(places), 11))
    question["links"] = rng.choice([2, 3, 3, 4])
    if rng.random() < 0.5:
        question["max_links_per_node"] = rng.choice([1, 2])
    if rng.random() < 0.15:
        question["at"] = places[0][0]
    if system.routing != "bgp" and rng.random() < 0.5:
        name, most = rng.choice([("max_km", 700), ("total_km", 450 * question["links"])])
        question[name] = most
    return question | {"anywhere": anywhere}


def allowed(system, question):
    """The figures of every allowed coupling, by brute force."""
    kept = system.name_links(system.number_links(system.observed), as_labels=True)
    for new in combinations(question["candidates"], question["links"]):
        ends = Counter(end for link in (*kept, *new) for end in link)
        if max(ends[end] for link in new for end in link) > question.get("max_links_per_node", 99):
            continue
        if "at" in question and any(question["at"] not in link for link in new):
            continue
        figures = system.evaluate([*kept, *new])
        if system.routing != "bgp":
            km = figures.link_km
            too_long = max(km) > question.get("max_km", 1e9) or sum(km) > question.get(
                "total_km", 1e9
            )
            if too_long or figures.unreachable:
                continue
        yield figures


def standing(figures):
    return round(max(figures.unreachable - 0.05, 0), 9), figures.c_max


@pytest.mark.slow
@pytest.mark.parametrize("routing", ["single", "bgp"])
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_exact_is_the_best_that_is_allowed_and_refuses_only_the_impossible(count, routing):
    for seed in range(8):
        system = drawn_system(count, routing, seed)
        if not free_places(system, False):
            continue
        question = drawn_question(system, random.Random(seed))
        possible = list(allowed(system, question))
        if not possible:
            with pytest.raises(InputError):
                optimize(system, method="exact", **question)
            continue
        found = optimize(system, method="exact", **question)
        assert standing(found.figures) == pytest.approx(min(map(standing, possible)))
        assert found.bound is None or found.bound.c_max <= found.figures.c_max + 1e-9
        assert found.bound is None or all(
            found.bound.mean_hops <= one.mean_hops + 1e-9 for one in possible
        )


@pytest.mark.parametrize("method", ["as", "dis", "rd"])
@pytest.mark.parametrize("count", [1, 3, 5])
def test_the_patterns_give_a_node_one_link_and_join_the_networks(count, method):
    system = System(backbones(count, count, nodes=(8, 10)))
    for links in (max(count - 1, 1), system.size // 2):
        result = optimize(system, links, method=method)
        assert len({end for link in result.links for end in link}) == 2 * links
        assert set(result.links) <= set(free_places(system, False))
        assert result.figures.unreachable == 0


@pytest.mark.parametrize("method", ["as", "rd", "exact"])
def test_links_may_all_begin_at_one_node(method):
    result = optimize(System(backbones(3, 1)), 3, method=method, at="b:1")
    assert all("b:1" in link for link in result.links) and result.figures.unreachable == 0


def test_anywhere_names_links_by_labels_and_still_joins_the_networks():
    system = System([nx.path_graph(5), nx.path_graph(2)])
    result = optimize(
        system, 3, method="exact", anywhere=True, exclude=["b:1"], max_links_per_node=2
    )
    assert {one[0] + other[0] for one, other in result.links} == {"aa", "ab"}
    assert optimize(system, 1, method="exact", anywhere=True).links[0][1] in ("b:0", "b:1")
    with pytest.raises(InputError, match="--anywhere"):
        optimize(system, 1, candidates=[("a:0", "a:2"), ("a:0", "b:0")])


def test_too_few_links_to_join_the_networks_are_refused():
    system = System(backbones(4, 1))
    with pytest.raises(InputError, match="2 new links cannot join A, B, C and D: that takes 3"):
        optimize(system, 2)
    with pytest.raises(InputError, match="no 3 links can join all the networks, given the excl"):
        optimize(system, 3, exclude=[one for one in system.labels if one[0] == "d"])
    assert list(budget(system, 3, method="rd", keep=[("a:0", "b:0")]).results) == [2, 3]


@pytest.mark.parametrize("name", ["max_km", "total_km"])
def test_the_least_distance_that_would_do_counts_the_joining(name):
    graphs = backbones(3, 5)
    for _, city in graphs[2].nodes(data=True):
        city["longitude"] += 40
    system, question = System(graphs), {"method": "exact", "max_links_per_node": 1}
    with pytest.raises(InputError, match="the least that would do") as refusal:
        optimize(system, 2, **question, **{name: 1000})
    least = float(re.findall(r"[\d.]+$", str(refusal.value))[0])
    assert optimize(system, 2, **question, **{name: least}).figures.unreachable == 0
    with pytest.raises(InputError):
        optimize(system, 2, **question, **{name: least - 0.2})


def test_what_the_paper_defines_for_two_is_refused_with_the_reason():
    system = System(backbones(3, 1))
    with pytest.raises(InputError, match="between two networks"):
        optimize(system, 2, method="hm-rd")
    with pytest.raises(InputError, match="two networks are joined, but here there are 3"):
        fit_gateways(system, optimize(system, 2, method="rd").links)


@pytest.mark.parametrize(("count", "anywhere"), [(2, True), (3, False)])
def test_each_link_has_an_end_among_the_named_nodes(count, anywhere):
    system = System(backbones(count, 1, nodes=(6, 7)))
    result = optimize(system, 3, method="exact", candidates=["a:1"], anywhere=anywhere)
    assert [one for one, _ in result.links] == ["a:1"] * 3
