"""A file's demands, which become each node's `demand`: all that it sends and receives."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx

from netcouple_importers.text.node_index import NodeIndex
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown


class ListedDemand(NamedTuple):
    """Traffic from one node to another, as a file writes it."""

    source: str
    target: str
    amount: str
    line: int | None = None


def add_demands(graph: nx.Graph, demands: Sequence[ListedDemand], source: Source) -> None:
    """Give every node of `graph` its `demand`, unless `source` lists no `demands`."""
    if not demands:
        return
    index = NodeIndex(graph)
    amounts: dict[str, list[float]] = {node: [] for node in graph}
    loops = 0
    for demand in demands:
        first, second = (_node(index, end, demand, source) for end in demand[:2])
        if first == second:
            loops += 1
        else:
            amount = _amount(demand, source)
            amounts[first].append(amount)
            amounts[second].append(amount)
    rest = ", in place of the others" if nx.get_node_attributes(graph, "demand") else ""
    nx.set_node_attributes(graph, {node: float(sum(amounts[node])) for node in graph}, "demand")
    rest += f", without {loops:,} from a node to itself" if loops else ""
    source.note(f"added up {counted(len(demands) - loops, 'demand')} at both ends{rest}")


def _node(index: NodeIndex, end: str, demand: ListedDemand, source: Source) -> str:
    if node := index.find(end.strip()):
        return node
    raise source.error(f"a demand names {shown(end)}, which is not a node", demand.line)


def _amount(demand: ListedDemand, source: Source) -> float:
    try:
        if 0 <= (amount := float(demand.amount)) < math.inf:
            return amount
    except ValueError:
        pass
    raise source.error(f"the demand {shown(demand.amount)} is not a number from 0 up", demand.line)
