"""The data from which the page's script draws the two networks."""

from typing import Any

import numpy as np

from netcouple.report.layout import place
from netcouple.report.subject import Subject

UNIT = 10_000  # the radius of a network's disc; whole numbers keep the page small
MOST_LINKS = 40_000  # drawn within one network


def drawing(subject: Subject) -> dict[str, Any]:
    pair, run = subject.pair, subject.run
    links, before = pair.number_links(run.links), pair.number_links(subject.before_links)
    heavier = np.maximum(subject.loads, subject.before_loads)
    smallest = min(0.025, 0.17 / np.sqrt(max(pair.size_a, pair.size_b)))
    growth = max(0.055, 2.5 * smallest) / np.sqrt(heavier.max() or 1)
    # Where many nodes are as busy as the busiest, their circles must still fit in a disc.
    growth = min(growth, np.sqrt(0.1 / (heavier.sum() or 1)))
    radii = smallest + growth * np.sqrt(heavier)

    points, inside = [], []
    for side, (network, first) in enumerate(zip(pair.networks, (0, pair.size_a), strict=True)):
        own = place(network, radii[first : first + len(network)])
        # Turn the gateways towards the other network.
        turn = np.angle(own[links[:, side] - first].sum()) + np.pi * side
        points.append(own * np.exp(-1j * turn))
        inside.append(_thinned(network.links.astype(np.int64) + first, subject.loads))
    placed = np.concatenate(points) * UNIT
    nodes = [subject.node(label) for label in pair.labels]
    kept = set(run.kept)
    return {
        "networks": [run.a, run.b],
        "sizeA": pair.size_a,
        "unit": UNIT,
        "smallest": float(smallest),
        "growth": float(growth),
        "x": _whole(placed.real),
        "y": _whole(placed.imag),
        "ids": [node["id"] for node in nodes],
        "names": [node["name"] for node in nodes],
        "degrees": pair.degrees.tolist(),
        "capacities": pair.capacities.tolist() if subject.unequal else None,
        "inside": [_whole(part) for part in inside],
        "thinned": any(len(network.links) > MOST_LINKS for network in pair.networks),
        "after": {
            "loads": _whole(subject.loads),
            "limit": subject.numbers[run.bottleneck],
            "chosen": _whole(pair.number_links(link for link in run.links if link not in kept)),
            "existing": _whole(pair.number_links(run.kept)),
        },
        "before": {
            "loads": _whole(subject.before_loads),
            "limit": int(np.argmax(subject.before_loads / pair.capacities)),
            "chosen": [],
            "existing": _whole(before),
        },
    }


def _thinned(links: np.ndarray, loads: np.ndarray) -> np.ndarray:
    """Of too many links, those whose quieter end is busiest."""
    if len(links) <= MOST_LINKS:
        return links
    return links[np.argsort(-loads[links].min(axis=1), kind="stable")[:MOST_LINKS]]


def _whole(values: np.ndarray) -> list[int]:
    return np.rint(values).astype(np.int64).ravel().tolist()
