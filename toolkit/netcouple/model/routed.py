"""A system as arrays: its topology, traffic and capacities, and the router that joins them."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

import networkx as nx
import numpy as np

from netcouple import limits
from netcouple.checks import several
from netcouple.errors import InputError
from netcouple.model import geography
from netcouple.model.links import THE_UPSTREAM, Links, Source
from netcouple.model.network import Network
from netcouple.model.nodes import Link, NumberedNodes
from netcouple.model.options import DEFAULT_CAPACITY, HOPS, Capacity, Model, is_assumed
from netcouple.model.upstream import surroundings
from netcouple.model.weights import traffic_among
from netcouple.routing.graph import (
    Graph,
    is_connected,
    merged,
    packed,
    tails_of,
    with_links,
    without_links,
)
from netcouple.routing.link_lengths import kilometres
from netcouple.routing.registry import ROUTINGS, Routing
from netcouple.routing.router import NO_LINKS, Router, Topology
from netcouple_importers.sides import SIDES
from netcouple_importers.wording import joined_by_and

MOST_THREADS = 8  # of one evaluation


class RoutedSystem(NumberedNodes):
    """All of `System` but its figures, which are worked out from this."""

    def __init__(
        self,
        graphs: Sequence[nx.Graph],
        model: Model,
        upstream: nx.Graph | None,
        observed: Iterable[Link],
    ) -> None:
        self.model: Model = model
        self.routing: str = model.routing
        self.tie_seed: int = model.tie_seed
        self.capacity: Capacity = model.capacity
        self.protocol: Routing = ROUTINGS[model.routing]
        by_policy = self.protocol.follows_policy
        super().__init__(_networks(graphs, connected=not by_policy))
        self.graphs: list[nx.Graph] = [network.used for network in self.networks]
        self.upstream: nx.Graph | None = upstream if by_policy else None
        if self.size > limits.MOST_NODES:
            raise InputError(
                f"the networks have {self.size:,} nodes, and the limit is {limits.MOST_NODES:,}"
            )
        self.notes: list[str] = self._notes_on_components()

        links = [self.own_links()]
        known, transit = self._observed(observed, upstream), NO_LINKS
        if by_policy:
            around = surroundings(self, upstream)
            self.labels += [f"u:{text}" for text in around.upstream]
            links, transit = [*links, around.links], around.transit
        self.observed: list[Link] = self.name_links(known)
        self.graph: Graph = with_links(without_links(len(self.labels)), np.vstack(links))
        self.topology = Topology(self.graph, self.starts, transit)
        self.has_link_capacities: bool = model.has_link_capacities
        self.link_capacities: np.ndarray | None = None  # of each arc of `graph`
        self.new_link_capacity: float | None = None
        self.new_link_length: float | None = None  # where all have the same, in an attribute's unit
        if self.has_link_capacities or model.length != HOPS:
            self._measure_links()
        plain = self.topology.is_plain
        self._router_type = self.protocol.router if plain else self.protocol.general_router
        limits.require_memory(self.memory_needed(), f"evaluating {self.size:,} nodes")
        self.traffic = traffic_among(self, model, self.notes)
        self.capacities, self.capacity_given = self._capacities(model.capacity)

    def adjacency(self, links: Iterable[Link]) -> Graph:
        """The graph joined by `links` as (start, neighbours), in the order of `labels`."""
        return with_links(self.graph, self.number_links(links))

    def number_coupling(self, links: Iterable[Link]) -> np.ndarray:
        """As `number_links`, for `links` that the networks do not have already. Several networks
        need at least one, unless an upstream joins them."""
        numbered = self.number_links(links)
        if not len(numbered) and self.needs_joining:
            raise InputError("a coupling needs at least one link, or the networks stay apart")
        inside = numbered[self.network_of[numbered[:, 0]] == self.network_of[numbered[:, 1]]]
        if len(inside) and (built := np.isin(packed(inside), packed(self.own_links()))).any():
            one, other = self.name_links(inside[built], as_labels=True)[0]
            raise InputError(f"{one} and {other} have a link already")
        return numbered

    @property
    def needs_joining(self) -> bool:
        """Whether the traffic between the networks has no route but by the coupling."""
        return len(self.networks) > 1 and not self.protocol.follows_policy

    def is_joined_by(self, numbered: np.ndarray) -> bool:
        """Whether it `needs_joining` no further with these `numbered` links."""
        if not self.needs_joining or (len(numbered) and self.joins_a_pair(numbered[:1])):
            return True
        return self.pieces(numbered) == 1

    def pieces(self, numbered: np.ndarray) -> int:
        """The number of groups that the `numbered` links join the networks into."""
        return int(self.pieces_after(numbered).max()) + 1

    def pieces_after(self, numbered: np.ndarray) -> np.ndarray:
        """For each network, its group under the `numbered` links, counted from 0."""
        count = len(self.networks)
        joins = set((self.network_of[numbered] @ (count, 1)).tolist())
        piece = merged(count, (divmod(both, count) for both in joins))
        return np.array([sorted(set(piece)).index(own) for own in piece])

    def bridges(self, numbered: np.ndarray) -> np.ndarray:
        """A mask of the `numbered` links whose loss would part networks that they join."""
        found, sides = np.zeros(len(numbered), bool), packed(self.network_of[numbered])
        _, firsts, counts = np.unique(sides, return_index=True, return_counts=True)
        for slot in firsts[counts == 1] if self.needs_joining else ():
            found[slot] = self.pieces(np.delete(numbered, slot, axis=0)) > self.pieces(numbered)
        return found

    def able_to_route(self, numbered: np.ndarray) -> Self:
        """Itself; or, if the `numbered` links leave networks apart, a copy whose router allows
        for traffic with no route."""
        if self._router_type is self.protocol.general_router or self.is_joined_by(numbered):
            return self
        apart = copy.copy(self)
        apart._router_type = self.protocol.general_router
        return apart

    def route(
        self, links: np.ndarray, *, among: np.ndarray | None = None, tie_seed: int | None = None
    ) -> np.ndarray:
        """`Router.loads` of numbered `links`: of the traffic `among` the nodes of a mask if one
        is given, and under another `tie_seed` if one is."""
        router = self.router
        if among is not None or tie_seed is not None:
            demand = router.demand if among is None else router.demand.among(among)
            seed = self.tie_seed if tie_seed is None else tie_seed
            router = type(router)(self.topology, demand, seed)
        return router.loads(links, self.threads)

    @cached_property
    def router(self) -> Router:
        """Routes the traffic."""
        return self._router_type(self.topology, self.traffic.demand, self.tie_seed)

    @property
    def repaired_as(self) -> str | None:
        """The routing whose repaired tables give or estimate its loads, if any does."""
        return self.protocol.repaired_as if self._router_type is self.protocol.router else None

    @property
    def repairs(self) -> bool:
        """Whether repairing routes gives its exact loads."""
        return self.repaired_as == self.routing

    @cached_property
    def given_capacities(self) -> np.ndarray:
        """For each entry of what `route` gives, the capacity that the user gave, or infinity."""
        given = np.full(self.router.width, np.inf)
        given[: self.size] = np.where(self.capacity_given, self.capacities, np.inf)
        if self.link_capacities is not None:
            arcs = given[self.router.first_arc :]
            arcs[:] = self.new_link_capacity
            arcs[: len(self.link_capacities)] = self.link_capacities
        return given

    @cached_property
    def coordinates(self) -> np.ndarray:
        """A row of latitude and longitude for the networks' nodes, NaN where one has none."""
        return geography.coordinates_of(self.described_nodes()[: self.size])

    def kilometres(self, links: np.ndarray) -> np.ndarray:
        """The great circles of numbered `links`, NaN where an end has no coordinates."""
        return kilometres(self.coordinates, links)

    def described_nodes(self) -> list[geography.Node]:
        """Each node's network, id and attributes, in the order of `labels`."""
        nodes: list[geography.Node] = [
            (network.name, text, network.used.nodes[node])
            for network in self.networks
            for text, node in zip(network.ids, network.nodes, strict=True)
        ]
        if self.upstream is not None:
            known = {str(node): data for node, data in self.upstream.nodes(data=True)}
            nodes += [(THE_UPSTREAM, one[2:], known[one[2:]]) for one in self.labels[self.size :]]
        return nodes

    def without(self, link: tuple[int, int], coupling: np.ndarray) -> Self:
        """For routing with the numbered `coupling`: a copy that lacks a `link` inside a network."""

        def others(links: np.ndarray) -> np.ndarray:
            return np.logical_not(np.isin(links, link).all(axis=1))

        cut, whole = copy.copy(self), self.topology
        tails = tails_of(self.graph)
        stays = others(np.column_stack([tails, self.graph.neighbours]))
        start = np.searchsorted(tails[stays], np.arange(len(self.graph.start))).astype(np.uint32)
        cut.graph = Graph(start, self.graph.neighbours[stays])
        cut.topology = whole._replace(
            graph=cut.graph,
            transit=whole.transit[others(whole.transit)],
            lengths=whole.lengths and whole.lengths._replace(arcs=whole.lengths.arcs[stays]),
        )
        if self.link_capacities is not None:
            cut.link_capacities = self.link_capacities[stays]
        if not self.protocol.follows_policy and not is_connected(with_links(cut.graph, coupling)):
            cut._router_type = self.protocol.general_router
        return cut

    def memory_needed(self, threads: int = 1) -> int:
        """Bytes for the networkx graphs, and for evaluations on `threads` threads."""
        nodes, arcs = len(self.labels), len(self.graph.neighbours)
        return 700 * nodes + 300 * arcs + threads * self._router_type.memory_needed(nodes, arcs)

    @cached_property
    def threads(self) -> int:
        """Those that one evaluation may use."""
        return limits.threads_that_fit(self.memory_needed, MOST_THREADS)

    def _measure_links(self) -> None:
        sources = [
            Source(one.name, one.used, {text: first + at for at, text in enumerate(one.ids)})
            for one, first in zip(self.networks, self.starts, strict=False)
        ]
        if self.upstream is not None:
            numbers = {label[2:]: number for number, label in enumerate(self.labels)}
            outer = self.upstream.edge_subgraph(
                link
                for link in self.upstream.edges
                if max(numbers.get(str(end), 0) for end in link[:2]) >= self.size
            )
            sources.append(Source(THE_UPSTREAM, outer, numbers))
        links = Links(self.graph, sources, self.described_nodes(), self.model, self.notes)
        lengths, self.new_link_length = links.lengths()
        self.link_capacities, self.new_link_capacity = links.capacities()
        self.topology = self.topology._replace(
            lengths=lengths, counts_arcs=self.has_link_capacities
        )

    def _notes_on_components(self) -> list[str]:
        cut = [
            f"{len(network):,} of the {len(network.whole):,} ASes of {network.name}"
            for network in self.networks
            if len(network) < len(network.whole)
        ]
        said = f"Shortest-path routings use each country's largest component: {joined_by_and(cut)}."
        return [said] if cut else []

    def _observed(self, given: Iterable[Link], upstream: nx.Graph | None) -> np.ndarray:
        links = list(several(given))
        if any(network.whole is not network.used for network in self.networks):
            links = [link for link in links if self.has_link_ends(link)]
        numbered = self.number_links(links)
        if not isinstance(upstream, nx.Graph) or len(self.networks) == 1:
            return numbered
        number = {label[2:]: at for at, label in enumerate(self.labels)}
        ends = [
            (number.get(str(one), -1), number.get(str(other), -1))
            for one, other in upstream.edges()
        ]
        found = np.sort(np.array(ends, np.int64).reshape(-1, 2), axis=1)
        found = found[found[:, 0] >= 0]
        between = found[self.network_of[found[:, 0]] != self.network_of[found[:, 1]]]
        in_order = [*numbered.tolist(), *np.unique(between, axis=0).tolist()]
        return np.array(list(dict.fromkeys(map(tuple, in_order))), np.uint32).reshape(-1, 2)

    def _capacities(self, capacity: Capacity) -> tuple[np.ndarray, np.ndarray]:
        """R(i) for the networks' nodes, and whether the user gave it."""
        given = np.full(self.size, not (is_assumed(capacity) or isinstance(capacity, Mapping)))
        if isinstance(capacity, str):
            return np.maximum(self.degrees, 1).astype(np.float64), given
        if not isinstance(capacity, Mapping):
            return np.full(self.size, float(capacity)), given
        capacities = np.full(self.size, float(DEFAULT_CAPACITY))
        for node, value in capacity.items():
            numbers = self.numbers_of(node)
            capacities[numbers], given[numbers] = value, True
        return capacities, given

    def __getstate__(self) -> dict[str, Any]:
        remade = ("router", "threads", "given_capacities")
        return {key: value for key, value in vars(self).items() if key not in remade}

    def __repr__(self) -> str:
        sizes = "".join(f"{network.name}: {len(network):,} nodes, " for network in self.networks)
        return f"{type(self).__name__}({sizes}routing={self.routing!r})"


def _networks(graphs: Sequence[nx.Graph], connected: bool) -> list[Network]:
    if isinstance(graphs, nx.Graph) or not isinstance(graphs, Sequence):
        raise InputError(f"a system takes a list of graphs, not a {type(graphs).__name__}")
    if not 1 <= len(graphs) <= len(SIDES):
        raise InputError(f"a system has 1 to {len(SIDES)} networks, not {len(graphs)}")
    sides = zip(graphs, SIDES, strict=False)
    return [Network(graph, side.upper(), connected) for graph, side in sides]
