"""Which columns of an edge list hold layers.

Published files have 'layer node node [weight]' or 'node layer node layer [weight]', and a few have
'layer node layer node [weight]' or 'node node layer'.
"""

import re
from dataclasses import replace

from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.tables.coincidences import agree, avoid, coincidences
from netcouple_importers.graphs.tables.edge_layout import Layout, is_layer_name
from netcouple_importers.graphs.tables.layers import ALL, is_said_multiplex
from netcouple_importers.text.headers import Columns, is_number, key

_ONE_LAYER = Layout([], (1, 2), (0,))
_NODE_FIRST = Layout([], (0, 2), (1, 3))
_LAYER_FIRST = Layout([], (1, 3), (0, 2))
_LAYER_LAST = Layout([], (0, 1), (2,))
_FLAGS = {
    "layer node node": (_ONE_LAYER, (1, 2, 3)),
    "node layer node layer": (_NODE_FIRST, (1, 2, 3, 4)),
    "layer node layer node": (_LAYER_FIRST, (2, 1, 4, 3)),
}
_OTHER_NAMES = re.compile("(source|target|from|to|[ab])?(network|level|l(?=[12]))[12ab]?")


def find_layers(document: Document, layout: Layout) -> Layout:
    """`layout` with the columns of layers, if the table of `document` has any."""
    options = document.options
    asked = options.layer is not None or is_said_multiplex(document)
    if layout.layers or (options.format in ("edges", "bipartite") and not asked):
        return layout
    keys = [key(name) for name in layout.header]
    names = [name for name in keys if name]
    # R's V1, V2 and so on say nothing of the columns.
    is_unnamed = names == [f"v{at + 1}" for at in range(len(names))]
    if layout.header and (options.columns or not is_unnamed):
        return layout._replace(layers=_named_layers(keys, layout, options.layer is not None))
    if options.columns:
        return layout._replace(layers=(0,) if asked and 0 not in layout.ends else ())
    skipped = int(keys[:1] == [""])  # a column of row names
    rows = [row[1:] for row in document.table.rows] if skipped else document.table.rows
    if layout.header and not asked and not _are_plainly_layered(rows):
        return layout
    fitting = _fitting(document, rows, asked=asked)
    for words, (other, positions) in _FLAGS.items():
        if other in fitting[1:]:
            columns = tuple(str(at + skipped) for at in positions)
            document.offer(f"the columns are '{words}'", replace(options, columns=columns))
    if not fitting:
        return layout
    ends, layers = (tuple(at + skipped for at in part) for part in fitting[0][1:])
    return Layout(layout.header, ends, layers)


def _named_layers(keys: list[str], layout: Layout, is_wanted: bool) -> Columns:
    """The columns named for layers. If a layer `is_wanted`, other words for one count too."""
    others = {at: name for at, name in enumerate(keys) if at not in layout.ends}
    named = tuple(at for at, name in others.items() if is_layer_name(name))
    if named or not is_wanted:
        return named
    return tuple(at for at, name in others.items() if _OTHER_NAMES.fullmatch(name))


def _fitting(document: Document, rows: list[list[str]], *, asked: bool) -> list[Layout]:
    """The layouts that `rows` agree with, the likeliest first. There is one if it was `asked`."""
    width = min(map(len, rows))
    if len(rows[0]) < 3 or (width < 3 and not asked):
        return []
    values = _values(rows, width)
    fitting = _two_layers(rows, values, width) if width in (4, 5) else []
    if width > 2 and _has_layer_first(rows, values, width):
        is_settled = _is_multilayer(rows, width) or (fitting and _mostly_staying(rows, values))
        fitting += [] if is_settled else [_ONE_LAYER]
    elif width == 3 and not asked and _may_have_layers(rows, values):
        document.offer("column 1 holds layers", replace(document.options, layer=ALL))
    if asked and not fitting and width in (3, 4) and _has_layer_last(values):
        fitting = [_LAYER_LAST, _ONE_LAYER]
    elif asked and not fitting:
        fitting = [_NODE_FIRST, _LAYER_FIRST, _ONE_LAYER] if width == 5 else [_ONE_LAYER]
    return fitting


def _values(rows: list[list[str]], width: int) -> list[set[str]]:
    return [{row[index] for row in rows} for index in range(min(width, 4))]


def _are_plainly_layered(rows: list[list[str]]) -> bool:
    """Whether `rows` show layers by more than the number of values in their columns."""
    width = min(map(len, rows))
    values = _values(rows, width)
    if width in (4, 5) and _mostly_staying(rows, values):
        return True
    return width > 2 and _ends_follow_layer(rows, values)


def _two_layers(rows: list[list[str]], values: list[set[str]], width: int) -> list[Layout]:
    """The layouts with a layer for each end that fit, the likelier first."""
    odd, even = values[0] | values[2], values[1] | values[3]
    if _is_multilayer(rows, width):
        if all(row[1] == row[3] for row in rows):
            return [_NODE_FIRST]
        if all(row[0] == row[2] for row in rows):
            return [_LAYER_FIRST]
        return _fewer_layers_first(values)
    if staying := _mostly_staying(rows, values):
        return staying
    if width < 5:
        # Four columns are often ends, a weight and a time, so both ends must use the same layers.
        return [
            layout
            for layout in (_NODE_FIRST, _LAYER_FIRST)
            if len(layers := values[layout.layers[0]]) > 1
            and layers == values[layout.layers[1]]
            and _few(layers, values[layout.ends[0]], values[layout.ends[1]], 4)
        ]
    if _few(even, values[0], values[2], 1):
        return [_NODE_FIRST]
    if _few(odd, values[1], values[3], 2) and values[0] & values[2]:
        return [_LAYER_FIRST, _NODE_FIRST]
    # Where few links share a node, only the layers show what they are.
    is_sparse = 2 * len(even) <= min(len(values[0]), len(values[2])) and values[1] & values[3]
    return [_NODE_FIRST] if is_sparse else []


def _mostly_staying(rows: list[list[str]], values: list[set[str]]) -> list[Layout]:
    """The layouts that fit if many links stay in a layer, though others join any two nodes."""
    if 2 * sum(row[:2] == row[2:4] for row in rows) >= len(rows):
        return []  # the ends are only written twice
    for layout in (_NODE_FIRST, _LAYER_FIRST):
        if agree(rows, *layout.layers):
            # If the rest join a node to itself in another layer, nodes and layers look alike.
            rest = [row for row in rows if row[layout.layers[0]] != row[layout.layers[1]]]
            by_count = _fewer_layers_first(values)
            is_doubtful = 2 * len(rest) > len(rows) and by_count[0] != layout
            return by_count if is_doubtful or (rest and agree(rest, *layout.ends)) else [layout]
    return []


def _fewer_layers_first(values: list[set[str]]) -> list[Layout]:
    is_node_first = len(values[1] | values[3]) <= len(values[0] | values[2])
    return [_NODE_FIRST, _LAYER_FIRST] if is_node_first else [_LAYER_FIRST, _NODE_FIRST]


def _has_layer_first(rows: list[list[str]], values: list[set[str]], width: int) -> bool:
    # Three columns are mostly ends and a weight, so it takes more to doubt that.
    margin = 1 if width > 3 else 4
    if _few(values[0], values[1], values[2], margin) or _ends_follow_layer(rows, values):
        return True
    # Where few links share a node, a layer taken for an end shows as the same loop many times.
    is_sparse = 10 * len(values[0]) < min(len(values[1]), len(values[2])) and values[1] & values[2]
    return bool(is_sparse) and coincidences(rows, 0, 1) > len(values[0]) + coincidences(rows, 1, 2)


def _ends_follow_layer(rows: list[list[str]], values: list[set[str]]) -> bool:
    """However many the layers, a link's ends differ, while a layer's number may be a node's too."""
    are_alike = 2 * len(values[1] & values[2]) > len(values[1] | values[2])
    return (
        are_alike and coincidences(rows, 0, 1) > 0 and avoid(rows, 1, 2) and not avoid(rows, 0, 1)
    )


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
