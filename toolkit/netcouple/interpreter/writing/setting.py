"""SET and REMOVE."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch
from netcouple.interpreter.elements import Node, Relationship
from netcouple.interpreter.expressions import compile_expression
from netcouple.interpreter.functions import labels_of, properties
from netcouple.interpreter.scope import Scope
from netcouple.interpreter.writing.rows import (
    Change,
    checked_name,
    checked_names,
    may_read,
    rounds,
    single_rows,
    wrong_type,
)


def compile_set(clause: s.Set, scope: Scope) -> Change:
    steps = [_step(list(items), scope) for _, items in groupby(clause.items, _group)]

    def change(batch: Batch) -> Batch:
        for step in steps:
            step(batch)
        return batch

    return change


def keys_set(items: Sequence[s.SetItem]) -> set[str] | None:
    """The properties that `items` change; None if only the rows can tell."""
    keys = set()
    for item in items:
        if isinstance(item, s.SetProperty) and isinstance(item.key, s.Literal):
            keys.add(item.key.value)
        elif not isinstance(item, s.SetLabels):
            return None
    return keys


def _group(item: s.SetItem) -> object:
    """Neo4j works out neighbouring properties of one element before it sets any of them."""
    named = isinstance(item, s.SetProperty) and isinstance(item.key, s.Literal)
    return item.subject if named else object()


def _step(items: list[s.SetItem], scope: Scope) -> Callable[[Batch], None]:
    first = items[0]
    parts = [first.subject]
    for item in items:
        parts += [item.key, item.value] if isinstance(item, s.SetProperty) else [item.value]
    operands = [compile_expression(part, scope) for part in parts]
    keys = keys_set(items)
    reads_own = may_read(parts, keys)
    local = isinstance(first.subject, s.Variable) and not isinstance(first, s.SetProperties)
    shadowed = any(isinstance(part, s.Comprehension | s.Reduce) for part in s.walk(parts))
    reads_others = may_read(parts, keys, first.subject) if local and not shadowed else reads_own

    def independent(batch: Batch) -> Iterable[Batch]:
        """Parts of the batch, in each of which no row reads what another writes."""
        if reads_others:
            return single_rows(batch)
        return rounds(batch, operands[0](batch).tolist()) if reads_own else [batch]

    def step(batch: Batch) -> None:
        for rows in independent(batch):
            for subject, *values in zip(*(each(rows).tolist() for each in operands), strict=True):
                if subject is not None:
                    _apply(first, subject, values)

    return step


def _apply(item: s.SetItem, subject: Any, values: list[Any]) -> None:
    if isinstance(item, s.SetLabels):
        return _set_labels(subject, values[0], item.remove)
    if not isinstance(subject, Node | Relationship):
        raise wrong_type("SET and REMOVE change a node or a relationship", subject)
    if isinstance(item, s.SetProperties):
        return set_properties(subject, values[0], item.replace)
    for key, value in zip(values[::2], values[1::2], strict=True):
        subject.owner.put(subject.number, checked_name(key), value)


def set_properties(subject: Node | Relationship, source: Any, replace: bool = False) -> None:
    if not isinstance(source, Node | Relationship | dict):
        raise wrong_type("properties are set from a map, a node or a relationship", source)
    removed = dict.fromkeys(properties(subject)) if replace else {}
    for key, value in (removed | properties(source)).items():
        subject.owner.put(subject.number, checked_name(key), value)


def _set_labels(node: Any, names: Any, remove: bool) -> None:
    if not isinstance(node, Node):
        raise wrong_type("only a node has labels", node)
    given = checked_names(names)
    labels = labels_of(node)
    after = [each for each in labels if each not in given] if remove else [*labels, *given]
    node.owner.set_labels(node.number, after)
