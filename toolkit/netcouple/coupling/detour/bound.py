"""From a system and its rules to a maximum coverage, and from that to the least detour."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.detour.coverage import Chosen, Sets, most_covered
from netcouple.coupling.detour.prospects import (
    CUSTOMER,
    KIND_BITS,
    NOBODY,
    Ases,
    Prospects,
    Walk,
    add_single_gains,
    cells_of,
)
from netcouple.model.routed import RoutedSystem
from netcouple.routing.bgp.hierarchy import coupled
from netcouple.routing.bgp.link_router import BgpLinkRouter
from netcouple.routing.bgp.router import BgpRouter
from netcouple.routing.bgp.valley_free import FROM_PEER, ONE_HOP
from netcouple.routing.demand import sum_of_others
from netcouple.routing.graph import arcs_of, with_arcs, without_links

SHARE_OF_A_SEARCH, FEWEST_SECONDS, MOST_SECONDS = 0.1, 0.2, 1.5
CELL_NANOSECONDS, STEP_NANOSECONDS = 100, 5
ROUNDING = 1e-11


class Effort(NamedTuple):
    """Less gives a weaker bound. Time is counted in work, as in `Router.nanoseconds`, so that a
    bound repeats on any machine."""

    cells: int  # of a table of destinations and ASes
    steps: int  # in finding what each link could win alone
    nanoseconds: float  # in combining the links
    places: int = 3000  # that are told apart; any other counts as much as the last of them

    @classmethod
    def beside(cls, search_seconds: float | None) -> "Effort":
        """What does not hold up a search of that time."""
        seconds = SHARE_OF_A_SEARCH * search_seconds if search_seconds else MOST_SECONDS
        third = 1e9 * min(max(seconds, FEWEST_SECONDS), MOST_SECONDS) / 3
        return cls(int(third / CELL_NANOSECONDS), int(third / STEP_NANOSECONDS), third)


class DetourBound(NamedTuple):
    """No allowed coupling has a smaller `detour`, but for `ROUNDING`."""

    detour: float

    def beside(self, found: float | None) -> "DetourBound":
        """The very figure that was `found`, if only rounding sets them apart."""
        if found is not None and abs(found - self.detour) <= ROUNDING:
            return DetourBound(found)
        return self


def detour_bound_for(system: RoutedSystem, rules: Rules, effort: Effort) -> DetourBound | None:
    """None unless every link that is allowed would be a peering, and there is a detour to bound."""
    router, kept = system.router, rules.kept
    if isinstance(router, BgpLinkRouter):
        kept = router.distinct(kept)
        router = router.routes
    if not isinstance(router, BgpRouter) or _may_be_transit(system, rules):
        return None
    offered = _crossing_to_each(router)
    if not offered.any():
        return None
    rows = min(
        int(np.count_nonzero(offered)), max(1, effort.cells // len(router.hierarchy.original))
    )
    columns = np.argsort(-offered, kind="stable").astype(np.uint32)
    prospects, ases = _prospects(router, kept, columns[:rows]), _ases(router, kept, rules)

    # The traffic to the destinations that there is no time for is taken to be at home.
    stake, stranded = prospects.stake, prospects.route >> prospects.shifts[KIND_BITS] == NOBODY
    routed, detoured = (
        stake.sum(axis=1, where=mask) for mask in (~stranded, prospects.detoured & ~stranded)
    )

    def today(rows: int) -> tuple[float, float]:
        crossing = float(routed[:rows].sum() + offered[columns[rows:]].sum())
        return float(detoured[:rows].sum()) / (crossing or 1), crossing

    stake[~prospects.detoured] = 0
    stake[stranded] *= today(rows)[0]  # such traffic only adds to the whole
    places = _Places(router, rules, ases, prospects, effort)
    detour, crossing = today(places.rows)
    won = most_covered(places.as_sets(), rules.count, effort.nanoseconds)
    return DetourBound(max(detour - won / (crossing or 1), 0.0))


def _may_be_transit(system: RoutedSystem, rules: Rules) -> bool:
    """An observed link that is not kept would come back under its contract."""
    contracts = np.sort(system.topology.transit, axis=1)
    contracts = contracts[contracts[:, 1] < system.size]
    contracts = contracts[np.ptp(system.network_of[contracts], axis=1) > 0]
    free = set(map(tuple, contracts.tolist())) - set(map(tuple, rules.kept.tolist()))
    return any(rules.allows(link) and rules.room[list(link)].all() for link in free)


def _crossing_to_each(router: BgpRouter) -> np.ndarray:
    """For each destination, the traffic that the detour counts, if all of it had a route."""
    demand, networks = router.demand, router.hierarchy.networks
    if networks == 1:
        return demand.received()[demand.destinations]
    side = np.searchsorted(router.topology.starts[1:], range(router.nodes), "right")
    if len(demand.first):
        sources, targets, amounts = demand.entries()
        crossing = amounts * (side[sources] != side[targets])
        return np.bincount(targets, crossing, router.nodes)[demand.destinations]
    from_others = sum_of_others(np.bincount(side, demand.sending))
    return demand.receiving * from_others[side[demand.destinations]]


def _crossing_from_each(router: BgpRouter, columns: np.ndarray) -> np.ndarray:
    """The same by source, with a row for each of the `columns`."""
    demand, hierarchy = router.demand, router.hierarchy
    targets = hierarchy.number[demand.destinations[columns]]
    if len(demand.first):
        table = np.zeros((len(columns), len(hierarchy.original)))
        row_of = np.full(router.nodes, -1)
        row_of[demand.destinations[columns]] = range(len(columns))
        sources, ends, amounts = demand.entries()
        wanted = (row_of[ends] >= 0) & (amounts > 0)
        table[row_of[ends[wanted]], hierarchy.number[sources[wanted]]] = amounts[wanted]
    else:
        table = np.outer(demand.receiving[columns], demand.sending[hierarchy.original])
    table[range(len(columns)), targets] = 0
    if hierarchy.networks > 1:
        table *= hierarchy.side[targets, np.newaxis] != hierarchy.side
    return table


def _prospects(router: BgpRouter, kept: np.ndarray, columns: np.ndarray) -> Prospects:
    """Each stake is still all the source's traffic, and one with no route counts as detoured."""
    words, route, place = router.route_table(kept, columns)
    shifts = np.array([int(words[field]).bit_length() - 2 for field in (ONE_HOP, FROM_PEER)])
    detoured = (route & 1).astype(bool)
    route >>= 1
    keys, stake = route.view(f"i{route.itemsize}"), _crossing_from_each(router, columns)
    return Prospects(
        shifts, keys, place, detoured, stake, np.empty_like(keys), np.zeros_like(detoured)
    )


def _ases(router: BgpRouter, kept: np.ndarray, rules: Rules) -> Ases:
    hierarchy = router.hierarchy
    providers, size = coupled(hierarchy, kept)[0], len(hierarchy.original)
    customers = with_arcs(without_links(size), arcs_of(providers)[:, ::-1].copy())
    sites = hierarchy.number[rules.all_sites].astype(np.int64)
    return Ases(
        providers,
        customers,
        hierarchy.side,
        hierarchy.networks,
        sites[sites < size],
        bool(rules.anywhere),
    )


class _Places:
    """What each link could win alone, of the first `rows` of the prospects."""

    def __init__(
        self, router: BgpRouter, rules: Rules, ases: Ases, prospects: Prospects, effort: Effort
    ) -> None:
        self._hierarchy, self._rules = router.hierarchy, rules
        self._ases, self._prospects, self._told_apart = ases, prospects, effort.places
        size, rows = len(ases.side), len(prospects.route)
        # Only a site with a customer route has anything to offer, and so a row of `_gains`.
        exports = prospects.route[:, ases.sites] >> prospects.shifts[KIND_BITS] == CUSTOMER
        first_row = np.where(exports.any(axis=0), exports.argmax(axis=0), rows)
        if len(first_row) > effort.cells // size:
            rows = int(np.sort(first_row)[effort.cells // size])
        self._peers = ases.sites[first_row < rows]
        self._slot = np.full(size + 1, len(self._peers))
        self._slot[self._peers] = range(len(self._peers))
        self._gains = np.zeros((len(self._peers) + 1, size + 1))  # zeros for the other nodes
        self._walk = Walk.among(size)
        first = prospects._replace(route=prospects.route[:rows])
        self.rows = add_single_gains(ases, first, self._slot, self._gains, effort.steps, self._walk)

    def as_sets(self) -> Sets:
        links, rest = self._best_places()
        ends = self._hierarchy.number[links].astype(np.int64)
        most = self._gains[self._slot[ends], ends[:, ::-1]].sum(axis=1)
        order = np.argsort(-most, kind="stable")[: np.count_nonzero(most > rest)]
        if len(order) > self._told_apart:
            order, rest = order[: self._told_apart], float(most[order[self._told_apart]])
        rules, stakes = self._rules, self._prospects.stake.ravel()
        scratch = np.empty(len(stakes), np.int64)

        def cells(place: int) -> np.ndarray:
            link = ends[order[place]]
            count = cells_of(self._ases, self._prospects, self.rows, link, self._walk, scratch)
            return scratch[:count].copy()

        def go_together(chosen: Chosen) -> bool:
            some = links[order[list(chosen)]]
            at_nodes = Counter(some.ravel().tolist()).items()
            return all(count <= rules.room[node] for node, count in at_nodes) and all(
                allowance.of(some).sum() <= allowance.total for allowance in rules.allowances
            )

        return Sets(stakes, most[order], rest, cells, go_together)

    def _best_places(self) -> tuple[np.ndarray, float]:
        """Some allowed links, and the most that any other could win."""
        rules, gains = self._rules, self._gains
        if rules.listed is not None:
            return np.array(list(rules.each_place()), np.uint32).reshape(-1, 2), 0.0
        each_way = gains[gains > 0]
        least = 0.0
        if len(each_way) > 4 * self._told_apart:
            least = float(np.partition(each_way, -4 * self._told_apart)[-4 * self._told_apart])
        slots, sites = np.nonzero(gains > least)
        ends = self._hierarchy.original[np.column_stack([self._peers[slots], sites])]
        places = sorted(set(map(tuple, np.sort(ends, axis=1).tolist())))
        return np.array(list(filter(rules.allows, places)), np.uint32).reshape(-1, 2), 2 * least
