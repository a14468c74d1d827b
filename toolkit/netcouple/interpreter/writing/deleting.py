"""DELETE and DETACH DELETE."""

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch
from netcouple.interpreter.elements import GraphPath, Node, Relationship
from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.expressions import compile_expression
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.scope import Scope
from netcouple.interpreter.writing.rows import Change, wrong_type


def compile_delete(clause: s.Delete, scope: Scope) -> Change:
    graph = scope.graph
    graph.use_types(None)  # any relationship may hang on a node
    for target in clause.targets:
        if isinstance(target, s.HasLabels):
            raise QueryError("DELETE does not take a label off a node: REMOVE n:Label does")
        if _is_no_element(target):
            raise QueryError("DELETE takes a node, a relationship or a path")
    targets = [compile_expression(target, scope) for target in clause.targets]

    def change(batch: Batch) -> Batch:
        nodes: list[int] = []
        links: list[int] = []
        for value in (value for target in targets for value in target(batch).tolist()):
            if isinstance(value, GraphPath):
                nodes += [node.number for node in value.nodes]
                links += [link.number for link in value.relationships]
            elif isinstance(value, Node | Relationship):
                (nodes if isinstance(value, Node) else links).append(value.number)
            elif value is not None:
                raise wrong_type("DELETE takes a node, a relationship or a path", value)
        if clause.detach and nodes:
            links += np.flatnonzero(np.isin(graph.relationships.ends, nodes).any(axis=0)).tolist()
        graph.relationships.delete(links)
        graph.nodes.delete(nodes)
        return batch

    return change


def _is_no_element(target: s.Syntax) -> bool:
    """Whether that shows without any rows, so that Neo4j rejects the statement."""
    match target:
        case s.Literal(value):
            return value is not None
        case s.Operation(operator):
            return operator != "index"
    return isinstance(target, s.MapLiteral | s.Subquery | s.Comprehension)


def check_no_loose_ends(graph: StoredGraph) -> None:
    """At the end of a statement, since a later clause may still delete the relationships."""
    nodes, links = graph.nodes, graph.relationships
    if nodes.deleted.any() and nodes.deleted[links.ends[:, links.present()]].any():
        raise QueryError(
            "a node that still has relationships cannot be deleted: DETACH DELETE takes them too"
        )
