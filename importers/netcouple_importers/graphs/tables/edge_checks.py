"""Whether the rows of a table agree with its being an edge list.

In one, each row is a link, and the two columns of ends draw on the same nodes. A table that names
its ends is trusted. Any other has to show this, as nearly any text splits into two columns.
"""

from collections import Counter
from dataclasses import replace

from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.tables.edge_ids import ARROWS
from netcouple_importers.graphs.tables.matrix_layout import entry
from netcouple_importers.text.headers import is_counting, is_number
from netcouple_importers.text.separators import BLANKS
from netcouple_importers.text.tables import Table


def _overlap(first: set[str], second: set[str]) -> float:
    """The Jaccard index of two sets of values: 0 if they share none, and 1 if they share all."""
    return len(first & second) / (len(first | second) or 1)


def _is_value(cell: str) -> bool:
    """Whether `cell` is a weight, or networkx's attributes."""
    return is_number(cell) or cell.startswith("{")


def _is_fraction(cell: str) -> bool:
    return is_number(cell) and not (entry(cell) or 0.0).is_integer()


def _are_measurements(cells: set[str]) -> bool:
    """Ids seldom have a fraction, while coordinates and weights mostly do."""
    return 2 * sum(_is_fraction(cell) for cell in cells if not cell.isdigit()) > len(cells)


def check_unlabelled(document: Document) -> None:
    """With no header to go by, refuse what would be misread as ends followed by values."""
    table = document.table
    widths = Counter(len(row) - row[-1].startswith("{") for row in table.rows)
    usual = widths.most_common(1)[0][0]
    if len(widths) > 1:
        _check_widths(table, usual, set(widths))
    elif usual > 2:
        _check_ends(document, usual)
    _check_not_nodes(table)
    firsts, seconds = ({row[index] for row in table.rows} for index in (0, 1))
    if min(len(firsts), len(seconds)) > 1 and len(table.rows) > 2 and firsts.isdisjoint(seconds):
        table.source.note("no id is in both columns; unless it is bipartite, these are not links")
    elif _are_measurements(firsts) and _are_measurements(seconds):
        table.source.note("the ends have fractions; unless they are ids, these are not links")


def _check_widths(table: Table, usual: int, widths: set[int]) -> None:
    for line, row in table:
        weighted = len(row) < 3 or _is_value(row[2]) or all(map(is_number, row[:2]))
        uneven = len(row) - row[-1].startswith("{") != usual
        if (uneven and max(len(row), usual) > 3) or not weighted:
            raise table.source.error(
                f"has {len(row)} values, other lines {min(widths - {len(row)})}; "
                "put quotes around an id that holds the separator, and one link on a line",
                line,
            )


def _check_ends(document: Document, width: int) -> None:
    """Another two columns may have more of a claim than the first two."""
    table, options = document.table, document.options
    if all(row[-1].startswith("{") for row in table.rows):
        cause = "has more than two words before its attributes; put quotes around ids with blanks"
        raise table.source.error(cause, table.lines[0])
    values = [{row[index] for row in table.rows} for index in range(min(width, 4))]
    own = _overlap(values[0], values[1])
    words = {cell for column in values[2:] for cell in column if not is_number(cell)}
    unclear = not own and bool(words & (values[0] | values[1]))
    # Names of two words move the second end to the right.
    shifted = words & (values[0] | values[1])
    unclear |= table.separator == BLANKS and 0 < len(words) <= 2 * len(shifted)
    # Weights that happen to be ids too give themselves away as self-loops.
    claims = {
        (one, other): _overlap(values[one], values[other])
        for one, other in [(1, 2), (0, 2), *([(2, 3), (1, 3)] if width > 3 and not own else [])]
        if 10 * sum(row[one] == row[other] for row in table.rows) < len(table.rows)
    }
    best = max(claims, key=claims.__getitem__, default=None)
    if values[1] <= ARROWS:
        best = (0, 2)
    elif (1, 2) in claims and _has_index(table, values):
        best = (1, 2)
    elif best is not None and claims[best] <= 2 * own:
        best = None
    if best and all(_are_measurements(values[index]) for index in best):
        best = None
    # Four words may be two names of two words each, which no choice of columns mends.
    if best and not (table.separator == BLANKS and width > 3 and words & values[0]):
        one, other = (str(index + 1) for index in best)
        condition = f"the ends are in columns {one} and {other}"
        document.offer(condition, replace(options, columns=(one, other)))
        unclear |= not own and claims[best] > 0.5 and len(values[best[0]]) > 7
    if unclear:
        cause = "column 3 holds nodes too, so the ends are unclear"
        if table.separator == BLANKS and words:
            cause += "; put quotes around ids with blanks"
        raise table.source.error(cause, table.lines[0])


def _has_index(table: Table, values: list[set[str]]) -> bool:
    """Whether the first column may number the rows, before two columns of like `values`."""
    kinds = {(is_number(cell), "." in cell and is_number(cell)) for cell in values[1] | values[2]}
    return len(kinds) == 1 and is_counting([row[0] for row in table.rows])


def _check_not_nodes(table: Table) -> None:
    """A list of nodes has a row for each, with a name or a coordinate where a node would be."""
    rows = table.rows
    count = next((at for at, row in enumerate(rows) if row[1].isdigit()), len(rows))
    ids = [row[0] for row in rows[:count]]
    if count < 3 or len({*ids}) < count or {*ids} & {row[1] for row in rows[:count]}:
        return
    if count < len(rows):
        lists_nodes = {cell for row in rows[count:] for cell in row[:2]} <= {*ids}
    else:
        seconds = {row[1] for row in rows}
        fractions = all(map(_is_fraction, seconds))
        named = is_counting(ids) and not any(map(is_number, seconds))
        lists_nodes = len(seconds) == count and (fractions or named)
    if lists_nodes:
        cause = (
            f"lines {table.lines[0]} to {table.lines[count - 1]} list nodes or values, not links"
        )
        raise table.source.error(cause + ("; remove them" if count < len(rows) else ""))
