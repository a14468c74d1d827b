"""Networks to be joined or extended, with the model that scores a coupling of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Unpack

import networkx as nx

from netcouple.model.conditions import as_quotes, as_survive
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.options import DEFAULT_CAPACITY, Capacity, Model, ModelKeywords, takes_model
from netcouple.model.routed import RoutedSystem
from netcouple.options import check_keywords


@takes_model
class System(RoutedSystem):
    """One to twenty networks and a model. The system keeps its own copy of their links.

    graphs:   networkx graphs, in a list. Shortest-path routings need each to be connected. The
              parallel edges of a multigraph are circuits, and a digraph's may differ by direction.
    routing:  'single' gives each pair of nodes one shortest path, and 'split' all of them equally.
              'ecmp' splits evenly at each hop. 'hot-potato' and 'cold-potato' are for two
              operators, each with its own 'ecmp'.
              'bgp' follows the links' `relationship` and `provider`, and needs `upstream`.
    tie_seed: picks among equally good routes, by a hash.
    capacity: packets that a node forwards in a step. A number; 'degree', for the node's degree in
              its own network; or a mapping from nodes (see `numbers_of`), with 1000 for the rest.
    upstream: a graph of AS relationships that leads from the networks up to their providers,
              such as `read_caida(..., upstream=True).upstream`. The whole Internet will do.
    observed: the real links between the networks. Those in `upstream` are known without it.

    `labels` names the nodes in the order of every array: 'a:ID', 'b:ID', 'c:ID' and so on, then any
    upstream ASes as 'u:ID'. `size` counts those of the networks. `notes` says what the model left
    out.
    """

    def __init__(
        self,
        graphs: Sequence[nx.Graph],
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
        super().__init__(graphs, model, upstream, observed)

    def evaluate(
        self,
        links: Iterable[Link] = (),
        *,
        survive: Any = None,
        quotes: Mapping[Link, Any] | None = None,
        allow_parallel: bool | None = None,
    ) -> Figures:
        """The figures with just these `links` added, each given by its ends' labels. With two
        networks, a link may be (node of A, node of B), and with one, two of its nodes.

        To add to the real links, pass `observed + new`. `survive` and `allow_parallel` are as for
        `optimize`, and `quotes` as its candidates that have terms of their own. By default all
        three are as in the search that this system came from, if it did.
        """
        conditions = self.conditions
        if survive is not None:
            conditions = replace(conditions, survive=as_survive("survive", survive))
        if quotes is not None:
            each = as_quotes("quotes", quotes).items()
            numbered = {(*self.number_link(link), 0): quote for link, quote in each}
            conditions = replace(conditions, quotes=numbered)
        if allow_parallel is not None:
            conditions = replace(conditions, parallel=allow_parallel)
        system = self.given(conditions)
        return Figures(system, system.number_coupling(links))
