"""GNPy's workbooks: a sheet `Links` with a circuit on each row, and a sheet `Nodes` of cities.

The columns after the ends come twice: east, from A to Z, and west, which is as east where empty.
"""

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import LENGTH_KM, Document, Format, Verdict
from netcouple_importers.text import headers
from netcouple_importers.text.headers import Columns, key
from netcouple_importers.text.tables import TITLE_LINES, read_sheet
from netcouple_importers.wording import counted, listed, shown

_ENDS = ("nodea", "nodez")
_DEFAULT_KM = "80"  # GNPy's
_RENAMED = {"distancekm": LENGTH_KM, "cableid": "cable"}
_LINE_SITES = ("ILA", "FUSED")
_OF_A_SITE = ("city", "state", "country", "region", "type")  # text that needs no remark


def _fit(document: Document) -> Verdict:
    """Any choice of columns or of another sheet makes it a plain table."""
    options = document.options
    if not document.source.is_workbook or options.columns or options.header is False:
        return Verdict.NO
    names = {name.casefold() for name in document.book.names}
    if "links" not in names or (options.sheet or "links").casefold() != "links":
        return Verdict.NO
    top = [{*map(key, row)} for row in document.book.rows("links", TITLE_LINES).values()]
    header = next((keys for keys in top if {*_ENDS} <= keys), None)
    fits = header and ("distancekm" in header or _lists_cities(document))
    return Verdict.CERTAIN if fits else Verdict.NO


def _lists_cities(document: Document) -> bool:
    if "nodes" not in map(str.casefold, document.book.names):
        return False
    top = document.book.rows("nodes", TITLE_LINES).values()
    return any(key(next(filter(None, row))) == "city" for row in top)


def _read(document: Document) -> nx.Graph:
    source, builder = document.source, Builder(document.source)
    if not source.is_workbook:
        raise source.error("is not a workbook")
    builder.directed = True
    if _lists_cities(document):
        _add_nodes(document, builder)
    header, rows = _sheet(document, "Links", _ENDS)
    keys = [*map(key, header)]
    ends = [keys.index(end) for end in _ENDS]
    unmeasured = []
    for line, row in rows.items():
        first, second = (row[end] for end in ends)
        if not (first and second):
            raise source.error("a link needs its Node A and Node Z", line)
        east, west = _directions(header, row, ends)
        if "distancekm" in keys and LENGTH_KM not in east:
            unmeasured.append(line)
            east[LENGTH_KM] = _DEFAULT_KM
        builder.link(first, second, line, east)
        builder.link(second, first, line, east | west)
    if unmeasured:
        remark = f"gave {counted(len(unmeasured), 'link')} with no distance {_DEFAULT_KM} km"
        source.note(f"{remark}, as GNPy does", unmeasured[0])
    used = ("nodes", "links") if builder.names else ("links",)
    if rest := [name for name in document.book.names if key(name) not in used]:
        source.note(f"left out {counted(len(rest), 'sheet')}: {listed(rest)}")
    return builder.build()


def _sheet(
    document: Document, name: str, needed: tuple[str, ...]
) -> tuple[list[str], dict[int, list[str]]]:
    """The header with the `needed` columns on the sheet `name`, and the rows below, as wide."""

    def matcher(keys: list[str]) -> Columns | None:
        return tuple(map(keys.index, needed)) if {*needed} <= {*keys} else None

    table = read_sheet(document.source, document.book, name)
    if not (found := headers.find_header(table, matcher)):
        raise document.source.error(f"the sheet {shown(name)} has no header as GNPy's has")
    header = table.rows[found[0]]
    table.remove(0, found[0] + 1)
    return header, {line: (row + [""] * len(header))[: len(header)] for line, row in table}


def _add_nodes(document: Document, builder: Builder) -> None:
    header, rows = _sheet(document, "Nodes", ("city",))
    line_sites = []
    for line, row in rows.items():
        cells = dict(zip(map(key, header), row, strict=True))
        if city := cells["city"]:
            values = {
                name: cell
                for name, cell in zip(header, row, strict=True)
                if key(name) not in _OF_A_SITE
            }
            builder.node(city, line=line, values=values)
            line_sites += [city] if cells.get("type", "").upper() in _LINE_SITES else []
    if line_sites:
        document.source.note(f"kept amplifier and splice sites as nodes: {listed(line_sites, 3)}")


def _directions(
    header: list[str], row: list[str], ends: list[int]
) -> tuple[dict[str, str], dict[str, str]]:
    """The filled cells of `row`, east and west. A column is west if its name has come before."""
    east: dict[str, str] = {}
    west: dict[str, str] = {}
    keys = [*map(key, header)]
    for at, cell in enumerate(row):
        if cell and keys[at] and at not in ends:
            first = keys.index(keys[at])
            (east if first == at else west)[_RENAMED.get(keys[at], header[first])] = cell
    return east, west


GNPY_WORKBOOK = Format(
    "gnpy-workbook",
    "a GNPy workbook",
    _fit,
    _read,
    takes=("sheet",),
    ignores=("header",),
    accepts=("xlsx", "edges", "gnpy"),
)
