"""What is annealed: a smooth stand-in for the objective."""

import math
from typing import NamedTuple

import numpy as np

from netcouple.compiled.jit import kernel, subroutine
from netcouple.coupling.goal import Goal

FIRST_POWER, LAST_POWER = 6, 56
NEAR_PEAK = 0.98  # of the peak: a node above it gains weight, and one below it loses weight
BOOST_RATE, MOST_LOG_BOOST = 3.0, 6.0
NEW_AT_END = 0.8  # of the routes that a link takes, those that did not pass its end before
# The penalty for passing a limit rises while the search is outside it, and falls while inside.
FIRST_PENALTY, LEAST_PENALTY, MOST_PENALTY = 3.0, 0.3, 1e4
PENALTY_RISE, PENALTY_FALL = 1.3, 0.9


class Norm(NamedTuple):
    """The energy as kernels read it."""

    weights: np.ndarray
    power: int
    of_load: bool
    hop_price: float  # the part of a price that every node has


class Energy:
    """The objective, plus penalties for the excess over any limit and for stranded traffic.

    The load is taken as the log of (sum of b(i) (C(i) / R(i)) ** p) ** (1 / p). Unlike the peak,
    this rewards relieving the second-busiest node. The power p rises during the search. The boost
    b(i) grows while a node stays near the peak and fades when it does not, so that nodes which are
    hard to relieve get the weight they need without a p so high that no move is accepted.
    """

    def __init__(self, goal: Goal, first_power: float = FIRST_POWER) -> None:
        self._goal, self._first_power = goal, first_power
        self._excess_penalty = self._stranded_penalty = FIRST_PENALTY
        self._log_boost = np.zeros(len(goal.peak.weights))
        self.norm = Norm(goal.peak.weights, FIRST_POWER, goal.cost.is_peak, 0.0)

    def adapt(self, loads: np.ndarray, done: float) -> None:
        """`done` is the share of the search that is spent."""
        power = 2 * round(self._first_power * (LAST_POWER / self._first_power) ** min(done, 1) / 2)
        usage = loads * self._goal.peak.weights
        self._log_boost += BOOST_RATE * (usage / max(usage.max(), 1e-300) - NEAR_PEAK)
        # All give way to the highest, as a cap on each would leave the busiest nodes equal.
        self._log_boost -= max(self._log_boost.max() - MOST_LOG_BOOST, 0)
        np.maximum(self._log_boost, 0, out=self._log_boost)
        if self._goal.may_fall_short:
            self._adapt_penalties(loads)
        weights = self._goal.peak.weights * np.exp(self._log_boost / power)
        self.norm = Norm(weights, power, self.norm.of_load, self._hop_price(loads))

    def of(self, loads: np.ndarray) -> float:
        """The energy of one coupling's `loads`."""
        goal, (weights, power, of_load, _) = self._goal, self.norm
        energy = log_norm(loads, weights, power) if of_load else goal.value(loads)
        if goal.limits:
            energy += self._excess_penalty * goal.excess(loads)
        if goal.may_fall_short:
            energy += self._stranded_penalty * goal.stranded(loads)
        return float(energy)

    def prices(self, loads: np.ndarray) -> np.ndarray:
        """The rise in energy for one more route through each node."""
        weights, power, of_load, hop_price = self.norm
        if not of_load:
            return np.full(len(loads), hop_price)
        usage = np.maximum(loads, 1) * weights
        terms = (usage / usage.max()) ** power
        return terms / terms.sum() / np.maximum(loads, 1) + hop_price

    def _adapt_penalties(self, loads: np.ndarray) -> None:
        """As in a `Rank`, the limits come first: stranded traffic gains weight only within them."""
        is_beyond = bool(self._goal.excess(loads))
        strands = not is_beyond and bool(self._goal.stranded(loads))
        self._excess_penalty = _adapted(self._excess_penalty, rises=is_beyond)
        self._stranded_penalty = _adapted(self._stranded_penalty, rises=strands)

    def _hop_price(self, loads: np.ndarray) -> float:
        """Within a limit on hops, some of its penalty stays in the price."""
        goal = self._goal
        if not goal.limits:
            return goal.cost.hop_price
        penalty = self._excess_penalty * (1.0 if goal.excess(loads) else 0.3)
        limited = (cost.hop_price * cost.unit / most for cost, _, most in goal.limits if most)
        return goal.cost.hop_price + penalty * sum(limited)


def _adapted(penalty: float, rises: bool) -> float:
    penalty *= PENALTY_RISE if rises else PENALTY_FALL
    return min(max(penalty, LEAST_PENALTY), MOST_PENALTY)


@subroutine
def _sum_powers(loads: np.ndarray, weights: np.ndarray, power: int) -> tuple[float, float]:
    """The largest weighted load, and the sum of all as powers of shares of it."""
    top = 1e-300
    for node in range(len(loads)):
        top = max(top, loads[node] * weights[node])
    shares, terms = np.empty(len(loads)), np.empty(len(loads))
    count, negligible, inverse = np.uint64(0), top * 1e-9 ** (1 / power), 1 / top
    for node in range(len(loads)):
        shares[count], terms[count] = loads[node] * weights[node] * inverse, 1.0
        count += np.uint64(loads[node] * weights[node] > negligible)
    while power:  # by squaring, all nodes at once
        if power & 1:
            for index in range(count):
                terms[index] *= shares[index]
        for index in range(count):
            shares[index] *= shares[index]
        power >>= 1
    total = 0.0
    for index in range(count):
        total += terms[index]
    return top, max(total, 1.0)


@kernel
def log_norm(loads: np.ndarray, weights: np.ndarray, power: int) -> float:
    """The logarithm of the weighted `loads`' norm of that `power`."""
    top, total = _sum_powers(loads, weights, power)
    return math.log(top) + math.log(total) / power


@kernel
def with_ends(
    norm: Norm, loads: np.ndarray, anchor: int, partners: np.ndarray, rows: np.ndarray
) -> np.ndarray:
    """The changes in energy from a `forecast`'s rows, and from the links' ends, whose loads change
    too much to be priced by the route."""
    weights, power, of_load, hop_price = norm
    top, total = _sum_powers(loads, weights, power)
    changes = np.empty(len(partners))
    for index in range(len(partners)):
        rise = 0.0
        for end in range(2 * of_load):
            node = partners[index] if end else np.uint32(anchor)
            share = weights[node] / top
            after = min((loads[node] + NEW_AT_END * rows[1 + end, index]) * share, 100.0)
            rise += after**power - (loads[node] * share) ** power
        at_ends = math.log1p(rise / total) / power + hop_price * (rows[1, index] + rows[2, index])
        changes[index] = rows[0, index] + at_ends
    return changes
