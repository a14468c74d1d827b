"""Lengths, ECMP and the links' loads, against the definitions and against TopoHub."""

import gzip
import json
import random
from statistics import median

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netcouple import Pair
from netcouple.routing.router import NO_LINKS
from tests import plain, plain_routes
from tests.instances import backbone, random_links
from tests.internets import tangled
from tests.routing.test_traffic import KINDS, assert_agrees, some_traffic
from tests.support import real_data


def measured(a, b, links, length):
    """The joined graph, with each link's length in thousandths and its speed."""
    graph, sides = plain.joined(a, b, links), {"a": a, "b": b}
    inside = [link for network in (a, b) for *_, link in network.edges(data=True)]
    new = {name: median(link[name] for link in inside) for name in ("cost", "speed")}
    for one, other, link in graph.edges(data=True):
        ends = [sides[label[0]].nodes[int(label[2:])] for label in (one, other)]
        own = new if one[0] != other[0] else sides[one[0]].edges[int(one[2:]), int(other[2:])]
        units = {"hops": 1, "km": plain.great_circle(*ends), "cost": own["cost"]}[length]
        link.update(length=max(1, round(1000 * units)), speed=own["speed"])
    return graph


def check(seed, routing, length, kind, most):
    rng = random.Random(seed)
    a, b = (backbone(rng.randint(most // 3, most), seed + side, most) for side in (0, 1))
    links = random_links(a, b, rng.randint(1, 11), rng)
    graph = measured(a, b, links, length)
    traffic, amounts = some_traffic(kind, list(graph), rng)
    expected = plain_routes.figures(graph, routing, amounts, seed)
    room = min(graph.edges[arc]["speed"] / load for arc, load in expected["arcs"].items() if load)

    pair = Pair(a, b, routing, seed, traffic=traffic, length=length, link_capacity="speed")
    found = pair.evaluate(links)
    for tail, head, load in zip(*found.arcs, strict=True):
        assert load == pytest.approx(expected["arcs"][pair.labels[tail], pair.labels[head]], 1e-9)
    busiest = found.bottleneck_link
    assert busiest.load == pytest.approx(expected["arcs"][busiest.source, busiest.target], 1e-9)
    assert busiest.capacity / busiest.load == pytest.approx(room, 1e-9)
    assert_agrees(found, expected | {"headroom": room})


@pytest.mark.parametrize("routing", ["single", "split", "ecmp"])
@given(
    seed=st.integers(0, 2**22),
    length=st.sampled_from(["hops", "km", "cost"]),
    kind=st.sampled_from(KINDS),
)
def test_figures_equal_their_definitions(routing, seed, length, kind):
    check(seed, routing, length, kind, most=6)


@pytest.mark.slow
@pytest.mark.parametrize("routing", ["single", "split", "ecmp"])
def test_several_blocks_of_destinations(routing):
    check(5, routing, "cost", "weights", most=48)


def test_couplings_scored_together_score_as_they_do_alone():
    pair, rng = (
        Pair(backbone(40, 1), backbone(30, 2), length="km", link_capacity=9),
        random.Random(0),
    )
    shared = random_links(pair.a, pair.b, 2, rng)
    others = set(random_links(pair.a, pair.b, 20, rng)) - set(shared)
    couplings = np.array([pair.number_links([*shared, link]) for link in others])
    together = pair.router.loads_of_each(couplings)
    assert np.array_equal(together, [pair.route(links) for links in couplings])


@pytest.mark.parametrize("seed", [3, 4, 8])
def test_bgp_keeps_its_routes_whatever_the_lengths(seed):
    internet = tangled(seed, most=12)
    for graph in internet:
        nx.set_edge_attributes(graph, 2.5, "delay")
    plain_pair, pair = internet.pair(), internet.pair(length="delay", link_capacity=50)
    before, after = plain_pair.evaluate(pair.observed), pair.evaluate(pair.observed)
    assert (after.loads.to_dict(), after.detour) == (before.loads.to_dict(), before.detour)
    assert after.mean_length == pytest.approx(2.5 * before.mean_hops)
    assert after.headroom == pytest.approx(50 / before.link_max)


@pytest.mark.parametrize(
    "name", ["sndlib-abilene", "sndlib-germany50", "caida-2024-08-2907", "caida-2024-08-4766"]
)
def test_ecmp_gives_the_loads_that_topohub_publishes(name):
    path = real_data(f"backbones/topohub-{name}.json.gz")
    published = json.loads(gzip.decompress(path.read_bytes()))
    graph = nx.Graph((link["source"], link["target"]) for link in published["edges"])
    traffics = {"uni": {f"a:{node}": 1 for node in graph}}
    for source, amounts in (published["graph"].get("demands") or {}).items():
        demands = traffics.setdefault("org", {})
        for target, amount in amounts.items():
            for key in ((f"a:{source}", f"a:{target}"), (f"a:{target}", f"a:{source}")):
                demands[key] = demands.get(key, 0) + amount
    for kind, traffic in traffics.items():
        pair = Pair(graph, nx.empty_graph(1), "ecmp", traffic=traffic)
        tails, heads, loads = pair.router.arc_loads(NO_LINKS)
        nodes = pair.networks[0].nodes
        ends = ((nodes[tail], nodes[head]) for tail, head in zip(tails, heads, strict=True))
        percent = dict(zip(ends, 100 * loads / loads.max(), strict=True))
        for link in published["edges"]:
            ours = percent[link["source"], link["target"]], percent[link["target"], link["source"]]
            assert ours == pytest.approx(
                (link["ecmp_fwd"][kind], link["ecmp_bwd"][kind]), abs=0.0051
            )
