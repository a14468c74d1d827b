"""Reading the properties, labels and lengths of a column's nodes, relationships, maps and paths."""

from collections.abc import Callable, Sequence
from typing import Any

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch, Column, apply
from netcouple.interpreter.comparing import mismatch
from netcouple.interpreter.elements import Elements, Node, Relationship
from netcouple.interpreter.functions import labels_of, properties
from netcouple.interpreter.graph import label_names, satisfies
from netcouple.interpreter.operators import property_of
from netcouple.interpreter.scope import Evaluate, Scope


def path_lengths(paths: Column, compute: Callable[[Any], Any]) -> Column:
    """The paths of one batch of a MATCH are equally long, and need not be made."""
    length = getattr(paths.values, "path_length", None)
    return apply(compute, paths) if length is None else Column.constant(length, len(paths.codes))


def property_column(subject: Evaluate, key: str, batch: Batch) -> Column:
    column = subject(batch)
    if isinstance(column.values, Elements):
        column.values.check_present(column.codes)
        return column.values.column(key).take(column.codes)
    return apply(lambda value: property_of(value, key), column)


def projected(
    keys: Sequence[str], everything: bool, subject: Any, *items: Any
) -> dict[str, Any] | None:
    """A map projection of `subject`. A map literal is one of an empty map."""
    if subject is None:
        return None
    if not isinstance(subject, Node | Relationship | dict):
        mismatch("a map projection", subject)
    return (properties(subject) if everything else {}) | dict(zip(keys, items, strict=True))


def has_labels(subject: Evaluate, labels: s.Labels, scope: Scope) -> Evaluate:
    tables_only = scope.graph.are_tables(label_names(labels))

    def test(names: Any) -> bool | None:
        return None if names is None else satisfies(labels, names)

    def test_value(value: Any) -> bool | None:
        if not isinstance(value, Node | Relationship):
            return None if value is None else mismatch("a test of labels", value)
        return test(labels_of(value))

    def evaluate(batch: Batch) -> Column:
        column = subject(batch)
        if column.values is not scope.graph.nodes:
            return apply(test_value, column)
        if tables_only:
            tables = column.values.table_of.take(column.codes)
            return apply(lambda table: test(table and [table.name]), tables)
        return apply(test, column.values.labels.take(column.codes))

    return evaluate
