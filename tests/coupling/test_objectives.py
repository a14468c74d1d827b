"""Searches for load, detour and hops, under policy and uneven traffic."""

import math
from itertools import product

import pytest

from netcouple import InputError, Pair, budget, failures, optimize, tradeoff
from netcouple.coupling import METHODS
from netcouple.coupling.annealing import scoring
from tests.instances import scale_free, tiny
from tests.internets import tangled, tiered

FIGURE = {"load": "c_max", "detour": "detour", "hops": "mean_hops"}
INTERNET = tiered()
WEIGHTS = INTERNET.weights()


@pytest.fixture(scope="module")
def pair():
    return INTERNET.pair(traffic=WEIGHTS)


@pytest.mark.parametrize("minimize", FIGURE)
@pytest.mark.parametrize("seed", range(4))
def test_one_new_link_is_the_best_of_all(seed, minimize):
    internet = tiered(seed) if seed % 2 else tangled(seed + 40, most=9)
    pair, keep = internet.pair(traffic=internet.weights(seed)), "none" if seed == 3 else ()
    kept = [] if keep else pair.observed
    places = set(product(internet.a, internet.b)) - set(kept)

    def standing(figures):
        value = getattr(figures, FIGURE[minimize])
        return round(max(figures.unreachable - 0.05, 0), 9), math.inf if value is None else value

    best = min(standing(pair.evaluate([*kept, link])) for link in places)
    for method in ("sa", "exact"):
        found = optimize(pair, 1, method=method, minimize=minimize, keep=keep).figures
        assert standing(found) == pytest.approx(best)


@pytest.mark.slow
@pytest.mark.parametrize("minimize", FIGURE)
def test_two_new_links_match_exact(pair, minimize):
    found, best = (
        optimize(pair, 2, method=name, minimize=minimize).figures for name in ("sa", "exact")
    )
    assert getattr(found, FIGURE[minimize]) == pytest.approx(getattr(best, FIGURE[minimize]))


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"exact"}))
def test_every_method_keeps_the_observed_links_and_reports_exact_figures(pair, method):
    result = optimize(pair, 3, method=method, minimize="detour", moves=200)
    assert (result.kept, len(result.new_links)) == (pair.observed, 3)
    expected = INTERNET.figures(result.links, WEIGHTS)
    assert result.figures.loads.to_dict() == pytest.approx(expected["loads"])
    assert result.figures.detour == pytest.approx(expected["detour"])
    assert (result.bound, result.gap) == (None, None)


def test_keep_adds_to_the_observed_links_unless_it_is_none(pair):
    assert optimize(pair, 1, method="rd", keep="none").kept == []
    more = optimize(pair, 1, method="rd", keep=[("100", "5000")]).kept
    assert more == [*pair.observed, ("100", "5000")]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_repeats(pair, threads):
    first, again = (optimize(pair, 3, moves=400, seed=5, threads=threads) for _ in "12")
    assert (first.links, first.moves) == (again.links, 400)


def test_candidates_name_the_place(pair):
    places = {("100", "5000"): "JPNAP", ("101", "5001"): "KINX"}
    result = optimize(pair, 1, candidates=places, minimize="detour")
    assert result.places == {link: places[link] for link in result.new_links}


def test_a_limit_on_the_detour_is_kept_or_refused(pair):
    least, free = (optimize(pair, 2, minimize=aim, moves=600).figures for aim in ("detour", "load"))
    limit = (least.detour + free.detour) / 2
    limited = optimize(pair, 2, max_detour=limit, moves=600).figures
    assert limited.detour <= limit < free.detour
    assert free.c_max <= limited.c_max <= least.c_max
    with pytest.raises(InputError, match="the nearest that it found has a detour of"):
        optimize(pair, 2, max_detour=least.detour, method="rd")
    with pytest.raises(InputError, match="is a lower bound"):
        optimize(pair, 1, max_detour=0, moves=50)


def test_shortest_paths_have_no_detour():
    with pytest.raises(InputError, match="use --routing bgp"):
        optimize(scale_free(), 2, minimize="detour")


@pytest.mark.parametrize("method", ["sa", "sa-paper"])
def test_hops_on_shortest_paths(method):
    pair = Pair(*tiny(3))
    found, best = (
        optimize(pair, 2, method=name, minimize="hops", moves=300) for name in (method, "exact")
    )
    assert found.figures.mean_hops == best.figures.mean_hops


def test_hops_with_a_forecast_beat_the_patterns():
    found, hubs = (
        optimize(scale_free(), 12, method=name, minimize="hops", moves=600) for name in ("sa", "as")
    )
    assert found.figures.mean_hops < hubs.figures.mean_hops


@pytest.mark.parametrize("routing", ["single", "split"])
def test_uneven_traffic_steers_the_search(routing):
    weights = {f"{side}:{node}": 1 for side in "ab" for node in range(40, 46)}
    pair = scale_free(routing=routing, traffic=weights)
    blind = pair.evaluate(optimize(scale_free(routing=routing), 4, moves=300).links)
    assert optimize(pair, 4, moves=300).figures.c_max < blind.c_max


@pytest.mark.parametrize("traffic", ["uniform", "degree"])
def test_a_search_on_sampled_destinations_reports_exact_figures(traffic, monkeypatch):
    monkeypatch.setattr(scoring, "MOST_TABLE_CELLS", 270 * 64)
    pair = tiered(2, 150, 120).pair(traffic=traffic)
    result = optimize(pair, 3, minimize="detour", moves=300, threads=2)
    assert result.figures.loads.equals(pair.evaluate(result.links).loads)
    assert result.figures.detour < 0.8 * pair.evaluate(pair.observed).detour


@pytest.mark.parametrize("method", ["exact", "sa"])
def test_the_tradeoff_is_between_load_and_detour(pair, method):
    every = (
        pair.evaluate([*pair.observed, link])
        for link in product(INTERNET.a, INTERNET.b)
        if link not in pair.observed
    )
    scores = {(round(one.detour, 9), round(one.c_max, 7)) for one in every}
    best = [s for s in sorted(scores) if sum(t[0] <= s[0] and t[1] <= s[1] for t in scores) == 1]
    front = tradeoff(pair, 1, method=method, points=12)
    found = [(round(one.detour, 9), round(one.c_max, 7)) for one in front]
    assert front.against == "detour" and len(best) > 1
    assert (found[0], found[-1]) == (best[0], best[-1]) and set(found) <= set(best)
    assert method == "sa" or found == best


def test_a_budget_follows_the_objective(pair):
    curve = budget(pair, 4, minimize="detour", moves=300)
    detours = [curve.kept.detour, *(result.figures.detour for result in curve.results.values())]
    assert detours == sorted(detours, reverse=True)
    assert curve.enough == min(at for at, one in enumerate(detours) if one <= detours[-1] + 0.01)


def test_under_bgp_a_lost_link_means_a_detour(pair):
    links = [*pair.observed, ("100", "5000")]
    found = failures(pair, links, minimize="detour")
    expected = [INTERNET.figures(set(links) - {lost.link}, WEIGHTS) for lost in found]
    assert [lost.detour for lost in found] == pytest.approx(
        sorted((one["detour"] for one in expected), reverse=True)
    )
    assert [lost.c_max for lost in found] == pytest.approx([one["c_max"] for one in expected])
    (only,) = failures(pair, links[-1:])
    assert (only.parts_networks, only.detour) == (False, 1)
