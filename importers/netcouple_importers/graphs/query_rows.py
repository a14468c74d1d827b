"""A network from the rows of a database query."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.errors import ImporterError
from netcouple_importers.garbage import collector_paused
from netcouple_importers.graphs.additions import Additions, complete, conclude
from netcouple_importers.graphs.building.attributes import Attributes, note_left_out
from netcouple_importers.graphs.building.link_values import add_link_values
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.ids import BadId, clean_id, clean_name
from netcouple_importers.text.source import Source
from netcouple_importers.wording import listed, shown

_ENDS = ("source", "target")
_RELATIONSHIPS = ("transit", "peer", "sibling")


@collector_paused()
@vetting()
def read_query_rows(
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    origin: str,
    largest_component: bool,
    additions: Additions | None = None,
) -> nx.Graph:
    """Make a link of each of `rows`, as it arrives.

    Of the `columns`, `source` and `target` are the ids of its ends, and `relationship` is its
    relationship. `source_name` is the source's name, and any other `source_X` its numeric
    attribute X; likewise for the target. Any other column is an attribute of the link.
    `origin` is the provenance that the network records. With `largest_component` the rest
    is dropped. `additions` complete the nodes.
    """
    source = Source("the query", "", b"")
    if not set(_ENDS) <= set(columns):
        raise ImporterError(
            f"the query must return the columns source and target, and returns {listed(columns)}: "
            "end it as in RETURN a.id AS source, b.id AS target"
        )
    attributes = {
        end: [name for name in columns if name.startswith(f"{end}_") and name != f"{end}_"]
        for end in _ENDS
    }
    used = {*_ENDS, "relationship", *attributes["source"], *attributes["target"]}
    others = [name for name in columns if name not in used]
    graph, ids, found = nx.Graph(), _Ids(), Attributes[int](source, "link")
    links: list[tuple[str, str]] = []
    for count, values in enumerate(rows, 1):
        if count > limits.LINKS:
            raise source.too_large(limits.LINKS, "rows")
        row = dict(zip(columns, values, strict=True))
        try:
            first, second = (ids.of(row[end], end) for end in _ENDS)
            found.add(len(links), {name: row[name] for name in others})
            links.append((first, second))
            if first == second:
                continue
            _add_link(graph, first, second, row.get("relationship"))
            for end, node in zip(_ENDS, (first, second), strict=True):
                for column in attributes[end]:
                    _set_attribute(graph, node, column, row[column])
        except (BadId, _BadRow) as error:
            raise ImporterError(f"the query, row {count:,}: {error}") from None
    if not graph:
        raise source.error("returns no links" + (" but self-loops" if links else ""))
    add_link_values(graph, links, found, directed=None)
    note_left_out(source, found.left_out)
    additions = additions or Additions()
    complete(graph, source, additions, xy_in_degrees=False)
    conclude(graph, source, origin, largest_component, additions)
    return graph


class _BadRow(Exception):
    """What is wrong with a row; the caller knows its number."""


class _Ids:
    """Ids stay exactly as the database has them, so that results can be joined back."""

    def __init__(self) -> None:
        self._values: dict[str, str | float] = {}

    def of(self, value: Any, column: str) -> str:
        if value is None:
            raise _BadRow(f"its {column} is null; check the property's name, or filter such rows")
        if not _is_number(value) and not isinstance(value, str):
            raise _BadRow(
                f"its {column} is neither text nor a number; return a property, such as n.id"
            )
        node = str(value)
        if node not in self._values:
            clean_id(node)
            if len(self._values) >= limits.NODES:
                raise _BadRow(f"past the limit of {limits.NODES:,} nodes")
        if self._values.setdefault(node, value) != value:
            raise _BadRow(
                f"the id {shown(node)} comes both as text and as a number; "
                "if they are one node, return toString() of it"
            )
        return node


def _add_link(graph: nx.Graph, first: str, second: str, relationship: Any) -> None:
    link = {}
    if relationship is not None:
        if relationship not in _RELATIONSHIPS:
            given = shown(str(relationship))
            raise _BadRow(f"the relationship {given} is none of {listed(_RELATIONSHIPS)}")
        link["relationship"] = relationship
        if relationship == "transit":
            link["provider"] = first
    if graph.get_edge_data(first, second, link) != link:
        raise _BadRow(
            f"the link from {shown(first)} to {shown(second)} had another relationship or "
            "provider on an earlier row; match transit with an arrow, from provider to customer"
        )
    graph.add_edge(first, second, **link)


def _set_attribute(graph: nx.Graph, node: str, column: str, value: Any) -> None:
    name = column.partition("_")[2]
    if value is None or value == "":
        return
    if name == "name" and (isinstance(value, str) or _is_number(value)):
        value = clean_name(str(value))
    elif not _is_number(value):
        raise _BadRow(f"its {column} is not {'text' if name == 'name' else 'a finite number'}")
    if graph.nodes[node].setdefault(name, value) != value:
        raise _BadRow(f"{shown(node)} had another {name} on an earlier row; are the ids unique?")


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)
