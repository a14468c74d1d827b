"""Traffic matrices: an amount from each source to each target, used as it stands."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from netcouple_importers.plans.node_columns import cell_at
from netcouple_importers.plans.node_tables import NodeTable
from netcouple_importers.plans.traffic_columns import MatrixColumns
from netcouple_importers.plans.traffic_rows import RowNotes, read_amount
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.wording import joined, shown

Matrix = dict[tuple[str, str], float]
_End = tuple[str, tuple[str, ...]]  # a cell, and the sides that its node may be on


class _Demand(NamedTuple):
    line: int
    source: _End
    target: _End
    amount: str


def read_matrix_rows(named: NodeTable, columns: MatrixColumns) -> Matrix:
    """The amounts on rows of source, target and amount."""
    table, link = named.table, columns.link

    @cache
    def sides_of(network: str, side: str | None) -> tuple[str, ...]:
        return tuple(named.sides(network) if network else side or named.networks)

    def ends(row: list[str]) -> Iterator[_End]:
        cells = [cell_at(row, end) for end in link.ends]
        # As in a coupling, a row that labels both its ends overrules the columns.
        is_labelled = any(link.sides) and all(named.split_label(cell)[0] for cell in cells)
        for cell, side, at in zip(cells, link.sides, link.networks, strict=True):
            network = "" if at is None else cell_at(row, at)
            yield cell, sides_of(network, None if is_labelled else side)

    def demand(line: int, row: list[str]) -> _Demand:
        source, target = ends(row)
        return _Demand(line, source, target, cell_at(row, columns.amount))

    demands = (demand(line, row) for line, row in table)
    return _add_up(named, demands, (cell_at(row, columns.amount) for row in table.rows), "row")


def read_square(named: NodeTable, targets: list[str]) -> Matrix:
    """The amounts in a table with a source on each row, and `targets` above its other columns."""
    sides = tuple(named.networks)

    def demands() -> Iterator[_Demand]:
        for line, (source, *cells) in named.table:
            for target, cell in zip(targets, cells, strict=False):
                if cell not in ("", "-"):  # as a pivot table leaves the pairs that it has not seen
                    yield _Demand(line, (source, sides), (target, sides), cell)

    return _add_up(named, demands(), (demand.amount for demand in demands()), "cell")


def _add_up(
    named: NodeTable, demands: Iterable[_Demand], amounts: Iterable[str], unit: str
) -> Matrix:
    """`unit` is what holds one demand: a 'row' or a 'cell'."""
    notes, numbers = RowNotes(named), NumberReader(named.table, "amount", amounts)

    @cache
    def labels(end: _End) -> list[str]:
        return [f"{side}:{node}" for side, node in named.matches(*end)]

    matrix: Matrix = {}
    for line, source, target, cell in demands:
        amount = read_amount(numbers, cell, line)
        sources, targets = labels(source), labels(target)
        if not sources or not targets:
            notes.unmatched((target if sources else source)[0], line, unit)
        elif len(sources) > 1 or len(targets) > 1:
            node, choices = (source[0], sources) if len(sources) > 1 else (target[0], targets)
            which = "both" if named.is_pair else "several"
            cause = f"{which} networks have the node {shown(node)}; write {joined(choices, 'or')}"
            raise named.table.source.error(cause, line)
        elif amount and sources == targets:
            notes.count("left out {} of traffic from a node to itself", unit, line)
        elif amount:
            pair = sources[0], targets[0]
            if pair in matrix:
                notes.count("added {} to an earlier one with the same ends", unit, line)
            matrix[pair] = matrix.get(pair, 0.0) + amount
    if not matrix:
        raise notes.no_traffic("no amount above 0 goes from one node to another")
    notes.report()
    if not any(pair[::-1] in matrix for pair in matrix):
        named.table.source.note("gives each pair one direction only, so nothing flows back")
    return matrix
