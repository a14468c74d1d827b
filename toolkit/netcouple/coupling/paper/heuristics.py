"""The paper's heuristic: draw gateways by degree, then pair them."""

import numpy as np

from netcouple.coupling import DEFAULT_GAMMA
from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.options import Search
from netcouple.coupling.paper.patterns import pair_in_order
from netcouple.errors import InputError
from netcouple.model.routed import RoutedSystem

REDRAWS = 50


def form_for(degrees: np.ndarray) -> str:
    """Poisson degrees have a variance equal to their mean; over twice that is a heavy tail."""
    return "power-law" if degrees.var() > 2 * degrees.mean() else "poisson"


def not_a_pair(system: RoutedSystem, inside: str = "some of these links lie inside one") -> str:
    """Why links do not all join two networks. `inside` is the reason if `system` has two."""
    count = len(system.networks)
    if count == 1:
        return f"here there is only one network, {system.title}"
    return inside if count == 2 else f"here there are {count} networks"


def heuristic(
    system: RoutedSystem, rules: Rules, search: Search, rng: np.random.Generator
) -> np.ndarray:
    """Kept and new links by `hm-rd`, `hm-dis` or `hm-dual-as`. Nodes may repeat; links may not."""
    method, form, gamma = search.method, search.form, search.gamma or DEFAULT_GAMMA
    if not rules.is_bipartite:
        raise InputError(
            "the hm- methods choose links between two networks, but "
            + not_a_pair(system, "--anywhere allows links inside one")
        )
    partial = PartialCoupling(rules)
    for _ in range(REDRAWS):  # for the links that a repeat or the rules ruled out
        if partial.full:
            break
        chosen = []
        for network, sites in zip(system.networks, rules.sites, strict=True):
            free = np.array([node for node in sites if partial.room[node]])
            if not len(free):
                return partial.complete()
            side_form = form or form_for(network.degrees)
            chances = _chances(system.degrees[free], side_form, gamma, network.degrees.mean())
            drawn = rng.choice(free, rules.count - len(partial.links), p=chances)
            if method != "hm-rd":
                drawn = drawn[np.argsort(system.degrees[drawn], kind="stable")]
            chosen.append(drawn.tolist())
        in_a, in_b = chosen
        pair_in_order(partial, in_a[::-1] if method == "hm-dis" else in_a, in_b)
    return partial.complete()


def _chances(degrees: np.ndarray, form: str, gamma: float, mean_degree: float) -> np.ndarray:
    """A degree that occurs is drawn with probability P(k), then one of its nodes uniformly."""
    values, which, nodes = np.unique(degrees, return_inverse=True, return_counts=True)
    if form == "power-law":
        log_chance = -gamma * np.log(np.maximum(values, 1))
    else:
        log_factorial = np.cumsum(np.log(np.maximum(np.arange(values.max() + 1), 1)))
        log_chance = values * np.log(max(mean_degree, 1)) - log_factorial[values]
    chances = (np.exp(log_chance - log_chance.max()) / nodes)[which]
    return chances / chances.sum()
