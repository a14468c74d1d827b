import math

import networkx as nx
import numpy as np
import pytest
from scipy import optimize, special, stats

from netcouple import InputError, Pair
from netcouple.coupling.paper.fits import fit_degrees, fit_gateways, fit_poisson, gateway_exponent
from netcouple.store import open_store
from tests.support import netcouple, netcouple_json


def zipf(gamma, k_min, size, rng):
    drawn = rng.zipf(gamma, size * 100)
    return drawn[drawn >= k_min][:size]


@pytest.fixture(scope="module")
def stars():
    return Pair(nx.star_graph(4), nx.path_graph(5))


def test_exponent_counts_a_gateway_once_for_each_link(stars):
    links = [(0, 1), (0, 2), (3, 1)]  # degrees 4, 4, 1 in A and 2, 2, 2 in B
    fit = fit_gateways(stars, links, resamples=9)
    assert fit.a.histogram == [(1, 1), (4, 2)]
    assert fit.a.gamma == pytest.approx(1 + 3 / math.log(8 * 8 * 2))
    assert fit.b.gamma == pytest.approx(1 + 1 / math.log(2 / 1.5))
    assert fit.gamma == pytest.approx(1 + 6 / math.log(8 * 8 * 2 * 4**3))
    assert gateway_exponent(stars, links) == fit.gamma


def test_equal_degrees_have_no_p_value(stars):
    fit = fit_gateways(stars, [(1, 0)])
    assert (fit.p_value, fit.pooled.gamma_exact, fit.pooled.count) == (None, None, 2)


def test_nothing_to_fit(stars):
    with pytest.raises(InputError, match="at least one coupling link"):
        fit_gateways(stars, [])
    with pytest.raises(InputError, match="one node"):
        gateway_exponent(Pair(nx.path_graph(1), nx.path_graph(3)), [(0, 0)])


@pytest.mark.parametrize(("gamma", "k_min"), [(1.6, 1), (2.5, 3)])
def test_exact_exponent_and_distance_match_a_plain_calculation(gamma, k_min):
    degrees = np.minimum(zipf(gamma, k_min, 400, np.random.default_rng(1)), 5000)
    fit = fit_degrees(degrees, 1, np.random.default_rng(0))
    likeliest = optimize.minimize_scalar(
        lambda power: power * np.log(degrees).mean() + np.log(special.zeta(power, k_min)),
        bounds=(1.1, 6),
    ).x
    gaps = [
        np.mean(degrees > degree)
        - special.zeta(likeliest, degree + 1) / special.zeta(likeliest, k_min)
        for degree in range(k_min, 400)
    ]
    assert fit.gamma_exact == pytest.approx(likeliest, abs=1e-3)
    assert fit.ks_distance == pytest.approx(np.abs(gaps).max(), abs=1e-3)


@pytest.mark.parametrize(("gamma", "k_min"), [(2.2, 1), (2.8, 3)])
@pytest.mark.slow
def test_p_values_of_true_power_laws_are_uniform(gamma, k_min):
    rng = np.random.default_rng(2)
    samples = (np.minimum(zipf(gamma, k_min, 150, rng), 2000) for _ in range(100))
    p_values = np.array([fit_degrees(sample, 99, rng).p_value for sample in samples])
    assert np.mean(p_values <= 0.05) <= 0.11
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


def test_poisson_degrees_fit_poisson_and_no_power_law():
    rng = np.random.default_rng(3)
    fit = fit_degrees(np.maximum(rng.poisson(6, 2000), 1), 199, rng)
    assert fit.p_value == 1 / 200
    assert fit.poisson_mean == pytest.approx(6, abs=0.2)


def test_poisson_fit_is_least_squares_and_ignores_a_hub():
    degrees = np.array([2] * 5 + [3] * 9 + [4] * 7 + [6] * 2 + [300])
    shares = np.bincount(degrees) / len(degrees)
    (expected,), _ = optimize.curve_fit(stats.poisson.pmf, np.arange(301), shares, p0=[3])
    residuals = shares - stats.poisson.pmf(np.arange(301), expected)
    mean, error = fit_poisson(degrees)
    assert mean == pytest.approx(expected, abs=1e-3)
    assert error == pytest.approx(math.sqrt(np.square(residuals).sum() / 300))


def test_the_seed_fixes_the_p_value():
    pair = Pair(nx.barabasi_albert_graph(80, 2, seed=1), nx.barabasi_albert_graph(80, 2, seed=2))
    links = [(node, node) for node in range(80)]
    first, again, other = (fit_gateways(pair, links, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.slow
def test_command_stores_the_fit_with_the_run():
    graph = nx.relabel_nodes(nx.barabasi_albert_graph(40, 2, seed=1), str)
    with open_store() as store:
        store.save_networks({"left": graph, "right": graph})
    run = netcouple_json("optimize", "left", "right", "--links", 20, "--method", "rd")
    document = netcouple_json("fit", "last")
    assert document["gamma"] == gateway_exponent(Pair(graph, graph), run["links"])
    assert (document["b"]["network"], document["b"]["count"]) == ("right", 20)
    with open_store() as store:
        assert store.run("last").analyses["fit"] == document
    assert f"--fit-from {run['run']}" in netcouple("fit", run["run"]).stdout
