"""How far a figure under BGP rests on single links of the data."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import networkx as nx
import numpy as np

from netcouple import checks
from netcouple.coupling.objectives.measure import Measure, route_alike
from netcouple.coupling.options import Objective
from netcouple.errors import InputError
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.system import System
from netcouple.planning.gains import Outcome
from netcouple.planning.sequence import ShareDone
from netcouple.routing.graph import packed

BUSIEST = 30
PEER, TRANSIT, REMOVED = "peer", "transit", "removed"

Ends = tuple[int, int]
Span = tuple[float, float]


@dataclass(frozen=True)
class Alteration:
    """A `link` of two labels, which the data says `was` 'peer' or 'transit', `becomes` one of those
    or 'removed'. `was_provider` and `provider` are the labels of its provider before and after.

    `outcome` is None if it would make a cycle of providers. It `strands` traffic if it changes the
    share with no route, so that its figures are of other traffic.
    """

    link: tuple[str, str]
    was: str
    was_provider: str | None
    becomes: str
    provider: str | None
    outcome: Outcome | None = None
    strands: bool = False

    def as_dict(self) -> dict[str, Any]:
        """As a run stores it."""
        own = {key: value for key, value in vars(self).items() if key != "outcome"}
        return own | {"link": list(self.link)} | (self.outcome.as_dict() if self.outcome else {})


@dataclass(frozen=True)
class Sensitivity:
    """What `sensitivity` returns, for the `figure` of that name and so many `busiest` links.

    unaltered:   the figure and the gain on the data as it is.
    alterations: those that move either most come first.
    stranding:   those that change how much traffic has a route. The ranges leave them out.
    cycles:      those that were not tried, as an AS would be a provider of its own provider.
    """

    figure: str
    busiest: int
    unaltered: Outcome
    alterations: list[Alteration]
    stranding: list[Alteration]
    cycles: list[Alteration]

    def range_of(self, name: str) -> Span | None:
        """The least and the most of what `name` says: 'today', 'with_links' or 'gain'."""
        outcomes = [self.unaltered, *(one.outcome for one in self.alterations)]
        values = [value for one in outcomes if (value := getattr(one, name)) is not None]
        return (min(values), max(values)) if values else None

    def as_dict(self) -> dict[str, Any]:
        """As a run stores it."""
        spans = {name: self.range_of(name) for name in ("today", "with_links", "gain")}
        lists = {name: getattr(self, name) for name in ("alterations", "stranding", "cycles")}
        return {
            "figure": self.figure,
            "busiest": self.busiest,
            **self.unaltered.as_dict(),
            **{f"{name}_range": span and list(span) for name, span in spans.items()},
            **{name: [one.as_dict() for one in each] for name, each in lists.items()},
        }


def sensitivity(
    system: System,
    links: Iterable[Link] | None = None,
    progress: ShareDone | None = None,
    *,
    today: Iterable[Link] | None = None,
    minimize: str = "detour",
    busiest: int = BUSIEST,
) -> Sensitivity:
    """Give each of the `busiest` links of a `system` under BGP every other relationship in turn,
    and remove it. Figures are with nothing else cut, whatever the system is to survive.

    links:    the whole coupling whose gain is in doubt, such as `Result.links`. By default today's.
    today:    the coupling that it is set against. By default the observed links.
    minimize: the objective whose figure is watched.
    progress: gets the share that is done.
    """
    if not isinstance(system, System):
        raise InputError(f"sensitivity needs a System or a Pair, not a {type(system).__name__}")
    if not system.protocol.follows_policy:
        raise InputError(
            f"{system.routing} routing heeds no AS relationships, so none is in doubt: use "
            "--routing bgp, or `failures --inside` for the loss of each link"
        )
    busiest, criterion = checks.whole(1)("busiest", busiest), Objective(minimize=minimize).criterion
    system = system.given(replace(system.conditions, survive=()))
    before = system.number_coupling(system.observed if today is None else today)
    after = before if links is None else system.number_coupling(links)
    trial = _Trial(system, before, after, criterion.measure(system.model))
    unaltered = trial.outcome(system)
    if unaltered.today is None and unaltered.with_links is None:
        raise InputError(f"{system.title} have no {trial.measure.label} with these links")
    doubted, tried = trial.busiest_links(busiest, criterion.needs_policy), list[Alteration]()
    for done, link in enumerate(doubted, 1):
        tried += trial.alterations(link, unaltered)
        if progress is not None:
            progress(done / len(doubted))

    def shift(one: Alteration) -> float:
        return -_shift(unaltered, one.outcome, trial.measure.is_share) if one.outcome else 0

    tried.sort(key=shift)
    return Sensitivity(
        trial.measure.key,
        len(doubted),
        unaltered,
        alterations=[one for one in tried if one.outcome and not one.strands],
        stranding=[one for one in tried if one.strands],
        cycles=[one for one in tried if not one.outcome],
    )


def _shift(before: Outcome, after: Outcome, is_share: bool) -> float:
    """The larger of the changes in today's figure and in the gain, on the scale of the gain."""
    of_today = abs((after.today or 0) - (before.today or 0)) / (
        1 if is_share else before.today or 1
    )
    return round(max(of_today, abs((after.gain or 0) - (before.gain or 0))), 12)


class _Trial:
    """Scores the numbered couplings `before` and `after` with one link altered."""

    def __init__(
        self, system: System, before: np.ndarray, after: np.ndarray, measure: Measure
    ) -> None:
        self._system, self._before, self._after, self.measure = system, before, after, measure
        self._provides = nx.DiGraph(system.topology.transit.tolist())

    def outcome(self, system: System, without: Ends | None = None) -> Outcome:
        def figures(links: np.ndarray) -> Figures:
            return Figures(system, links[(links != without).any(axis=1)] if without else links)

        today, is_same = figures(self._before), np.array_equal(self._before, self._after)
        return Outcome.of(self.measure, today, today if is_same else figures(self._after))

    def busiest_links(self, count: int, crossing: bool) -> list[Ends]:
        """Of the data, in either coupling. For the detour, only `crossing` traffic counts."""
        system, (keys, loads) = self._system, zip(*self._loads(crossing), strict=True)
        links, place = np.unique(np.concatenate(keys), return_inverse=True)
        totals = np.bincount(place, np.concatenate(loads))
        ours = packed(np.vstack([self._before, self._after]))
        planned = np.setdiff1d(ours, packed(system.number_links(system.observed)))
        totals[np.isin(links, np.setdiff1d(planned, packed(system.own_links())))] = 0
        totals = np.round(totals / system.traffic.unscaled_total, 12)
        order = np.argsort(-totals, kind="stable")[: min(count, np.count_nonzero(totals > 0))]
        return [divmod(key, 2**32) for key in links[order].tolist()]

    def _loads(self, crossing: bool) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Packed links and their traffic, to be added up."""
        system, routers = self._system, [(1, self._system.router)]
        side = np.searchsorted(system.starts[1:], range(len(system.labels)), "right")
        for home in range(len(system.networks) if crossing and len(system.networks) > 1 else 0):
            if len((domestic := system.traffic.demand.among(side == home)).destinations):
                routers.append(
                    (-1, type(system.router)(system.topology, domestic, system.tie_seed))
                )
        for links in (self._before, self._after):
            for sign, router in routers:
                tails, heads, loads = router.arc_loads(links, system.threads)
                yield packed(np.sort(np.column_stack([tails, heads]), axis=1)), sign * loads

    def alterations(self, link: Ends, unaltered: Outcome) -> Iterator[Alteration]:
        labels, contracts = self._system.labels, (link, link[::-1])
        was = next((one for one in contracts if self._provides.has_edge(*one)), None)
        named = labels[link[0]], labels[link[1]]
        unscored = Alteration(
            named, TRANSIT if was else PEER, was and labels[was[0]], REMOVED, None
        )
        yield _scored(unscored, self._removed(link), unaltered)
        for contract in (one for one in (None, *contracts) if one != was):
            relabelled = replace(
                unscored,
                becomes=TRANSIT if contract else PEER,
                provider=contract and labels[contract[0]],
            )
            if contract and self._makes_a_cycle(*contract):
                yield relabelled
            else:
                yield _scored(relabelled, self._relabelled(link, contract), unaltered)

    def _makes_a_cycle(self, provider: int, customer: int) -> bool:
        others = nx.restricted_view(self._provides, [], [(customer, provider)])
        return provider in others and customer in others and nx.has_path(others, customer, provider)

    def _removed(self, link: Ends) -> Outcome:
        return self.outcome(self._system.without(link, self._after), without=link)

    def _relabelled(self, link: Ends, contract: Ends | None) -> Outcome:
        system, transit = copy.copy(self._system), self._system.topology.transit
        others = transit[~np.isin(transit, link).all(axis=1)]
        own = np.array([contract] if contract else [], transit.dtype).reshape(-1, 2)
        system.topology = system.topology._replace(transit=np.vstack([others, own]))
        return self.outcome(system)


def _scored(alteration: Alteration, outcome: Outcome, unaltered: Outcome) -> Alteration:
    alike = route_alike(outcome.unreachable, unaltered.unreachable) and route_alike(
        outcome.unreachable_today, unaltered.unreachable_today
    )
    return replace(alteration, outcome=outcome, strands=not alike)
