"""The circuits and the matrix of a networkx graph that a program made or changed. Ids are text."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import networkx as nx

from netcouple_importers.circuits import CIRCUITS, DEMANDS, Circuit
from netcouple_importers.coordinates import is_capacity
from netcouple_importers.graphs.building.attributes import Attributes, is_link_attribute
from netcouple_importers.graphs.building.link_circuits import list_circuits
from netcouple_importers.graphs.building.link_merging import merged_values
from netcouple_importers.graphs.building.link_text import MOST_LINKS, LinkText, link_text
from netcouple_importers.text.source import Source

Edge = tuple[str, str, Mapping[Any, Any]]


def circuits_of(graph: nx.Graph) -> list[Circuit]:
    """Every circuit of `graph`, or none if it is simple and lists none.

    Those of a multigraph or a directed graph are its edges, paired as a file's are. A list that
    came from an import follows the links that were since removed, added or given other values.
    """
    edges = [
        (str(one), str(other), data) for one, other, data in graph.edges.data() if one != other
    ]
    listed = graph.graph.get(CIRCUITS)
    if not (isinstance(listed, list | tuple) and all(isinstance(one, Circuit) for one in listed)):
        listed = None
    # A graph that was only converted to another class has no parallel edges or unequal arcs.
    has_parallel = graph.is_multigraph() and len({edge[:2] for edge in edges}) < len(edges)
    own = (
        _of_edges(edges, graph.is_directed())
        if graph.is_directed() or graph.is_multigraph()
        else []
    )
    if listed and not has_parallel and not any(circuit.back for circuit in own):
        return _in_step(listed, edges)
    return own


def demands_of(graph: nx.Graph) -> dict[str, dict[str, float]]:
    """The matrix of `graph`, without the nodes that it no longer has."""
    matrix, nodes = graph.graph.get(DEMANDS), set(map(str, graph))
    if not isinstance(matrix, Mapping) or not all(isinstance(r, Mapping) for r in matrix.values()):
        return {}
    return {
        str(source): {str(target): row[target] for target in row if str(target) in nodes}
        for source, row in matrix.items()
        if str(source) in nodes
    }


def _of_edges(edges: list[Edge], directed: bool) -> list[Circuit]:
    found = Attributes[int](Source("the graph", "", b""), "link")
    columns: dict[str, dict[int, float]] = {}
    for at, (*_, data) in enumerate(edges):
        found.add(at, {name: value for name, value in data.items() if isinstance(name, str)})
        for name, value in _numbers(data).items():
            columns.setdefault(name, {})[at] = value
    found.numbers()  # which finds the columns of text
    links = [edge[:2] for edge in edges]
    text = link_text(found, {}) if len(set(map(frozenset, links))) <= MOST_LINKS else LinkText()
    circuits = list_circuits(links, columns, text, directed=directed, by_id_only=False)
    is_parallel = max(Counter(frozenset(each[:2]) for each in circuits).values(), default=0) > 1
    return circuits if text or is_parallel or any(each.back for each in circuits) else []


def _in_step(listed: Sequence[Circuit], edges: list[Edge]) -> list[Circuit]:
    links = {frozenset(edge[:2]): edge for edge in edges}
    members: dict[frozenset[str], list[Circuit]] = {link: [] for link in links}
    kept = [each._replace(source=str(each.source), target=str(each.target)) for each in listed]
    kept = [each for each in kept if frozenset(each[:2]) in links]
    for circuit in kept:
        members[frozenset(circuit[:2])].append(circuit)
    changes = {link: _changes(_numbers(links[link][2]), members[link]) for link in links}
    return [_with(each, changes[frozenset(each[:2])]) for each in kept] + [
        Circuit(*links[link][:2], changes[link]) for link in links if not members[link]
    ]


def _changes(values: dict[str, float], circuits: list[Circuit]) -> dict[str, float]:
    """What each of a link's `circuits` must take from its `values`, which may have been edited.

    Of several circuits, no one can tell which was meant, so they only take what they lack.
    """
    merged = merged_values(circuits)
    if len(circuits) <= 1:
        return {name: value for name, value in values.items() if merged.get(name) != value}
    return {
        name: value / len(circuits) if is_capacity(name) else value
        for name, value in values.items()
        if name not in merged
    }


def _with(circuit: Circuit, changes: dict[str, float]) -> Circuit:
    values, back = {**circuit.values, **changes}, {**circuit.values_back, **changes}
    return circuit._replace(values=values, back=None if back == values else back)


def _numbers(data: Mapping[Any, Any]) -> dict[str, float]:
    return {
        name: float(value)
        for name, value in data.items()
        if isinstance(name, str) and is_link_attribute(name) and _is_number(value)
    }


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
