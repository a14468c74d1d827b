"""Which couplings are allowed."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from netcouple.coupling.allowed import distances, matching
from netcouple.coupling.allowed.allowances import Allowance
from netcouple.coupling.allowed.costs import Costs, cheapest_within, costs_of
from netcouple.coupling.allowed.distances import Spans
from netcouple.coupling.allowed.sites import (
    Numbered,
    candidates_in,
    corrected_links,
    kept_links,
    ordered,
    places_named,
    sites_in,
)
from netcouple.coupling.options import Constraints
from netcouple.errors import InputError, TooDearError
from netcouple.limits import require_memory
from netcouple.model import geography
from netcouple.model.routed import RoutedSystem
from netcouple.routing.link_lengths import kilometres
from netcouple_importers.wording import counted


@dataclass(frozen=True)
class Rules:
    """`count` new links beside those `kept`. Nodes and links are numbered as in the system."""

    network_of: np.ndarray  # (nodes,)
    anywhere: bool  # a link may lie inside a network
    count: int
    kept: np.ndarray  # (k, 2)
    room: np.ndarray  # (nodes,) new links that each node may take; 0 where it may take none
    # (nodes,) The new links must join these groups, counted from 0. All are 0 if any links would.
    group: np.ndarray
    barred: frozenset[Numbered]  # excluded, or linked already
    listed: frozenset[Numbered] | None = None  # if given, the only places that may be linked
    at: int | None = None  # an end of every listed place, if the constraints name one
    reasons: tuple[str, ...] = ()  # the restrictions in words, for errors
    places: Mapping[Numbered, str] = field(default_factory=dict)  # where listed pairs can meet
    allowances: tuple[Allowance, ...] = ()  # `PartialCoupling` keeps to them
    thrifty: tuple[Numbered, ...] = ()  # new links that keep to all of those, if there are any
    points: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))  # if distances count

    @classmethod
    def for_system(cls, system: RoutedSystem, constraints: Constraints, count: int) -> "Rules":
        """For `count` new links, whatever number the constraints name."""
        rules = cls._unconstrained(system, constraints, count)
        if existing := corrected_links(system) - rules.barred:
            reason = "the links that corrections or route servers added"
            rules = rules._because(reason, barred=rules.barred | existing)
        if constraints.max_links_per_node is not None:
            rules = rules._at_most(constraints.max_links_per_node)
        if constraints.exclude:
            rules = rules._without(*sites_in(system, constraints.exclude))
        if constraints.candidates is not None:
            rules = rules._among(*candidates_in(system, constraints.candidates, rules.anywhere))
            rules = replace(rules, places=places_named(system, constraints.candidates))
        if constraints.at is not None:
            node = system.number_of(constraints.at)
            rules = rules._only_at(node, f"one end at {system.labels[node]}")
        if count and (constraints.max_km is not None or constraints.total_km is not None):
            rules = rules._within(system, constraints.max_km, constraints.total_km)
        if count and constraints.total_cost is not None:
            rules = rules._costing(system, constraints.total_cost)
        return rules

    @classmethod
    def _unconstrained(cls, system: RoutedSystem, constraints: Constraints, count: int) -> "Rules":
        kept, anywhere = (
            kept_links(system, constraints),
            constraints.anywhere or len(system.networks) == 1,
        )
        closed = (
            np.ones(system.size, int) if anywhere else np.diff(system.starts)[system.network_of]
        )
        built = np.vstack([kept, system.own_links()]) if anywhere else kept
        built = built[:0] if constraints.allow_parallel else built
        built = np.unique(built, axis=0) if system.conditions.parallel else built
        room = system.size - closed - np.bincount(built.ravel(), minlength=system.size)
        group = system.pieces_after(kept)[system.network_of]
        any_link_joins = len(system.networks) == 2 and not anywhere
        if not system.needs_joining or any_link_joins or group.max() > count:  # or none can
            group = np.zeros_like(group)
        return cls(
            system.network_of,
            anywhere,
            count,
            kept,
            np.maximum(room, 0) * ~system.is_placed,
            group,
            barred=frozenset(map(tuple, built.tolist())),
            reasons=(f"the {len(kept):,} kept",) if len(kept) else (),
        )

    def _because(self, reason: str, **changes: Any) -> "Rules":
        return replace(self, reasons=(*self.reasons, reason), **changes)

    def _at_most(self, links: int) -> "Rules":
        """So many coupling `links` at a node, kept ones included."""
        left = min(links, len(self.room)) - np.bincount(self.kept.ravel(), minlength=len(self.room))
        return self._because(f"at most {links} to a node", room=np.clip(left, 0, self.room))

    def _without(self, nodes: np.ndarray, links: set[Numbered]) -> "Rules":
        return self._because("the exclusions", room=self.room * ~nodes, barred=self.barred | links)

    def _among(self, nodes: np.ndarray, links: set[Numbered] | None) -> "Rules":
        if links is None:
            return self._because("the candidates", room=self.room * nodes)
        if not self.anywhere and any(
            self._sides[one] == self._sides[other] for one, other in links
        ):
            raise InputError("some candidates lie inside one network: --anywhere allows such links")
        return self._listing(filter(self.allows, links), "the candidates")

    def _only_at(self, node: int, reason: str) -> "Rules":
        places = (ordered(node, other) for other in self.partners(node))
        return replace(self._listing(filter(self.allows, places), reason), at=node)

    def _listing(self, links: Iterable[Numbered], reason: str) -> "Rules":
        listed = frozenset(links)
        ends = np.array(list(listed), np.int64).ravel()
        is_site = np.bincount(ends, minlength=len(self.room)) > 0
        return self._because(reason, listed=listed, room=self.room * is_site)

    def _within(
        self, system: RoutedSystem, max_km: float | None, total_km: float | None
    ) -> "Rules":
        """With these limits too, or the least distance that would do in their place."""
        nodes, unknown = system.described_nodes(), np.isnan(system.coordinates[:, 0])
        sites = (nodes[at] for at in np.flatnonzero(unknown & (self.room > 0)))
        if lacking := [node for node in sites if not geography.has_no_place(node[2])]:
            flag = "--total-km" if max_km is None else "--max-km"
            raise geography.refusal(lacking, flag, "--exclude them")
        rules = replace(self, points=system.coordinates, room=self.room * ~unknown)
        if max_km is not None:
            least = distances.least_longest(rules.spans, rules.room, rules.count, rules.group)
            if least > max_km:
                raise rules._too_short(f"{max_km:.10g} km each", "--max-km", least)
            rules = rules._up_to(max_km, f"at most {max_km:.10g} km to a link")
        if total_km is not None:
            allowance = Allowance(total_km, rules.km_of, rules.spans.km[: rules.count])
            shortest = rules.frugal_links
            if (least := rules.km_of(np.array(shortest)).sum()) > allowance.total:
                raise rules._too_short(f"{total_km:.10g} km in all", "--total-km", least)
            rules = rules._up_to(allowance.most_for_one, f"{total_km:.10g} km in all")
            rules = replace(rules, allowances=(allowance,), thrifty=tuple(shortest))
        return rules

    def _costing(self, system: RoutedSystem, total: float) -> "Rules":
        """With this limit too, or the least cost that would do in its place."""
        costs = costs_of(system, self.kept, self.each_place())
        self.spans  # noqa: B018  (it refuses more links than fit)
        chosen = cheapest_within(costs, self.room, self.count, self.group, self.allowances)
        allowance = Allowance(total, costs.of, np.sort(costs.amounts)[: self.count])
        if (least := costs.of(chosen).sum()) > allowance.total:
            raise TooDearError(
                f"{counted(self.count, 'link')} cannot be made for {total:.12g}{self._given}: "
                f"the least that would do is --total-cost {least:.13g}"
            )
        affordable = costs.places[costs.amounts <= allowance.most_for_one].tolist()
        return replace(
            self._listing(map(tuple, affordable), f"a cost of {total:.12g} in all"),
            allowances=(allowance, *self.allowances),
            thrifty=tuple(map(tuple, chosen.tolist())),
        )

    def _up_to(self, longest: float, reason: str) -> "Rules":
        """The places that are near enough are listed, or the others barred: whichever are fewer."""
        near, far = np.sum(
            [(np.sum(km <= longest), np.sum(km > longest)) for _, km in self._by_node()], axis=0
        )
        listing = self.listed is not None or near <= far
        require_memory(200 * int(near if listing else far), f"the places within {longest:.10g} km")
        chosen = (links[(km <= longest) == listing].tolist() for links, km in self._by_node())
        found = frozenset((one, other) for links in chosen for one, other in links)
        if listing:
            return self._listing(found, reason)
        return self._because(reason, barred=self.barred | found)

    def _by_node(self) -> Iterator[Spans]:
        """The allowed places from each site to the later sites of each network."""
        closed: dict[int, list[int]] = {}
        for one, other in self.barred:
            closed.setdefault(one, []).append(other)
        for node in self.all_sites:
            others = np.array(self.later_partners(node), np.int64)
            others = np.setdiff1d(others, closed.get(node, []), assume_unique=True)
            for some in np.split(others, np.flatnonzero(np.diff(self.network_of[others])) + 1):
                links = np.column_stack([np.full(len(some), node), some]).astype(np.uint32)
                yield Spans.in_order(links, self.km_of(links))

    def _too_short(self, limit: str, flag: str, least: float) -> InputError:
        return InputError(
            f"{counted(self.count, 'link')} cannot be made within {limit}{self._given}: "
            f"the least that would do is {flag} {distances.enough_km(least)}"
        )

    @cached_property
    def spans(self) -> Spans:
        """Enough of the shortest places to make any shortest coupling of."""
        # Inside a network, each other link can block two nodes.
        spans = Spans.nearest(self._by_node(), self.count * (1 + self.anywhere))
        if (most := matching.most_that_fit(spans.links, self.room, self.count)) < self.count:
            raise self.refusal(most)
        if self.group.any() and self._cheapest(spans, np.zeros(len(spans.km))) is None:
            raise InputError(
                f"no {counted(self.count, 'link')} can join all the networks{self._given}"
            )
        return spans

    def _cheapest(self, spans: Spans, costs: np.ndarray) -> np.ndarray | None:
        return matching.cheapest(spans.links, costs, self.room, self.count, self.group)

    @cached_property
    def frugal_links(self) -> list[Numbered]:
        """Allowed new links: the cheapest or the shortest, where that counts. Least first."""
        if self.thrifty:
            return list(self.thrifty)
        chosen = self._cheapest(self.spans, self.spans.km)
        return [(one, other) for one, other in self.spans.links[chosen].tolist()]

    def spending(self, links: np.ndarray) -> np.ndarray:
        """What each of `links` takes of each of the `allowances`, in a row."""
        amounts = [allowance.of(links) for allowance in self.allowances]
        return np.array(amounts, float).reshape(-1, len(links)).T.copy()

    def km_of(self, links: np.ndarray) -> np.ndarray:
        """Their great circles, or zeros if distances do not count."""
        if not len(self.points):
            return np.zeros(links.shape[:-1])
        return kilometres(self.points, links)

    def one_to_a_node(self, method: str) -> "Rules":
        """But for the node that all are `at`."""
        room = np.where(np.arange(len(self.room)) == self.at, self.room, np.minimum(self.room, 1))
        reason = f"one new link to a node under {method}"
        if self.thrifty and np.any(np.bincount(np.ravel(self.thrifty), minlength=len(room)) > room):
            return self._because(reason, room=room, thrifty=())._refitted()
        return self._because(reason, room=room)

    def _refitted(self) -> "Rules":
        """With `thrifty` links anew, once the nodes have less room."""
        self.spans  # noqa: B018  (it refuses more links than fit)
        first, *others = self.allowances
        listed = self.spans.links if self.listed is None else np.array(list(self.each_place()))
        costs = Costs.in_order(listed, first.of(listed))
        chosen = cheapest_within(costs, self.room, self.count, self.group, others)
        if not len(chosen) or first.of(chosen).sum() > first.total:
            raise InputError(f"{counted(self.count, 'link')} cannot be made{self._given}")
        return replace(self, thrifty=tuple(map(tuple, chosen.tolist())))

    @property
    def is_bipartite(self) -> bool:
        """Whether each link has one end in the first of two networks, and one in the second."""
        return len(self.sites) == 2 and not self.anywhere

    @cached_property
    def all_sites(self) -> list[int]:
        """The nodes that may take a new link."""
        return np.flatnonzero(self.room).tolist()

    @cached_property
    def sites(self) -> tuple[list[int], ...]:
        """Those of each network."""
        sides = self.network_of[self.all_sites]
        own = (
            np.array(self.all_sites, int)[sides == side] for side in range(self.network_of[-1] + 1)
        )
        return tuple(nodes.tolist() for nodes in own)

    def allows(self, link: Numbered) -> bool:
        if self.listed is not None:
            return link in self.listed
        one, other = link
        may_meet = one != other if self.anywhere else self._sides[one] != self._sides[other]
        return may_meet and link not in self.barred

    def partners(self, node: int) -> list[int]:
        """The sites that `node` might be linked to, rising. `allows` has the last word."""
        if self.listed is not None:
            return self._listed_partners.get(node, [])
        return self.all_sites if self.anywhere else self._sites_abroad[self._sides[node]]

    def later_partners(self, node: int) -> list[int]:
        """Those of higher numbers, so that each place comes up once."""
        partners = self.partners(node)
        return partners[bisect_right(partners, node) :]

    def each_place(self) -> Iterator[Numbered]:
        """Every link that is allowed, in order."""
        near = ((node, other) for node in self.all_sites for other in self.later_partners(node))
        return filter(self.allows, near)

    def count_places(self) -> int:
        """At least as many as `each_place` gives."""
        if self.listed is not None:
            return len(self.listed)
        unlinkable = (
            len(self.all_sites) if self.anywhere else sum(len(own) ** 2 for own in self.sites)
        )
        closed = sum(
            bool(self.room[one] and self.room[other])
            and (self.anywhere or self._sides[one] != self._sides[other])
            for one, other in self.barred
        )
        return (len(self.all_sites) ** 2 - unlinkable) // 2 - closed

    @cached_property
    def _sides(self) -> list[int]:
        return self.network_of.tolist()

    @cached_property
    def _sites_abroad(self) -> list[list[int]]:
        return [
            [node for node in self.all_sites if self._sides[node] != side]
            for side in range(len(self.sites))
        ]

    @cached_property
    def _listed_partners(self) -> dict[int, list[int]]:
        partners: dict[int, list[int]] = {}
        for one, other in sorted(self.listed or ()):
            if self.room[one] and self.room[other]:
                partners.setdefault(one, []).append(other)
                partners.setdefault(other, []).append(one)
        return partners

    def most_links(self) -> int:
        """A quick bound on how many new links fit; `PartialCoupling.complete` is exact."""
        sites = len(self.all_sites)
        ends = [
            int(np.minimum(self.room[own], sites - (1 if self.anywhere else len(own))).sum())
            for own in self.sites
        ]
        return sum(ends) // 2 if self.anywhere else min(sum(ends) // 2, sum(ends) - max(ends))

    def refusal(self, most: int) -> InputError:
        asked = "1 link does" if self.count == 1 else f"{self.count:,} links do"
        room = {0: "none does", 1: "at most 1 does"}.get(most, f"at most {most:,} do")
        return InputError(f"{asked} not fit: {room}{self._given}")

    @property
    def _given(self) -> str:
        return f", given {' and '.join(self.reasons)}" if self.reasons else ""
