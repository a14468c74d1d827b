"""Two networks to be joined, with the model that scores a coupling of them."""

from collections.abc import Iterable
from typing import Self

import networkx as nx

from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.options import (
    DEFAULT_CAPACITY,
    HOPS,
    REFUSE,
    UNIFORM,
    Capacity,
    Model,
    TrafficSpec,
)
from netcouple.model.routed import RoutedPair

__all__ = ["Link", "Pair"]


class Pair(RoutedPair):
    """Two networks and a model. The pair keeps its own copy of their links.

    a, b:     networkx graphs. Shortest-path routings need each to be connected.
    routing:  'single' gives each pair of nodes one shortest path, and 'split' all of them equally.
              'ecmp' splits evenly at each hop.
              'bgp' follows the links' `relationship` and `provider`, and needs `upstream`.
    tie_seed: picks among equally good routes, by a hash.
    capacity: packets that a node forwards in a step. A number; 'degree', for the node's degree in
              its own network; or a mapping from nodes (see `numbers_of`), with 1000 for the rest.
    traffic:  'uniform'; node weights, as 'degree', the name of a node attribute or a mapping from
              nodes; or a matrix, as a mapping from (source, target) or a labelled DataFrame.
    upstream: a graph of AS relationships that reaches from A and B to their providers and on up,
              such as `read_caida(..., upstream=True).upstream`. The whole Internet will do.
    observed: the real links between the two. Those in `upstream` are known without it.
    length:   'hops'; 'km', by the nodes' `latitude` and `longitude`; or a link attribute's name.
    link_capacity: traffic that a link carries each way: a number, or a link attribute's name.
    new_link_length, new_link_capacity: a coupling link's. By default, the median of the others.
    missing:  'refuse' links that lack such an attribute, or give them the 'median'.

    `labels` names the nodes in the order of every array: 'a:ID', 'b:ID', then any upstream ASes as
    'u:ID'. `size` counts those of A and B. `notes` says what the model left out.
    """

    def __init__(
        self,
        a: nx.Graph,
        b: nx.Graph,
        routing: str = "single",
        tie_seed: int = 0,
        capacity: Capacity = DEFAULT_CAPACITY,
        *,
        traffic: TrafficSpec = UNIFORM,
        upstream: nx.Graph | None = None,
        observed: Iterable[Link] = (),
        length: str = HOPS,
        new_link_length: float | None = None,
        link_capacity: float | str | None = None,
        new_link_capacity: float | None = None,
        missing: str = REFUSE,
    ) -> None:
        model = Model(
            routing=routing,
            tie_seed=tie_seed,
            capacity=capacity,
            traffic=traffic,
            length=length,
            new_link_length=new_link_length,
            link_capacity=link_capacity,
            new_link_capacity=new_link_capacity,
            missing=missing,
        )
        super().__init__(a, b, model, upstream, observed)

    @classmethod
    def under(
        cls,
        model: Model,
        a: nx.Graph,
        b: nx.Graph,
        upstream: nx.Graph | None = None,
        observed: Iterable[Link] = (),
    ) -> Self:
        """The pair of `a` and `b` under a whole `model`. `upstream` and `observed` are as above."""
        pair = cls.__new__(cls)
        RoutedPair.__init__(pair, a, b, model, upstream, observed)
        return pair

    def evaluate(self, links: Iterable[Link]) -> Figures:
        """The figures of the pair joined by just these `links`, each (node of A, node of B).

        To add to the real links, pass `pair.observed + new`.
        """
        return Figures(self, self.number_coupling(links))
