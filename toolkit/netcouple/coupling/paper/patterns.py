"""The paper's three patterns: assortative, disassortative and random coupling."""

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import Numbered, ordered
from netcouple.errors import InputError
from netcouple.model.routed import RoutedSystem
from netcouple.routing.demand import Demand
from netcouple.routing.router import NO_LINKS, Topology

_LOADS_APART: "WeakKeyDictionary[RoutedSystem, np.ndarray]" = WeakKeyDictionary()


def loads_apart(system: RoutedSystem) -> np.ndarray:
    """C(i) of each node with no coupling, which orders nodes as usage probability does."""
    if system not in _LOADS_APART:
        if system.repaired_as is None or not system.traffic.is_uniform:
            _LOADS_APART[system] = system.route(NO_LINKS)[: system.size]
        else:  # counted routes need a connected graph
            alone = (
                system.protocol.router(
                    Topology(net.graph, (0, len(net))), Demand.uniform(len(net)), system.tie_seed
                )
                for net in system.networks
            )
            _LOADS_APART[system] = np.concatenate(
                [one.loads(threads=system.threads) for one in alone]
            )
    return _LOADS_APART[system]


def pattern(
    system: RoutedSystem, rules: Rules, method: str, rng: np.random.Generator
) -> np.ndarray:
    """Kept and new links by `as`, `dis` or `rd`, which give a node one new link at most."""
    rules = rules.one_to_a_node(method)
    if rules.count > rules.most_links():
        raise rules.refusal(rules.most_links())
    if method == "rd":
        firsts, seconds = (rng.permutation(sites).tolist() for sites in _sites_of_each_end(rules))
    else:
        scale = (system.size - 1) / system.traffic.per_node * system.traffic.scale
        # Rounded, so that loads which differ only by rounding error fall back on degree and id.
        loads, degrees = (loads_apart(system) * scale).round(6).tolist(), system.degrees.tolist()
        firsts, seconds = (
            sorted(sites, key=lambda node: (-loads[node], -degrees[node]))
            for sites in _sites_of_each_end(rules)
        )
        if method == "dis":
            seconds.sort(key=lambda node: (loads[node], degrees[node]))
    partial = PartialCoupling(rules)
    pair_in_order(partial, firsts, seconds)
    return partial.complete()


def _sites_of_each_end(rules: Rules) -> tuple[list[int], ...]:
    """The paper's are A and B. Otherwise either end may be any site."""
    if rules.at is not None:
        return [rules.at] * rules.count, rules.all_sites
    return rules.sites if rules.is_bipartite else (rules.all_sites, rules.all_sites)


def pair_in_order(partial: PartialCoupling, firsts: Sequence[int], seconds: Sequence[int]) -> None:
    """Link each node of `firsts` to the first unused node of `seconds` that the rules allow."""
    waiting = list(reversed(seconds))
    for node in firsts:
        if partial.full:
            return
        for position in range(len(waiting) - 1, -1, -1) if partial.room[node] else ():
            if partial.fits(ordered(node, waiting[position])):
                partial.add(ordered(node, waiting.pop(position)))
                break


def random_coupling(system: RoutedSystem, rules: Rules, rng: np.random.Generator) -> np.ndarray:
    """`rd` where one link to a node is enough, and otherwise random links within the rules."""
    try:
        return pattern(system, rules, "rd", rng)
    except InputError:
        partial = PartialCoupling(rules)
        links = random_links(rules, rng)
        partial.offer(next(links) for _ in range(20 * rules.count))
        return partial.complete()


def random_links(rules: Rules, rng: np.random.Generator) -> Iterator[Numbered]:
    """An endless series of links, uniform over the listed pairs or else over the sites. The rules
    may not allow them all."""
    listed = None if rules.listed is None else np.array(sorted(rules.listed))
    sites = [np.array(some) for some in _sites_of_each_end(rules)]
    while True:
        if listed is None:
            yield from map(ordered, *(rng.choice(some, 256).tolist() for some in sites))
        else:
            yield from map(tuple, rng.choice(listed, 256).tolist())
