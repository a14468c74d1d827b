"""What `sa` anneals: a smooth stand-in for the peak load."""

import math

import numpy as np

from netcouple.coupling.search import Goal
from netcouple.jit import kernel

FIRST_POWER, LAST_POWER = 6, 56
NEAR_PEAK = 0.98
BOOST_RATE, MOST_LOG_BOOST = 3.0, 6.0
NEW_AT_END = 0.8  # of the routes that a link takes, those that did not pass its end before


class Energy:
    """log of (sum of b(i) (C(i) / R(i)) ** p) ** (1 / p), plus a fine for routes that are too long.

    Unlike the peak, this rewards relieving the second-busiest node. The power p rises during the
    search. The boost b(i) grows while a node stays near the peak and fades when it does not, so
    that nodes which are hard to relieve get the weight they need without a p so high that no
    move is accepted.
    """

    def __init__(self, goal: Goal) -> None:
        self._goal, self._power = goal, FIRST_POWER
        self._log_boost = np.zeros(len(goal.weights))
        self._weights = goal.weights
        self._fine = 3.0  # for each share by which the routes are too long

    def adapt(self, loads: np.ndarray, done: float) -> None:
        """`done` is the share of the budget spent."""
        self._power = 2 * round(FIRST_POWER * (LAST_POWER / FIRST_POWER) ** min(done, 1) / 2)
        usage = loads * self._goal.weights
        self._log_boost += BOOST_RATE * (usage / max(usage.max(), 1e-300) - NEAR_PEAK)
        np.clip(self._log_boost, 0, MOST_LOG_BOOST, out=self._log_boost)
        self._weights = self._goal.weights * np.exp(self._log_boost / self._power)
        self._fine *= 1.3 if self._goal.excess(loads) else 0.9
        self._fine = min(max(self._fine, 0.3), 1e4)

    def of(self, loads: np.ndarray) -> np.ndarray:
        """The energy of each row of `loads`."""
        energies = _log_norms(loads, self._weights, self._power)
        if self._goal.most_load < np.inf:
            energies += self._fine * np.maximum(loads.sum(axis=1) / self._goal.most_load - 1, 0)
        return energies

    def prices(self, loads: np.ndarray) -> np.ndarray:
        """The rise in energy for one more route through each node."""
        usage = np.maximum(loads, 1) * self._weights
        terms = (usage / usage.max()) ** self._power
        return terms / terms.sum() / np.maximum(loads, 1) + self._hop_price(loads)

    def forecast(
        self, loads: np.ndarray, anchor: int, partners: np.ndarray, rows: np.ndarray
    ) -> np.ndarray:
        """Complete a `Forecaster`'s rows with the links' ends, whose loads change too much to
        be priced by the route."""
        arguments = (loads, self._weights, self._power, anchor, partners, rows)
        return _with_ends(*arguments) + self._hop_price(loads) * (rows[1] + rows[2])

    def _hop_price(self, loads: np.ndarray) -> float:
        if self._goal.most_load == np.inf:
            return 0.0
        return self._fine / self._goal.most_load * (1.0 if self._goal.excess(loads) else 0.3)


@kernel
def _sum_powers(loads: np.ndarray, weights: np.ndarray, power: int) -> tuple[float, float]:
    """The largest weighted load, and the sum of all as powers of shares of it."""
    top = 1e-9
    for node in range(len(loads)):
        top = max(top, loads[node] * weights[node])
    total, negligible = 0.0, top * 1e-9 ** (1 / power)
    for node in range(len(loads)):
        if loads[node] * weights[node] > negligible:
            total += (loads[node] * weights[node] / top) ** power
    return top, max(total, 1.0)


@kernel
def _log_norms(loads: np.ndarray, weights: np.ndarray, power: int) -> np.ndarray:
    norms = np.empty(len(loads))
    for row in range(len(loads)):
        top, total = _sum_powers(loads[row], weights, power)
        norms[row] = math.log(top) + math.log(total) / power
    return norms


@kernel
def _with_ends(
    loads: np.ndarray,
    weights: np.ndarray,
    power: int,
    anchor: int,
    partners: np.ndarray,
    rows: np.ndarray,
) -> np.ndarray:
    top, total = _sum_powers(loads, weights, power)
    changes = np.empty(len(partners))
    for index in range(len(partners)):
        rise = 0.0
        for end in range(2):
            node = partners[index] if end else np.uint32(anchor)
            share = weights[node] / top
            after = min((loads[node] + NEW_AT_END * rows[1 + end, index]) * share, 100.0)
            rise += after**power - (loads[node] * share) ** power
        changes[index] = rows[0, index] + math.log1p(rise / total) / power
    return changes
