"""The cells that hold an edge list's ends, as ids, and the cells that only pass for ids."""

import re
from collections.abc import Container

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.tables.edge_layout import Layout
from netcouple_importers.text import headers
from netcouple_importers.text.ids import BadId, grouped_by_thousands, respell
from netcouple_importers.text.tables import BLANKS, Table
from netcouple_importers.wording import listed, shown

ARROWS = {"->", "--", "<->", "=>", "<-", "→"}
_TOTAL = re.compile(r"(grand )?totals?:?|sum(me)?:?", re.I)
_LIST = re.compile(r"\[.*\]|\{.*\}|\d++([ ,;|]++\d++)++")


def restore_hash_ids(table: Table) -> None:
    """'#7 9' is a link that was commented out, unless '#7' is also seen as a second end."""
    candidates = [table.split(text) for _, text in table.comments if text[1:2].strip("#% ")]
    candidates = [cells for cells in candidates if len(cells) > 1]
    if candidates:
        seconds = {row[1] for row in (*table.rows, *candidates) if len(row) > 1}
        marks = tuple({cell[0] for cell in seconds if re.match(r"[#%]\w", cell)})
        width = len(table.rows[-1] if table.rows else candidates[-1])
        table.restore_comments(
            {cells[0] for cells in candidates if cells[0].startswith(marks) and len(cells) == width}
        )


def link_ids(table: Table, layout: Layout) -> dict[str, str]:
    """The id of each cell in the columns of ends, where it is not the cell itself."""
    cells = dict.fromkeys(row[end] for row in table.rows for end in layout.ends)
    if len(cells) > limits.NODES:
        raise table.source.too_large(limits.NODES, "nodes")
    try:
        ids = respell(cells)
        words = [cell for cell in cells if not headers.is_number(cell)]
        _refuse_lists(table, layout, [cell for cell in cells if cell not in ids])
        if not layout.header:
            _refuse_pieces(words, cells, table.separator)
    except BadId as error:
        raise table.source.error(str(error), _line(table, layout, error.text)) from None
    _refuse_stray_rows(table, layout, words, len(cells))
    if 0 < 4 * len(words) <= len(cells) and not ids:
        table.source.note(
            f"the ids are numbers, except for {listed(words, 3)}", _line(table, layout, words[0])
        )
    elif numbers := [cell for cell, node in ids.items() if node.isdigit()]:
        table.source.note(f"read ids such as {shown(numbers[0])} as {shown(ids[numbers[0]])}")
    elif grouped_by_thousands(cells):
        example = next(cell for cell in cells if not cell.isdigit())
        table.source.note(f"kept ids such as {shown(example)} as text, the point included")
    return ids


def _line(table: Table, layout: Layout, cell: str) -> int:
    return next(line for line, row in table if any(row[end] == cell for end in layout.ends))


def _refuse_pieces(words: list[str], cells: Container[str], separator: str) -> None:
    """Lines such as '1 -> 2', '(1, 2)' or '1,2;' split cleanly, but not into ids."""
    opened = [word for word in words if word.count("(") > word.count(")")]
    for word in words:
        if word in ARROWS:
            raise BadId(word, f"{shown(word)} is not a node")
        cut = word.endswith((",", ";")) and (separator == BLANKS or word[:-1] in cells)
        cut |= separator == BLANKS and word.endswith(":") and word.count(":") == 1
        unclosed = word[0] in "([" and not re.search(r"[)\]]", word)
        unclosed |= 3 * len(opened) > len(words) > 2 and word == opened[0]
        if cut or unclosed or (word[0] == '"' and word.count('"') == 1):
            raise BadId(word, f"{shown(word)} is a piece of a value; check quotes and separators")


def _refuse_lists(table: Table, layout: Layout, cells: list[str]) -> None:
    """An adjacency list may have all of a node's neighbours in one cell."""
    lists = [cell for cell in cells if not cell.isalnum() and _LIST.fullmatch(cell)]
    if lists:
        firsts = {row[layout.ends[0]] for row in table.rows}
        members = {member for cell in lists for member in re.findall(r"\w+", cell)}
        if firsts.isdisjoint(lists) and 2 * len(members & firsts) >= len(members) > 0:
            raise BadId(lists[0], f"{shown(lists[0])} is a list of nodes; put one link on a line")


def _refuse_stray_rows(table: Table, layout: Layout, words: list[str], id_count: int) -> None:
    """A row of units or totals, or a footer, would pass for a link."""
    for index in (0, -1):
        row = table.rows[index]
        ends = {row[end] for end in layout.ends}
        alone_in_words = ends == set(words) and id_count > 4
        if not (alone_in_words or (index and _TOTAL.fullmatch(row[0]))):
            continue
        named = ends if alone_in_words else {row[0]}
        if sum(any(other[end] in named for end in layout.ends) for other in table.rows) == 1:
            found = shown(table.separator.join(row))
            raise table.source.error(f"{found} does not look like a link", table.lines[index])


def note_lookalikes(table: Table, graph: nx.Graph) -> None:
    """Say so if two ids of `graph` differ only in letter case, leading zeros or 'AS'."""
    seen: dict[str, str] = {}
    for node in graph:
        other = seen.setdefault(re.sub(r"^(as)?0*(?=\d+$)", "", node.casefold()), node)
        if other != node:
            table.source.note(f"ids are text, so {shown(other)} and {shown(node)} are two nodes")
            return
