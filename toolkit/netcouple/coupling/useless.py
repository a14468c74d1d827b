"""Questions whose best answer is a link that nobody would build."""

from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.goal import Goal
from netcouple.coupling.objectives.measure import CLOSE_ENOUGH
from netcouple.coupling.result import Result
from netcouple.errors import InputError
from netcouple.model.routed import RoutedSystem
from netcouple.routing.router import NO_LINKS

IDLE = 1e-12  # of all the traffic: less than this on a link is rounding error
SMALL = 0.5  # of the bottleneck's capacity: below it, a new link is paid to avoid traffic


def refuse_pointless(goal: Goal, rules: Rules) -> None:
    """Before the search, where the model itself rewards a link for carrying nothing."""
    _require_crossing_traffic(goal.system, rules)
    apart = None if len(rules.kept) else _without_any_link(goal)
    # The links would be full, both ways, before they had relieved the bottleneck of 1%.
    if apart and 2 * rules.count * apart.peak <= CLOSE_ENOUGH * apart.bottleneck_load:
        raise _too_small()


def refuse_idle(result: Result) -> None:
    """After the search, where the traffic or the candidates leave nothing better."""
    figures, goal = result.figures, Goal(result.figures.system, result.question)
    if max(figures.link_loads[len(result.kept) :]) <= IDLE * figures.system.traffic.total:
        found = "there are" if result.optimal else f"that {result.method} found"
        raise InputError(
            f"the best links {found} carry no traffic, so the networks do as well without them: "
            "try other candidates, or another --minimize"
        )
    apart = None if result.kept else _without_any_link(goal)
    if apart and apart.peak < SMALL * apart.bottleneck_load:
        gain = 1 - goal.value(figures.routed) / apart.peak
        if gain < CLOSE_ENOUGH:
            raise _too_small()


class _Apart(NamedTuple):
    """The networks with no coupling."""

    bottleneck_load: float
    peak: float  # which is the load at which a new link would become the bottleneck


def _without_any_link(goal: Goal) -> _Apart | None:
    """If the search is for headroom, and the traffic arrives without any coupling."""
    system = goal.system
    if not (goal.cost.is_peak and system.has_link_capacities and system.protocol.follows_policy):
        return None
    loads = system.route(NO_LINKS)
    if (rank := goal.rank(loads)).falls_short:
        return None
    return _Apart(float(loads[(loads * goal.peak.weights).argmax()]), rank.value)


def _too_small() -> InputError:
    return InputError(
        "the traffic has routes with far more capacity than a new link, so the best links for "
        "headroom are those that carry nothing, or too little to gain 1%: keep the observed "
        "links, give the new ones more capacity, or leave capacities out"
    )


def _require_crossing_traffic(system: RoutedSystem, rules: Rules) -> None:
    """A network that exchanges nothing may stay so, unless it must be joined or no other does."""
    demand, side = (
        system.traffic.demand,
        np.searchsorted(system.starts[1:], range(len(system.labels)), "right"),
    )
    exchanges = np.zeros(len(system.networks), bool)
    for home in range(len(system.networks)):
        senders = demand.towards(side[demand.destinations] == home).sent() > 0
        abroad = side[senders & (side != home)]
        exchanges[abroad] = True
        exchanges[home] |= bool(len(abroad))
    can_do_without = system.is_joined_by(rules.kept) and (rules.anywhere or exchanges.any())
    if exchanges.all() or can_do_without:
        return
    active = side[(demand.sent() > 0) | (demand.received() > 0)]
    lonely = min(np.flatnonzero(~exchanges), key=lambda home: home in active)
    name = system.networks[lonely].name
    cause = (
        "all of its own is domestic" if lonely in active else "none of its nodes sends or receives"
    )
    raise InputError(
        f"no traffic passes between {name} and another network, as {cause}, so a link to it "
        "would have none of its own to carry: give --traffic that covers all the networks"
    )
