"""A pair in terms of ids alone, for a stored run and for a study's workers."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from netcouple.model.options import UNIFORM, Model, as_traffic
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
    sources, targets, amounts = pair.traffic.demand.entries()
    amounts = amounts * pair.traffic.scale
    entries = zip(sources.tolist(), targets.tolist(), amounts.tolist(), strict=True)
    return [
        (pair.labels[source], pair.labels[target], amount) for source, target, amount in entries
    ]


def model_of(pair: RoutedPair) -> Model:
    """The pair's model with labels for its nodes, and with the weights that an attribute gave."""
    model, traffic = pair.model, as_traffic(weights_of(pair), demands_of(pair))
    if isinstance(model.traffic, str) and model.traffic != UNIFORM:
        model = model.resolved("traffic", traffic, model.sources.get("traffic"))
    if isinstance(model.capacity, Mapping):
        given = np.flatnonzero(pair.capacity_given).tolist()
        model = replace(model, capacity={pair.labels[at]: pair.capacities[at] for at in given})
    return replace(model, traffic=traffic)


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
