import signal
from collections import Counter

import networkx as nx
import pytest

from netcouple import InputError, Pair, optimize
from netcouple.coupling import PATTERNS
from netcouple.coupling.annealing import scoring
from tests import plain
from tests.coupling.searches import forced
from tests.instances import real_pair, scale_free, tiny


@pytest.fixture(autouse=True)
def always_anneal():
    with forced("annealing"):
        yield


def best_pattern(pair, links, seed=0):
    results = (optimize(pair, links, method=method, seed=seed) for method in PATTERNS)
    return max(result.figures.lambda_c for result in results)


@pytest.mark.parametrize("routing", ["single", "split"])
@pytest.mark.parametrize(("links", "threads"), [(2, 1), (5, 2), (30, 1), (30, 3)])
@pytest.mark.slow
def test_sa_beats_the_patterns_with_exact_figures_and_repeats(routing, links, threads):
    pair = scale_free(routing=routing)
    result, again = (optimize(pair, links, moves=1000, seed=3, threads=threads) for _ in "12")
    assert (result.links, result.moves) == (again.links, 1000)
    assert len(set(result.links)) == links
    assert result.figures.lambda_c > best_pattern(pair, links, seed=3)
    expected = plain.figures(pair.a, pair.b, result.links, routing)["loads"]
    assert result.figures.loads.to_dict() == pytest.approx(expected, rel=1e-9)
    assert result.history.c_max.is_monotonic_decreasing
    assert result.history.c_max.iloc[-1] == result.figures.c_max


@pytest.mark.parametrize("minimize", ["load", "hops"])
@pytest.mark.parametrize("seed", range(4))
def test_annealing_finds_the_optimum_of_tiny_pairs(seed, minimize):
    pair, figure = Pair(*tiny(seed)), {"load": "c_max", "hops": "mean_hops"}[minimize]
    found, best = (
        optimize(pair, 2, method=name, minimize=minimize, moves=600) for name in ("sa", "exact")
    )
    assert found.search == "annealing"
    assert getattr(found.figures, figure) == getattr(best.figures, figure)


@pytest.mark.parametrize("seed", range(8))
def test_one_move_is_enough_to_match_the_patterns(seed):
    pair = Pair(nx.cycle_graph(40), nx.watts_strogatz_graph(30, 4, 0.1, seed))
    assert optimize(pair, 9, moves=1, seed=seed).figures.lambda_c >= best_pattern(pair, 9, seed)


@pytest.mark.parametrize("routing", ["single", "split"])
@pytest.mark.parametrize("links", [3, 30])
@pytest.mark.slow
def test_a_search_on_sampled_destinations_reports_exact_figures(routing, links, monkeypatch):
    monkeypatch.setattr(scoring, "MOST_TABLE_CELLS", 500 * 128)
    pair = scale_free(300, 200, routing=routing)
    result = optimize(pair, links, moves=600, threads=2)
    assert result.figures.loads.equals(pair.evaluate(result.links).loads)
    assert result.figures.lambda_c > best_pattern(pair, links)


@pytest.mark.parametrize("method", ["sa", "sa-paper"])
@pytest.mark.slow
def test_routes_too_long_for_the_repair_tables(method):
    pair = Pair(nx.path_graph(300), nx.path_graph(280))
    result = optimize(pair, 40, method=method, moves=30)
    assert result.figures.loads.equals(pair.evaluate(result.links).loads)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.slow
def test_links_exchange_ends_where_every_node_is_full(threads):
    pair = scale_free(40, 40)
    result = optimize(pair, 40, moves=1500, max_links_per_node=1, threads=threads)
    assert all(set(Counter(ends).values()) == {1} for ends in zip(*result.links, strict=True))
    assert result.figures.lambda_c > 1.05 * best_pattern(pair, 40)
    assert result.figures.loads.equals(pair.evaluate(result.links).loads)


def test_unequal_capacities_steer_the_search():
    equal, by_degree = scale_free(), scale_free(capacity="degree")
    blind = by_degree.evaluate(optimize(equal, 20, moves=1000).links)
    assert optimize(by_degree, 20, moves=1000).figures.lambda_c > 2 * blind.lambda_c


@pytest.mark.slow
def test_a_limit_on_hops_is_kept_or_refused():
    pair = scale_free()
    free, short = optimize(pair, 12, moves=1500), optimize(pair, 12, method="as")
    limit = (free.figures.mean_hops + short.figures.mean_hops) / 2
    limited = optimize(pair, 12, moves=1500, max_mean_hops=limit).figures
    assert limited.mean_hops <= limit
    assert limited.lambda_c > short.figures.lambda_c
    with pytest.raises(InputError, match="is a lower bound"):
        optimize(pair, 12, max_mean_hops=1.5)
    with pytest.raises(InputError, match="the nearest that it found has"):
        optimize(pair, 12, method="dis", max_mean_hops=short.figures.mean_hops)


RULES = {
    "none": {},
    "room": {"max_links_per_node": 2},
    "kept and barred": {"keep": [(0, 0)], "exclude": [(a, b) for a in range(50) for b in (1, 2)]},
    "listed": {"candidates": [(a, b) for a in range(60) for b in range(50) if (a + b) % 7 == 0]},
}


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.slow
def test_the_kernel_makes_the_moves_that_python_makes(rules):
    # Only Python can call an observer.
    pair, seen, options = scale_free(), [], {"moves": 900, "threads": 2, **RULES[rules]}
    result = optimize(pair, 16, **options)
    assert optimize(pair, 16, observe=seen.append, **options).links == result.links
    assert len(seen) > 30
    for figures in seen:
        assert len(set(figures.links)) == len(result.links)
        assert set(figures.links) <= set(options.get("candidates", figures.links))
        assert set(figures.links).isdisjoint(options.get("exclude", ()))
        busiest = Counter(figures.numbered_links.ravel().tolist()).most_common(1)[0][1]
        assert busiest <= options.get("max_links_per_node", 17)


@pytest.mark.slow
@pytest.mark.parametrize("capacity", [1000, "degree"])
def test_a_few_links_start_between_hubs_only_if_those_have_more_capacity(capacity):
    pair = Pair(*(nx.barabasi_albert_graph(200, 3, seed) for seed in (5, 6)), capacity=capacity)
    hubs, adopted = optimize(pair, 5, method="as", seed=4), []
    assert hubs.figures.lambda_c == best_pattern(pair, 5, seed=4)
    optimize(pair, 5, moves=100, threads=1, seed=4, observe=adopted.append)
    shared = set(adopted[len(PATTERNS)].links) & set(hubs.links)
    assert len(shared) == (4 if capacity == "degree" else 0)


@pytest.mark.slow
def test_many_links_form_a_star_on_the_fringe():
    pair = scale_free(200, 200)
    ends = Counter(optimize(pair, 100, moves=1000, threads=1).figures.numbered_links.ravel())
    centre, size = ends.most_common(1)[0]
    assert size > 15
    assert pair.degrees[centre] < pair.degrees.mean()


@pytest.mark.parametrize("method", ["sa", "sa-paper"])
def test_ctrl_c_returns_the_best_so_far(method):
    def interrupt(state):
        if state.moves > 50:
            signal.raise_signal(signal.SIGINT)

    pair = scale_free()
    result = optimize(pair, 20, method=method, seconds=600, progress=interrupt)
    assert result.interrupted
    assert result.figures.c_max == pair.evaluate(result.links).c_max
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.slow
def test_the_papers_annealing_repeats_and_improves_on_its_random_start():
    pair = scale_free()
    result, again = (optimize(pair, 30, method="sa-paper", moves=2000, seed=1) for _ in "12")
    assert (result.links, result.moves) == (again.links, 2000)
    assert result.history.c_max[0] == optimize(pair, 30, method="rd", seed=1).figures.c_max
    assert result.figures.c_max == pair.evaluate(result.links).c_max < result.history.c_max[0]


@pytest.mark.slow
def test_the_papers_annealing_stops_after_10000_rejections():
    # One of the two places is far worse, as the capacity of a:1 is small.
    pair = Pair(nx.star_graph(30), nx.star_graph(30), capacity={"a:1": 1})
    result = optimize(pair, 1, method="sa-paper", candidates=[(0, 0), (1, 0)])
    assert result.links == [(0, 0)]
    assert result.moves in (10_000, 10_001)


@pytest.mark.slow
def test_korea_and_japan_pass_the_papers_best():
    assert optimize(real_pair("kr", "jp"), 14, moves=800, threads=2).figures.lambda_c > 3.2847


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either a number of links or a probability"),
        ({"links": 2, "probability": 0.1}, "either a number of links"),
        ({"links": 0}, "links must be a whole number of at least 1"),
        ({"links": 3001}, "3,001 links do not fit: at most 3,000"),
        ({"links": 2, "method": "sa_paper"}, "did you mean.*sa-paper"),
        ({"links": 2, "seconds": 0}, "seconds must be a positive number"),
        ({"links": 2, "seconds": 1, "moves": 5}, "not both"),
        ({"links": 2, "exclude": ["a:99"]}, "no node '99'"),
    ],
)
def test_bad_requests_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        optimize(scale_free(), **arguments)
