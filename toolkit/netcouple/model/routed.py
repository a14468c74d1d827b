"""A system as arrays: its topology, traffic and capacities, and the router that joins them."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

import networkx as nx
import numpy as np

from netcouple import limits
from netcouple.checks import several
from netcouple.errors import InputError, UsageError
from netcouple.model import geography
from netcouple.model.circuits import Circuits, Source
from netcouple.model.conditions import Conditions
from netcouple.model.links import THE_UPSTREAM, Links
from netcouple.model.network import Network
from netcouple.model.nodes import Link, NumberedNodes
from netcouple.model.options import DEFAULT_CAPACITY, HOPS, Capacity, Model, is_assumed
from netcouple.model.outages import Outages
from netcouple.model.quotes import quoted, with_quotes
from netcouple.model.upstream import surroundings
from netcouple.model.weights import traffic_among
from netcouple.routing.bridges import cut_off
from netcouple.routing.graph import (
    Graph,
    arcs_of,
    merged,
    packed,
    with_links,
    with_only,
    without_links,
)
from netcouple.routing.link_lengths import kilometres
from netcouple.routing.registry import ROUTINGS, Routing
from netcouple.routing.router import NO_LINKS, Topology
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
        if self.protocol.keeps_traffic_home and len(self.networks) != 2:
            raise UsageError(
                f"{model.routing} routing is for two operators, not {len(self.networks)}: use "
                "--routing ecmp, which each of them follows within its network"
            )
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
        self.circuits: Circuits = Circuits(self.graph, self._sources(), model.bundle)
        self.notes += (
            f"The circuits that {name} lists do not match its links, so each link counts as one. "
            "Relabelling nodes does that: read the network again under the ids that you want."
            for name in self.circuits.astray()
        )
        multigraph = self.circuits.graph if self.circuits.are_several else None
        self.topology = Topology(self.graph, self.starts, transit, circuits=multigraph)
        self.conditions: Conditions = Conditions()
        self.has_link_capacities: bool = model.has_link_capacities
        self.link_capacities: np.ndarray | None = None  # of each arc of `circuits`
        self.new_link_capacity: float | None = None
        self.new_link_length: float | None = None  # where all have the same, in an attribute's unit
        if self.has_link_capacities or model.length != HOPS:
            self._measure_links()
        self._router_type = self._suitable_router()
        limits.require_memory(self.memory_needed(), f"evaluating {self.size:,} nodes")
        self.traffic = traffic_among(self, model, self.notes)
        self.capacities, self.capacity_given = self._capacities(model.capacity)

    def adjacency(self, links: Iterable[Link]) -> Graph:
        """The graph joined by `links` as (start, neighbours), in the order of `labels`."""
        return with_links(self.graph, self.number_links(links))

    def number_coupling(self, links: Iterable[Link]) -> np.ndarray:
        """As `number_links`, for `links` that the networks do not have already. Several networks
        need at least one, unless an upstream joins them. Where links may be parallel, they may lie
        anywhere, and one that is given again is a further circuit."""
        if self.conditions.parallel:
            numbered = self.number_each(links)
        else:
            numbered = self.number_links(links)
            self._refuse_built(numbered)
        if not len(numbered) and self.needs_joining:
            raise InputError("a coupling needs at least one link, or the networks stay apart")
        return numbered

    def _refuse_built(self, numbered: np.ndarray) -> None:
        inside = numbered[self.network_of[numbered[:, 0]] == self.network_of[numbered[:, 1]]]
        if len(inside) and (built := np.isin(packed(inside), packed(self.own_links()))).any():
            one, other = self.name_links(inside[built], as_labels=True)[0]
            raise InputError(
                f"{one} and {other} have a link already (--allow-parallel adds a circuit to it)"
            )

    def given(self, conditions: Conditions) -> Self:
        """Itself if these are its `conditions`, or else a copy that has them."""
        if conditions == self.conditions:
            return self
        if conditions.parallel and self.topology.is_plain:
            raise UsageError(
                "--allow-parallel needs --link-capacity: where links cannot fill, a further "
                "circuit gains nothing"
            )
        system = copy.copy(self)
        system.conditions, system.topology = conditions, with_quotes(self, conditions)
        system._router_type = system._suitable_router()
        return system

    def _suitable_router(self) -> Any:
        is_plain = self.topology.is_plain and not self.conditions.survive
        return self.protocol.router if is_plain else self.protocol.general_router

    @cached_property
    def outages(self) -> Outages | None:
        """The failures that it is to survive, if there are any."""
        survive = self.conditions.survive
        return Outages(self, self.circuits, self.traffic.demand, survive) if survive else None

    @property
    def needs_joining(self) -> bool:
        """Whether the traffic between the networks has no route but by the coupling."""
        return len(self.networks) > 1 and not self.protocol.follows_policy

    def is_joined_by(self, numbered: np.ndarray) -> bool:
        """Whether it `needs_joining` no further with these `numbered` links."""
        return not self.needs_joining or self.pieces(numbered) == 1

    def pieces(self, numbered: np.ndarray) -> int:
        """The number of groups that the `numbered` links join the networks into."""
        return len(set(self._merged_by(numbered)))

    def pieces_after(self, numbered: np.ndarray) -> np.ndarray:
        """For each network, its group under the `numbered` links, counted from 0."""
        return np.unique(self._merged_by(numbered), return_inverse=True)[1]

    def _merged_by(self, numbered: np.ndarray) -> list[int]:
        count = len(self.networks)
        joins = np.flatnonzero(np.bincount(self.network_of[numbered] @ (count, 1))).tolist()
        return merged(count, (divmod(both, count) for both in joins))

    def bridges(self, numbered: np.ndarray) -> np.ndarray:
        """A mask of the `numbered` links whose loss would part networks that they join."""
        parting = (cut_off(self.network_of, numbered, slot) for slot in range(len(numbered)))
        return np.array([self.needs_joining and bool(apart) for apart in parting], bool)

    def able_to_route(self, numbered: np.ndarray) -> Self:
        """Itself; or, if the `numbered` links leave networks apart, a copy whose router allows
        for traffic with no route."""
        return self if self.is_joined_by(numbered) else self.able_to_cut()

    def able_to_cut(self) -> Self:
        """Itself, or a copy, whose `router` is a `CircuitRouter`."""
        if self._router_type is self.protocol.general_router:
            return self
        general = copy.copy(self)
        general._router_type = self.protocol.general_router
        return general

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
    def router(self) -> Any:
        """The `Router` of its traffic."""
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

    def capacities_with(self, links: np.ndarray) -> np.ndarray | None:
        """If links have any, that of each arc of `circuits` and then of the numbered `links`."""
        if self.link_capacities is None:
            return None
        new = quoted(self.conditions, "capacity", links, self.new_link_capacity)
        return np.concatenate([self.link_capacities, new.repeat(2)])

    @cached_property
    def coordinates(self) -> np.ndarray:
        """A row of latitude and longitude for the networks' nodes, NaN where one has none. Where
        lengths go by them, such a node is placed by its neighbours."""
        lengths = self.topology.lengths
        if lengths is not None and lengths.points is not None:
            return lengths.points[: self.size]
        return geography.coordinates_of(self.described_nodes()[: self.size])

    @cached_property
    def is_placed(self) -> np.ndarray:
        """A mask of the nodes whose `coordinates` are only a guess."""
        lengths = self.topology.lengths
        if lengths is None or lengths.points is None:
            return np.zeros(self.size, bool)
        return np.isnan(geography.coordinates_of(self.described_nodes()[: self.size])[:, 0])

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
        """A copy in which a `link` inside a network is cut. It can route any `coupling`."""
        cut = copy.copy(self.able_to_cut())
        down = np.flatnonzero(np.isin(self.circuits.arcs, link).all(axis=1))
        cut.topology = self.topology._replace(down=np.concatenate([self.topology.down, down]))
        cut.graph = with_only(self.graph, np.isin(arcs_of(self.graph), link).sum(axis=1) < 2)
        return cut

    def memory_needed(self, threads: int = 1) -> int:
        """Bytes for the networkx graphs, and for evaluations on `threads` threads."""
        nodes, arcs = len(self.labels), len(self.graph.neighbours)
        return 700 * nodes + 300 * arcs + threads * self._router_type.memory_needed(nodes, arcs)

    @cached_property
    def threads(self) -> int:
        """Those that one evaluation may use."""
        return limits.threads_that_fit(self.memory_needed, MOST_THREADS)

    def _sources(self) -> list[Source]:
        sources = [
            Source(one.name, one.used, {text: first + at for at, text in enumerate(one.ids)})
            for one, first in zip(self.networks, self.starts, strict=False)
        ]
        if self.upstream is not None:
            numbers = {label[2:]: number for number, label in enumerate(self.labels)}
            sources.insert(0, Source(THE_UPSTREAM, self.upstream, numbers))  # the others prevail
        return sources

    def _measure_links(self) -> None:
        links = Links(self.circuits, self.described_nodes(), self.model, self.notes)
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
        remade = ("router", "threads", "given_capacities", "outages")
        return {key: value for key, value in vars(self).items() if key not in remade}

    def __repr__(self) -> str:
        sizes = "".join(f"{network.name}: {len(network):,} nodes, " for network in self.networks)
        return f"{type(self).__name__}({sizes}routing={self.routing!r})"


def _networks(graphs: Sequence[nx.Graph], connected: bool) -> list[Network]:
    if isinstance(graphs, nx.Graph) or not isinstance(graphs, Sequence):
        raise InputError(f"a system takes a list of graphs, not a {type(graphs).__name__}")
    check_network_count(len(graphs))
    sides = zip(graphs, SIDES, strict=False)
    return [Network(graph, side.upper(), connected) for graph, side in sides]


def check_network_count(count: int) -> None:
    if not 1 <= count <= len(SIDES):
        raise InputError(f"a system has 1 to {len(SIDES)} networks, not {count}")
