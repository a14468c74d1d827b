"""From the constraints to the nodes and places that may take a new link."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from netcouple.coupling.options import KEEP_NONE, KEEP_OBSERVED, Constraints
from netcouple.errors import InputError, UsageError
from netcouple.model.routed import RoutedSystem

Numbered = tuple[int, int]  # the lower end first
MOST_LISTED = 10**6


def ordered(one: int, other: int) -> Numbered:
    return (one, other) if one < other else (other, one)


def sites_in(system: RoutedSystem, sites: Iterable[Any]) -> tuple[np.ndarray, set[Numbered]]:
    """A mask of the nodes among candidates or exclusions, and the links among them."""
    nodes, links = np.zeros(system.size, bool), list[Any]()
    for site in sites:
        if _is_link(system, site):
            links.append(site)
        else:
            nodes[system.numbers_of(site)] = True
    return nodes, set(map(tuple, system.number_links(links).tolist()))


def candidates_in(
    system: RoutedSystem, candidates: Iterable[Any], anywhere: bool
) -> tuple[np.ndarray, set[Numbered] | None]:
    """A mask of the nodes that they allow; or, if they list any pair, all the pairs too."""
    nodes, pairs = sites_in(system, candidates)
    if nodes.any():
        for own in system.slices:
            nodes[own] |= not nodes[own].any()  # naming sites in one network leaves the others free
    if not pairs:
        return nodes, None
    per_network = np.bincount(system.network_of[nodes])
    if nodes.sum() ** 2 - (0 if anywhere else (per_network**2).sum()) > 2 * MOST_LISTED:
        raise InputError(f"candidate nodes beside candidate pairs make over {MOST_LISTED:,} pairs")
    named = np.flatnonzero(nodes)
    for node in named.tolist():
        first_partner = node + 1 if anywhere else system.starts[system.network_of[node] + 1]
        pairs.update((node, other) for other in named[named >= first_partner].tolist())
    return np.ones(system.size, bool), pairs


def places_named(system: RoutedSystem, candidates: Any) -> dict[Numbered, str]:
    """Where the ends of each link can meet, if the `candidates` are a mapping that says."""
    entries = candidates.items() if isinstance(candidates, Mapping) else ()
    named = {
        link: place for link, place in entries if isinstance(place, str) and _is_link(system, link)
    }
    return {system.number_link(link): place for link, place in named.items()}


def _is_link(system: RoutedSystem, site: Any) -> bool:
    # A grid's nodes are tuples too, so a tuple is a link only if it is no node.
    return isinstance(site, list) or (isinstance(site, tuple) and not system.find(site))


def kept_links(system: RoutedSystem, constraints: Constraints) -> np.ndarray:
    keep = constraints.keep
    if keep == KEEP_NONE:
        return system.number_links(())
    if keep == KEEP_OBSERVED and not system.observed and system.needs_joining:
        raise InputError(
            f"no links between {system.title} are stored; "
            "`import caida` records them for countries that are imported together"
        )
    stay = keep == KEEP_OBSERVED or system.protocol.follows_policy
    links = [*system.observed * stay, *(() if keep == KEEP_OBSERVED else keep)]
    return system.number_coupling(links) if links else system.number_links(())


def link_count(system: RoutedSystem, constraints: Constraints) -> int:
    """`links`, or `probability` times the smallest network's size: rounded, and at least 1."""
    links, probability = constraints.links, constraints.probability
    if links is not None and probability is None:
        return links
    if probability is not None and links is None:
        return max(1, math.floor(min(probability * min(map(len, system.networks)), 1e18) + 0.5))
    raise UsageError("give either a number of links or a probability")
