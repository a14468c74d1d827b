"""An operator's inventory: an edge list with a circuit on each row, from its A end to its Z end."""

from dataclasses import replace

from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.tables.edge_layout import Layout
from netcouple_importers.text.circuit_ends import A_AND_Z, LETTERS, WORDS, end_columns
from netcouple_importers.text.headers import key
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import counted, shown

_NO_END = {"", "-", "\u2013", "\u2014"}  # NetBox shows a dash


def lists_circuits(layout: Layout) -> bool:
    """Whether the ends are named A and Z. A row from Z to A is then, as a rule, another circuit."""
    keys = [key(name) for at, name in enumerate(layout.header) if at in layout.ends]
    return sorted(keys) == ["a", "z"] or bool(end_columns(keys, A_AND_Z))


def skip_unterminated(table: Table, layout: Layout) -> None:
    """Remove the circuits with one end, such as transit, whose other end is not the operator's."""
    loose = {
        line
        for line, row in table
        if sum("".join(row[end : end + 1]) in _NO_END for end in layout.ends) == 1
    }
    if loose:
        table.source.note(f"left out {counted(len(loose), 'circuit')} with one end", min(loose))
        table.set_rows((line, row) for line, row in table if line not in loose)


def offer_other_ends(document: Document, layout: Layout) -> None:
    """A table that names both the sites and the routers at the ends holds two networks."""
    pairs = end_columns([*map(key, layout.header)], LETTERS + WORDS)
    if layout.ends in pairs[:1] and pairs[1:] and not document.options.columns:
        columns = tuple(str(at + 1) for at in pairs[1])
        condition = f"the nodes are those under {shown(layout.header[pairs[1][0]])}"
        document.offer(condition, replace(document.options, columns=columns))
