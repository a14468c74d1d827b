"""From what a user gives as traffic to a matrix over a system's nodes."""

import math
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from netcouple import checks
from netcouple.errors import InputError, UsageError
from netcouple.model.nodes import NumberedNodes
from netcouple.model.options import DEMAND, OWN, UNIFORM, Model, TrafficSpec
from netcouple.model.own_traffic import astray_matrices, own_matrix, spread_between
from netcouple.model.traffic import LARGEST_TOTAL, Entries, TrafficMatrix
from netcouple_importers.suggest import nearest
from netcouple_importers.wording import counted, joined_by_and


def traffic_among(system: NumberedNodes, model: Model, notes: list[str]) -> TrafficMatrix:
    """Adds to `notes` how many nodes got no traffic, and how many entries matched no node."""
    matrix, unmatched = _unscaled(system, model)
    matrix = replace(matrix, given_total=_total(matrix, model))
    for name in astray_matrices(system) if model.traffic == OWN else ():
        notes.append(
            f"The matrix of {name} does not add up to its nodes' {DEMAND}. If the nodes were "
            "relabelled, the matrix still has their old ids."
        )
    if unmatched:
        notes.append(f"{counted(unmatched, 'entry')} of the traffic matched no node.")
    silent = (matrix.sent == 0) & (matrix.demand.received()[: system.size] == 0)
    if silent.any():
        (first, *others) = (
            (f"{silent[own].sum():,} of the {len(network):,}", network.name)
            for network, own in zip(system.networks, system.slices, strict=True)
        )
        counts = [" nodes of ".join(first), *(" of ".join(other) for other in others)]
        lacking = "traffic" if matrix.is_matrix else "weight"
        notes.append(f"{joined_by_and(counts)} got no {lacking}: they only forward.")
    return matrix


def _unscaled(system: NumberedNodes, model: Model) -> tuple[TrafficMatrix, int]:
    """With the number of entries that matched no node."""
    sizes, traffic = (system.size, len(system.labels)), model.traffic
    if traffic == OWN or _is_matrix(system, traffic):
        entries, unmatched = _with_cross_traffic(system, model)
        return TrafficMatrix.of_entries(entries, *sizes), unmatched
    if model.cross_traffic is not None:
        raise UsageError(
            "--cross-traffic adds to --traffic own, or to a matrix. Weights already make traffic "
            "between the networks"
        )
    if traffic == UNIFORM:
        return TrafficMatrix.uniform(*sizes), 0
    if isinstance(traffic, str):
        return TrafficMatrix.gravity(_attribute(system, traffic), *sizes), 0
    found = [(system.find(node), weight) for node, weight in traffic.items()]
    weights = {number: weight for numbers, weight in found for number in numbers}
    return TrafficMatrix.gravity(weights, *sizes), sum(not numbers for numbers, _ in found)


def _is_matrix(system: NumberedNodes, traffic: TrafficSpec) -> bool:
    keys = () if isinstance(traffic, str) else traffic
    return any(isinstance(key, tuple) and not system.find(key) for key in keys)


def _with_cross_traffic(system: NumberedNodes, model: Model) -> tuple[Entries, int]:
    cross, is_alone = model.cross_traffic, len(system.networks) == 1
    if cross is not None and is_alone:
        raise UsageError(f"--cross-traffic passes between networks, and {system.title} is alone")
    if isinstance(matrix := model.traffic, str):
        each = (own_matrix(side, one.whole, one.name) for side, one in enumerate(system.networks))
        matrix = {ends: amount for own in each for ends, amount in own.items()}
        if cross is None and not is_alone:
            raise UsageError(
                f"--traffic own needs --cross-traffic, as no file says what passes between "
                f"{system.title}: give a matrix, an amount, or a percentage such as 50%"
            )
    own, unmatched = _entries(system, matrix)
    if model.traffic == OWN and not len(own.amounts):
        raise InputError(
            f"the matrix of {system.title} names none of its nodes: were they relabelled?"
        )
    if isinstance(cross, Mapping):
        between, more = _entries(system, cross)
        return own.plus(between), unmatched + more
    return (own.plus(spread_between(system, own, cross)) if cross else own), unmatched


def _total(matrix: TrafficMatrix, model: Model) -> float | None:
    """That which the model gives the traffic in the capacities' unit, if it does."""
    total = model.total_traffic
    if total is None and model.counts_demands and matrix.weights is not None:
        total = math.fsum(matrix.weights.values()) / 2  # a demand counts at both its ends
    if total is not None and not 1 / LARGEST_TOTAL < total < LARGEST_TOTAL:
        raise InputError(f"a total traffic of {total:g} is out of range: use another unit")
    return total


def _attribute(system: NumberedNodes, name: str) -> dict[int, float]:
    if name == "degree":
        return dict(enumerate(system.degrees.astype(float).tolist()))
    nodes = [network.used.nodes[node] for network in system.networks for node in network.nodes]
    weights = {
        number: checks.not_negative(f"the {name} of {system.labels[number]}", node[name])
        for number, node in enumerate(nodes)
        if node.get(name) is not None
    }
    if not weights:
        numeric = {key for node in nodes for key, value in node.items() if isinstance(value, Real)}
        hint = nearest(name, [UNIFORM, OWN, "degree", *sorted(numeric, key=str)])
        raise InputError(f"no node has an attribute {name!r} to take as its weight{hint}")
    return weights


def _entries(system: NumberedNodes, matrix: Mapping[Any, float]) -> tuple[Entries, int]:
    for key in matrix:
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"a matrix has a source and a target in each key, not {key!r}")
    nodes = dict.fromkeys(end for ends in matrix for end in ends)
    number = {node: system.number_of(node) for node in nodes if system.find(node)}
    ends = np.array([number.get(end, -1) for ends in matrix for end in ends], np.int64)
    matched = (ends.reshape(-1, 2) >= 0).all(axis=1)
    sources, targets = ends.reshape(-1, 2)[matched].T
    amounts = np.array(list(matrix.values()), float)[matched]
    return Entries(sources, targets, amounts), int((~matched).sum())
