"""The places for a new link, most promising first, where the routing can say which those are."""

import math
from itertools import combinations, combinations_with_replacement, islice
from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.rules import Rules
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import packed

MOST_PLACES = 1000**2  # the sites that could reroute least are left out


class Places(NamedTuple):
    links: np.ndarray  # (places, 2); one may stand for all that can reroute nothing
    most_rerouted: np.ndarray  # a bound on the traffic whose route each can change
    complete: bool  # every allowed link is among them, or is idle like one that is


def ranked_places(system: RoutedSystem, rules: Rules) -> Places | None:
    """None if the routing cannot bound the traffic that a link reroutes."""
    if (reach := system.router.reach()) is None:
        return None
    links, left_out = _candidates(system, rules, reach)
    most = system.router.most_rerouted(links[:, 0], links[:, 1])
    busy = np.argsort(-most, kind="stable")[: np.count_nonzero(most)]
    idle = _one_idle_place(rules, links, np.flatnonzero(most == 0))
    order = np.concatenate([busy, idle])
    complete = not len(left_out) or (len(idle) > 0 and _are_idle(system, rules, left_out, reach))
    # Carriers have the largest bounds but often reach each other already, while a link is sure to
    # take its ends' own traffic. So the two orders take turns.
    own = system.traffic.sent[links[order]].prod(axis=1)
    rank_by_own = np.argsort(np.argsort(-own, kind="stable"), kind="stable")
    order = order[np.argsort(np.minimum(np.arange(len(order)), rank_by_own), kind="stable")]
    return Places(links[order], most[order], complete)


def _candidates(
    system: RoutedSystem, rules: Rules, reach: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The links to rank, which the rules may still bar, and the sites that are left out."""
    if rules.listed is not None:
        return np.array(sorted(rules.listed), np.uint32).reshape(-1, 2), np.empty(0, np.uint32)
    pairing = combinations_with_replacement if rules.anywhere else combinations
    sides = list(pairing(range(len(rules.sites)), 2))
    most = math.isqrt(MOST_PLACES // len(sides))
    sites = [np.array(own, np.uint32) for own in rules.sites]
    sites = [own[np.argsort(-reach[own], kind="stable")] for own in sites]
    grids = (
        np.meshgrid(sites[one][:most], sites[other][:most], indexing="ij") for one, other in sides
    )
    links = np.vstack([np.stack(grid, axis=-1).reshape(-1, 2) for grid in grids])
    if rules.anywhere:
        is_new = ~np.isin(packed(links), packed(system.own_links()))
        links = links[is_new & (links[:, 0] < links[:, 1])]
    return links, np.concatenate([own[most:] for own in sites])


def _one_idle_place(rules: Rules, links: np.ndarray, idle: np.ndarray) -> np.ndarray:
    """The first of the `idle` rows of `links` that the rules allow, if any does."""
    if rules.allowances and len(idle):  # the least leaves the most for the others
        idle = idle[np.argsort(rules.allowances[0].of(links[idle]), kind="stable")]
    empty = PartialCoupling(rules)
    allowed = (row for row in idle if empty.fits(tuple(links[row].tolist())))
    return np.fromiter(islice(allowed, 1), np.int64)


def _are_idle(system: RoutedSystem, rules: Rules, sites: np.ndarray, reach: np.ndarray) -> bool:
    """Whether no link at these `sites` can reroute any traffic. An observed link that is made
    again may carry transit, whatever the `reach` of its ends."""
    observed = system.number_links(system.observed)
    at_sites = observed[np.isin(observed, sites).any(axis=1)].tolist()
    return not reach[sites].any() and not any(map(rules.allows, map(tuple, at_sites)))
