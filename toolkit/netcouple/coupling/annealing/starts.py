"""The couplings that `sa` starts from.

Good couplings of many links have stars: a node on the fringe of one network is linked to many
nodes of the next, and becomes a new hub there. It relieves the old hubs, and being remote at home
draws little traffic between the networks. A star pays only once it is large, so moves of one link
seldom build one, while they soon take apart one that does not pay.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from netcouple.coupling import PATTERNS
from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.sites import ordered
from netcouple.coupling.paper.patterns import loads_apart, pattern, random_coupling, random_links
from netcouple.coupling.state import SearchState
from netcouple.errors import InputError
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import tails_of

STAR_SHARE = 0.5  # of the new links
STAR_SIZE = 0.75  # a centre's degree, as a share of that of the hub which it relieves
SMALLEST_STAR = 4
BUSY = 0.3  # of the highest of the networks' peaks with no coupling


class Start(NamedTuple):
    """Kept and new `links`, their exact `loads`, and the `centres` of their stars."""

    links: np.ndarray
    loads: np.ndarray
    centres: list[int]


def score_patterns(state: SearchState) -> list[Start]:
    """Offer the paper's patterns, and the user's own start if there is one. Returns the patterns,
    best first.

    Where hubs have no more capacity than other nodes, `as` comes last. A few links between them
    are a trap: one that leaves the hubs loses its traffic to those that stay.
    """
    system, rules, rng = state.system, state.rules, state.rng
    random = random_coupling(system, rules, rng)  # the first draws, so the links of `rd` itself
    scored = {"rd": Start(random, state.score(random), [])}
    for method in PATTERNS:
        if method != "rd" and not state.interrupted:
            with suppress(InputError):  # more links than the pattern can place
                links = pattern(system, rules, method, rng)
                scored[method] = Start(links, state.score(links), [])
    if state.options.start is not None:
        partial = PartialCoupling(rules)
        start = system.number_links(state.options.start)
        partial.offer(map(tuple, np.vstack([start, random]).tolist()))
        state.score(partial.complete())
    trap = None if np.ptp(system.capacities) else "as"
    order = sorted(scored, key=lambda name: (name == trap, state.goal.rank(scored[name].loads)))
    return [scored[name] for name in order]


def may_choose_start(state: SearchState) -> bool:
    """Whether the search is for the peak alone, and free to choose its start and its pairs."""
    rules, goal = state.rules, state.goal
    is_free = state.options.start is None and rules.listed is None and not rules.allowances
    return is_free and goal.cost.is_peak and not goal.limits


def useful_homes(system: RoutedSystem) -> list[int]:
    """The networks whose stars would relieve hubs that are near the peak."""
    usage = loads_apart(system) / system.capacities
    peaks = [usage[own].max() for own in system.slices]
    return [
        home for home in range(len(peaks)) if peaks[_relieved(system, home)] >= BUSY * max(peaks)
    ]


def best_so_far(state: SearchState) -> Start:
    """As a start."""
    assert state.best is not None
    return Start(state.best.links, state.best.loads, [])


def with_stars(state: SearchState, turn: int) -> Start:
    """The start of that `turn`. Where no star fits, it is the best so far."""
    partial, homes = PartialCoupling(state.rules), _homes_of_centres(state.system, turn)
    most = int(STAR_SHARE * state.rules.count / max(len(homes), 1))
    centres = [centre for home in homes for centre in _add_stars(state, partial, home, most)]
    if not centres:
        return best_so_far(state)
    places = random_links(state.rules, state.rng)
    partial.offer(next(places) for _ in range(20 * state.rules.count))
    links = partial.complete()
    return Start(links, state.score(links), centres)


def _relieved(system: RoutedSystem, home: int) -> int:
    """The network that the stars of `home` reach into: the next, in a ring."""
    return (home + 1) % len(system.networks)


def _homes_of_centres(system: RoutedSystem, turn: int) -> list[int]:
    """The first turn's is the only start of a short search. Then come each network alone, none
    (for the best pattern), and all."""
    if not turn:
        return useful_homes(system)
    networks = list(range(len(system.networks)))
    choices = [networks, *([home] for home in reversed(networks)), []]
    return choices[turn % len(choices)]


def _add_stars(state: SearchState, partial: PartialCoupling, home: int, most: int) -> list[int]:
    """Up to `most` links, from the remotest nodes of the network `home`, which are returned."""
    system, weights, centres = state.system, state.goal.peak.weights, list[int]()
    own, others = (np.array(state.rules.sites[at]) for at in (home, _relieved(system, home)))
    if not (len(own) and len(others)):
        return centres
    walks, tails = system.degrees, tails_of(system.graph)
    for _ in range(2):  # few walks of three hops begin at a remote node
        walks = np.bincount(tails, walks[system.graph.neighbours], system.size)
    own = own[weights[own] <= np.median(weights[own])]  # of those with the capacity for it
    # The other ends are well connected, but no hubs.
    degrees, mean = system.degrees[others], system.degrees[others].mean()
    chances = np.minimum(degrees, 2 * mean) * (degrees < 5 * mean) + 1e-9
    for centre, hub in zip(
        own[walks[own].argsort(kind="stable")], -np.sort(-degrees), strict=False
    ):
        size = int(STAR_SIZE * hub) - int(system.degrees[centre])
        size = min(size, most, partial.room[centre], len(others))
        if size < SMALLEST_STAR:
            break
        centres.append(int(centre))
        ends = state.rng.choice(others, size, replace=False, p=chances / chances.sum()).tolist()
        partial.offer(ordered(centres[-1], end) for end in ends)
        most -= size
    return centres
