"""Comparisons that can never hold on Neo4j, but that Ladybug's dialect gives a meaning to.

Answering them with no rows would break queries that were written for Ladybug, and in silence.
"""

from functools import partial

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch, Column
from netcouple.interpreter.comparing import NUMBERS
from netcouple.interpreter.conversions import to_float
from netcouple.interpreter.elements import Elements
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.scope import Evaluate, Scope


def guarded(comparison: s.Operation, evaluate: Evaluate, scope: Scope) -> Evaluate:
    """`evaluate`, which gives way to Ladybug if the comparison is one of those."""
    if scope.strict:
        return evaluate
    for side, other in (comparison.operands, comparison.operands[::-1]):
        if not isinstance(other, s.Literal | s.Parameter):
            continue
        value = other.value if isinstance(other, s.Literal) else scope.parameters[other.name]
        match side:
            case s.Call("labels") if type(value) is str:
                raise NotUnderstoodError(
                    f"labels() is a list, not text (write {value!r} IN labels(n))"
                )
            case s.Property(s.Variable(name), key) if name in scope.names:
                return partial(_checked, evaluate, name, key, value)
    return evaluate


def _checked(evaluate: Evaluate, name: str, key: str, value: object, batch: Batch) -> Column:
    if isinstance(elements := batch[name].values, Elements) and elements.is_declared(key):
        stored = elements.types(key)
        if stored == {str} and type(value) in NUMBERS:
            raise NotUnderstoodError(
                f"{key} is text, and is compared with a number (write '{value}')"
            )
        if stored and stored <= set(NUMBERS) and type(value) is str and to_float(value) is not None:
            raise NotUnderstoodError(
                f"{key} is a number, and is compared with text (write {value})"
            )
    return evaluate(batch)
