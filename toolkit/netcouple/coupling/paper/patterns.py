"""The paper's three patterns: assortative, disassortative and random coupling."""

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.rules import Numbered, Rules
from netcouple.errors import InputError
from netcouple.model.routed import RoutedPair
from netcouple.routing.demand import Demand
from netcouple.routing.router import NO_LINKS, Topology

_LOADS_APART: "WeakKeyDictionary[RoutedPair, np.ndarray]" = WeakKeyDictionary()


def loads_apart(pair: RoutedPair) -> np.ndarray:
    """C(i) of each node with no coupling, which orders nodes as usage probability does."""
    if pair not in _LOADS_APART:
        if pair.repaired_as is None or not pair.traffic.is_uniform:
            _LOADS_APART[pair] = pair.route(NO_LINKS)[: pair.size]
        else:  # counted routes need a connected graph
            alone = (
                pair.protocol.router(
                    Topology(net.graph, (0, len(net))), Demand.uniform(len(net)), pair.tie_seed
                )
                for net in pair.networks
            )
            _LOADS_APART[pair] = np.concatenate([one.loads(threads=pair.threads) for one in alone])
    return _LOADS_APART[pair]


def pattern(pair: RoutedPair, rules: Rules, method: str, rng: np.random.Generator) -> np.ndarray:
    """Kept and new links by `as`, `dis` or `rd`, which give a node one new link at most."""
    rules = rules.one_to_a_node(method)
    if rules.count > rules.most_links():
        raise rules.refusal(rules.most_links())
    if method == "rd":
        in_a, in_b = (rng.permutation(sites).tolist() for sites in rules.sites)
    else:
        scale = (pair.size - 1) / pair.traffic.per_node * pair.traffic.scale
        # Rounded, so that loads which differ only by rounding error fall back on degree and id.
        loads, degrees = (loads_apart(pair) * scale).round(6).tolist(), pair.degrees.tolist()
        in_a, in_b = (
            sorted(sites, key=lambda node: (-loads[node], -degrees[node])) for sites in rules.sites
        )
        if method == "dis":
            in_b.sort(key=lambda node: (loads[node], degrees[node]))
    partial = PartialCoupling(rules)
    pair_in_order(partial, in_a, in_b)
    return partial.complete()


def pair_in_order(partial: PartialCoupling, in_a: Sequence[int], in_b: Sequence[int]) -> None:
    """Link each node of `in_a` to the first unused node of `in_b` that the rules allow."""
    waiting = list(reversed(in_b))
    for node in in_a:
        if partial.full:
            return
        for position in range(len(waiting) - 1, -1, -1) if partial.room[node] else ():
            if partial.fits((node, waiting[position])):
                partial.add((node, waiting.pop(position)))
                break


def random_coupling(pair: RoutedPair, rules: Rules, rng: np.random.Generator) -> np.ndarray:
    """`rd` where one link to a node is enough, and otherwise random links within the rules."""
    try:
        return pattern(pair, rules, "rd", rng)
    except InputError:
        partial = PartialCoupling(rules)
        links = random_links(rules, rng)
        partial.offer(next(links) for _ in range(20 * rules.count))
        return partial.complete()


def random_links(rules: Rules, rng: np.random.Generator) -> Iterator[Numbered]:
    """An endless series of links, uniform over the listed pairs or else over the sites."""
    listed = None if rules.listed is None else np.array(sorted(rules.listed))
    sites = [np.array(side) for side in rules.sites]
    while True:
        if listed is None:
            yield from zip(*(rng.choice(side, 256).tolist() for side in sites), strict=True)
        else:
            yield from map(tuple, rng.choice(listed, 256).tolist())
