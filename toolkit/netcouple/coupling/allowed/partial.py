"""A coupling in the making, which keeps to the rules, and whether one can be made at all."""

from collections import Counter, deque
from collections.abc import Iterable

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import Numbered, kept_links, link_count, ordered
from netcouple.coupling.options import Constraints
from netcouple.errors import InputError
from netcouple.limits import require_memory
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import merged
from netcouple_importers.wording import counted

MOST_ROOTS = 8  # of alternating paths where links are not bipartite, before an integer program


def allowed_couplings(system: RoutedSystem, constraints: Constraints) -> Rules:
    """The rules of a request, or the reason that no coupling can keep to them."""
    links = link_count(system, constraints)
    kept = kept_links(system, constraints)
    if system.needs_joining and (fewest := system.pieces(kept) - 1) > links:
        beside = f", beside the {len(kept):,} kept" if len(kept) else ""
        raise InputError(
            f"{counted(links, 'new link')} cannot join {system.title}{beside}: that takes {fewest}"
        )
    rules = Rules.for_system(system, constraints, links)
    if links > rules.most_links():
        raise rules.refusal(rules.most_links())
    require_memory(system.memory_needed() + 1000 * links, f"choosing {links:,} links")
    PartialCoupling(rules).complete()
    return rules


class PartialCoupling:
    """New links chosen so far."""

    def __init__(self, rules: Rules, links: Iterable[Numbered] = ()) -> None:
        self.rules = rules
        self.room: list[int] = rules.room.tolist()
        self.links: dict[Numbered, None] = {}  # a set that keeps its order
        self.spare = {allowance: allowance.total for allowance in rules.allowances}
        self._groups = int(rules.group.max()) + 1
        self._between: Counter[Numbered] = Counter()  # the links between each two groups
        for link in links:
            self.add(link)

    @property
    def full(self) -> bool:
        return len(self.links) >= self.rules.count

    def fits(self, link: Numbered) -> bool:
        has_room = self.room[link[0]] > 0 and self.room[link[1]] > 0
        if not (has_room and link not in self.links and self.rules.allows(link)):
            return False
        if not self._can_still_join([], [link]):
            return False
        to_come = max(self.rules.count - len(self.links) - 1, 0)
        return all(
            one.of_link(link) + one.least[to_come] <= left for one, left in self.spare.items()
        )

    def can_swap(self, old: list[Numbered], new: list[Numbered]) -> bool:
        """Whether `new`, none of them present, would fit once `old` are gone."""
        if (
            len(set(old)) < len(old)
            or len(set(new)) < len(new)
            or any(link in self.links for link in new)
        ):
            return False
        for allowance, left in self.spare.items():
            if sum(map(allowance.of_link, new)) - sum(map(allowance.of_link, old)) > left:
                return False
        freed, taken = ([node for link in links for node in link] for links in (old, new))
        has_room = all(self.room[node] + freed.count(node) >= taken.count(node) for node in taken)
        return has_room and all(map(self.rules.allows, new)) and self._can_still_join(old, new)

    def _can_still_join(self, old: list[Numbered], new: list[Numbered]) -> bool:
        """Whether, with `new` links for the `old`, those to come are enough to join the groups."""
        to_come = self.rules.count - len(self.links) + len(old) - len(new)
        return self._groups == 1 or self._pieces(old, new) - 1 <= max(to_come, 0)

    def _pieces(self, old: list[Numbered], new: list[Numbered]) -> int:
        between = self._between + Counter(map(self._joined_by, new))
        return len(set(merged(self._groups, between - Counter(map(self._joined_by, old)))))

    def _joined_by(self, link: Numbered) -> Numbered:
        return ordered(*self.rules.group[list(link)].tolist())

    def add(self, link: Numbered) -> None:
        self.links[link] = None
        for node in link:
            self.room[node] -= 1
        for allowance in self.spare:
            self.spare[allowance] -= allowance.of_link(link)
        if self._groups > 1:
            self._between[self._joined_by(link)] += 1

    def remove(self, link: Numbered) -> None:
        del self.links[link]
        for node in link:
            self.room[node] += 1
        for allowance in self.spare:
            self.spare[allowance] += allowance.of_link(link)
        if self._groups > 1:
            self._between[self._joined_by(link)] -= 1

    def offer(self, links: Iterable[Numbered]) -> None:
        """Add those that fit, in order, until there are enough."""
        for link in links:
            if self.full:
                return
            if self.fits(link):
                self.add(link)

    def complete(self) -> np.ndarray:
        """Add what is missing, moving links where it must, and return kept and new links."""
        if not self.spare:
            self._fill_greedily()
        if not self.full or not self._can_still_join([], []):
            self._begin_frugally()
        new = np.array(list(self.links), np.uint32).reshape(-1, 2)
        return np.vstack([self.rules.kept, new])

    def _fill_greedily(self) -> None:
        """Of a bipartite coupling that is exact. Any other may stay short though more would fit."""
        for node in [] if self.full else self.rules.all_sites:
            if self.room[node] and not self.full:
                self.offer((node, other) for other in self.rules.later_partners(node))
        while not self.full and any(map(self._augment, self._roots())):
            pass
        if not self.full and self.rules.is_bipartite:
            raise self.rules.refusal(len(self.links))

    def _roots(self) -> list[list[int]]:
        """Where alternating paths may begin. Those of one network cannot meet each other."""
        if self.rules.is_bipartite:
            return [[node for node in self.rules.sites[0] if self.room[node]]]
        return [[node] for node in self.rules.all_sites if self.room[node]][:MOST_ROOTS]

    def _begin_frugally(self) -> None:
        """Take the rules' frugal links, then put back what they allow of ours."""
        ours = list(self.links)
        for link in ours:
            self.remove(link)
        for link in self.rules.frugal_links:
            self.add(link)
        for link in ours:
            others = (old for old in reversed(self.links) if old not in ours)
            if old := next((old for old in others if self.can_swap([old], [link])), None):
                self.remove(old)
                self.add(link)

    def _augment(self, roots: list[int]) -> bool:
        """Gain one link along an alternating path from one of the `roots`, as in matching."""
        linked: dict[int, list[int]] = {}
        for one, other in self.links:
            linked.setdefault(one, []).append(other)
            linked.setdefault(other, []).append(one)
        came_from = dict.fromkeys(roots, -1)
        queue = deque(came_from)
        while queue:
            node = queue.popleft()
            for other in self.rules.partners(node):
                link = ordered(node, other)
                if other in came_from or link in self.links or not self.rules.allows(link):
                    continue
                came_from[other] = node
                if self.room[other]:
                    self._flip(came_from, other)
                    return True
                for holder in linked.get(other, ()):
                    if holder not in came_from:
                        came_from[holder] = other
                        queue.append(holder)
        return False

    def _flip(self, came_from: dict[int, int], end: int) -> None:
        """Along the path back from `end`, add every other link and remove those between."""
        while end != -1:
            node = came_from[end]
            self.add(ordered(node, end))
            if (end := came_from[node]) != -1:
                self.remove(ordered(node, end))
