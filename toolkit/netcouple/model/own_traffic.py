"""The operators' own matrices, and the traffic that passes between them."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

from netcouple import checks
from netcouple.errors import InputError
from netcouple.limits import require_memory
from netcouple.model.nodes import NumberedNodes
from netcouple.model.options import DEMAND
from netcouple.model.traffic import Entries
from netcouple_importers.circuits import DEMANDS
from netcouple_importers.sides import SIDES

BYTES_PER_ENTRY = 400  # with what a run stores of it


def own_matrix(side: int, graph: nx.Graph, name: str) -> dict[tuple[str, str], Any]:
    """By labels, the demands of the network `name`, which is on that `side` of a system."""
    if not isinstance(demands := graph.graph.get(DEMANDS), Mapping) or not demands:
        raise InputError(
            f"--traffic own: {name} has no traffic matrix. Import it with --demands FILE; if its "
            "file has demands, import that again, as older releases kept only their sums"
        )
    return {
        (f"{SIDES[side]}:{source}", f"{SIDES[side]}:{target}"): checks.not_negative(
            f"the demand from {source} to {target} in {name}", amount
        )
        for source, amounts in demands.items()
        for target, amount in amounts.items()
    }


def astray_matrices(system: NumberedNodes) -> list[str]:
    """The networks whose matrix does not add up to most nodes' `demand`, as after a relabelling."""
    found = []
    for network in system.networks:
        sums = defaultdict[str, float](float)
        for source, amounts in network.whole.graph[DEMANDS].items():
            for target, amount in amounts.items():
                sums[str(source)] += amount
                sums[str(target)] += amount
        given = [(str(node), own) for node, own in network.whole.nodes(data=DEMAND) if own]
        differing = sum(not math.isclose(own, sums[node], rel_tol=1e-6) for node, own in given)
        found += [network.name] * (2 * differing > len(given))
    return found


def spread_between(system: NumberedNodes, own: Entries, cross: float | str) -> Entries:
    """An amount, or a percentage of the `own` traffic, by the product of the nodes' demands."""
    total = own.amounts.sum() * float(cross[:-1]) / 100 if isinstance(cross, str) else cross
    weights = _demands(system, own)
    nodes = np.flatnonzero(weights)
    require_memory(BYTES_PER_ENTRY * len(nodes) ** 2, f"traffic among {len(nodes):,} nodes")
    sides = system.network_of[nodes]
    sources, targets = nodes[np.array(np.nonzero(sides[:, np.newaxis] != sides))]
    products = weights[sources] * weights[targets]
    return Entries(sources, targets, products * (total / products.sum()))


def _demands(system: NumberedNodes, own: Entries) -> np.ndarray:
    """Each node's `demand`, or in a network without any, what it sends and receives of `own`."""
    found = sum(np.bincount(ends, own.amounts, system.size) for ends in own[:2]) + np.zeros(1)
    for network, side in zip(system.networks, system.slices, strict=True):
        given = [network.used.nodes[node].get(DEMAND) for node in network.nodes]
        if any(given):
            found[side] = [checks.not_negative(f"a {DEMAND}", one or 0) for one in given]
        if not found[side].any():
            raise InputError(
                f"--cross-traffic is spread by the nodes' demands, and {network.name} has none: "
                "give it as a matrix"
            )
    return found / found.max()
