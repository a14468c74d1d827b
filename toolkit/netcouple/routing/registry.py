"""The routings. Other code asks one of these what it does, and never looks at its name.

This module stays light, as `--help` reads it. A router's kernels load when it is first made.
"""

from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Routing:
    """A rule that gives each node its next hops."""

    name: str
    summary: str
    router_path: str  # of the `Router` that gives its loads and next hops
    general_path: str  # of the `CircuitRouter` for links with lengths or capacities, and for cuts
    breaks_ties: bool  # the tie seed picks among equally good next hops
    # It obeys AS relationships. Routes may then pass upstream ASes or be missing, and the
    # observed links stay unless the user drops them.
    follows_policy: bool = False
    # Each of two operators routes for itself, and carries none of the other's domestic traffic.
    keeps_traffic_home: bool = False
    # The routing whose tables can be repaired to follow a move: this one, a stand-in that
    # estimates it, or none.
    repaired_as: str | None = None

    @property
    def router(self) -> Any:
        """Its subclass of `Router`."""
        return resolve_name(self.router_path)

    @property
    def general_router(self) -> Any:
        """The same where links have lengths or capacities, or the graph may be disconnected."""
        return resolve_name(self.general_path)


ROUTINGS = {
    routing.name: routing
    for routing in (
        Routing(
            name="single",
            summary="one shortest path for each pair of nodes",
            router_path="netcouple.routing.shortest.routers:SingleRouter",
            general_path="netcouple.routing.lengths.routers:SingleLengthRouter",
            breaks_ties=True,
            repaired_as="single",
        ),
        Routing(
            name="split",
            summary="all shortest paths equally",
            router_path="netcouple.routing.shortest.routers:SplitRouter",
            general_path="netcouple.routing.lengths.routers:SplitLengthRouter",
            breaks_ties=False,
            repaired_as="single",
        ),
        Routing(
            name="ecmp",
            summary="each node splits evenly among its nearest next hops, as routers do",
            router_path="netcouple.routing.lengths.routers:EcmpRouter",
            general_path="netcouple.routing.lengths.routers:EcmpLengthRouter",
            breaks_ties=False,
            repaired_as="single",
        ),
        Routing(
            name="hot-potato",
            summary="traffic for the other operator leaves by the gateway nearest its source",
            router_path="netcouple.routing.potato.routers:HotPotatoRouter",
            general_path="netcouple.routing.potato.routers:HotPotatoRouter",
            breaks_ties=False,
            keeps_traffic_home=True,
        ),
        Routing(
            name="cold-potato",
            summary="traffic for the other operator takes the link that ends nearest its target",
            router_path="netcouple.routing.potato.routers:ColdPotatoRouter",
            general_path="netcouple.routing.potato.routers:ColdPotatoRouter",
            breaks_ties=False,
            keeps_traffic_home=True,
        ),
        Routing(
            name="bgp",
            summary="routes that obey the known AS relationships, through third countries too",
            router_path="netcouple.routing.bgp.router:BgpRouter",
            general_path="netcouple.routing.bgp.link_router:BgpLinkRouter",
            breaks_ties=True,
            follows_policy=True,
        ),
    )
}
