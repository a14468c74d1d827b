"""Traffic matrices: an amount from each source to each target, used as it stands."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from netcouple_importers.plans.node_columns import cell_at
from netcouple_importers.plans.node_lookup import SIDES
from netcouple_importers.plans.node_tables import NodeTable
from netcouple_importers.plans.traffic_columns import MatrixColumns
from netcouple_importers.plans.traffic_rows import RowNotes, read_amount
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.wording import shown

Matrix = dict[tuple[str, str], float]
_End = tuple[str, tuple[str, ...]]  # a cell, and the sides that its node may be on


class _Demand(NamedTuple):
    line: int
    source: _End
    target: _End
    amount: str


def read_matrix_rows(named: NodeTable, columns: MatrixColumns) -> Matrix:
    """The amounts on rows of source, target and amount."""

    @cache
    def sides_of(network: str, side: str | None) -> tuple[str, ...]:
        return tuple(named.sides(network)) if network else (side,) if side else SIDES

    def end(row: list[str], which: int) -> _End:
        at = columns.networks[which]
        sides = sides_of("" if at is None else cell_at(row, at), columns.sides[which])
        return cell_at(row, columns.ends[which]), sides

    table = named.table
    demands = (
        _Demand(line, end(row, 0), end(row, 1), cell_at(row, columns.amount)) for line, row in table
    )
    return _add_up(named, demands, (cell_at(row, columns.amount) for row in table.rows), "row")


def read_square(named: NodeTable, targets: list[str]) -> Matrix:
    """The amounts in a table with a source on each row, and `targets` above its other columns."""

    def demands() -> Iterator[_Demand]:
        for line, (source, *cells) in named.table:
            for target, cell in zip(targets, cells, strict=False):
                if cell not in ("", "-"):  # as a pivot table leaves the pairs that it has not seen
                    yield _Demand(line, (source, SIDES), (target, SIDES), cell)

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
            node = (source if len(sources) > 1 else target)[0]
            choices = " or ".join(shown(f"{side}:{node}") for side in SIDES)
            cause = f"both networks have the node {shown(node)}; write {choices}"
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
