"""Choosing links by their worst case."""

from itertools import combinations, islice, pairwise, product

import networkx as nx
import pytest

import netcouple
from netcouple import InputError, Pair, System, optimize
from netcouple.coupling.optimize import solve
from netcouple.coupling.question import Question
from tests import plain_circuits
from tests.coupling.searches import forced
from tests.coupling.survival_cases import best_standing, drawn_question, standing
from tests.instances import backbone


def solved(system, question, **search):
    result = solve(system, Question.taking(question | search))
    return result, result.question.objective.measure(system.model)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_exact_and_screening_find_what_brute_force_does(seed):
    system, question = drawn_question(seed, nodes=(3, 4), most_links=2)
    exact, measure = solved(system, question, method="exact")
    assert standing(exact.figures, measure) == best_standing(system, question, measure)
    assert exact.steps[-1].value == pytest.approx(getattr(exact.figures, measure.key))
    with forced("screening"):
        screened, _ = solved(system, question, moves=300)
    assert standing(screened.figures, measure) == standing(exact.figures, measure)


def rings(**model):
    return Pair(nx.cycle_graph(6), nx.cycle_graph(5), "hot-potato", link_capacity=20, **model)


def test_a_failure_that_strands_traffic_whatever_is_built_does_not_blind_the_search():
    with_spur = nx.circular_ladder_graph(3)
    with_spur.add_edge(0, 6)
    pair = Pair(with_spur, nx.wheel_graph(5), "ecmp", link_capacity=20, new_link_capacity=1000)
    found = optimize(pair, 2, survive="links", exclude=["a:6"]).figures
    each = combinations(product(range(6), range(5)), 2)
    others = [pair.evaluate(links, survive="links").worst_headroom for links in islice(each, 60)]
    assert found.worst_unreachable == pytest.approx(2 / 12)
    assert found.worst_headroom >= max(others) * (1 - 1e-9) > min(others)
    assert optimize(pair, 2, survive="links").figures.worst_unreachable == 0


def test_a_risk_group_takes_the_new_links_at_its_places():
    best = optimize(rings(), 2, survive="coupling").links
    avoiding = optimize(rings(), 2, survive=["coupling", {"one duct": best}])
    assert avoiding.links != best
    assert avoiding.figures.worst_unreachable == 0
    lost = netcouple.failures(rings(), best, survive={"one duct": best})
    assert [(one.name, one.kind, one.unreachable) for one in lost] == [
        ("one duct", "group", pytest.approx(60 / 110))
    ]


def test_a_link_attribute_names_risk_groups():
    ring = nx.cycle_graph(4)
    nx.set_edge_attributes(ring, {(0, 1): "north; bridge", (2, 3): "bridge", (1, 2): 7.0}, "duct")
    lost = netcouple.failures(System([ring]), [], survive="duct")
    assert {one.name: one.unreachable for one in lost} == pytest.approx(
        {"duct bridge": 2 / 3, "duct north": 0, "duct 7": 0}
    )
    with pytest.raises(InputError, match=r"'dukt' is none.*duct"):
        optimize(System([ring]), 1, survive="dukt")
    with pytest.raises(InputError, match=r"risk group 'hall'.*no node '9'"):
        optimize(System([ring]), 1, survive={"hall": [9]})


@pytest.mark.parametrize("method", ["rd", "as", "hm-rd", "sa-paper"])
def test_every_method_is_judged_by_the_worst_case(method):
    result = optimize(rings(), 3, survive="links", method=method, moves=50)
    again = rings().evaluate(result.links, survive="links")
    assert result.steps[-1].value == pytest.approx(again.worst_headroom)
    assert again.worst_headroom < again.headroom


def test_screening_repeats_on_any_number_of_threads_and_restarts():
    pair = Pair(backbone(20, 1), backbone(20, 2), "ecmp", length="km", link_capacity=100)
    one, two = (optimize(pair, 4, survive="links", moves=300, threads=count) for count in (1, 2))
    assert (one.search, one.moves, one.links) == ("screening", 300, two.links)
    several = optimize(pair, 4, survive="links", moves=300, restarts=2)
    assert several.restarts.figure == "worst_headroom"
    assert several.figures.worst_headroom in map(pytest.approx, several.restarts.values)


def test_a_budget_and_a_tradeoff_go_by_the_worst_case():
    pair = Pair(backbone(4, 1, 3), backbone(4, 2, 3), "ecmp", length="km", link_capacity=100)
    curve = netcouple.budget(pair, 3, survive="coupling")
    assert curve.curve[1].worst_unreachable > 0 == curve.curve[2].worst_unreachable
    assert curve.enough > 1
    front = netcouple.tradeoff(pair, 2, survive="coupling", method="exact")
    for better, worse in pairwise(front):
        assert (
            better.mean_length < worse.mean_length and better.worst_headroom < worse.worst_headroom
        )
    assert front[-1].worst_headroom == pytest.approx(curve.curve[2].worst_headroom)
    assert front[0].mean_length == pytest.approx(
        optimize(pair, 2, minimize="length").figures.mean_length
    )


def test_upgrades_are_just_enough():
    graphs, traffic, links = plain_circuits.drawn_case(8)
    pair = Pair(*graphs, "hot-potato", traffic=traffic, **plain_circuits.MODEL)
    figures = pair.evaluate(links, survive="links")
    growth = 0.8 * figures.worst_headroom
    asked = {"survive": "links", "max_utilisation": 0.8}
    assert netcouple.upgrades(pair, links, growth=growth, **asked) == []
    found = netcouple.upgrades(pair, links, growth=3 * growth, **asked)
    assert found[0].needed == pytest.approx(3 * found[0].circuit.capacity)
    usage = figures.worst_case.loads / figures.circuits.capacities * 3 * growth
    assert len(found) <= (usage > 0.8).sum() <= 2 * len(found)
    by_name = {one.name: one for one in netcouple.failures(pair, links, survive="links")}
    assert by_name[found[0].circuit.failure].headroom == pytest.approx(figures.worst_headroom)


@pytest.mark.parametrize("routing", ["ecmp", "hot-potato", "cold-potato"])
def test_no_coupling_beats_the_bound_on_headroom(routing):
    reached = 0
    for seed in range(12):
        graphs, traffic, links = plain_circuits.drawn_case(seed, (3, 4))
        quiet = {
            ends: amount * (1 if ends[0][0] == ends[1][0] else 10.0 ** -(seed % 3))
            for ends, amount in traffic.items()
        }
        pair = Pair(*graphs, routing, traffic=quiet, **plain_circuits.MODEL)
        best = optimize(pair, 1 + seed % 2, keep=links[: seed % 2], method="exact")
        assert best.figures.headroom <= best.headroom_bound * (1 + 1e-9)
        reached += best.figures.headroom > 0.95 * best.headroom_bound
    assert reached >= 3 * (routing != "ecmp")


def test_a_lost_node_strands_nothing_by_taking_its_own_traffic_along():
    apart = System([nx.cycle_graph(3)] * 3)
    lost = netcouple.failures(apart, [("a:0", "b:0")], survive="nodes")
    assert all(one.unreachable for one in lost)
    assert not any(one.strands for one in lost if one.name[-1] != "0")


def test_links_that_each_protect_two_spurs_can_still_exchange_ends():
    graph = backbone(12, 3, 12)
    spurs = list(range(12, 18))
    graph.add_edges_from(((spur, 2 * (spur - 12)) for spur in spurs), cost=1, speed=40)
    system = System([graph], "ecmp", length="cost", link_capacity="speed")
    asked = {"survive": "links", "candidates": list(combinations(spurs, 2))}
    best = optimize(system, 3, method="exact", **asked).figures
    with forced("screening"):
        found = [optimize(system, 3, moves=200, seed=seed, **asked).figures for seed in range(3)]
    assert [one.worst_headroom for one in found] == pytest.approx([best.worst_headroom] * 3)


def test_a_large_system_starts_from_the_search_without_failures():
    pair = Pair(
        backbone(200, 1, 400), backbone(200, 2, 400), "ecmp", length="km", link_capacity=100
    )
    result = optimize(pair, 2, survive="coupling", moves=40, threads=1)
    assert (result.search, result.moves) == ("screening", 40)
    assert result.steps[-1].value == pytest.approx(result.figures.worst_headroom)


def test_both_directions_are_upgraded_where_their_capacities_differ():
    uneven = nx.DiGraph([("P", "Q", {"size": 10}), ("Q", "P", {"size": 100})])
    system = System([uneven], traffic={("P", "Q"): 20, ("Q", "P"): 150}, link_capacity="size")
    assert [one.needed for one in netcouple.upgrades(system)] == [20, 150]
