"""The data from which the page's script draws the networks and their upstream ASes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from netcouple.model.routed import RoutedSystem
from netcouple.report.cut_views import cut_views, upstream_in
from netcouple.report.cuts import Cut
from netcouple.report.discs import Discs, arrange
from netcouple.report.layout import place, spiral
from netcouple.report.maps import world_map
from netcouple.report.subject import Subject, congesting_nodes, limit_in
from netcouple.report.wording import rounded

UNIT = 10_000  # coordinates are multiplied by it: whole numbers keep the page small
MOST_LINKS = 40_000  # drawn within one network
MOST_UPSTREAM = 30  # ASes drawn


def drawing(subject: Subject, cuts: Sequence[Cut] = ()) -> dict[str, Any]:
    """The places, names and loads of the `subject`'s nodes, and its links: before, after, and
    after each of some `cuts`."""
    system, run, links = subject.system, subject.run, subject.numbered_links
    former_limit = [subject.numbers[label] for label in limit_in(subject.before_figures)]
    at_limit = [number for number in (*subject.limit, *former_limit) if number >= system.size]
    upstream = list(
        dict.fromkeys([*subject.carriers[:MOST_UPSTREAM], *at_limit, *upstream_in(cuts, subject)])
    )
    shown = [*range(system.size), *upstream]  # the script knows a node by its place in this list
    after, before = subject.loads[shown], subject.before_loads[shown]
    heavier = np.maximum(after, before)
    discs = arrange(len(system.networks), bool(upstream))
    # The more discs there are, the smaller each is on the page, so its nodes take more of it.
    larger = np.sqrt(max(len(system.networks) / 2, 1))
    smallest = min(0.025 * larger, 0.17 / np.sqrt(max(map(len, system.networks))))
    growth = max(0.055 * larger, 2.5 * smallest) / np.sqrt(heavier.max() or 1)
    # Where many nodes are as busy as the busiest, their circles must still fit in a disc.
    growth = min(growth, larger * np.sqrt(0.1 / (heavier.sum() or 1)))
    radii = smallest + growth * np.sqrt(heavier)

    around = discs.upstream + discs.upstream_radius * spiral(len(upstream))
    placed = np.append(_in_discs(system, links, discs, radii), around) * UNIT
    inside = [
        _thinned(network.links.astype(np.int64) + first, after)
        for network, first in zip(system.networks, system.starts, strict=False)
    ]

    nodes = [subject.node(system.labels[number]) for number in shown]
    return {
        "networks": [*run.names, "upstream AS"],
        "starts": system.starts,
        "size": system.size,
        "compared": subject.compared,
        "unit": UNIT,
        "box": {"along": discs.width, "across": discs.height},
        "discs": [
            {"centre": _whole_point(centre), "outwards": _whole_point(outwards)}
            for centre, outwards in zip(discs.centres, discs.outwards, strict=True)
        ],
        "smallest": float(smallest),
        "growth": float(growth),
        "x": _whole(placed.real),
        "y": _whole(placed.imag),
        "ids": [node["id"] for node in nodes],
        "names": [node["name"] for node in nodes],
        "degrees": system.degrees.tolist(),
        "capacities": _capacities(subject),
        "inside": [*map(_whole, inside), _upstream_links(subject, nodes)],
        "thinned": any(len(network.links) > MOST_LINKS for network in system.networks),
        "after": {
            "loads": rounded(after),
            "limit": [shown.index(number) for number in subject.limit],
            "chosen": _whole(links[~subject.is_kept]),
            "existing": _whole(links[subject.is_kept]),
        },
        "before": {
            "loads": rounded(before),
            "limit": [shown.index(number) for number in former_limit],
            "chosen": [],
            "existing": _whole(subject.before_figures.numbered_links),
        },
        "failures": cut_views(subject, cuts, shown),
        "map": world_map(subject, cuts),
    }


def _in_discs(
    system: RoutedSystem, links: np.ndarray, discs: Discs, radii: np.ndarray
) -> np.ndarray:
    """The networks' nodes. Each disc is turned so that its gateways face where `links` lead."""
    near, far = np.vstack([links, links[:, ::-1]]).T
    points = []
    for side, (network, part) in enumerate(zip(system.networks, system.slices, strict=True)):
        own, centre = place(network.links, radii[part]), discs.centres[side]
        leaving = system.network_of[near] == side
        towards = discs.centres[system.network_of[far[leaving]]] - centre
        turn = np.angle(np.vdot(own[near[leaving] - part.start], towards))
        points.append(centre + own * np.exp(1j * turn))
    return np.concatenate(points)


def _capacities(subject: Subject) -> list[float | None] | None:
    """For the nodes' tips. One that is only assumed shows if it counts and others differ."""
    system = subject.system
    if not (subject.unequal or system.capacity_given.any()):
        return None
    return rounded(np.where(congesting_nodes(system), system.capacities, np.nan))


def _upstream_links(subject: Subject, nodes: list[dict[str, Any]]) -> list[int]:
    """The links from the upstream ASes that are drawn to any node that is, as a list of ends."""
    internet = subject.system.upstream or {}
    drawn = {node["id"]: index for index, node in enumerate(nodes)}  # AS numbers are unique
    links = [
        (index, drawn[neighbour])
        for index in range(subject.system.size, len(nodes))
        for neighbour in internet[nodes[index]["id"]]
        if drawn.get(neighbour, index) < index
    ]
    loads = np.array([node["load"] for node in nodes])
    return _whole(_thinned(np.array(links), loads))


def _thinned(links: np.ndarray, loads: np.ndarray) -> np.ndarray:
    """Of too many links, those whose quieter end is busiest."""
    if len(links) <= MOST_LINKS:
        return links
    return links[np.argsort(-loads[links].min(axis=1), kind="stable")[:MOST_LINKS]]


def _whole_point(point: complex) -> list[int]:
    return _whole(UNIT * np.array([point.real, point.imag]))


def _whole(values: np.ndarray) -> list[int]:
    return np.rint(values).astype(np.int64).ravel().tolist()
