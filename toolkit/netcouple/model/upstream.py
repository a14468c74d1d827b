"""What a routing by policy needs beyond the networks: contracts, and the ASes above them."""

from collections import defaultdict
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from netcouple.errors import InputError
from netcouple.model.network import in_order
from netcouple.model.nodes import NumberedNodes

HOW_TO_IMPORT = (
    "import the countries together, with --country for each: netcouple import caida AS_REL "
    "--countries FILE --country CC --upstream"
)


class Surroundings(NamedTuple):
    """Nodes are numbered as in the system."""

    upstream: list[str]  # the networks' providers, their providers and so on
    links: np.ndarray  # (k, 2) those that have an upstream end
    transit: np.ndarray  # (k, 2) provider and customer, wherever they are

    def same_as(self, other: "Surroundings") -> bool:
        same_links = np.array_equal(self.links, other.links)
        same_contracts = np.array_equal(self.transit, other.transit)
        return self.upstream == other.upstream and same_links and same_contracts


def surroundings(nodes: NumberedNodes, internet: nx.Graph | None) -> Surroundings:
    """`internet` has the links from the networks' ASes outwards, and may have any others."""
    transit = [
        (start + network.number(provider), start + network.number(customer))
        for network, start in zip(nodes.networks, nodes.starts, strict=False)
        for provider, customer in _transit_of(network.used, f"network {network.name}")
    ]
    if internet is None:
        raise InputError(
            f"BGP routes may leave {nodes.title}, but no upstream ASes are known: {HOW_TO_IMPORT}"
        )
    if not isinstance(internet, nx.Graph):
        raise InputError(f"upstream must be a networkx graph, not {type(internet).__name__}")
    number, size = _by_as_number(nodes), nodes.size

    providers = defaultdict(list)
    for provider, customer in _transit_of(internet, "the upstream"):
        providers[str(customer)].append(str(provider))
    found, above = list(number), set[str]()
    for customer in found:
        new = {one for one in providers[customer] if one not in above and one not in number}
        above |= new
        found += new
    upstream = in_order(above)
    number |= {text: size + at for at, text in enumerate(upstream)}

    def outside(ends: list[tuple[Any, Any]]) -> np.ndarray:
        known = [(number.get(str(one), -1), number.get(str(other), -1)) for one, other in ends]
        links = np.array(known, np.int64).reshape(-1, 2)
        sides = np.searchsorted(nodes.starts[1:], links, "right")
        wanted = (links.min(axis=1) >= 0) & (links[:, 0] != links[:, 1])
        return links[wanted & ((sides[:, 0] != sides[:, 1]) | (links[:, 0] >= size))].astype(
            np.uint32
        )

    links = np.unique(np.sort(outside(list(internet.edges())), axis=1), axis=0)
    contracts = outside([(one, customer) for customer in found for one in providers[customer]])
    inside = np.array(transit, np.uint32).reshape(-1, 2)
    every_contract = np.unique(np.vstack([inside, contracts]), axis=0)
    return Surroundings(upstream, links[links[:, 1] >= size], every_contract)


def _by_as_number(nodes: NumberedNodes) -> dict[str, int]:
    number: dict[str, int] = {}
    for at, label in enumerate(nodes.labels[: nodes.size]):
        if (first := number.setdefault(label[2:], at)) != at:
            one, other = (nodes.networks[nodes.network_of[node]].name for node in (first, at))
            raise InputError(f"AS {label[2:]} is in both {one} and {other}")
    return number


def _transit_of(graph: nx.Graph, where: str) -> list[tuple[Any, Any]]:
    """(provider, customer). Siblings count as peers."""
    transit = []
    for one, other, link in graph.edges(data=True):
        relationship, provider = link.get("relationship"), str(link.get("provider"))
        if one == other or relationship in ("peer", "sibling"):
            continue
        if relationship != "transit":
            raise InputError(
                f"BGP needs each link's AS relationship, and {where} has none for {one} to "
                f"{other}: {HOW_TO_IMPORT}"
            )
        if provider not in (str(one), str(other)):
            raise InputError(f"in {where}, the transit link {one} to {other} names no provider")
        transit.append((one, other) if provider == str(one) else (other, one))
    return transit
