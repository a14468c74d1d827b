"""Any routing under any traffic, against the definitions."""

import gzip
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netcouple import Pair
from netcouple.routing import router as router_module
from netcouple.routing.bgp import router as bgp
from netcouple_importers import read_caida
from tests import plain, plain_routes
from tests.instances import coupled, random_links
from tests.internets import tangled, tiered
from tests.support import real_data

KINDS = ("uniform", "weights", "matrix")


def some_traffic(kind, ends, rng):
    """What a pair takes, and the amounts that it means."""
    if kind == "matrix":
        amounts = {(rng.choice(ends), rng.choice(ends)): 9 * rng.random() for _ in ends * 3}
        return (amounts | {(ends[0], ends[-1]): 1.5},) * 2
    weights = dict.fromkeys(ends, 1)
    if kind == "weights":
        weights = {label: rng.choice([0, 1, 1e6 * rng.random()]) for label in ends[1:-1]}
        weights |= {ends[0]: 2, ends[-1]: 3}
    return "uniform" if kind == "uniform" else weights, plain_routes.gravity(weights, ends)


def assert_close(found, expected):
    for key, value in expected.items():
        assert found[key] == (None if value is None else pytest.approx(value, rel=1e-9)), key


def assert_agrees(found, expected):
    loads, arcs = expected.pop("loads"), expected.pop("arcs")
    assert list(found.loads.index) == list(loads)
    assert found.loads.to_dict() == pytest.approx(loads, rel=1e-9, abs=0)
    assert_close({key: getattr(found, key) for key in expected}, expected)
    busier = [max(arcs[f"a:{u}", f"b:{v}"], arcs[f"b:{v}", f"a:{u}"]) for u, v in found.links]
    assert found.link_loads == pytest.approx(busier, rel=1e-9)


def check_bgp(seed, kind, most):
    internet, rng = tangled(seed, most), random.Random(seed)
    traffic, amounts = some_traffic(kind, internet.ends, rng)
    pair = internet.pair(traffic=traffic, tie_seed=seed)
    links = [link for link in pair.observed if rng.random() < 0.8]
    links += random_links(internet.a, internet.b, rng.randint(0, 3), rng)
    graph = plain_routes.with_upstream(internet.a, internet.b, internet.whole, links)
    assert_agrees(pair.evaluate(links), plain_routes.figures(graph, "bgp", amounts, seed))


@given(seed=st.integers(0, 2**22), kind=st.sampled_from(KINDS))
def test_bgp_equals_an_exchange_of_paths(seed, kind):
    check_bgp(seed, kind, most=7)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_bgp_on_several_blocks_of_destinations(seed):
    check_bgp(seed, KINDS[seed % 3], most=70)


@pytest.mark.parametrize("routing", ["single", "split", "ecmp"])
@given(case=coupled(most=7), seed=st.integers(0, 99), kind=st.sampled_from(KINDS))
def test_shortest_paths_carry_any_traffic(routing, case, seed, kind):
    graph = plain.joined(*case)
    traffic, amounts = some_traffic(kind, list(graph), random.Random(seed))
    found = Pair(*case[:2], routing, seed, traffic=traffic).evaluate(case[2])
    assert_agrees(found, plain_routes.figures(graph, routing, amounts, seed))


@pytest.mark.parametrize("routing", ["single", "split", "ecmp", "bgp"])
def test_work_in_parts_gives_the_same_figures(routing, monkeypatch):
    internet = tiered(1, 90, 80)
    for graph in internet[1:]:
        graph.graph["all_ases"] = True

    def figures():
        pair = Pair(*internet[1:], routing, traffic="degree", upstream=internet.whole)
        return pair.evaluate(pair.observed).as_dict()

    whole = figures()
    for module in (router_module, bgp):
        monkeypatch.setattr(module, "PART_CELLS", 1)
    assert_close(figures(), whole)


@pytest.mark.slow
def test_a_chain_of_providers_too_long_for_32_bits():
    length = 20_000
    a, b = nx.path_graph(length), nx.empty_graph(["x"])
    for customer in range(length - 1):
        a[customer][customer + 1].update(relationship="transit", provider=customer + 1)
    pair = Pair(a, b, "bgp", traffic={("a:0", "b:x"): 2, ("b:x", "a:0"): 3}, upstream=nx.Graph())
    figures = pair.evaluate([(length - 1, "x")])
    assert (figures.mean_hops, figures.c_max, figures.link_loads) == (length, 5, [3])


@pytest.mark.slow
@pytest.mark.parametrize("link_capacity", [None, 10])
def test_link_loads_with_more_paths_than_a_float_can_count(link_capacity):
    chain = nx.Graph()
    for joint in range(0, 3300, 3):
        nx.add_cycle(chain, [joint, joint + 1, joint + 3, joint + 2])
    traffic = {("a:3300", "b:0"): 8}
    pair = Pair(chain, nx.path_graph(1), "split", traffic=traffic, link_capacity=link_capacity)
    figures = pair.evaluate([(0, 0)])
    assert [figures.loads["a:1501"], figures.link_max] == pytest.approx([4, 8], rel=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_a_peering_changes_only_what_its_cones_exchange(seed):
    internet, rng = tiered(seed, 150, 120), random.Random(seed)
    pair = internet.pair(traffic=internet.weights(seed) if seed % 2 else "uniform")
    router, before, shortcuts = pair.router, pair.number_links(pair.observed), 0
    for link in pair.number_links(random_links(internet.a, internet.b, 30, rng)):
        after = np.vstack([before, link])
        change = router.loads(after) - router.loads(before)
        assert np.abs(change).max() <= router.most_rerouted(link[:1], link[1:])[0] + 1e-6
        if (quick := router.change(before, after, link[np.newaxis])) is not None:
            assert quick == pytest.approx(change, abs=1e-6)
            shortcuts += 1
    assert shortcuts


@pytest.mark.slow
def test_korea_and_japan_have_the_hops_of_an_independent_simulator():
    imported = read_caida(
        real_data("caida/20250901.as-rel2.txt.bz2"),
        countries=real_data("countries/asn-20250901.txt.gz"),
        country=["KR", "JP"],
        upstream=True,
    )
    pair = Pair(imported.networks["KR"], imported.networks["JP"], "bgp", upstream=imported.upstream)
    figures = pair.evaluate(pair.observed)
    assert (figures.c_max, round(figures.mean_hops, 3)) == (870_313, 3.659)
    assert figures.detour == pytest.approx(0.6745, abs=1e-4)

    routes = pair.router.forwarding(figures.numbered_links, lambda _: None, lambda _: None)
    number = {label[2:]: at for at, label in enumerate(pair.labels)}
    lines = gzip.decompress(real_data("caida/20250901.routes-kr-jp.txt.gz").read_bytes()).decode()
    rows = [line.split("|") for line in lines.splitlines() if line[0] != "#"]
    assert len(rows) > 10_000
    no_route = np.iinfo(routes.table.dtype).max
    for origin, source, _, path in rows:
        node, hops = number[source], 0
        while node not in (number[origin], no_route):
            node, hops = routes.table[routes.row[node], number[origin]], hops + 1
        assert (node, hops) == ((number[origin], len(path.split()) - 1) if path else (no_route, 1))
