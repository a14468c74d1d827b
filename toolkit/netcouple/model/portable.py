"""A system in terms of ids alone, for a stored run and for a study's workers."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from netcouple.model.options import UNIFORM, Model
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import arcs_of, packed


def weights_of(system: RoutedSystem) -> dict[str, float] | None:
    """The nodes' weights by label, under gravity traffic."""
    weights = system.traffic.weights
    return (
        None
        if weights is None
        else {system.labels[node]: weights[node] for node in sorted(weights)}
    )


def demands_of(system: RoutedSystem) -> list[tuple[str, str, float]] | None:
    """Source, target and amount, under a matrix."""
    if not system.traffic.is_matrix:
        return None
    sources, targets, amounts = system.traffic.demand.entries()
    amounts = amounts * system.traffic.scale
    entries = zip(sources.tolist(), targets.tolist(), amounts.tolist(), strict=True)
    return [
        (system.labels[source], system.labels[target], amount) for source, target, amount in entries
    ]


def model_of(system: RoutedSystem) -> Model:
    """The system's model with labels for its nodes. Of its traffic there is only the source:
    `weights_of` and `demands_of` give the amounts."""
    model = system.model
    if isinstance(model.traffic, str) and model.traffic != UNIFORM:
        model = model.resolved("traffic", UNIFORM, model.sources.get("traffic"))
    model = replace(model, traffic=UNIFORM, cross_traffic=None)
    if isinstance(model.capacity, Mapping):
        given = np.flatnonzero(system.capacity_given).tolist()
        model = replace(model, capacity={system.labels[at]: system.capacities[at] for at in given})
    return model


def fingerprint(system: RoutedSystem) -> str:
    """The same for the same nodes, links and traffic, whatever their order."""
    arcs = arcs_of(system.graph)
    observed = system.number_links(system.observed if system.protocol.follows_policy else ())
    links = [np.sort(packed(one)).tolist() for one in (arcs, system.topology.transit, observed)]
    if system.circuits.are_several:
        links.append(np.sort(packed(system.circuits.arcs)).tolist())
    described = json.dumps([system.labels, links, weights_of(system), demands_of(system)])
    return hashlib.sha256(described.encode()).hexdigest()


def links_fingerprint(system: RoutedSystem, coupling: np.ndarray) -> str | None:
    """Of the links' lengths and capacities with a numbered `coupling`, if they have any."""
    if system.topology.is_plain:
        return None
    digest, lengths = hashlib.sha256(), system.topology.lengths
    order = np.argsort(packed(system.circuits.arcs), kind="stable")
    if lengths is not None:
        digest.update(np.append(lengths.arcs[order], lengths.of(coupling)).astype("<f8").tobytes())
    if system.link_capacities is not None:
        digest.update(system.link_capacities[order].astype("<f8").tobytes())
    return digest.hexdigest()
