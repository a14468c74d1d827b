"""Ids may hold a comma, a semicolon or a bar, which then passes for the separator."""

import re
from dataclasses import replace
from itertools import combinations

from netcouple_importers.graphs.document import Document
from netcouple_importers.text.headers import is_counting
from netcouple_importers.text.separators import BLANKS, split_line
from netcouple_importers.text.tables import split_table

_SAMPLE = 200  # rows
_VALUE = re.compile(r"[-+.\deE]+|\{.*")  # a weight, or networkx's attributes


def check_separator(document: Document) -> None:
    """Split the table of `document` at blanks instead, if its separator is a part of the ids."""
    table, options = document.table, document.options
    if options.separator or table.separator in (BLANKS, "\t") or not (document.text and table.rows):
        return
    numbers = table.lines[:_SAMPLE]
    lines = document.text.split("\n", numbers[-1])
    rows = [split_line(lines[number - 1], BLANKS) or [] for number in numbers]
    if not all(len(row) == 2 or (len(row) == 3 and _VALUE.fullmatch(row[2])) for row in rows):
        return
    marked = [[table.separator in end for end in row[:2]] for row in rows]
    splits_all = all(map(any, marked))
    cut = any(table.separator in (end[:1], end[-1:]) for row in rows for end in row[:2])
    if cut or (splits_all and not any(map(all, marked))):
        return
    sample = table.rows[:_SAMPLE]
    is_indexed = is_counting([row[0] for row in sample])
    holds = splits_all and (is_indexed or _share_ids(sample, 2) or _share_ids(sample, 3, BLANKS))
    if _share_ids(rows, 2) and not holds:
        document.offer("the ids hold blanks", replace(options, separator=table.separator))
        document.table = split_table(document.source, document.text, BLANKS)
    else:
        document.offer("blanks separate the ids", replace(options, separator=BLANKS))


def _share_ids(rows: list[list[str]], width: int, holding: str = "") -> bool:
    """Whether two of the first `width` columns of `rows` share a cell that is `holding` this."""
    columns = [{row[at] for row in rows if row[at:] and holding in row[at]} for at in range(width)]
    return any(one & other for one, other in combinations(columns, 2))
