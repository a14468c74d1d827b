"""Choosing one layer of a multiplex, or all of them."""

import re
from dataclasses import replace

from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.tables.edge_layout import Layout, is_layer_name
from netcouple_importers.suggest import nearest
from netcouple_importers.text.decoding import decode, split_lines
from netcouple_importers.text.headers import key
from netcouple_importers.text.ids import clean_name, whole_number
from netcouple_importers.text.source import Source
from netcouple_importers.wording import listed, shown

ALL = "all"


def labels_beside(source: Source, kind: str) -> dict[str, str]:
    """Labels by id from X_layers.txt or X_nodes.txt, which are published with X_multiplex.edges."""
    header, *rows = _rows_beside(source, kind)
    after_label = max(len(header) - 2, 0)
    return {row[0]: clean_name(" ".join(row[1 : len(row) - after_label])) for row in rows}


def columns_beside(source: Source, kind: str) -> dict[str, dict[str, str]]:
    """By name and id, the cells after the labels that `labels_beside` gives."""
    header, *rows = _rows_beside(source, kind)
    return {
        name: {row[0]: row[at - len(header)] for row in rows if len(row) >= len(header)}
        for at, name in enumerate(header[2:], 2)
    }


def _rows_beside(source: Source, kind: str) -> list[list[str]]:
    stem = re.match(r"(.+)_multiplex\.", source.data_name, re.I)
    beside = source.beside(f"{stem[1]}_{kind}.txt") if stem else None
    lines = split_lines(beside, decode(beside, lenient=True)) if beside else []
    return [line.split() for line in lines if line.strip()] or [[]]


def choose_layer(source: Source, wanted: str, names: dict[str, str]) -> str:
    """The id of the layer with this id, name or first word of its name."""
    if wanted in names:
        return wanted
    for layer, name in names.items():
        if wanted.casefold() in (layer.casefold(), name.casefold(), name.casefold().split(" ")[0]):
            return layer
    hint = nearest(wanted, [*names, *(name.split(" ")[0] for name in names.values())])
    raise source.error(f"has no layer {shown(wanted)}{hint}; it has {_described(names)}")


def _described(names: dict[str, str]) -> str:
    return listed(f"{layer} {name}".strip() for layer, name in names.items())


def layer_needed(kind: str, names: dict[str, str]) -> str:
    """The cause of refusing a file of this `kind`, with these layers, when none was chosen."""
    advice = f"choose one with --layer, or merge them with --layer {ALL}"
    return f"{kind} with the layers {_described(names)}; {advice}"


def is_said_multiplex(document: Document) -> bool:
    """Whether --format or the file's name says that `document` has layers."""
    format, source = document.options.format, document.source
    is_named = "multiplex" in (source.name + source.data_name).lower()
    return format == "multiplex" or (is_named and format not in ("edges", "bipartite"))


def select_layer(document: Document, layout: Layout) -> None:
    """Leave only the wanted layer's rows in the table of `document`, which has this `layout`."""
    table, options, columns = document.table, document.options, layout.layers
    source, wanted = table.source, options.layer
    if not columns:
        if wanted is not None:
            cause = "has no column of layers, so --layer does not apply"
            raise source.error(f"{cause}; if it has one, give --columns as layer,node,node")
        return
    document.has_layers = True
    for line, row in table:
        if len(row) <= max(*columns, *layout.ends) or not all(row[index] for index in columns):
            raise source.error("a multiplex link needs a layer and two nodes", line)
        for index in columns:
            if row[index].endswith(".0"):
                row[index] = whole_number(row[index]) or row[index]
    labels = labels_beside(source, "layers")
    names = {row[index]: labels.get(row[index], "") for row in table.rows for index in columns}
    is_headed = any(is_layer_name(key(name)) for name in layout.header)
    is_sure = is_headed or options.columns or is_said_multiplex(document)
    if wanted is None and (len(names) > 1 or not is_sure):
        if not is_sure and len(names) == len(table.rows):
            document.offer("column 1 only names the rows", replace(options, columns=("2", "3")))
        if not is_sure and _may_have_no_layers(table.rows):
            document.offer("it has no layers", replace(options, format="edges"))
        raise source.error(layer_needed("looks like a multiplex", names), table.lines[0])
    if wanted is not None and (wanted != ALL or ALL in names):
        layer = choose_layer(source, wanted, names)
        kept = [(line, row) for line, row in table if all(row[index] == layer for index in columns)]
        if not kept:
            raise source.error(f"the layer {shown(layer)} has no links")
        source.note(f"read layer {shown(layer)}: {len(kept):,} of {len(table.rows):,} lines")
        table.set_rows(kept)


def _may_have_no_layers(rows: list[list[str]]) -> bool:
    """Read as links, a layer and a node give self-loops, and repeats with other neighbours."""
    pairs = {(row[0], row[1]) for row in rows}
    if any(first == second for first, second in pairs):
        return False
    is_odd_multiplex = len(rows[0]) > 5 or any(row[1] == row[2] for row in rows)
    return is_odd_multiplex or len(pairs) == len({(*row[:3],) for row in rows})
