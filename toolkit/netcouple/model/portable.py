"""A pair in terms of ids alone, for a stored run and for a study's workers."""

import hashlib
import json
from typing import Any

import numpy as np

from netcouple.model.options import UNIFORM
from netcouple.model.routed import RoutedPair
from netcouple.routing.graph import arcs_of, packed


def weights_of(pair: RoutedPair) -> dict[str, float] | None:
    """The nodes' weights by label, under gravity traffic."""
    weights = pair.traffic.weights
    return (
        None if weights is None else {pair.labels[node]: weights[node] for node in sorted(weights)}
    )


def demands_of(pair: RoutedPair) -> list[tuple[str, str, float]] | None:
    """Source, target and amount, under a matrix."""
    if not pair.traffic.is_matrix:
        return None
    entries = zip(*(column.tolist() for column in pair.traffic.demand.entries()), strict=True)
    return [
        (pair.labels[source], pair.labels[target], amount) for source, target, amount in entries
    ]


def as_traffic(
    weights: dict[str, float] | None, demands: list[tuple[str, str, float]] | None
) -> Any:
    """What `Pair` takes as its traffic, from those two."""
    if demands is not None:
        return {(source, target): amount for source, target, amount in demands}
    return UNIFORM if weights is None else weights


def fingerprint(pair: RoutedPair) -> str:
    """The same for the same nodes, links and traffic, whatever their order."""
    arcs = arcs_of(pair.graph)
    observed = pair.number_links(pair.observed if pair.protocol.follows_policy else ())
    links = [np.sort(packed(one)).tolist() for one in (arcs, pair.topology.transit, observed)]
    described = json.dumps([pair.labels, links, weights_of(pair), demands_of(pair)])
    return hashlib.sha256(described.encode()).hexdigest()


def links_fingerprint(pair: RoutedPair, coupling: np.ndarray) -> str | None:
    """Of the links' lengths and capacities with a numbered `coupling`, if they have any."""
    if pair.topology.is_plain:
        return None
    digest, lengths = hashlib.sha256(), pair.topology.lengths
    order = np.argsort(packed(arcs_of(pair.graph)))
    if lengths is not None:
        digest.update(np.append(lengths.arcs[order], lengths.of(coupling)).astype("<f8").tobytes())
    if pair.link_capacities is not None:
        digest.update(pair.link_capacities[order].astype("<f8").tobytes())
    return digest.hexdigest()
