"""The nodes of a system's networks under one numbering, and the ways in which users name them."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np

from netcouple.checks import several
from netcouple.errors import InputError
from netcouple.model.geography import title
from netcouple.model.network import Network
from netcouple_importers.sides import SIDES
from netcouple_importers.suggest import nearest
from netcouple_importers.wording import joined_by_and

# Two labels. Where a link joins the two networks of a pair, it may be a node of A and a node of B.
Link = tuple[Any, Any]


class NumberedNodes:
    """The nodes are numbered network by network. A numbered link has its lower end first."""

    def __init__(self, networks: Sequence[Network]) -> None:
        self.networks: tuple[Network, ...] = tuple(networks)
        self.starts: tuple[int, ...] = (0, *accumulate(map(len, networks)))
        """The number of each network's first node, and then `size`."""
        self.size: int = self.starts[-1]
        self.network_of: np.ndarray = np.repeat(np.arange(len(networks)), np.diff(self.starts))
        """For each node, its network's place in `networks`."""
        self.labels: list[str] = [
            f"{side}:{text}"
            for side, network in zip(SIDES, networks, strict=False)
            for text in network.ids
        ]
        self.degrees: np.ndarray = np.concatenate([network.degrees for network in networks])

    @property
    def slices(self) -> list[slice]:
        """Each network's part of an array over the nodes."""
        return [slice(*bounds) for bounds in pairwise(self.starts)]

    @property
    def title(self) -> str:
        """The networks' names in a sentence: 'TH, VN and MY'."""
        return joined_by_and([network.name for network in self.networks])

    def describe(self, *numbers: int, joined_by: str = " - ") -> str:
        """For people, the nodes with these `numbers`, `joined_by` a word: 'de 3 Berlin',
        'de Kiel - Ulm', 'de Ulm - eu Zurich'."""
        words, before = [], None
        for number in numbers:
            if number < self.size:
                name, node = self._titles[number]
            else:
                name, node = "upstream", self.labels[number][2:]
            words.append(node if name == before else f"{name} {node}")
            before = name
        return joined_by.join(words)

    @cached_property
    def _titles(self) -> list[tuple[str, str]]:
        """For each node, its network's name and its own."""
        return [
            (network.name, title(text, network.used.nodes[node]))
            for network in self.networks
            for text, node in zip(network.ids, network.nodes, strict=True)
        ]

    def own_links(self) -> np.ndarray:
        """The numbered links that the networks have inside them."""
        parts = zip(self.networks, self.starts, strict=False)
        return np.vstack([network.links + np.uint32(start) for network, start in parts])

    def joins_a_pair(self, numbered: np.ndarray) -> bool:
        """Whether there are two networks, and each of the `numbered` links joins them."""
        if len(self.networks) != 2:
            return False
        return bool(((numbered[:, 0] < self.starts[1]) & (numbered[:, 1] >= self.starts[1])).all())

    def number_links(self, links: Iterable[Link]) -> np.ndarray:
        """`links` as rows of two node numbers, in the order given and each once."""
        links = several(links)
        with suppress(KeyError, TypeError, ValueError):  # the quick way, for a pair's own nodes
            in_a, in_b = (network.by_node for network in self.networks)
            found = {(in_a[u], in_b[v]): None for u, v in links}
            if set(map(type, links)) <= {tuple, list}:
                ends = np.fromiter(chain.from_iterable(found), np.uint32).reshape(-1, 2)
                return ends + np.array(self.starts[:2], np.uint32)
        numbered = dict.fromkeys(map(self.number_link, links))
        return np.array(list(numbered), np.uint32).reshape(-1, 2)

    def number_each(self, links: Iterable[Link]) -> np.ndarray:
        """As `number_links`, but one of the `links` that is given again is there again."""
        return np.array(list(map(self.number_link, several(links))), np.uint32).reshape(-1, 2)

    def name_links(self, numbered: np.ndarray, as_labels: bool = False) -> list[Link]:
        """The links that `number_links` made `numbered` of: by their nodes if they join a pair,
        unless they are wanted `as_labels`, and otherwise by their labels."""
        if as_labels or not self.joins_a_pair(numbered):
            return [(self.labels[one], self.labels[other]) for one, other in numbered.tolist()]
        first, second = (network.nodes for network in self.networks)
        return [(first[in_a], second[in_b - len(first)]) for in_a, in_b in numbered.tolist()]

    def are_labels(self, links: Iterable[Link]) -> bool:
        """Whether any of `links` is given otherwise than as a pair's (node of A, node of B)."""
        return any(self._across_a_pair(link) is None for link in links)

    def has_link_ends(self, link: Link) -> bool:
        """Whether both ends of `link` are among the nodes in use."""
        return self._across_a_pair(link) is not None or all(map(self._ends_named, link))

    def find(self, node: Hashable) -> list[int]:
        """As `numbers_of`, but empty for an unknown `node`."""
        if labelled := self._labelled(node):
            return labelled
        found = zip((network.find(node) for network in self.networks), self.starts, strict=False)
        return [start + number for number, start in found if number is not None]

    def numbers_of(self, node: Hashable) -> list[int]:
        """A label such as 'a:ID' is one node; a bare `node` or id is it in each network that has
        it."""
        if found := self.find(node):
            return found
        if (side := self._side_of(node)) is not None:
            self.networks[side].number(str(node)[2:])  # raises
        if len(self.networks) == 1:
            self.networks[0].number(node)  # raises
        hint = nearest(str(node), [text for network in self.networks for text in network.ids])
        *others, last = (network.name for network in self.networks)
        raise InputError(f"neither {', '.join(others)} nor {last} has a node {str(node)!r}{hint}")

    def number_of(self, node: Hashable) -> int:
        """As `numbers_of`, for a `node` that must be of one network."""
        number, *others = numbers = self.numbers_of(node)
        if others:
            labels = " or ".join(self.labels[one] for one in numbers)
            which = "both" if len(self.networks) == 2 else "several"
            raise InputError(f"{which} networks have a node {node!r}: write {labels}")
        return number

    def _side_of(self, node: Hashable) -> int | None:
        """The network that a label names."""
        side = SIDES.find(node[0]) if isinstance(node, str) and node[1:2] == ":" else -1
        return side if 0 <= side < len(self.networks) else None

    def _labelled(self, node: Hashable) -> list[int]:
        side = self._side_of(node)
        number = None if side is None else self.networks[side].find(str(node)[2:])
        return [] if side is None or number is None else [self.starts[side] + number]

    def _ends_named(self, node: Hashable) -> list[int]:
        """In a pair, a bare node means the one of its own side, so only a label is looked up."""
        return self._labelled(node) if len(self.networks) == 2 else self.find(node)

    def _across_a_pair(self, link: Link) -> tuple[int, int] | None:
        if len(self.networks) != 2:
            return None
        in_a, in_b = (network.find(end) for network, end in zip(self.networks, link, strict=True))
        return None if in_a is None or in_b is None else (in_a, self.starts[1] + in_b)

    def number_link(self, link: Link) -> tuple[int, int]:
        """The numbers of the ends of one `link`."""
        is_pair = len(self.networks) == 2
        unordered = isinstance(link, str | bytes | set | frozenset | dict)
        if unordered or not hasattr(link, "__len__") or len(link) != 2:
            ends = "a node of A and a node of B" if is_pair else "two nodes"
            raise InputError(f"a link is {ends}, not {link!r}")
        if across := self._across_a_pair(link):
            return across
        one, other = sorted(
            self.starts[side] + self.networks[side].number(end)
            if is_pair and self._side_of(end) is None
            else self.number_of(end)
            for side, end in enumerate(link)
        )
        if one == other:
            raise InputError(f"a link joins two nodes, not {self.labels[one]} to itself")
        return one, other
