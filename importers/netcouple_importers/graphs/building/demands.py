"""A file's demands, which become the network's matrix and each node's `demand`."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx

from netcouple_importers.circuits import DEMANDS
from netcouple_importers.text.node_index import NodeIndex
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown


class ListedDemand(NamedTuple):
    """Traffic from one node to another, as a file writes it."""

    source: str
    target: str
    amount: str
    line: int | None = None
    unit: str = "1"  # what the amount counts, as SNDlib's routing unit does


def add_demands(graph: nx.Graph, demands: Sequence[ListedDemand], source: Source) -> None:
    """Give `graph` the matrix of `demands`, unless `source` lists none.

    Each node's `demand` is all that it sends and receives.
    """
    if not demands:
        return
    index = NodeIndex(graph)
    matrix: dict[str, dict[str, float]] = {}
    amounts: dict[str, list[float]] = {node: [] for node in graph}
    loops = 0
    for demand in demands:
        first, second = (_node(index, end, demand, source) for end in demand[:2])
        if first == second:
            loops += 1
            continue
        amount, row = amount_of(demand, source), matrix.setdefault(first, {})
        row[second] = row.get(second, 0.0) + amount
        amounts[first].append(amount)
        amounts[second].append(amount)
    rest = ", in place of the others" if nx.get_node_attributes(graph, "demand") else ""
    nx.set_node_attributes(graph, {node: float(sum(amounts[node])) for node in graph}, "demand")
    set_matrix(graph, matrix)
    rest += f", without {loops:,} from a node to itself" if loops else ""
    source.note(f"kept {counted(len(demands) - loops, 'demand')}{rest}")
    if _is_one_way(matrix):
        source.note(
            "lists each pair's demand in one direction only; none is added for the way back"
        )


def set_matrix(graph: nx.Graph, matrix: dict[str, dict[str, float]]) -> None:
    """Make `matrix` that of `graph`, without its empty rows. An empty one leaves it with none."""
    graph.graph[DEMANDS] = {node: row for node, row in matrix.items() if row}
    if not graph.graph[DEMANDS]:
        del graph.graph[DEMANDS]


def _is_one_way(matrix: dict[str, dict[str, float]]) -> bool:
    pairs = {(one, other) for one, row in matrix.items() for other in row if row[other]}
    return len(pairs) > 1 and not any((other, one) in pairs for one, other in pairs)


def _node(index: NodeIndex, end: str, demand: ListedDemand, source: Source) -> str:
    if node := index.find(end.strip()):
        return node
    raise source.error(f"a demand names {shown(end)}, which is not a node", demand.line)


def amount_of(demand: ListedDemand, source: Source) -> float:
    """The traffic of `demand`, which `source` lists: its amount times its unit."""
    amount, unit = _number(demand.amount), _number(demand.unit)
    if not 0 < unit < math.inf:
        cause = f"the routing unit {shown(demand.unit)} is not a number above 0"
        raise source.error(cause, demand.line)
    if not 0 <= amount * unit < math.inf:
        cause = f"the demand {shown(demand.amount)} is not a number from 0 up"
        raise source.error(cause, demand.line)
    return amount * unit


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
