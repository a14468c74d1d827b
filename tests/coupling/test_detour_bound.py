"""The bound on the detour, against every coupling of small systems."""

import random
from itertools import combinations

import networkx as nx
import pytest

from netcouple import InputError, Pair, System, optimize
from netcouple.coupling.detour.bound import ROUNDING, Effort, detour_bound_for
from netcouple.coupling.optimize import checked_rules
from netcouple.errors import LimitNotReachedError
from tests.internets import tangled, tiered
from tests.systems import countries, free_places


def drawn_case(seed):
    """A system and the options of a search for the least detour."""
    rng = random.Random(seed)
    if rng.random() < 0.4:  # with cycles of providers, and ASes that have no route
        whole, *graphs = tangled(seed, most=5)
    else:
        count = rng.choice([1, 2, 2, 3])
        graphs, whole = countries(count, seed, nodes=(2, 12 // count))
    plain = System(graphs, "bgp", upstream=whole)
    nodes = plain.labels[: plain.size]
    amounts = {(u, v): rng.random() for u in nodes for v in nodes if rng.random() < 0.4}
    weights = {node: rng.paretovariate(0.8) for node in nodes}
    model = {"traffic": rng.choice(["uniform", weights, amounts or weights]), "tie_seed": seed}
    options = {"minimize": "detour", "allow_unreachable": 1, "anywhere": rng.random() < 0.3}
    places = free_places(plain, options["anywhere"])
    choices = {
        "keep": rng.choice(["none", rng.sample(places, min(2, len(places)))]),
        "candidates": rng.sample(places, len(places) // 2),
        "exclude": [rng.choice(nodes), *rng.sample(places, len(places) // 4)],
        "max_links_per_node": 2,
    }
    options |= {name: value for name, value in choices.items() if value and rng.random() < 0.3}
    if rng.random() < 0.1:
        model["link_capacity"], options["allow_parallel"] = 100, rng.random() < 0.5
    links = rng.choice([1, 2, 2, 3] if len(places) < 16 else [1, 2])
    return System(graphs, "bgp", upstream=whole, **model), links, options


def exact_results(seeds):
    for seed in seeds:
        try:
            system, links, options = drawn_case(seed)
            result = optimize(system, links, method="exact", **options)
        except InputError:  # no link fits, or none changes anything
            continue
        if result.detour_bound is not None and result.figures.detour is not None:
            yield seed, result


@pytest.fixture(scope="module")
def results():
    return dict(exact_results(range(90)))


def test_no_coupling_is_below_the_bound_and_the_best_mostly_meets_it(results):
    below = [seed for seed, one in results.items() if one.figures.detour < one.detour_bound]
    met = [one for one in results.values() if 0 < one.figures.detour == one.detour_bound]
    assert below == []
    assert len(results) > 45
    assert len(met) > 15


@pytest.mark.parametrize("less", [{"cells": 60}, {"steps": 50}, {"nanoseconds": 0}, {"places": 1}])
def test_a_bound_that_is_cut_short_is_weaker_but_holds(results, less):
    weaker = 0
    for one in results.values():
        system = one.figures.system
        rules = checked_rules(system, one.question)
        bound = detour_bound_for(system, rules, Effort.beside(None)._replace(**less)).detour
        assert bound <= one.figures.detour + ROUNDING
        weaker += bound < one.detour_bound - 1e-6
    assert weaker


def test_a_longer_route_can_send_a_customer_home_by_another_provider():
    """S reaches D by P and the carrier U. Peering with B gives P a longer route, itself by the
    carrier V, and S then prefers Q's, which is at home and uses no new link."""
    whole = nx.Graph([("Q", "X", {"relationship": "peer"}), ("U", "D", {"relationship": "peer"})])
    for provider, customer in ("PS", "QS", "UP", "XY", "YD", "BV", "VW", "WD"):
        whole.add_edge(provider, customer, relationship="transit", provider=provider)
    graphs = (whole.subgraph(nodes).copy() for nodes in ("SPQ", "DBXY"))
    pair = Pair(*graphs, "bgp", upstream=whole, traffic={("S", "D"): 1})
    assert pair.evaluate(pair.observed).detour == 1
    result = optimize(pair, 1, minimize="detour", candidates=[("P", "B")], method="rd")
    assert (result.figures.detour, result.detour_bound) == (0, 0)


def test_a_search_that_meets_the_bound_is_optimal():
    pair = tiered().pair()
    result = optimize(pair, 1, minimize="detour", method="sa", moves=60, seed=1)
    assert 0 < result.detour_bound == result.figures.detour
    assert result.optimal
    assert result.search != "enumeration"
    assert not optimize(pair, 1, minimize="detour", method="rd", seed=1).optimal


def test_a_limit_below_the_bound_is_refused_and_one_at_it_is_not():
    pair = tiered().pair()
    least = optimize(pair, 1, minimize="detour", method="exact").figures.detour
    with pytest.raises(LimitNotReachedError, match=f"{least:.4f} is a lower bound"):
        optimize(pair, 1, max_detour=least - 1e-6)
    assert optimize(pair, 1, max_detour=least, method="exact").figures.detour == least


def test_it_bounds_the_worst_case_too():
    pair = tiered(size_a=6, size_b=6).pair()
    options = {"minimize": "detour", "method": "exact", "allow_unreachable": 1}
    result = optimize(pair, 1, survive="coupling", **options)
    assert result.detour_bound == pytest.approx(optimize(pair, 1, **options).detour_bound)
    assert result.detour_bound <= result.figures.worst_detour


def test_there_is_none_where_a_new_link_may_be_transit_or_the_detour_is_not_asked_for():
    pair, search = tiered().pair(), {"method": "rd", "keep": "none"}
    assert optimize(pair, 1, minimize="detour", **search).detour_bound is None
    assert optimize(pair, 1, minimize="detour", exclude=[("106", "5001")], **search).detour_bound
    assert optimize(pair, 1, method="rd").detour_bound is None


def test_costs_are_kept_to():
    pair = tiered().pair()
    places = list(combinations(["a:100", "a:101", "b:5000", "b:5001"], 2))[1:5]
    quotes = {link: {"cost": cost} for link, cost in zip(places, (3, 2, 2, 1), strict=True)}
    options = {"minimize": "detour", "method": "exact", "candidates": quotes}
    free, limited = (optimize(pair, 2, total_cost=cost, **options) for cost in (5, 4))
    assert free.detour_bound <= limited.detour_bound <= limited.figures.detour
