"""Which columns of an edge list hold layers.

Published files have 'layer node node [weight]' or 'node layer node layer [weight]', and a few have
'layer node layer node [weight]' or 'node node layer'.
"""

from dataclasses import replace

from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.tables.edge_layout import Layout
from netcouple_importers.graphs.tables.layers import ALL, is_said_multiplex
from netcouple_importers.text.headers import is_number, key

_ONE_LAYER = Layout([], (1, 2), (0,))
_NODE_FIRST = Layout([], (0, 2), (1, 3))
_LAYER_FIRST = Layout([], (1, 3), (0, 2))
_LAYER_LAST = Layout([], (0, 1), (2,))
_FLAGS = {
    "layer node node": (_ONE_LAYER, ("1", "2", "3")),
    "node layer node layer": (_NODE_FIRST, ("1", "2", "3", "4")),
    "layer node layer node": (_LAYER_FIRST, ("2", "1", "4", "3")),
}


def find_layers(document: Document, layout: Layout) -> Layout:
    """`layout` with the columns of layers, if the table of `document` has any."""
    options = document.options
    asked = options.layer is not None or is_said_multiplex(document)
    if layout.layers or (options.format in ("edges", "bipartite") and not asked):
        return layout
    if layout.header:
        keys = [key(name) for name in layout.header]
        named = [at for at, name in enumerate(keys) if "layer" in name and "player" not in name]
        return layout._replace(layers=tuple(at for at in named if at not in layout.ends))
    if options.columns:
        return layout._replace(layers=(0,) if asked and 0 not in layout.ends else ())
    rows = document.table.rows
    width = min(map(len, rows))
    if len(rows[0]) < 3 or (width < 3 and not asked):
        return layout
    values = [{row[index] for row in rows} for index in range(min(width, 4))]
    fitting = _two_layers(rows, values, width) if width in (4, 5) else []
    # Three columns are mostly ends and a weight, so it takes more to doubt that.
    if width > 2 and _few(values[0], values[1], values[2], 1 if width > 3 else 4):
        fitting += [] if _is_multilayer(rows, width) else [_ONE_LAYER]
    elif width == 3 and not asked and _may_have_layers(rows, values):
        document.offer("column 1 holds layers", replace(options, layer=ALL))
    if asked and not fitting and width in (3, 4) and _has_layer_last(values):
        fitting = [_LAYER_LAST, _ONE_LAYER]
    elif asked and not fitting:
        fitting = [_NODE_FIRST, _LAYER_FIRST, _ONE_LAYER] if width == 5 else [_ONE_LAYER]
    for words, (other, columns) in _FLAGS.items():
        if other in fitting[1:]:
            document.offer(f"the columns are '{words}'", replace(options, columns=columns))
    return fitting[0] if fitting else layout


def _two_layers(rows: list[list[str]], values: list[set[str]], width: int) -> list[Layout]:
    """The layouts with a layer for each end that fit, the likelier first."""
    odd, even = values[0] | values[2], values[1] | values[3]
    if _is_multilayer(rows, width):
        if all(row[1] == row[3] for row in rows):
            return [_NODE_FIRST]
        if all(row[0] == row[2] for row in rows):
            return [_LAYER_FIRST]
        return [_NODE_FIRST, _LAYER_FIRST] if len(even) <= len(odd) else [_LAYER_FIRST, _NODE_FIRST]
    if width < 5:
        return []
    if _few(even, values[0], values[2], 1):
        return [_NODE_FIRST]
    if _few(odd, values[1], values[3], 2) and values[0] & values[2]:
        return [_LAYER_FIRST, _NODE_FIRST]
    # Where few links share a node, only the layers show what they are.
    is_sparse = 2 * len(even) <= min(len(values[0]), len(values[2])) and values[1] & values[3]
    return [_NODE_FIRST] if is_sparse else []


def _has_layer_last(values: list[set[str]]) -> bool:
    are_apart = values[0] & values[1] and values[2].isdisjoint(values[0] | values[1])
    return bool(are_apart and len(values[2]) < len(values[0])) or _few(
        values[2], values[0], values[1], 4
    )


def _is_multilayer(rows: list[list[str]], width: int) -> bool:
    """Whether each link either stays in a layer or joins a node to itself in another."""
    if width not in (4, 5) or len(rows) < 3:
        return False
    stays = [(row[0] == row[2], row[1] == row[3]) for row in rows]
    return all(map(any, stays)) and 2 * sum(map(all, stays)) < len(rows)


def _few(layers: set[str], first: set[str], second: set[str], margin: int) -> bool:
    """Whether one column has few values beside two that draw on the same nodes."""
    fewer = min(len(first), len(second))
    return margin * len(layers) < fewer + (margin == 1) and 3 * len(first & second) >= fewer > 1


def _may_have_layers(rows: list[list[str]], values: list[set[str]]) -> bool:
    """Whether the first of three columns has few values, and as ends gives loops or repeats."""
    if not _few(values[0], values[1], values[2], 1) or any(len(row) > 3 for row in rows):
        return False
    repeats = len({(row[0], row[1]) for row in rows if row[0] != row[1]}) < len(rows)
    return repeats and all(map(is_number, values[0] & values[1]))
