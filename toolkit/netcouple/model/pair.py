"""Two networks to be joined, with the model that scores a coupling of them."""

from collections.abc import Iterable
from typing import Self, Unpack

import networkx as nx

from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.options import (
    DEFAULT_CAPACITY,
    Capacity,
    Model,
    ModelKeywords,
    takes_model,
)
from netcouple.model.routed import RoutedPair
from netcouple.options import check_keywords

__all__ = ["Link", "Pair"]


@takes_model
class Pair(RoutedPair):
    """Two networks and a model. The pair keeps its own copy of their links.

    a, b:     networkx graphs. Shortest-path routings need each to be connected.
    routing:  'single' gives each pair of nodes one shortest path, and 'split' all of them equally.
              'ecmp' splits evenly at each hop.
              'bgp' follows the links' `relationship` and `provider`, and needs `upstream`.
    tie_seed: picks among equally good routes, by a hash.
    capacity: packets that a node forwards in a step. A number; 'degree', for the node's degree in
              its own network; or a mapping from nodes (see `numbers_of`), with 1000 for the rest.
    upstream: a graph of AS relationships that reaches from A and B to their providers and on up,
              such as `read_caida(..., upstream=True).upstream`. The whole Internet will do.
    observed: the real links between the two. Those in `upstream` are known without it.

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
        upstream: nx.Graph | None = None,
        observed: Iterable[Link] = (),
        **options: Unpack[ModelKeywords],
    ) -> None:
        check_keywords(options, ModelKeywords)
        model = Model(routing=routing, tie_seed=tie_seed, capacity=capacity, **options)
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
