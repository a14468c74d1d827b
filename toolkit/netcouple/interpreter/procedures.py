"""The procedures that list what a database has."""

from collections.abc import Callable
from typing import NamedTuple

from netcouple.interpreter.graph import StoredGraph


class Procedure(NamedTuple):
    column: str
    values: Callable[[StoredGraph], set[str]]


def _labels(graph: StoredGraph) -> set[str]:
    nodes = graph.nodes
    return {label for labels in nodes.labels.take(nodes.present()).tolist() for label in labels}


def _types(graph: StoredGraph) -> set[str]:
    links = graph.relationships
    return {table.name for table in links.table_of.take(links.present()).tolist()}


def _keys(graph: StoredGraph) -> set[str]:
    return {
        key
        for elements in (graph.nodes, graph.relationships)
        for key in elements.all_keys()
        if elements.exact_column(key).codes[elements.present()].any()
    }


PROCEDURES = {
    "db.labels": Procedure("label", _labels),
    "db.relationshiptypes": Procedure("relationshipType", _types),
    "db.propertykeys": Procedure("propertyKey", _keys),
}
