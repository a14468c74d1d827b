"""Paths and lists of relationships as columns, from the numbers that a MATCH found."""

from collections.abc import Sequence

import numpy as np

from netcouple.interpreter.columns import Batch, Column, Computed
from netcouple.interpreter.elements import GraphPath, Relationship
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.pattern import Hop


class Paths:
    """The paths from the node `start` over `hops`, each made when it is asked for."""

    def __init__(self, batch: Batch, start: str, hops: Sequence[Hop], graph: StoredGraph) -> None:
        self._graph, self._starts = graph, batch[start].codes
        self._links = [links_matched(batch, hop) for hop in hops]
        self.path_length = sum(links.shape[1] for links in self._links)

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, row: int) -> GraphPath:
        numbers = (number for links in self._links for number in links[row].tolist())
        steps = tuple(Relationship(self._graph.relationships, number) for number in numbers)
        nodes = [self._graph.nodes[int(self._starts[row])]]
        for step in steps:
            start = step.end(0)
            nodes.append(step.end(1) if start == nodes[-1] else start)
        return GraphPath(tuple(nodes), steps)

    def column(self) -> Column:
        return Column(self, np.arange(len(self)))


def links_matched(batch: Batch, hop: Hop) -> np.ndarray:
    """A line of relationships' numbers for each row."""
    codes = batch[hop.column].codes
    return codes if codes.ndim == 2 else codes[:, None]


def with_lists(batch: Batch, hop: Hop, graph: StoredGraph) -> Batch:
    """Bind the variables of a hop that repeats."""
    paths = Paths(batch, hop.left, [hop], graph)
    makers = {
        hop.name: lambda row: list(paths[row].relationships),
        hop.inner[0].name: lambda row: list(paths[row].nodes[:-1]),
        hop.inner[1].name: lambda row: list(paths[row].nodes[1:]),
    }
    rows = np.arange(batch.size)
    return batch.plus(
        {name: Column(Computed(batch.size, make), rows) for name, make in makers.items()}
    )
