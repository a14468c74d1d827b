"""The most headroom that any allowed coupling can have. docs/bounds.md has the proofs."""

from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import circuits_at
from netcouple.model.quotes import quoted
from netcouple.model.readings import Readings, plain
from netcouple.model.routed import RoutedSystem
from netcouple.model.worst_case import BusiestLink


class HeadroomBound(NamedTuple):
    """No allowed coupling has more `headroom`. If each operator keeps its own traffic at home, that
    traffic alone fills the `domestic_link` first, whatever the coupling."""

    headroom: float
    domestic_link: BusiestLink | None


def headroom_bound_for(system: RoutedSystem, rules: Rules) -> HeadroomBound | None:
    """None unless links have capacities, and the coupling carries all between the networks."""
    if not (system.has_link_capacities and system.needs_joining):
        return None
    at_home, link = _from_domestic_loads(system, rules)
    least = min(at_home, _from_the_coupling(system, rules))
    return HeadroomBound(least, link) if least < np.inf else None


def _from_domestic_loads(system: RoutedSystem, rules: Rules) -> tuple[float, BusiestLink | None]:
    """A new link inside a network could change them."""
    may_change = rules.anywhere or not system.joins_a_pair(rules.kept)
    if may_change or (loads := system.router.domestic_loads()) is None:
        return np.inf, None
    readings, capacities = Readings(system, loads[np.newaxis]), system.link_capacities
    assert capacities is not None
    on_arcs = loads[system.router.first_arc :][: len(capacities)] * system.traffic.scale
    link = None
    if (arc := readings.fullest_arc(on_arcs[np.newaxis], capacities)[0]) >= 0:
        tail, head = (system.labels[end] for end in system.circuits.arcs[arc])
        link = BusiestLink(tail, head, float(on_arcs[arc]), float(capacities[arc]))
    return plain(readings.headroom[0]) or np.inf, link


def _from_the_coupling(system: RoutedSystem, rules: Rules) -> float:
    """All that a network sends abroad, or receives from there, takes the links that touch it."""
    count = len(system.networks)
    side = np.searchsorted(system.starts[1:], range(len(system.labels)), "right")
    between = system.traffic.demand.between(side, count) * ~np.eye(count, dtype=bool)
    crossing = np.maximum(between.sum(axis=0), between.sum(axis=1)) * system.traffic.scale
    kept = quoted(system.conditions, "capacity", rules.kept, system.new_link_capacity)
    ends, room = side[rules.kept], np.full(count, _largest_new_links(system, rules))
    for home in range(count):
        room[home] += kept[(ends == home).sum(axis=1) == 1].sum()
    return float(np.min(room[crossing > 0] / crossing[crossing > 0], initial=np.inf))


def _largest_new_links(system: RoutedSystem, rules: Rules) -> float:
    """The most capacity that they can have together."""
    usual, quotes = system.new_link_capacity or 0, system.conditions.quotes
    kept = circuits_at(rules.kept)
    new = [key for key in quotes if key[2] >= kept[key[:2]] and rules.allows(key[:2])]
    own = [quotes[key].capacity or usual for key in new]
    others = min(rules.count, max(rules.count_places() - len(own), 0))
    return sum(sorted(own + [usual] * others, reverse=True)[: rules.count])
