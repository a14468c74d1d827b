"""Keeps a matrix that is not square, or is damaged, from passing for an edge list."""

from dataclasses import replace
from statistics import median

from netcouple_importers.graphs.document import Document, has_link_header
from netcouple_importers.graphs.tables.first_row import has_pandas_index
from netcouple_importers.graphs.tables.matrix_layout import are_entries, entry, square_grids
from netcouple_importers.text.headers import is_number
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import counted, listed, shown

_SAMPLE = 1000  # rows
_TEXT_COLUMNS = 8  # beside a matrix
_WIDEST = 20  # columns of an edge list that has only numbers


def check_not_matrix(document: Document) -> None:
    """Refuse the table of `document` if it is more like a faulty matrix than an edge list."""
    _refuse_text_columns(document.table)
    _refuse_block(document)
    _refuse_damaged(document.table)


def _refuse_block(document: Document) -> None:
    """Refuse a block of numbers that is like a matrix, or too wide to be ends and their values."""
    table, options = document.table, document.options
    rows = table.rows[:_SAMPLE]
    body = [row[1:] for row in rows[1:]]  # without the labels, if it has any
    if not body or len(body[-1]) < 2 or not are_entries(body) or has_link_header(table):
        return
    if len(rows[-1]) < 5 and (has_pandas_index(table) or len(rows[0]) == 2):
        return
    is_matrix, width = _is_like_matrix(rows, body), len(rows[-1])
    if not (is_matrix or width > _WIDEST or (len(rows) < 4 and width > 7)):
        return
    has_header = rows[0][0] == "" or not are_entries(rows[:1])
    down, across = {row[0] for row in rows[1:]}, {*rows[0][1 - width :]}
    has_one_side = has_header and not all(map(is_number, down & across))
    if is_matrix and not has_one_side and (has_header or len(table.rows) != width):
        condition = "its rows and its columns are different nodes, and it was not cut off"
        document.offer(condition, replace(options, format="biadjacency"))
    elif not is_matrix and len(table.rows) > width:
        document.offer("each row starts with a link", replace(options, columns=("1", "2")))
    if has_header:
        document.offer(
            "it is whole, and a label means one node on both sides",
            replace(options, format="matrix"),
        )
    kind = "an adjacency matrix" if is_matrix else "a block of numbers"
    shape = f"{counted(len(table.rows), 'row')} and {width:,} columns"
    cause = f"looks like {kind} with {shape}, and not like a link on each row"
    if has_one_side and down != across:
        cause += f"; on one side only it has {listed(sorted(down ^ across), 3)}"
    raise table.source.error(cause, table.lines[0])


def _refuse_text_columns(table: Table) -> None:
    """A matrix may have each node's region, or a remark, in a column beside its entries."""
    rows, width = table.rows, max(map(len, table.rows[:_SAMPLE]), default=0)
    if not 4 <= len(rows) <= width:
        return
    columns = [[row[at] for row in rows[1:] if at < len(row)] for at in range(width)]
    worded = [at for at in range(1, width) if not are_entries([columns[at]])]
    if not 0 < len(worded) <= _TEXT_COLUMNS:
        return
    rest = [[cell for at, cell in enumerate(row) if at not in worded] for row in rows]
    for grid in square_grids(replace(table, rows=rest), None):
        is_binary = {entry(cell) for row in grid.cells for cell in row} <= {0, 1}
        if (grid.rows and grid.columns) or is_binary:
            names = dict(enumerate(rows[0])) if grid.columns else {}
            which = ", ".join(shown(names[at]) if names.get(at) else str(at + 1) for at in worded)
            raise table.source.error(
                f"is an adjacency matrix but for the text in column {which}; remove that"
            )


def _refuse_damaged(table: Table) -> None:
    """The same words across and down mark a matrix, even with a stray cell or a row of totals."""
    if not 4 <= len(table.rows) <= 2 * len(top := table.rows[0]):
        return
    across, body = {*top[1:]}, table.rows[1:]
    labels = {row[0] for row in body if row[0] in across and not is_number(row[0])}
    cells = [(line, cell) for line, row in list(table)[1:] for cell in row[1:]]
    words = [(line, cell) for line, cell in cells if entry(cell) is None]
    if len(labels) < max(3, len(body) / 2) or 2 * len(words) > len(cells):
        return
    if words:
        raise table.source.error(f"{shown(words[0][1])} is not an entry of a matrix", words[0][0])
    if odd := sorted(across ^ {row[0] for row in body}):
        raise table.source.error(
            f"is an adjacency matrix, but has {listed(odd, 3)} on one side only"
        )


def _is_like_matrix(rows: list[list[str]], body: list[list[str]]) -> bool:
    """Whether `rows` have a matrix's zeros and ones, its many zeros, or its empty diagonal."""
    if len(rows) < 3:
        return False
    if {entry(cell) for row in rows for cell in row[:2]} <= {0, 1}:
        return True
    if len(rows[-1]) > 5 and all(
        row[at : at + 1] in (["0"], ["0.0"]) for at, row in enumerate(rows)
    ):
        return True
    columns = [[entry(cell) for cell in column] for column in zip(*body, strict=False)]
    zeros = [column.count(0) / len(body) for column in columns]
    if len(zeros) > 2 and min(zeros[:3]) > 0 and median(zeros) >= 1 / 3:
        return zeros[0] >= 1 / 3 or len(zeros) > 4
    has_labels = len({row[0] for row in rows[1:]}) == len(body) > 2
    is_binary = all({*column} <= {0, 1} for column in columns)
    return has_labels and is_binary and sum(0 < share < 1 for share in zeros) > 1
