"""CREATE, and the making of a pattern for MERGE."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch, Column, apply
from netcouple.interpreter.elements import GraphPath, Node
from netcouple.interpreter.errors import NotUnderstoodError, QueryError
from netcouple.interpreter.expressions import compile_expression
from netcouple.interpreter.scope import Scope
from netcouple.interpreter.writing.rows import Change, checked_name, wrong_type
from netcouple.interpreter.writing.setting import set_properties

Element = s.NodePattern | s.RelationshipPattern


def compile_create(
    paths: Sequence[s.PathPattern], scope: Scope, merging: bool = False
) -> tuple[Change, Scope]:
    steps: list[Change] = []
    for path in paths:
        if path.shortest:
            raise QueryError("a shortest path can be matched, but not made")
        for node in path.nodes:
            name = node.variable.name
            if name not in scope.names:
                steps.append(_nodes(node, scope))
                scope = scope.plus([name])
            elif node.conditions or not path.relationships:
                raise QueryError(f"the node {name} exists already: change it with SET")
        for left, link, right in zip(path.nodes, path.relationships, path.nodes[1:], strict=False):
            if link.direction == "-" and not merging:
                raise QueryError("a new relationship needs one direction: write -[:TYPE]->")
            start, end = (right, left) if link.direction == "<" else (left, right)
            steps.append(_relationships(link, start.variable.name, end.variable.name, scope))
            scope = _with_new(scope, link.variable.name)
        if path.variable:
            steps.append(_paths(path, path.variable.name))
            scope = _with_new(scope, path.variable.name)

    def change(batch: Batch) -> Batch:
        for step in steps:
            batch = step(batch)
        return batch

    return change, scope


def properties_of(element: Element) -> s.Syntax:
    """An expression for the map of its properties."""
    entries = {}
    for condition in element.conditions:
        match condition:
            case s.SetProperties():
                return condition.value
            case s.Operation("=", (s.Property(element.variable, key), value)):
                entries[key] = value
            case s.HasLabels(element.variable):
                pass
            case _:
                raise QueryError("a pattern that is made cannot have a WHERE")
    return s.MapLiteral(tuple(entries), tuple(entries.values()))


def _with_new(scope: Scope, name: str) -> Scope:
    if name in scope.names:
        raise QueryError(f"the variable {name} is in use: give what is made another")
    return scope.plus([name])


def _names(labels: s.Labels | str) -> list[str]:
    if isinstance(labels, str):
        return [checked_name(labels)]
    if labels.operator != "&" and (labels.operator != "|" or len(labels.operands) > 1):
        raise NotUnderstoodError("what is made takes plain labels or one type, with no |, ! or %")
    return [name for operand in labels.operands for name in _names(operand)]


def _nodes(node: s.NodePattern, scope: Scope) -> Change:
    tests = [each for each in node.conditions if isinstance(each, s.HasLabels)]
    labels = [name for test in tests for name in _names(test.labels)]
    maps = compile_expression(properties_of(node), scope)

    def change(batch: Batch) -> Batch:
        nodes, numbers = scope.graph.nodes, []
        for properties in maps(batch).tolist():
            numbers.append(nodes.add(labels))
            set_properties(nodes[numbers[-1]], properties)
        return batch.plus({node.variable.name: Column(nodes, np.array(numbers))})

    return change


def _relationships(link: s.RelationshipPattern, start: str, end: str, scope: Scope) -> Change:
    types = _names(link.types) if link.types else []
    if len(types) != 1 or link.lengths:
        raise NotUnderstoodError("a new relationship needs one type and no length: -[:TYPE]->")
    scope.graph.use_types(link.types)
    maps = compile_expression(properties_of(link), scope)

    def change(batch: Batch) -> Batch:
        links, numbers = scope.graph.relationships, []
        columns = (batch[start].tolist(), batch[end].tolist(), maps(batch).tolist())
        for *ends, properties in zip(*columns, strict=True):
            for node in ends:
                if not isinstance(node, Node):
                    raise wrong_type("each end of a new relationship must be a node", node)
            numbers.append(links.add(types[0], ends[0].number, ends[1].number))
            set_properties(links[numbers[-1]], properties)
        return batch.plus({link.variable.name: Column(links, np.array(numbers))})

    return change


def _paths(path: s.PathPattern, name: str) -> Change:
    names = [element.variable.name for element in path.elements]

    def made(*elements: Any) -> GraphPath:
        return GraphPath(elements[: len(path.nodes)], elements[len(path.nodes) :])

    return lambda batch: batch.plus({name: apply(made, *(batch[each] for each in names))})
