"""The gateways' degrees, fitted by a power law and by a Poisson distribution.

A degree is a node's within its own network. A gateway counts once for each of its coupling links,
as in the paper's estimator.
"""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln, xlogy, zeta

from netcouple import checks
from netcouple.coupling.paper.heuristics import not_a_pair
from netcouple.errors import InputError
from netcouple.model.nodes import Link
from netcouple.model.system import System

RESAMPLES = 999
MOST_RESAMPLES = 1_000_000
_WIDTH = 500  # degrees from k_min up that the bootstrap tells apart; the rest are its tail
_EXPONENTS = 1 + np.geomspace(0.02, 50, 2000)


@dataclass(frozen=True)
class DegreeFit:
    """Both fits to one sample of degrees.

    count, mean_degree, k_min: the sample's size, mean and least degree.
    gamma:         the exponent by the paper's estimator.
    gamma_exact:   by maximum likelihood, which that approximates. This and the next two are None
                   if all the degrees are equal.
    ks_distance:   from the discrete power law with that exponent.
    p_value:       the chance of as large a distance if the degrees follow a power law.
    poisson_mean, poisson_error: the least-squares fit, and its residual standard error.
    histogram:     (degree, count).
    """

    count: int
    mean_degree: float
    k_min: int
    gamma: float
    gamma_exact: float | None
    ks_distance: float | None
    p_value: float | None
    poisson_mean: float
    poisson_error: float
    histogram: list[tuple[int, int]]


@dataclass(frozen=True)
class Fit:
    """The fits to the gateways of `a`, of `b`, and of both, `pooled`, as in the properties."""

    a: DegreeFit
    b: DegreeFit
    pooled: DegreeFit

    @property
    def gamma(self) -> float:
        """The exponent by the paper's estimator."""
        return self.pooled.gamma

    @property
    def p_value(self) -> float | None:
        """A small value rejects a power law."""
        return self.pooled.p_value

    @property
    def poisson_mean(self) -> float:
        """The Poisson mean that fits best."""
        return self.pooled.poisson_mean

    def as_dict(self) -> dict[str, Any]:
        """The fits as JSON holds them."""
        pooled = {name: getattr(self, name) for name in ("gamma", "p_value", "poisson_mean")}
        return pooled | asdict(self)


def fit_gateways(
    pair: System, links: Iterable[Link], *, resamples: int = RESAMPLES, seed: int = 0
) -> Fit:
    """Fit the degrees, within `pair`'s own networks, of the ends of `links`.

    Each p-value rests on so many `resamples`, and the same `seed` gives the same ones.
    """
    resamples = checks.whole(1, MOST_RESAMPLES)("resamples", resamples)
    seed = checks.whole(0)("seed", seed)
    ends = _gateway_degrees(pair, links)
    rng = np.random.default_rng(seed)
    return Fit(*(fit_degrees(sample, resamples, rng) for sample in (*ends.T, ends.ravel())))


def gateway_exponent(pair: System, links: Iterable[Link]) -> float:
    """`fit_gateways(pair, links).gamma`, without the bootstrap."""
    return paper_exponent(_gateway_degrees(pair, links).ravel())


def fit_degrees(degrees: np.ndarray, resamples: int, rng: np.random.Generator) -> DegreeFit:
    values, counts = np.unique(degrees, return_counts=True)
    test: tuple[float | None, float | None, float | None] = None, None, None
    if len(values) > 1:
        test = _test_power_law(degrees, resamples, rng)
    poisson_mean, poisson_error = fit_poisson(degrees)
    return DegreeFit(
        len(degrees),
        float(degrees.mean()),
        int(values[0]),
        paper_exponent(degrees),
        *test,
        poisson_mean,
        poisson_error,
        list(zip(values.tolist(), counts.tolist(), strict=True)),
    )


def paper_exponent(degrees: np.ndarray) -> float:
    """1 + n / sum of ln(k / (k_min - 1/2)). It reads low where k_min is small."""
    return float(1 + 1 / np.log(degrees / (degrees.min() - 0.5)).mean())


def fit_poisson(degrees: np.ndarray) -> tuple[float, float]:
    """The mean that best fits each degree's share, and the residual standard error."""
    shares = np.bincount(degrees) / len(degrees)
    values = np.arange(len(shares))

    def squares(mean: float) -> float:
        return float(np.square(shares - poisson(values, mean)).sum())

    # Hubs give the sum of squares several minima, so find the right one before refining it.
    means = np.geomspace(0.05, len(shares), 300)
    best = int(np.argmin([squares(mean) for mean in means]))
    around = means[max(best - 1, 0)], means[min(best + 1, len(means) - 1)]
    found = minimize_scalar(squares, bounds=around, method="bounded")
    return float(found.x), float(np.sqrt(found.fun / (len(shares) - 1)))


def power_law(degrees: np.ndarray, gamma: Any, k_min: int) -> np.ndarray:
    """P(k) of the discrete power law that starts at `k_min`."""
    return np.exp(-gamma * np.log(degrees)) / zeta(gamma, k_min)


def poisson(degrees: np.ndarray, mean: float) -> np.ndarray:
    return np.exp(xlogy(degrees, mean) - mean - gammaln(degrees + 1))


def _gateway_degrees(system: System, links: Iterable[Link]) -> np.ndarray:
    """A row for each link: the degree of its end in A, and in B."""
    numbered = system.number_links(links)
    if not system.joins_a_pair(numbered):
        raise InputError(
            "a fit describes the degrees of the nodes at which two networks are joined, but "
            + not_a_pair(system)
        )
    ends = system.degrees[numbered]
    if not ends.size:
        raise InputError("a fit needs at least one coupling link")
    # An AS may have foreign links only, and no power law has a degree of 0.
    if not (ends := ends[ends.all(axis=1)]).size:
        raise InputError(
            "there are no degrees to fit: every link ends at a lone AS, or in a network of one node"
        )
    return ends


def _test_power_law(
    degrees: np.ndarray, resamples: int, rng: np.random.Generator
) -> tuple[float, float, float]:
    """The likeliest exponent, the Kolmogorov-Smirnov distance from its law, and the p-value.

    The tables of the KS test hold neither for discrete data nor for a fitted exponent, so samples
    are drawn from the fitted law and each gets its own exponent and distance. The paper's
    estimator would not do here: its bias alone would count as a misfit.
    """
    size, k_min = len(degrees), int(degrees.min())
    values = np.arange(k_min, k_min + _WIDTH)
    # The likeliest exponent is the one whose law has the sample's mean of ln k.
    step = 1e-5
    mean_logs = np.log(zeta(_EXPONENTS - step, k_min) / zeta(_EXPONENTS + step, k_min)) / (2 * step)

    def refit(counts: np.ndarray, log_sums: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        gammas = np.interp(-log_sums / size, -mean_logs, _EXPONENTS)
        gaps = np.cumsum(counts / size - power_law(values, gammas[:, None], k_min), axis=1)
        return gammas, np.abs(gaps).max(axis=1)

    seen = np.bincount(degrees - k_min, minlength=_WIDTH)[None, :_WIDTH]
    (gamma,), (distance,) = refit(seen, np.log(degrees).sum(keepdims=True))

    chances = power_law(values, gamma, k_min)
    chances = np.append(chances, max(1 - chances.sum(), 0))
    as_far = 0
    for first in range(0, resamples, 1000):
        drawn = rng.multinomial(size, chances / chances.sum(), min(1000, resamples - first))
        counts, in_tail = drawn[:, :-1], drawn[:, -1]
        # So far out the law is as good as continuous, which makes ln k exponential.
        tail_logs = in_tail * np.log(values[-1] + 0.5) + rng.gamma(in_tail, 1 / (gamma - 1))
        _, distances = refit(counts, (counts * np.log(values)).sum(axis=1) + tail_logs)
        as_far += int((distances >= distance - 1e-9).sum())
    return float(gamma), float(distance), (as_far + 1) / (resamples + 1)
