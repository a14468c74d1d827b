"""A system of two networks, under the names that only two can have."""

from collections.abc import Iterable, Sequence
from typing import Self, TypeVar, Unpack

import networkx as nx

from netcouple.model.nodes import Link
from netcouple.model.options import DEFAULT_CAPACITY, Capacity, Model, ModelKeywords, takes_model
from netcouple.model.routed import RoutedSystem
from netcouple.model.system import System

__all__ = ["Link", "Pair", "system_under"]
Kind = TypeVar("Kind", bound=System)


@takes_model
class Pair(System):
    """`System([a, b], ...)`, for the networkx graphs `a` and `b`.

    `routing`, `tie_seed`, `capacity`, `upstream`, `observed` and the options below are as there.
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
        super().__init__(
            [a, b], routing, tie_seed, capacity, upstream=upstream, observed=observed, **options
        )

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
        return _made(cls, model, [a, b], upstream, observed)

    @property
    def a(self) -> nx.Graph:
        """The part of the first network that the routing uses."""
        return self.graphs[0]

    @property
    def b(self) -> nx.Graph:
        """The same of the second."""
        return self.graphs[1]

    @property
    def size_a(self) -> int:
        """The number of nodes in `a`."""
        return len(self.networks[0])

    @property
    def size_b(self) -> int:
        """The number of nodes in `b`."""
        return len(self.networks[1])


def system_under(
    model: Model,
    graphs: Sequence[nx.Graph],
    upstream: nx.Graph | None = None,
    observed: Iterable[Link] = (),
) -> System:
    """The system of these `graphs` under a whole `model`. Of two, it is a `Pair`."""
    return _made(Pair if len(graphs) == 2 else System, model, graphs, upstream, observed)


def _made(
    kind: type[Kind],
    model: Model,
    graphs: Sequence[nx.Graph],
    upstream: nx.Graph | None,
    observed: Iterable[Link],
) -> Kind:
    system = kind.__new__(kind)
    RoutedSystem.__init__(system, graphs, model, upstream, observed)
    return system
