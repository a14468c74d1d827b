"""The places for a new link, most promising first, where the routing can say which those are."""

from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.model.routed import RoutedPair

MOST_SITES = 1000  # of a network; those that could reroute least are left out


class Places(NamedTuple):
    links: np.ndarray  # (places, 2); the last may be one that can reroute nothing
    most_rerouted: np.ndarray  # a bound on the traffic whose route each can change
    complete: bool  # no other link can reroute any


def ranked_places(pair: RoutedPair, rules: Rules) -> Places | None:
    """None if the routing cannot bound the traffic that a link reroutes."""
    if (reach := pair.router.reach()) is None:
        return None
    if rules.listed is None:
        sides = [np.array(side, np.uint32) for side in rules.sites]
        sides = [side[np.argsort(-reach[side], kind="stable")] for side in sides]
        complete = not any(reach[side[MOST_SITES:]].any() for side in sides)
        grid = np.meshgrid(*(side[:MOST_SITES] for side in sides), indexing="ij")
        links = np.stack(grid, axis=-1).reshape(-1, 2)
    else:
        links, complete = np.array(sorted(rules.listed), np.uint32).reshape(-1, 2), True
    most = pair.router.most_rerouted(links[:, 0], links[:, 1])
    order = np.argsort(-most, kind="stable")[: np.count_nonzero(most) + 1]
    # Carriers have the largest bounds but often reach each other already, while a link is sure to
    # take its ends' own traffic. So the two orders take turns.
    own = pair.traffic.sent[links[order]].prod(axis=1)
    rank_by_own = np.argsort(np.argsort(-own, kind="stable"), kind="stable")
    order = order[np.argsort(np.minimum(np.arange(len(order)), rank_by_own), kind="stable")]
    return Places(links[order], most[order], complete)
