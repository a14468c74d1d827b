"""The model's routes beside real ones."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from netcouple.errors import InputError, UsageError
from netcouple.model.routed import RoutedSystem
from netcouple.routing.bgp.paths import bgp_paths
from netcouple.routing.graph import arcs_of, with_links

AsPath = tuple[str, ...]  # from the first AS to the origin


class Comparison(NamedTuple):
    """The real route between two ASes, and the model's."""

    seen: AsPath
    modelled: AsPath
    seen_detours: bool
    modelled_detours: bool

    @property
    def parting(self) -> tuple[str, str, str] | None:
        """The last AS that both reach alike, then the model's next hop and the real one."""
        hops = zip(self.seen, self.modelled[1:], self.seen[1:], strict=False)
        return next(((at, ours, real) for at, ours, real in hops if ours != real), None)


@dataclass(frozen=True)
class Parting:
    """An AS where the model takes one link, and real routes another.

    at:             the AS.
    modelled, seen: its next hop in the model, and in the real routes.
    modelled_is, seen_is: what each is to it in the data: 'provider', 'customer' or 'peer'. None
                    if the model has no such link.
    routes:         how many part in this way.
    wrong_detours:  how many of them detour in the model but not really, or the reverse.
    """

    at: str
    modelled: str
    modelled_is: str | None
    seen: str
    seen_is: str | None
    routes: int
    wrong_detours: int


@dataclass(frozen=True)
class Validation:
    """How well the model gives some real routes, one for each first AS and origin.

    routes:          how many were compared: those whose traffic `detour` would count.
    exact:           the share of them for which the model has the same AS path.
    detour_seen:     the share that really pass an AS outside the networks.
    detour_modelled: the share that do so in the model.
    detour_agrees:   the share for which the model is right on whether they do.
    unrouted:        further routes, between ASes for which the model has none.
    first_ases:      the number of `routes` from each AS.
    partings:        where the model leaves the real routes, most frequent first.
    read, left_out, cut_off, notes: of the files, as `read_routes` gives them.
    """

    routes: int
    exact: float
    detour_seen: float
    detour_modelled: float
    detour_agrees: float
    unrouted: int
    first_ases: dict[str, int] = field(repr=False)
    partings: list[Parting] = field(repr=False)
    read: int = field(default=0, repr=False)
    left_out: dict[str, int] = field(default_factory=dict, repr=False)
    cut_off: bool = False
    notes: list[str] = field(default_factory=list, repr=False)


def own_ases(system: RoutedSystem) -> dict[str, int]:
    """The node of each AS number in the networks of `system`, which must route by BGP."""
    if not system.protocol.follows_policy:
        raise UsageError(f"real routes are compared with routing='bgp', not {system.routing!r}")
    return {label[2:]: node for node, label in enumerate(system.labels[: system.size])}


def compare_routes(system: RoutedSystem, paths: Iterable[AsPath]) -> Validation:
    """Score `system`, with its observed links, on real `paths`."""
    nodes, observed = own_ases(system), system.number_links(system.observed)
    seen = [path for path in paths if _counts(system, nodes, path)]
    if not seen:
        raise InputError(_none_counts(system))
    pairs = np.array([(nodes[path[0]], nodes[path[-1]]) for path in seen], np.uint32)
    modelled = [
        tuple(system.labels[node][2:] for node in path)
        for path in bgp_paths(system.topology, observed, pairs, system.tie_seed)
    ]
    compared = [
        Comparison(real, ours, not nodes.keys() >= set(real), not nodes.keys() >= set(ours))
        for real, ours in zip(seen, modelled, strict=True)
        if ours
    ]
    if not compared:
        raise InputError(
            f"the model has no route between the ends of any of the {len(seen):,} seen"
        )
    return Validation(
        routes=len(compared),
        exact=_share([one.seen == one.modelled for one in compared]),
        detour_seen=_share([one.seen_detours for one in compared]),
        detour_modelled=_share([one.modelled_detours for one in compared]),
        detour_agrees=_share([one.seen_detours == one.modelled_detours for one in compared]),
        unrouted=len(seen) - len(compared),
        first_ases=dict(Counter(one.seen[0] for one in compared).most_common()),
        partings=_partings(compared, _roles(system, observed)),
    )


def _counts(system: RoutedSystem, nodes: dict[str, int], path: AsPath) -> bool:
    """Whether it runs between two networks, or within the only one."""
    if path[0] not in nodes or path[-1] not in nodes:
        return False
    first, origin = system.network_of[[nodes[path[0]], nodes[path[-1]]]]
    return first != origin or len(system.networks) == 1


def _none_counts(system: RoutedSystem) -> str:
    ends = "within" if len(system.networks) == 1 else "between"
    return (
        f"no route runs {ends} {system.title}: a path must start and end at their ASes, so take "
        "the dump of a collector that has a peer there"
    )


def _share(truths: Sequence[bool]) -> float:
    return sum(truths) / len(truths)


def _roles(system: RoutedSystem, observed: np.ndarray) -> dict[tuple[str, str], str]:
    """For each arc, by AS numbers, what its head is to its tail."""
    numbers = np.array([label[2:] for label in system.labels], object)
    arcs = numbers[arcs_of(with_links(system.graph, observed))]
    roles = dict.fromkeys(map(tuple, arcs), "peer")
    for provider, customer in numbers[system.topology.transit]:
        roles[provider, customer], roles[customer, provider] = "customer", "provider"
    return roles


def _partings(compared: list[Comparison], roles: dict[tuple[str, str], str]) -> list[Parting]:
    routes = Counter(one.parting for one in compared if one.parting)
    wrong = Counter(one.parting for one in compared if one.seen_detours != one.modelled_detours)
    return [
        Parting(
            at, ours, roles[at, ours], real, roles.get((at, real)), count, wrong[at, ours, real]
        )
        for (at, ours, real), count in routes.most_common()
    ]
