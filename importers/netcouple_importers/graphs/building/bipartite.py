"""Keeps the two sides of a bipartite network apart, where a file numbers each from the start."""

from collections.abc import Sequence

from netcouple_importers.text.ids import natural
from netcouple_importers.text.source import Source
from netcouple_importers.wording import shown


def number_apart(source: Source, first: Sequence[str], second: Sequence[str]) -> dict[str, str]:
    """An id for each node of a bipartite network's `second` side that the `first` does not have."""
    taken = set(first)
    if taken.isdisjoint(second):
        return {node: node for node in second}
    if all(natural(node) is not None for node in (*taken, *second)):
        shift = max(map(int, taken)) + 1 - min(1, *map(int, second))
        ids = {node: str(int(node) + shift) for node in second}
    else:
        mark = "'" * (1 + max(len(node) - len(node.rstrip("'")) for node in taken))
        ids = {node: node + mark for node in second}
    example = f"the second's {shown(second[0])} is {shown(ids[second[0]])}"
    source.note(f"kept the two sides of a bipartite network apart: {example}")
    return ids
