"""A network's own traffic matrix: from a graph to relationships, and back."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from netcouple.checks import is_number
from netcouple.errors import InputError
from netcouple.store import model
from netcouple.store.edits import Edit, Record
from netcouple.store.engine import Reader
from netcouple_importers.circuits import DEMANDS

if TYPE_CHECKING:
    import networkx as nx

Matrix = dict[str, dict[str, float]]  # source -> target -> amount


def of_graph(graph: nx.Graph) -> Matrix:
    """The demands between the nodes of `graph`.

    A subgraph inherits those of nodes that it lacks, and a user's graph may have anything under
    that key. Both are passed over, as are NaN and infinity.
    """
    given = graph.graph.get(DEMANDS)
    if not isinstance(given, Mapping) or not all(map(_is_row, given.values())):
        return {}
    ids = set(map(str, graph))
    rows = {
        str(source): {
            str(target): float(amount)
            for target, amount in row.items()
            if str(target) in ids and abs(amount) <= sys.float_info.max
        }
        for source, row in given.items()
        if str(source) in ids
    }
    return {source: row for source, row in rows.items() if row}


def _is_row(row: object) -> bool:
    return isinstance(row, Mapping) and all(map(is_number, row.values()))


def count(matrix: Matrix) -> int:
    """How many demands `matrix` has."""
    return sum(map(len, matrix.values()))


def add(edit: Edit, network: str, matrix: Matrix) -> None:
    """Put the `matrix` of `network` into `edit`."""
    prefix = model.key_prefix(network)
    sources = [prefix + source for source, row in matrix.items() for _ in row]
    targets = [prefix + target for row in matrix.values() for target in row]
    amounts = [amount for row in matrix.values() for amount in row.values()]
    positions = list(range(len(amounts)))
    edit.connect("DEMAND", sources, targets, {"amount": amounts, "position": positions})


def read(reader: Reader, head: Record) -> Matrix:
    """The matrix that `reader` finds in the network whose header is `head`, in its order."""
    if not head["demand_count"]:
        return {}
    rows = reader.fetch("demands", network=head["name"])
    try:
        return {
            row["source"]: {
                target: float(amount)
                for _, target, amount in sorted(
                    zip(row["positions"], row["targets"], row["amounts"], strict=True)
                )
            }
            for row in sorted(rows, key=lambda row: min(row["positions"]))
        }
    except (TypeError, ValueError):
        raise InputError(
            f"a DEMAND in network {head['name']} has an amount or a position that is not a number"
        ) from None
