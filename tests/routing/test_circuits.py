"""Loads on circuits, whole and after failures, beside their plain definition."""

import numpy as np
import pytest

from netcouple import Pair
from netcouple.coupling.survival.stranding import Stranding
from tests import plain_circuits as plain
from tests import plain_routes
from tests.systems import drawn_system, free_places, plain_graph

ROUTINGS = ["single", "split", "ecmp", "hot-potato", "cold-potato"]


def by_way(figures, loads):
    labels, (tails, heads, _, capacities) = figures.system.labels, figures.circuits
    return sorted(
        (labels[tail], labels[head], capacity, round(load, 8))
        for tail, head, capacity, load in zip(tails, heads, capacities, loads, strict=True)
    )


def expected(ways, loads):
    rows = sorted((way.tail, way.head, way.capacity, round(loads[way], 8)) for way in ways)
    return [(*row[:3], pytest.approx(row[3], abs=2e-8)) for row in rows]


def case(seed, routing):
    """Every third has circuits beside a coupling link and beside one of A's own."""
    graphs, traffic, links = plain.drawn_case(seed)
    if parallel := seed % 3 == 0:
        links += [links[0], ("a:0", "a:1")]
    pair = Pair(*graphs, routing, traffic=traffic, **plain.MODEL)
    figures = pair.evaluate(links, survive=["links", "nodes"], allow_parallel=parallel)
    return figures, plain.ways_of(graphs, links), traffic


@pytest.mark.parametrize("routing", ROUTINGS)
def test_each_direction_of_each_circuit_has_its_load(routing):
    for seed in range(30):
        figures, ways, traffic = case(seed, routing)
        loads, _ = plain.loads(ways, traffic, routing, figures.system.labels)
        assert by_way(figures, figures.circuits.loads) == expected(ways, loads)
        assert figures.headroom == pytest.approx(plain.headroom(loads))
        busiest = figures.bottleneck_link
        assert busiest.capacity / busiest.load == pytest.approx(figures.headroom)
        assert max(figures.arcs.loads / figures.arc_capacities) == pytest.approx(
            1 / figures.headroom
        )
        total = sum(traffic.values())
        assert figures.mean_hops == pytest.approx(loads.total() / total)
        length = sum(way.length * load for way, load in loads.items())
        assert figures.mean_length == pytest.approx(length / total)
        for label, load in figures.loads.items():
            entering = sum(load for way, load in loads.items() if way.head == label)
            ending = sum(amount for (_, target), amount in traffic.items() if target == label)
            assert load == pytest.approx(entering - ending, abs=1e-9)


@pytest.mark.parametrize("routing", ROUTINGS)
def test_the_worst_case_is_over_every_circuit_and_node(routing):
    for seed in range(3):
        figures, ways, traffic = case(seed, routing)
        labels, lost = figures.system.labels, {way.circuit for way in ways}
        each = [plain.loads(ways, traffic, routing, labels, [one]) for one in ["", *lost, *labels]]
        worst = {way: max(loads[way] for loads, _ in each) for way in ways}
        assert by_way(figures, figures.worst_case.loads) == expected(ways, worst)
        assert figures.worst_headroom == pytest.approx(plain.headroom(worst))
        shares = sorted(share for _, share in each)
        assert sorted(figures.worst_case.figures["unreachable"]) == pytest.approx(shares, abs=1e-12)


@pytest.mark.parametrize("routing", ROUTINGS)
def test_a_sweep_gives_what_routing_afresh_does(routing):
    for seed in range(20):
        figures, *_ = case(seed, routing)
        system, links, cases = figures.system, figures.numbered_links, figures.worst_case
        cuts = [system.outages.cut(outage, links) for outage in cases.outages]
        afresh = np.vstack([system.router.sweep(links, [cut]).loads for cut in cuts])
        np.testing.assert_allclose(system.router.sweep(links, cuts).loads, afresh, 1e-9, 1e-12)
        by_pieces = Stranding(system, cases.outages).shares(links[np.newaxis])[0]
        assert by_pieces == pytest.approx(cases.figures["unreachable"][:-1], abs=1e-12)


@pytest.mark.parametrize("networks", [1, 2, 3])
def test_under_bgp_each_cut_is_routed_by_the_contracts_that_are_left(networks):
    for seed in range(4):
        system = drawn_system(networks, "bgp", seed)
        links = system.name_links(
            system.number_links([*system.observed, *free_places(system)[:1]]), True
        )
        cases = system.evaluate(links, survive="links").worst_case
        ends = system.labels[: system.size]
        amounts = plain_routes.gravity(dict.fromkeys(ends, 1), ends)
        for case, outage in enumerate(cases.outages):
            graph = plain_graph(system, links)
            if outage.slot >= 0:
                graph.remove_edge(*links[outage.slot])
            else:
                graph.remove_edge(
                    *(system.labels[end] for end in system.circuits.arcs[outage.arcs[0]])
                )
            wanted = plain_routes.figures(graph, "bgp", amounts)
            for name in ("c_max", "unreachable", "detour"):
                assert cases.figures_of(case)[name] == pytest.approx(wanted[name])


def test_a_copy_without_a_link_routes_around_it():
    graphs, traffic, links = plain.drawn_case(4)
    pair, ways = Pair(*graphs, "ecmp", traffic=traffic, **plain.MODEL), plain.ways_of(graphs, links)
    lost = [way.circuit for way in ways if (way.tail, way.head) == ("a:0", "a:1")]
    loads, stranded = plain.loads(ways, traffic, "ecmp", pair.labels, lost)
    cut = pair.without((0, 1), pair.number_links(links)).evaluate(links)
    assert (cut.headroom, cut.unreachable) == pytest.approx((plain.headroom(loads), stranded))
