"""Which couplings are allowed."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from netcouple.coupling.allowed import distances
from netcouple.coupling.allowed.distances import SLACK, Spans
from netcouple.coupling.options import KEEP_NONE, KEEP_OBSERVED, Constraints
from netcouple.errors import InputError, UsageError
from netcouple.limits import require_memory
from netcouple.model import geography
from netcouple.model.nodes import Link
from netcouple.model.routed import RoutedPair
from netcouple.routing.link_lengths import kilometres
from netcouple_importers.wording import counted

Numbered = tuple[int, int]


@dataclass(frozen=True)
class Rules:
    """`count` new links beside those `kept`. Nodes and links are numbered as in the pair."""

    size_a: int
    count: int
    kept: np.ndarray  # (k, 2)
    room: np.ndarray  # (nodes,) new links that each node may take; 0 where it may take none
    listed: frozenset[Numbered] | None  # if given, the only pairs that may be linked
    barred: frozenset[Numbered]  # excluded, or linked already
    reasons: tuple[str, ...] = ()  # the restrictions in words, for errors
    places: Mapping[Numbered, str] = field(default_factory=dict)  # where listed pairs can meet
    total_km: float | None = None  # of the new links; `PartialCoupling` keeps to it
    points: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))  # if distances count

    @classmethod
    def for_pair(cls, pair: RoutedPair, constraints: Constraints, count: int) -> "Rules":
        """For `count` new links, whatever number the constraints name."""
        kept, candidates = kept_links(pair, constraints), constraints.candidates
        max_links_per_node = constraints.max_links_per_node
        room = np.where(np.arange(pair.size) < pair.size_a, pair.size_b, pair.size_a)
        reasons = [f"the {len(kept):,} kept"] if len(kept) else []
        if max_links_per_node is not None:
            room = np.minimum(room, min(max_links_per_node, pair.size))
            reasons.append(f"at most {max_links_per_node} to a node")
        room = np.maximum(room - np.bincount(kept.ravel(), minlength=pair.size), 0)

        closed, barred = sites_in(pair, constraints.exclude)
        room[closed] = 0
        if closed.any() or barred:
            reasons.append("the exclusions")
        barred |= set(map(tuple, kept.tolist()))

        listed = None
        if candidates is not None:
            reasons.append("the candidates")
            allowed, pairs = sites_in(pair, candidates)
            if allowed.any():
                for side in np.split(allowed, [pair.size_a]):
                    side |= not side.any()  # naming sites in one network leaves the other free
            if pairs:
                in_a, in_b = _sides(allowed, pair.size_a)
                if len(in_a) * len(in_b) > 10**6:
                    raise InputError(
                        "candidate nodes beside candidate pairs make over 1,000,000 pairs"
                    )
                listed = frozenset(pairs.union((a, b) for a in in_a for b in in_b) - barred)
                allowed[:] = False
                allowed[np.array(list(listed), np.int64).ravel()] = True
            room[~allowed] = 0
        named = candidates.items() if isinstance(candidates, Mapping) else ()
        first, second = pair.networks
        places = {
            (first.number(link[0]), pair.size_a + second.number(link[1])): place
            for link, place in named
            if isinstance(place, str) and _is_link(pair, link)
        }
        rules = cls(
            pair.size_a, count, kept, room, listed, frozenset(barred), tuple(reasons), places
        )
        if count and (constraints.max_km is not None or constraints.total_km is not None):
            return rules._within(pair, constraints.max_km, constraints.total_km)
        return rules

    def _within(self, pair: RoutedPair, max_km: float | None, total_km: float | None) -> "Rules":
        """With these limits too, or the least distance that would do in their place."""
        if len(lacking := np.flatnonzero(np.isnan(pair.coordinates[:, 0]) & (self.room > 0))):
            nodes, flag = pair.described_nodes(), "--total-km" if max_km is None else "--max-km"
            raise geography.refusal([nodes[at] for at in lacking], flag, "--exclude them")
        rules = replace(self, points=pair.coordinates)
        if max_km is not None:
            least = distances.least_longest(rules.spans, rules.room, rules.count)
            if least > max_km:
                raise rules._too_short(f"{max_km:.10g} km each", "--max-km", least)
            rules = rules._up_to(max_km, f"at most {max_km:.10g} km to a link")
        if total_km is not None:
            rules = replace(rules, total_km=total_km)
            rules.shortest_links  # noqa: B018  (it refuses a sum that is too small)
            longest = total_km - rules.least_km[rules.count - 1] + SLACK
            rules = rules._up_to(longest, f"{total_km:.10g} km in all")
        return rules

    def _up_to(self, longest: float, reason: str) -> "Rules":
        """The places that are near enough are listed, or the others barred: whichever are fewer."""
        near, far = np.sum(
            [(np.sum(km <= longest), np.sum(km > longest)) for _, km in self._by_node()], axis=0
        )
        listing = self.listed is not None or near <= far
        require_memory(200 * int(near if listing else far), f"the places within {longest:.10g} km")
        chosen = (links[(km <= longest) == listing].tolist() for links, km in self._by_node())
        found = frozenset((in_a, in_b) for links in chosen for in_a, in_b in links)
        rules = replace(self, reasons=(*self.reasons, reason))
        if not listing:
            return replace(rules, barred=self.barred | found)
        is_site = np.bincount(np.ravel(list(found)), minlength=len(self.room)) > 0
        return replace(rules, listed=found, room=self.room * is_site)

    def _by_node(self) -> Iterator[Spans]:
        """The allowed places of each site of A."""
        closed: dict[int, list[int]] = {}
        for in_a, in_b in self.barred:
            closed.setdefault(in_a, []).append(in_b)
        for node in self.sites[0]:
            others = np.setdiff1d(self.partners(node), closed.get(node, []), assume_unique=True)
            links = np.column_stack([np.full(len(others), node), others]).astype(np.uint32)
            yield Spans.in_order(links, self.km_of(links))

    def _too_short(self, limit: str, flag: str, least: float) -> InputError:
        given = f", given {' and '.join(self.reasons)}" if self.reasons else ""
        return InputError(
            f"{counted(self.count, 'link')} cannot be made within {limit}{given}: "
            f"the least that would do is {flag} {distances.enough_km(least)}"
        )

    @cached_property
    def spans(self) -> Spans:
        """Enough of the shortest places to make any shortest coupling of."""
        spans = Spans.nearest(self._by_node(), self.count)
        if (most := distances.most_that_fit(spans.links, self.room, self.count)) < self.count:
            raise self.refusal(most)
        return spans

    @cached_property
    def least_km(self) -> list[float]:
        """For each number of new links, a bound on their sum."""
        return [0.0, *np.cumsum(self.spans.km[: self.count]).tolist()]

    @cached_property
    def shortest_links(self) -> list[Numbered]:
        """The allowed new links of least sum, shortest first."""
        links, km = distances.shortest_together(self.spans, self.room, self.count)
        if self.total_km is not None and km.sum() > self.total_km + SLACK:
            raise self._too_short(f"{self.total_km:.10g} km in all", "--total-km", km.sum())
        return [(in_a, in_b) for in_a, in_b in links.tolist()]

    def km_of(self, links: np.ndarray) -> np.ndarray:
        """Their great circles, or zeros if distances do not count."""
        if not len(self.points):
            return np.zeros(links.shape[:-1])
        return kilometres(self.points, links)

    @cached_property
    def km(self) -> Callable[[Numbered], float]:
        """The same for one link."""
        return lru_cache(2**16)(lambda link: float(self.km_of(np.array(link))))

    def places_of(self, pair: RoutedPair, links: np.ndarray) -> dict[Link, str]:
        """Where each of the numbered links can be made, as far as the candidates say."""
        found = zip(pair.name_links(links), map(tuple, links.tolist()), strict=True)
        return {link: self.places[numbers] for link, numbers in found if numbers in self.places}

    def one_to_a_node(self, method: str) -> "Rules":
        reasons = (*self.reasons, f"one new link to a node under {method}")
        return replace(self, room=np.minimum(self.room, 1), reasons=reasons)

    @cached_property
    def sites(self) -> tuple[list[int], list[int]]:
        """The nodes of A, and of B, that may take a new link."""
        return _sides(self.room > 0, self.size_a)

    def allows(self, link: Numbered) -> bool:
        return link not in self.barred if self.listed is None else link in self.listed

    def partners(self, node: int) -> list[int]:
        """The sites that `node` might be linked to; `allows` has the last word."""
        if self.listed is None:
            return self.sites[node < self.size_a]
        return self._listed_partners.get(node, [])

    @cached_property
    def _listed_partners(self) -> dict[int, list[int]]:
        partners: dict[int, list[int]] = {}
        for in_a, in_b in sorted(self.listed or ()):
            if self.room[in_a] and self.room[in_b]:
                partners.setdefault(in_a, []).append(in_b)
                partners.setdefault(in_b, []).append(in_a)
        return partners

    def most_links(self) -> int:
        """A quick bound on how many new links fit; `PartialCoupling.complete` is exact."""
        in_a, in_b = self.sites
        by_a, by_b = np.minimum(self.room[in_a], len(in_b)), np.minimum(self.room[in_b], len(in_a))
        return int(min(by_a.sum(), by_b.sum()))

    def refusal(self, most: int) -> InputError:
        given = f", given {' and '.join(self.reasons)}" if self.reasons else ""
        return InputError(f"{self.count:,} links do not fit: at most {most:,} do{given}")


def _sides(mask: np.ndarray, size_a: int) -> tuple[list[int], list[int]]:
    nodes = np.flatnonzero(mask)
    return nodes[nodes < size_a].tolist(), nodes[nodes >= size_a].tolist()


def _is_link(pair: RoutedPair, site: Any) -> bool:
    # A grid's nodes are tuples too, so a tuple is a link only if it is no node.
    return isinstance(site, list) or (isinstance(site, tuple) and not pair.find(site))


def sites_in(pair: RoutedPair, sites: Iterable[Any]) -> tuple[np.ndarray, set[Numbered]]:
    """A mask of the nodes among candidates or exclusions, and the links among them."""
    nodes, links = np.zeros(pair.size, bool), list[Any]()
    for site in sites:
        if _is_link(pair, site):
            links.append(site)
        else:
            nodes[pair.numbers_of(site)] = True
    return nodes, set(map(tuple, pair.number_links(links).tolist()))


def kept_links(pair: RoutedPair, constraints: Constraints) -> np.ndarray:
    keep = constraints.keep
    if keep == KEEP_NONE:
        return pair.number_links(())
    if keep == KEEP_OBSERVED and not pair.observed and not pair.protocol.follows_policy:
        first, second = pair.networks
        raise InputError(
            f"no links between {first.name} and {second.name} are stored; "
            "`import caida` records them for countries that are imported together"
        )
    stay = keep == KEEP_OBSERVED or pair.protocol.follows_policy
    return pair.number_links([*pair.observed * stay, *(() if keep == KEEP_OBSERVED else keep)])


def link_count(pair: RoutedPair, constraints: Constraints) -> int:
    """`links`, or `probability` times the size of the smaller network: rounded, and at least 1."""
    links, probability = constraints.links, constraints.probability
    if links is not None and probability is None:
        return links
    if probability is not None and links is None:
        return max(1, math.floor(min(probability * min(pair.size_a, pair.size_b), 1e18) + 0.5))
    raise UsageError("give either a number of links or a probability")
