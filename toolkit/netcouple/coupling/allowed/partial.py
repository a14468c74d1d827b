"""A coupling in the making, which keeps to the rules, and whether one can be made at all."""

import math
from collections import deque
from collections.abc import Iterable

import numpy as np

from netcouple.coupling.allowed.distances import SLACK
from netcouple.coupling.allowed.rules import Numbered, Rules, link_count
from netcouple.coupling.options import Constraints
from netcouple.limits import require_memory
from netcouple.model.routed import RoutedPair


def allowed_couplings(pair: RoutedPair, constraints: Constraints) -> Rules:
    """The rules of a request, or the reason that no coupling can keep to them."""
    links = link_count(pair, constraints)
    rules = Rules.for_pair(pair, constraints, links)
    if links > rules.most_links():
        raise rules.refusal(rules.most_links())
    require_memory(pair.memory_needed() + 1000 * links, f"choosing {links:,} links")
    PartialCoupling(rules).complete()
    return rules


class PartialCoupling:
    """New links chosen so far."""

    def __init__(self, rules: Rules, links: Iterable[Numbered] = ()) -> None:
        self.rules = rules
        self.room: list[int] = rules.room.tolist()
        self.links: dict[Numbered, None] = {}  # a set that keeps its order
        self.spare_km = math.inf if rules.total_km is None else rules.total_km + SLACK
        self._counts_km = rules.total_km is not None
        for link in links:
            self.add(link)

    @property
    def full(self) -> bool:
        return len(self.links) >= self.rules.count

    def fits(self, link: Numbered) -> bool:
        in_a, in_b = link
        has_room = self.room[in_a] > 0 and self.room[in_b] > 0
        if not (has_room and link not in self.links and self.rules.allows(link)):
            return False
        if not self._counts_km:
            return True
        to_come = self.rules.least_km[max(self.rules.count - len(self.links) - 1, 0)]
        return self.rules.km(link) + to_come <= self.spare_km

    def can_swap(self, old: list[Numbered], new: list[Numbered]) -> bool:
        """Whether `new`, none of them present, would fit once `old` are gone."""
        if len(set(old)) < len(old) or any(link in self.links for link in new):
            return False
        km = self.rules.km
        if self._counts_km and sum(map(km, new)) - sum(map(km, old)) > self.spare_km:
            return False
        freed, taken = ([node for link in links for node in link] for links in (old, new))
        has_room = all(self.room[node] + freed.count(node) >= taken.count(node) for node in taken)
        return has_room and all(map(self.rules.allows, new))

    def add(self, link: Numbered) -> None:
        self.links[link] = None
        for node in link:
            self.room[node] -= 1
        if self._counts_km:
            self.spare_km -= self.rules.km(link)

    def remove(self, link: Numbered) -> None:
        del self.links[link]
        for node in link:
            self.room[node] += 1
        if self._counts_km:
            self.spare_km += self.rules.km(link)

    def offer(self, links: Iterable[Numbered]) -> None:
        """Add those that fit, in order, until there are enough."""
        for link in links:
            if self.full:
                return
            if self.fits(link):
                self.add(link)

    def complete(self) -> np.ndarray:
        """Add what is missing, moving links where it must, and return kept and new links."""
        if self._counts_km and not self.full:
            self._complete_within_km()
        for node in [] if self.full else self.rules.sites[0]:
            if self.room[node] and not self.full:
                self.offer((node, other) for other in self.rules.partners(node))
        while not self.full:
            if not self._augment():
                raise self.rules.refusal(len(self.links))
        new = np.array(list(self.links), np.uint32).reshape(-1, 2)
        return np.vstack([self.rules.kept, new])

    def _complete_within_km(self) -> None:
        """Begin with the shortest coupling, and put back what the sum allows of ours."""
        ours = list(self.links)
        for link in ours:
            self.remove(link)
        for link in self.rules.shortest_links:
            self.add(link)
        for link in ours:
            others = (old for old in reversed(self.links) if old not in ours)
            if old := next((old for old in others if self.can_swap([old], [link])), None):
                self.remove(old)
                self.add(link)

    def _augment(self) -> bool:
        """Gain one link along an alternating path, as in bipartite matching."""
        linked: dict[int, list[int]] = {}
        for in_a, in_b in self.links:
            linked.setdefault(in_b, []).append(in_a)
        came_from = {node: -1 for node in self.rules.sites[0] if self.room[node]}
        queue = deque(came_from)
        while queue:
            node = queue.popleft()
            for other in self.rules.partners(node):
                link = (node, other)
                if other in came_from or link in self.links or not self.rules.allows(link):
                    continue
                came_from[other] = node
                if self.room[other]:
                    while other != -1:
                        node = came_from[other]
                        self.add((node, other))
                        if (other := came_from[node]) != -1:
                            self.remove((node, other))
                    return True
                for holder in linked.get(other, ()):
                    if holder not in came_from:
                        came_from[holder] = other
                        queue.append(holder)
        return False
