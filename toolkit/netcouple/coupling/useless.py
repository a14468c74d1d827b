"""Questions whose best answer is a link that nobody would build."""

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.goal import Goal
from netcouple.coupling.objectives.measure import CLOSE_ENOUGH
from netcouple.coupling.result import Result
from netcouple.errors import InputError
from netcouple.model.routed import RoutedPair
from netcouple.routing.router import NO_LINKS

IDLE = 1e-12  # of all the traffic: less than this on a link is rounding error


def refuse_pointless(goal: Goal, rules: Rules) -> None:
    """Before the search, where the model itself rewards a link for carrying nothing."""
    _require_crossing_traffic(goal.pair, rules)
    if goal.cost.is_peak and not len(rules.kept) and _new_links_are_too_small(goal, rules.count):
        raise InputError(
            "the traffic has routes with far more capacity than a new link, so the best links "
            "would be those that carry nothing: keep the observed links, give the other links "
            "their true --link-capacity, or use --minimize detour"
        )


def refuse_idle(result: Result) -> None:
    """After the search, where the traffic or the candidates leave nothing better."""
    loads = result.figures.link_loads[len(result.kept) :]
    if max(loads) <= IDLE * result.figures.pair.traffic.total:
        found = "there are" if result.optimal else f"that {result.method} found"
        raise InputError(
            f"the best links {found} carry no traffic, so the networks do as well without them: "
            "try other candidates, or another --minimize"
        )


def _require_crossing_traffic(pair: RoutedPair, rules: Rules) -> None:
    """A network that exchanges nothing may stay so, unless it must be joined or no other does."""
    demand, side = (
        pair.traffic.demand,
        np.searchsorted(pair.starts[1:], range(len(pair.labels)), "right"),
    )
    exchanges = np.zeros(len(pair.networks), bool)
    for home in range(len(pair.networks)):
        senders = demand.towards(side[demand.destinations] == home).sent() > 0
        abroad = side[senders & (side != home)]
        exchanges[abroad] = True
        exchanges[home] |= bool(len(abroad))
    can_do_without = pair.is_joined_by(rules.kept) and (rules.anywhere or exchanges.any())
    if exchanges.all() or can_do_without:
        return
    active = side[(demand.sent() > 0) | (demand.received() > 0)]
    lonely = min(np.flatnonzero(~exchanges), key=lambda home: home in active)
    name = pair.networks[lonely].name
    cause = (
        "all of its own is domestic" if lonely in active else "none of its nodes sends or receives"
    )
    raise InputError(
        f"no traffic passes between {name} and another network, as {cause}, so a new link would "
        "have nothing to carry: give --traffic that covers all the networks"
    )


def _new_links_are_too_small(goal: Goal, count: int) -> bool:
    """Whether the traffic arrives with no coupling, and `count` new links would congest before
    they had taken a share of the bottleneck's load that is worth having."""
    pair = goal.pair
    if not (pair.protocol.follows_policy and pair.has_link_capacities):
        return False
    loads = pair.route(NO_LINKS)
    apart = goal.rank(loads)  # its value is the load that would make a new link the bottleneck
    to_relieve = loads[(loads * goal.peak.weights).argmax()]
    return not apart.falls_short and 2 * count * apart.value <= CLOSE_ENOUGH * to_relieve
