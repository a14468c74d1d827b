"""What an edge list's first row is, where no known name of a column says so.

It may be a link, a title, a header in other words, the counts of nodes and links, or the numbers
that pandas gives to columns. Where two of these fit, the other is offered.
"""

from collections import Counter
from dataclasses import replace

import networkx as nx

from netcouple_importers.graphs.document import Document
from netcouple_importers.text import headers
from netcouple_importers.text.headers import is_counting, is_number, key
from netcouple_importers.text.ids import natural
from netcouple_importers.text.tables import BLANKS, Table
from netcouple_importers.wording import listed


def name_row_labels(document: Document) -> None:
    """Give the header a cell for the row names, which R's write.table and pandas leave out."""
    table, options = document.table, document.options
    if len(table.rows) < 3 - table.starts_quoted or len(table.rows[0]) < 2:
        return
    top, body = table.rows[0], table.rows[1:]
    if any(len(row) != len(top) + 1 for row in body):
        return
    keys, labels = [*map(key, top)], [row[0] for row in body]
    is_named = bool(headers.link_columns(keys) or headers.letter_columns(keys))
    is_quoted = table.starts_quoted and not {*top} & {cell for row in body for cell in row}
    if len({*labels}) < len(labels) or not (is_named or is_quoted or _numbers_columns(top)):
        if is_named:
            document.offer("the header omits the last column", replace(options, columns=("1", "2")))
    elif options.columns or is_quoted:
        top.insert(0, "")
    elif is_counting(labels):
        top.insert(0, "")
        document.offer("column 1 holds nodes", replace(options, columns=("1", "2")))
    elif is_named:
        document.offer("column 1 only names the rows", replace(options, columns=("2", "3")))
        document.offer("the header omits the last column", replace(options, columns=("1", "2")))


def has_pandas_index(table: Table) -> bool:
    """Whether `table` starts as pandas writes columns that have no names, beside an index."""
    return bool(table.rows) and not table.rows[0][0] and _numbers_columns(table.rows[0][1:])


def _numbers_columns(cells: list[str]) -> bool:
    return len(cells) > 1 and cells[0] == "0" and is_counting(cells)


def skip_numbers(document: Document) -> None:
    """Remove a first row of numbers that is more likely counts, or a header, than a link."""
    table, options = document.table, document.options
    if len(table.rows) < 2:
        return
    top, line = table.rows[0], table.lines[0]
    if len(top) == 3 and table.comments and "matrixmarket" in table.comments[0][1].lower():
        table.remove(0, 1)  # the size, under a banner too incomplete to go by
        document.offer("it is a matrix of that size", replace(options, format="mtx"))
        return
    if _numbers_columns(top) and table.separator != BLANKS:
        kind = "the numbers of the columns, as pandas writes them"
        likely = not any(is_number(cell) for row in table.rows[1:] for cell in row[:2])
    elif (likely_counts := _are_counts(top, table.rows)) is not None:
        kind, likely = "the counts of nodes and links", likely_counts
    else:
        return
    if likely:
        table.source.note(f"took {listed(top)} as {kind}", line)
        table.remove(0, 1)
        document.offer(f"line {line} is a link", replace(options, header=False))
    else:
        document.offer(f"line {line} is not a link but {kind}", replace(options, header=True))


def _are_counts(top: list[str], rows: list[list[str]]) -> bool | None:
    """True if `top` is likely the counts for the other `rows`, False if possibly, else None."""
    numbers = [number for number in map(natural, top) if number is not None]
    size = len(rows) - 1
    if len(numbers) < len(top) or len(top) > 3:
        return None
    if len(top) > 1 and size not in numbers and size != 2 * numbers[-1]:
        return None
    nodes = {cell for row in rows[1:] for cell in row[:2]}
    highest = max(natural(node) or 0 for node in nodes)
    exact = {len(nodes), highest, highest + 1}
    if len(top) == 1:
        return False if numbers[0] in (size, *exact) else None
    if len(top) == 3:  # rows, columns and entries
        fits = numbers[2] == size and max(numbers[:2]) >= highest
        return all(len(row) == 2 for row in rows[1:]) if fits else None
    if size not in (numbers[1], 2 * numbers[1]):  # the links' count comes first, as is rare
        return False if size > 3 and numbers[1] in exact else None
    if numbers[0] < len(nodes):
        return None
    # As a link, it would bring a node that no other link has, and would be alone in its width.
    stands_out = (top[1] not in nodes and size > 4) or all(len(row) > 2 for row in rows[1:])
    return numbers[0] in exact and size == numbers[1] and stands_out


def unknown_header(document: Document) -> list[str]:
    """Skip titles, and return the first row if it is a header in words that are not known."""
    table = document.table
    count = _rows_above_links(document)
    if not count:
        return []
    last, first_link = table.rows[count - 1], table.rows[count]
    is_header = len(last) > 1 and (table.separator != BLANKS or len(last) == len(first_link))
    table.skip_titles(count - is_header)
    return last if is_header else []


def _rows_above_links(document: Document) -> int:
    """How many rows at the top are no links: they name no node and do not look like the rest."""
    rows, options = document.table.rows, document.options
    if len(rows) < 2 or all(map(is_number, rows[0][:2])):
        return 0
    uses = Counter(cell for row in rows for cell in row[:2])
    uses.update(cell for row in rows for cell in row[2:4] if not is_number(cell))
    count = 0
    for row in rows[: min(headers.TITLE_LINES, len(rows) - 1)]:
        named = [cell for cell in row[:2] if cell]
        if all(map(is_number, row[:2])) or any(uses[cell] > row[:4].count(cell) for cell in named):
            break
        count += 1
    width = len(rows[len(rows) // 2])
    for top in range(count, 0, -1):
        row, rest = rows[top - 1], rows[top:]
        words_over_numbers = any(
            not is_number(cell) and are_numbers(rest, [index])
            for index, cell in enumerate(row[:10])
        )
        if words_over_numbers or (len(row) != width and not is_number(row[-1])):
            return top
    if not count:
        return 0
    # What is left is a link that stands alone, or far more often a header such as 'Stadt,Ziel'.
    line = document.table.lines[0]
    if len(rows) > 3 and (min(map(len, rows[0][:2])) > 2 or not rows[0][0]):
        rest_graph = nx.Graph(tuple(row[:2]) for row in rows[1:] if len(row) > 1)
        if not rows[0][0] or (len(rest_graph) > 0 and nx.is_connected(rest_graph)):
            document.offer(f"line {line} is a link", replace(options, header=False))
            return 1
    document.offer(f"line {line} is a header", replace(options, header=True))
    return 0


def are_numbers(rows: list[list[str]], columns: list[int]) -> bool:
    """Whether all `rows` have a number in each of the `columns`."""
    return all(len(row) > index and is_number(row[index]) for row in rows for index in columns)
