"""`sa` and `sa-paper` on one network and on many."""

import networkx as nx
import numpy as np
import pytest

from netcouple import System, optimize
from netcouple.coupling import PATTERNS
from netcouple.coupling.allowed.partial import allowed_couplings
from netcouple.coupling.annealing import scoring
from netcouple.coupling.annealing.energy import Energy
from netcouple.coupling.annealing.moves import Move
from netcouple.coupling.annealing.position import Position
from netcouple.coupling.goal import Goal
from netcouple.coupling.move_costs import has_repair_tables, longest_route
from netcouple.coupling.options import Constraints
from netcouple.coupling.paper import annealing as paper
from netcouple.routing.bridges import any_bridge, cut_off
from netcouple.routing.scorers import FullScorer, RepairScorer
from netcouple.routing.shortest.routers import ShortestPathRouter
from tests.coupling.searches import forced
from tests.coupling.small_cases import ROUTINGS, matches, run_sa, solved_case
from tests.systems import backbones, free_places


def scale_free(sizes, routing="single"):
    graphs = [nx.barabasi_albert_graph(size, 2, seed) for seed, size in enumerate(sizes)]
    return System(graphs, routing)


@pytest.fixture
def only_joined(monkeypatch):
    """Fails a test in which an evaluation is asked of networks that are apart."""
    loads = ShortestPathRouter.loads

    def checked(router, links=np.empty((0, 2), int), threads=1):  # noqa: B008
        starts = router.topology.starts
        joins = nx.empty_graph(len(starts) - 1)
        joins.add_edges_from((np.searchsorted(starts, links, "right") - 1).tolist())
        assert nx.is_connected(joins)
        return loads(router, links.astype(np.uint32), threads)

    monkeypatch.setattr(ShortestPathRouter, "loads", checked)


@pytest.mark.slow
@pytest.mark.parametrize("networks", [1, 2, 3, 4])
def test_every_search_finds_what_exact_does(networks):
    for seed in range(len(ROUTINGS)):
        system, question, exact = solved_case(networks, seed, most=300)
        assert matches(run_sa(system, question, seed=seed), exact)
        for search in ("annealing", "best-first", *["descent"] * (system.routing == "bgp")):
            assert matches(run_sa(system, question, search, seed=seed, moves=1000), exact)


@pytest.mark.slow
@pytest.mark.parametrize("networks", [1, 2, 3, 4])
def test_no_coupling_passes_the_bound(networks):
    for seed in (seed for seed in range(24) if ROUTINGS[seed % len(ROUTINGS)] != "bgp"):
        system, question, exact = solved_case(networks, seed, most=150)
        seen = []
        optimize(system, method="exact", observe=seen.append, **question)
        assert exact.bound.c_max <= min(figures.c_max for figures in seen) + 1e-9
        assert exact.bound.mean_hops <= min(figures.mean_hops for figures in seen) + 1e-9


def test_a_bridge_cuts_off_the_networks_at_its_lower_end():
    group, links = np.arange(5), np.array([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)], np.uint32)
    assert [cut_off(group, links, slot) for slot in range(5)] == [0, 0, 0, 0b111, 0b1111]
    assert any_bridge(group, links, 4) and not any_bridge(group, links[:3], 0)


@pytest.mark.parametrize("scorer", [RepairScorer, FullScorer])
@pytest.mark.usefixtures("only_joined")
def test_moves_of_several_links_never_part_the_networks(scorer):
    system, rng = System(backbones(5, 2)), np.random.default_rng(0)
    places = list(map(tuple, system.number_links(free_places(system, False)).tolist()))
    start = system.number_links(optimize(system, 5, method="rd").links)
    rules, energy = allowed_couplings(system, Constraints(links=5)), Energy(Goal(system))
    position, changes = Position(scorer(system.router, start), rules, energy, np.zeros(5)), []
    for count in rng.integers(1, 5, 120):
        old = [position.link(slot) for slot in rng.permutation(5)[:count]]
        new = [places[at] for at in rng.permutation(len(places))[:count]]
        if (change := position.adopt(Move(old, new, 0.1))) is not None:
            changes.append(change)
        assert set(map(position.link, range(5))) == set(position.partial.links)
        assert np.array_equal(position.scorer.loads, system.route(position.scorer.links))
    assert sum(change < 0.1 for change in changes) > 5 < sum(change > 0.1 for change in changes)


@pytest.mark.slow
@pytest.mark.parametrize("routing", ["single", "split"])
@pytest.mark.parametrize(
    ("sizes", "links", "rules"),
    [
        ([90], 10, {}),
        ([90], 4, {"at": "a:80"}),
        ([50, 40], 3, {"anywhere": True}),
        ([30] * 3, 2, {}),
        ([30] * 3, 42, {"max_links_per_node": 1}),
        ([20] * 5, 4, {}),
        ([20] * 5, 6, {}),
        ([6] * 20, 24, {}),
    ],
)
@pytest.mark.usefixtures("only_joined")
def test_annealing_beats_the_patterns_with_exact_figures(sizes, links, rules, routing):
    system = scale_free(sizes, routing)
    with forced("annealing"):
        result = optimize(system, links, moves=400, threads=2, **rules)
    patterns = (optimize(system, links, method=method, **rules) for method in PATTERNS)
    assert result.figures.c_max < min(pattern.figures.c_max for pattern in patterns)
    assert len(set(result.links) & set(free_places(system, "anywhere" in rules))) == links
    assert np.allclose(result.figures.routed, system.evaluate(result.links).routed)


@pytest.mark.slow
@pytest.mark.usefixtures("only_joined")
def test_bridges_move_on_sampled_destinations(monkeypatch):
    monkeypatch.setattr(scoring, "MOST_TABLE_CELLS", 300 * 128)
    monkeypatch.setattr(scoring, "FORECAST_GAIN", 100)
    system = scale_free([60] * 5)
    with forced("annealing"):
        result = optimize(system, 5, moves=400, threads=2)
    assert result.figures.c_max < 0.95 * result.history.c_max[: len(PATTERNS)].max()
    assert np.array_equal(result.figures.routed, system.evaluate(result.links).routed)


@pytest.mark.slow
@pytest.mark.parametrize(("sizes", "links"), [([40], 5), ([15] * 3, 2), ([10] * 5, 6)])
@pytest.mark.usefixtures("only_joined")
def test_the_papers_annealing_makes_the_same_moves_compiled_or_not(sizes, links, monkeypatch):
    system, results = scale_free(sizes), []
    monkeypatch.setattr(paper, "FIRST_TEMPERATURE", 30.0)
    for scorer in (RepairScorer, FullScorer):
        monkeypatch.setattr(paper, "exact_scorer", lambda on, *at, its=scorer: its(on.router, *at))
        results.append(optimize(system, links, method="sa-paper", moves=500, max_links_per_node=1))
    repaired, routed = results
    assert repaired.links == routed.links
    assert repaired.figures.c_max == system.evaluate(routed.links).c_max
    assert repaired.figures.c_max < repaired.history.c_max[0]


def test_a_chain_of_networks_may_be_too_long_for_the_repair_tables():
    short, long = (System([nx.path_graph(10)] * count) for count in (3, 20))
    assert longest_route(long) >= long.size - 1
    assert has_repair_tables(short, 40) and not has_repair_tables(long, 40)
