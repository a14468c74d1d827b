"""From what a user gives as traffic to a matrix over a system's nodes."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from netcouple import checks
from netcouple.errors import InputError
from netcouple.model.nodes import NumberedNodes
from netcouple.model.options import UNIFORM, Model, TrafficSpec
from netcouple.model.traffic import LARGEST_TOTAL, TrafficMatrix
from netcouple_importers.suggest import nearest
from netcouple_importers.wording import counted, joined_by_and


def traffic_among(system: NumberedNodes, model: Model, notes: list[str]) -> TrafficMatrix:
    """Adds to `notes` how many nodes got no traffic, and how many entries matched no node."""
    matrix, unmatched = _unscaled(system, model.traffic)
    matrix = replace(matrix, given_total=_total(matrix, model))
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


def _unscaled(system: NumberedNodes, traffic: TrafficSpec) -> tuple[TrafficMatrix, int]:
    """With the number of entries that matched no node."""
    sizes = system.size, len(system.labels)
    if traffic == UNIFORM:
        return TrafficMatrix.uniform(*sizes), 0
    if isinstance(traffic, str):
        return TrafficMatrix.gravity(_attribute(system, traffic), *sizes), 0
    if any(isinstance(key, tuple) and not system.find(key) for key in traffic):
        amounts, unmatched = _amounts(system, traffic)
        return TrafficMatrix.of_entries(amounts, *sizes), unmatched
    found = [(system.find(node), weight) for node, weight in traffic.items()]
    weights = {number: weight for numbers, weight in found for number in numbers}
    return TrafficMatrix.gravity(weights, *sizes), sum(not numbers for numbers, _ in found)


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
        hint = nearest(name, [UNIFORM, "degree", *sorted(numeric, key=str)])
        raise InputError(f"no node has an attribute {name!r} to take as its weight{hint}")
    return weights


def _amounts(
    system: NumberedNodes, traffic: Mapping[Any, float]
) -> tuple[dict[tuple[int, int], float], int]:
    amounts, unmatched = defaultdict[tuple[int, int], float](float), 0
    for key, amount in traffic.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"a matrix has a source and a target in each key, not {key!r}")
        if all(map(system.find, key)):
            amounts[system.number_of(key[0]), system.number_of(key[1])] += amount
        else:
            unmatched += 1
    return amounts, unmatched
