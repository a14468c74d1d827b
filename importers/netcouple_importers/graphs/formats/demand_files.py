"""Demands apart from their network: Repetita's `.demands`, SNDlib's matrices, and tables."""

import math

from netcouple_importers.graphs.building.demands import ListedDemand
from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.formats import repetita, sndlib
from netcouple_importers.graphs.options import ReadOptions
from netcouple_importers.text import headers
from netcouple_importers.text.link_tables import is_demand_sheet
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import Table, read_sheet
from netcouple_importers.wording import shown

_AMOUNTS = "amount demand traffic volume value pathbandwidth"


def read_demands(source: Source, text: str = "") -> list[ListedDemand]:
    """The demands in `source`, which must have some. `text` is as for `Document`."""
    document = Document(source, ReadOptions(), text)
    if source.is_workbook and (sheet := _demand_sheet(document)):
        demands = _in_table(sheet)
    elif repetita.DEMANDS.match(document.text):
        demands = repetita.read_demands(document)
    elif sndlib.fits(document.text):
        demands = sndlib.read_demands(document)
    else:
        demands = _in_table(document.table)
    if not demands:
        raise source.error(
            "has no demands in Repetita's or SNDlib's format, or in rows of source,target,amount; "
            "give a table of nodes to --nodes, and any other matrix to --traffic"
        )
    return demands


def _demand_sheet(document: Document) -> Table | None:
    """The only sheet that is named for demands. A workbook's own choice would be its links."""
    source, book = document.source, document.book
    sheets = [*filter(is_demand_sheet, (read_sheet(source, book, name) for name in book.names))]
    return sheets[0] if len(sheets) == 1 else None


def _in_table(table: Table) -> list[ListedDemand]:
    if not (columns := _columns(table)):
        return []
    numbers = NumberReader(
        table, "demand", (row[columns[2]] for row in table.rows if row[columns[2] :])
    )
    demands = []
    for line, row in table:
        first, second, cell = (row[at] if at < len(row) else "" for at in columns)
        if not (first and second and cell):
            found = shown(table.separator.join(row))
            raise table.source.error(f"a demand needs two nodes and an amount, not {found}", line)
        amount = numbers.read(cell, line)
        demands.append(
            ListedDemand(first, second, cell if math.isnan(amount) else str(amount), line)
        )
    return demands


def _columns(table: Table) -> headers.Columns | None:
    """Those of source, target and amount. It takes the header off `table`."""
    found = headers.find_header(table, headers.link_columns)
    if not found:
        is_plain = all(len(row) == 3 for row in table.rows)
        return (
            (0, 1, 2) if is_plain and table.rows and headers.is_number(table.rows[0][2]) else None
        )
    header = headers.take_header(table, found[0])
    headers.check_widths(table, header)
    others = [at for at, name in enumerate(header) if name and at not in found[1]]
    amount = headers.column([headers.key(name.partition("(")[0]) for name in header], _AMOUNTS)
    if amount is None and len(others) != 1:
        raise table.source.error(
            "has no demands that are evident; if a column has them, head it 'amount'"
        )
    return *found[1], others[0] if amount is None else amount
