"""From the constraints to the nodes and places that may take a new link."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from netcouple.compiled.jit import subroutine
from netcouple.coupling.options import KEEP_NONE, KEEP_OBSERVED, Constraints
from netcouple.errors import InputError, UsageError
from netcouple.model.routed import RoutedSystem

Numbered = tuple[int, int]  # the lower end first
MOST_LISTED = 10**6


@subroutine
def ordered(one: int, other: int) -> Numbered:
    """The link between two nodes, whichever is given first."""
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
    system: RoutedSystem, candidates: Collection[Any], anywhere: bool
) -> tuple[np.ndarray, set[Numbered] | None]:
    """A mask of the nodes that they allow; or, where no mask can say it, all the pairs too."""
    named, pairs = sites_in(system, candidates)
    # Naming sites in one network leaves the others free, as far ends of the links from those.
    free = ~np.isin(system.network_of, system.network_of[named]) & named.any()
    free_can_meet = free.any() and (anywhere or np.ptp(system.network_of[free]))
    if not pairs and not free_can_meet:
        return named | free, None
    sites = np.flatnonzero(named | free)
    for node in np.flatnonzero(named).tolist():
        apart = sites != node if anywhere else system.network_of[sites] != system.network_of[node]
        pairs.update(ordered(node, other) for other in sites[apart].tolist())
        if len(pairs) > len(candidates) + MOST_LISTED:
            raise InputError(f"the candidate nodes make over {MOST_LISTED:,} pairs: name fewer")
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
    observed, given = system.observed * stay, list[Any](() if keep == KEEP_OBSERVED else keep)
    if system.conditions.parallel:
        # Given links may repeat each other, but one that repeats an observed link is that link.
        real = system.number_links(observed)
        left = circuits_at(real)
        further = []
        for link in map(system.number_link, given):
            further += [link] * (left[link] <= 0)
            left[link] -= 1
        return np.vstack([real, np.array(further, np.uint32).reshape(-1, 2)])
    links = [*observed, *given]
    distinct = system.name_links(system.number_links(links), as_labels=True)
    return system.number_coupling(distinct) if links else system.number_links(())


def circuits_at(links: np.ndarray) -> Counter[Any]:
    """How many of the numbered `links` lie at each place."""
    return Counter(map(tuple, links.tolist()))


def corrected_links(system: RoutedSystem) -> set[Numbered]:
    """Those between its networks that corrections or route servers added on import."""
    links = set()
    for network, start in zip(system.networks, system.starts, strict=False):
        for own, other in network.whole.graph.get("corrections", {}).get("added_links", ()):
            if (near := network.find(own)) is None:
                continue
            for abroad, first in zip(system.networks, system.starts, strict=False):
                if abroad is not network and (far := abroad.find(other)) is not None:
                    links.add(ordered(int(start + near), int(first + far)))
    return links


def link_count(system: RoutedSystem, constraints: Constraints) -> int:
    """`links`, or `probability` times the smallest network's size: rounded, and at least 1."""
    links, probability = constraints.links, constraints.probability
    if links is not None and probability is None:
        return links
    if probability is not None and links is None:
        return max(1, math.floor(min(probability * min(map(len, system.networks)), 1e18) + 0.5))
    raise UsageError("give either a number of links or a probability")
