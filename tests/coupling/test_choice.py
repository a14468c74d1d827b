"""Which search `sa` runs, when it claims a proof, and that each search heeds the whole rank."""

import random
import signal
from itertools import product

import networkx as nx
import numpy as np
import pytest

from netcouple import InputError, Pair, optimize
from netcouple.coupling import state
from netcouple.coupling.allowed import places
from netcouple.coupling.allowed.partial import allowed_couplings
from netcouple.coupling.annealing import scoring
from netcouple.coupling.goal import Goal
from netcouple.coupling.optimize import solve
from netcouple.coupling.question import Question
from tests.coupling.searches import forced
from tests.instances import backbone, scale_free, tiny
from tests.internets import tangled, tiered


def small_backbones(**model):
    return Pair(backbone(8, 5), backbone(7, 6), **model)


def small_internet():
    return tiered(1, 8, 7).pair()


def ranked(pair, links, **options):
    question = Question.of(links, options)
    result = solve(pair, question)
    return Goal(pair, question).rank(result.figures.routed), result


@pytest.mark.slow
@pytest.mark.parametrize("restarts", [None, 2])
@pytest.mark.parametrize(
    ("make_pair", "links", "moves", "search", "optimal"),
    [
        (lambda: Pair(*tiny(3)), 2, 1200, "enumeration", True),
        (small_internet, 1, 200, "enumeration", True),
        (lambda: small_backbones(length="km"), 2, 900, "best-first", False),
        (small_internet, 3, 200, "descent", False),
        (scale_free, 5, 200, "annealing", False),
    ],
)
def test_a_result_names_its_search_and_is_optimal_if_proved(
    make_pair, links, moves, search, optimal, restarts
):
    result = optimize(make_pair(), links, moves=moves * (restarts or 1), restarts=restarts)
    assert (result.search, result.optimal) == (search, optimal)


@pytest.mark.slow
@pytest.mark.parametrize("routing", ["single", "split"])
def test_coordinates_do_not_change_the_search(routing):
    located = small_backbones(routing=routing)
    bare = Pair(*(nx.Graph(graph.edges) for graph in (located.a, located.b)), routing)
    assert [optimize(pair, 2, moves=900).search for pair in (located, bare)] == ["best-first"] * 2


def test_an_interrupted_enumeration_proves_nothing():
    def interrupt(_):
        signal.raise_signal(signal.SIGINT)

    result = optimize(small_backbones(), 3, progress=interrupt)
    assert (result.search, result.interrupted, result.optimal) == ("enumeration", True, False)


def test_an_enumeration_that_runs_out_of_time_proves_nothing(monkeypatch):
    monkeypatch.setattr(state.SearchState, "seconds", property(lambda search: search.moves))
    result = optimize(small_backbones(), 3, seconds=100)
    assert (result.search, result.optimal) == ("enumeration", False)


def test_descent_proves_one_link_unless_its_moves_run_out():
    with forced("descent"):
        assert optimize(small_internet(), 1).optimal
        assert not optimize(small_internet(), 1, moves=3).optimal


def test_descent_proves_nothing_if_it_leaves_sites_out(monkeypatch):
    monkeypatch.setattr(places, "MOST_PLACES", 3**2)
    with forced("descent"):
        assert not optimize(small_internet(), 1, moves=200).optimal


@pytest.mark.slow
def test_descent_proves_nothing_on_sampled_destinations(monkeypatch):
    monkeypatch.setattr(scoring, "MOST_TABLE_CELLS", 80 * 64)
    candidates = [("100", "5000"), ("101", "5001")]
    with forced("descent"):
        result = optimize(tiered(2, 50, 40).pair(), 1, candidates=candidates, moves=100)
    assert not result.optimal


def test_the_one_idle_place_is_one_that_the_rules_allow():
    internet = tiered(1, 8, 7)
    pair = internet.pair(traffic={"a:103": 1, "b:5003": 1})

    def idle_place(exclude):
        rules = allowed_couplings(pair, Question.of(1, {"exclude": exclude}).constraints)
        found = places.ranked_places(pair, rules)
        (link,) = found.links[found.most_rerouted == 0]
        assert rules.allows(tuple(link.tolist()))
        return pair.name_links(link[np.newaxis])

    first = idle_place([])
    assert idle_place(first) != first


def tiny_internet(seed):
    rng = random.Random(seed)
    internet = tiered(seed, 8, 7) if seed % 2 else tangled(seed)
    options = {
        "minimize": rng.choice(["load", "detour", "hops"]),
        "keep": rng.choice([(), "none"]),
        "allow_unreachable": rng.choice([None, 0]),
    }
    return internet.pair(traffic=internet.weights(seed)), rng.choice([1, 2]), options


@pytest.mark.slow
@pytest.mark.parametrize("search", ["enumeration", "best-first", "descent", "annealing"])
def test_every_search_matches_the_whole_rank_of_exact(search):
    stranding = 0
    for seed in range(12):
        pair, links, options = tiny_internet(seed)
        try:
            best, _ = ranked(pair, links, method="exact", **options)
        except InputError:  # no traffic between the two, or too few places
            continue
        with forced(search):
            found, _ = ranked(pair, links, moves=1000, **options)
        assert found == pytest.approx(best), seed
        stranding += best.stranded > 0
    assert stranding > 1


@pytest.mark.slow
@pytest.mark.parametrize("search", ["enumeration", "descent"])
@pytest.mark.parametrize("seed", range(1, 12, 2))
def test_a_proved_link_ranks_first_of_all_places(search, seed):
    pair, _, options = tiny_internet(seed)
    goal, kept = Goal(pair, Question.of(1, options)), [] if options["keep"] else pair.observed
    others = set(product(pair.a, pair.b)) - set(kept)
    best = min(goal.rank(pair.evaluate([*kept, link]).routed) for link in others)
    with forced(search):
        found, result = ranked(pair, 1, **options)
    assert result.optimal and found == pytest.approx(best)


@pytest.mark.slow
def test_descent_minimises_the_objective_where_stranded_traffic_cannot_be_helped():
    internet = tiered(1)
    internet.whole.add_node("999")
    internet.a.add_node("999")  # with no link, and it may take none
    pair = internet.pair(traffic=internet.weights(1) | {"a:999": 50})
    options = {"exclude": ["a:999"], "minimize": "detour", "moves": 600}
    with forced("descent"):
        found, _ = ranked(pair, 2, **options)
    assert found.stranded > 0
    assert found == pytest.approx(ranked(pair, 2, method="exact", **options)[0])
