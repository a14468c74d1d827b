"""From the entries of a matrix to links, whichever format held them."""

import math
from collections.abc import Iterable, Sequence

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.building.bipartite import number_apart
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import Document

# Row and column from 0, value, and line if known. Text is a number whose marks are yet to be read.
Entry = tuple[int, int, float | str, int | None]


def numbers_from(document: Document, first: int, count: int) -> list[str]:
    """`count` ids from `first` up, for the rows or columns of a matrix in `document`."""
    if count > limits.NODES:
        raise document.source.too_large(limits.NODES, "nodes")
    return [str(number) for number in range(first, first + count)]


def matrix_graph(
    document: Document,
    rows: Sequence[str],
    columns: Sequence[str],
    entries: Iterable[Entry],
    *,
    two_sides: bool = False,
    symmetric: bool = False,
    separator: str = ",",
) -> nx.Graph:
    """The network with a link for each of the `entries`, which are those that are not zero.

    `rows` and `columns` are the nodes' ids. With `two_sides`, a row and a column are never one
    node. `symmetric` says that the file lists only a half of the matrix. `separator` is that
    of its table. The entries become the attribute `weight`, unless all are 1.
    """
    source, builder = document.source, Builder(document.source)
    document.details.append(f"{len(rows):,} by {len(columns):,}")
    if two_sides:
        columns = list(number_apart(source, rows, columns).values())
    for node in dict.fromkeys([*rows, *columns]):
        builder.node(node)
    listed: dict[tuple[str, str], float | str] = {}
    weights: list[float | str] = []
    odd = set()
    for row, column, value, line in entries:
        if value != 1 and not isinstance(value, str):
            if not math.isfinite(value):
                odd.add("took entries that are missing or infinite for no link")
                continue
            if value < 0:
                odd.add("took negative entries for links")
        first, second = rows[row], columns[column]
        if listed.get((second, first)) != value:
            builder.link(first, second, line)
            weights.append(value)
        listed[first, second] = value
    builder.directed = not (symmetric or two_sides) and any(
        listed.get((second, first)) != value for (first, second), value in listed.items()
    )
    if is_weighted := any(weight != 1 for weight in weights):
        builder.link_values.columns["weight"] = dict(enumerate(weights))
        builder.link_values.separator = separator
    for remark in sorted(odd):
        source.note(remark)
    graph = builder.build()
    if is_weighted and len(graph) > 3 and nx.density(graph) == 1:
        source.note("links every pair of nodes; a matrix of distances or of traffic is no network")
    return graph
