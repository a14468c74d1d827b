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
from netcouple.interpreter.writing.rows import Change, checked_name, checked_names, wrong_type
from netcouple.interpreter.writing.setting import set_properties

Element = s.NodePattern | s.RelationshipPattern


def compile_create(
    paths: Sequence[s.PathPattern], scope: Scope, merging: bool = False
) -> tuple[Change, Scope]:
    steps: list[Change] = []
    for path in paths:
        if path.shortest:
            raise QueryError("a shortest path can be matched, but not made")
        _check_no_self_reference(path, scope)
        for node in path.nodes:
            name = node.variable.name
            if name not in scope.names:
                steps.append(_nodes(node, scope))
                scope = scope.plus([name])
            elif node.conditions or node.has_map or not path.relationships:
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


def _check_no_self_reference(path: s.PathPattern, scope: Scope) -> None:
    made = {element.variable.name for element in path.elements} - scope.names
    maps = [properties_of(element) for element in path.elements]
    shadowed = (s.Comprehension, s.Reduce, s.Subquery)
    for part in s.walk(maps, shadowed):
        if isinstance(part, s.Variable) and part.name in made:
            raise QueryError(f"{part.name} is read in the pattern that makes it: use SET after it")


def _with_new(scope: Scope, name: str) -> Scope:
    if name in scope.names:
        raise QueryError(f"the variable {name} is in use: give what is made another")
    return scope.plus([name])


def _names(labels: s.Labels | str) -> list[s.Syntax]:
    """An expression for each name, or list of names."""
    if isinstance(labels, str | s.DynamicLabels):
        return [s.literal(labels) if isinstance(labels, str) else labels.value]
    if labels.operator != "&" and (labels.operator != "|" or len(labels.operands) > 1):
        raise NotUnderstoodError("what is made takes plain labels or one type, with no |, ! or %")
    return [name for operand in labels.operands for name in _names(operand)]


def _nodes(node: s.NodePattern, scope: Scope) -> Change:
    tests = [each for each in node.conditions if isinstance(each, s.HasLabels)]
    names = [name for test in tests for name in _names(test.labels)]
    labels = compile_expression(s.Operation("list", tuple(names)), scope)
    maps = compile_expression(properties_of(node), scope)

    def change(batch: Batch) -> Batch:
        nodes, numbers = scope.graph.nodes, []
        for given, properties in zip(labels(batch).tolist(), maps(batch).tolist(), strict=True):
            numbers.append(nodes.add(checked_names(given)))
            set_properties(nodes[numbers[-1]], properties)
        return batch.plus({node.variable.name: Column(nodes, np.array(numbers))})

    return change


def _relationships(link: s.RelationshipPattern, start: str, end: str, scope: Scope) -> Change:
    names = _names(link.types) if link.types else []
    if len(names) != 1 or link.lengths:
        raise NotUnderstoodError("a new relationship needs one type and no length: -[:TYPE]->")
    types, maps = (compile_expression(each, scope) for each in (names[0], properties_of(link)))

    def change(batch: Batch) -> Batch:
        links, numbers = scope.graph.relationships, []
        columns = (batch[start], batch[end], types(batch), maps(batch))
        for *ends, kind, properties in zip(*map(Column.tolist, columns), strict=True):
            for node in ends:
                if not isinstance(node, Node):
                    raise wrong_type("each end of a new relationship must be a node", node)
            numbers.append(links.add(checked_name(kind), ends[0].number, ends[1].number))
            set_properties(links[numbers[-1]], properties)
        return batch.plus({link.variable.name: Column(links, np.array(numbers))})

    return change


def _paths(path: s.PathPattern, name: str) -> Change:
    names = [element.variable.name for element in path.elements]

    def made(*elements: Any) -> GraphPath:
        return GraphPath(elements[: len(path.nodes)], elements[len(path.nodes) :])

    return lambda batch: batch.plus({name: apply(made, *(batch[each] for each in names))})
