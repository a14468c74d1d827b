"""Adjacency matrices in a table, with or without labels for the rows and the columns."""

from dataclasses import replace

import networkx as nx

from netcouple_importers.graphs.building.matrices import matrix_graph, numbers_from
from netcouple_importers.graphs.document import TABLE_OPTIONS, Document, Format, Verdict
from netcouple_importers.graphs.tables.matrix_layout import Grid, any_grid, entry, square_grids
from netcouple_importers.text.headers import is_counting, is_number

# Up to this size a square of numbers may as well be an edge list: a multilayer one has 5 columns.
_SMALL = 5


def _fit(document: Document) -> Verdict:
    return _best(document)[0]


def _best(document: Document) -> tuple[Verdict, Grid | None]:
    grids = square_grids(document.table, document.options.header)
    return max(
        ((_grade(grid), grid) for grid in grids), key=lambda x: x[0], default=(Verdict.NO, None)
    )


def _grade(grid: Grid) -> Verdict:
    size, labels = len(grid.cells), grid.rows or grid.columns
    if grid.rows and grid.columns and not all(map(is_number, labels)):
        return Verdict.CERTAIN  # the same words across and down
    values = {cell: entry(cell) for row in grid.cells for cell in {*row}}
    numbers = [[values[cell] for cell in row] for row in grid.cells]
    zeros = sum(row.count(0) for row in numbers)
    has_no_loops = all(row[index] == 0 for index, row in enumerate(numbers))
    typical = (
        {*values.values()} <= {0, 1}
        or has_no_loops
        or numbers == [list(column) for column in zip(*numbers, strict=True)]
    )
    if size > _SMALL:
        labelled = not labels or is_counting(labels) or not all(map(is_number, labels))
        if typical or (labelled and (zeros >= size or size > 4 * _SMALL)):
            return Verdict.CERTAIN
        return Verdict.POSSIBLE
    if size == 2:
        if not has_no_loops:
            return Verdict.NO
        return Verdict.LIKELY if grid.rows and grid.columns else Verdict.POSSIBLE
    if typical:
        return Verdict.LIKELY
    return Verdict.POSSIBLE if zeros and "-" not in values else Verdict.NO


def _read_square(document: Document) -> nx.Graph:
    grid = _best(document)[1] or any_grid(document.table, document.options.header)
    if not (grid.rows and grid.columns) and len(grid.cells) != len(grid.cells[0]):
        shape = f"{len(grid.cells):,} rows and {len(grid.cells[0]):,} columns"
        raise document.source.error(f"the matrix has {shape}, so it is not square")
    if grid.corner_is_number:
        document.offer(
            "its first row and column are entries", replace(document.options, header=False)
        )
    rows = grid.rows or grid.columns or numbers_from(document, 0, len(grid.cells))
    return _graph(document, grid, rows, grid.columns or rows, two_sides=False)


def _read_two_sides(document: Document) -> nx.Graph:
    grid = any_grid(document.table, document.options.header)
    rows = grid.rows or numbers_from(document, 0, len(grid.cells))
    columns = grid.columns or numbers_from(document, 0, len(grid.cells[0]))
    return _graph(document, grid, rows, columns, two_sides=True)


def _graph(
    document: Document, grid: Grid, rows: list[str], columns: list[str], *, two_sides: bool
) -> nx.Graph:
    document.table.skip_titles(grid.titles)
    separator = document.table.separator
    entries = (
        (row, column, cell if _has_marks(cell, separator) else value, grid.lines[row])
        for row, cells in enumerate(grid.cells)
        for column, cell in enumerate(cells)
        if cell != "0" and (value := entry(cell))
    )
    return matrix_graph(document, rows, columns, entries, two_sides=two_sides, separator=separator)


def _has_marks(cell: str, separator: str) -> bool:
    """Whether it takes the other cells to tell a decimal mark in `cell` from one for thousands."""
    return "," in cell or (separator == ";" and "." in cell and not cell.endswith(".0"))


MATRIX = Format(
    "matrix", "an adjacency matrix", _fit, _read_square, ("adjacencymatrix",), TABLE_OPTIONS
)
# A rectangle may as well be a square that was cut off, or a table of measurements, so it is never
# taken for this unasked.
BIADJACENCY = Format(
    "biadjacency",
    "the matrix of a bipartite network",
    lambda document: Verdict.NO,
    _read_two_sides,
    takes=TABLE_OPTIONS,
)
