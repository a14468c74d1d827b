"""Compiling an expression into a function from a batch of rows to a column."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from netcouple.interpreter import access, branching, iteration, ladybugisms, logic
from netcouple.interpreter import syntax as s
from netcouple.interpreter.aggregates import AGGREGATES, aggregates_in
from netcouple.interpreter.columns import Batch, Column, apply, distinct
from netcouple.interpreter.comparing import INEQUALITIES, Membership
from netcouple.interpreter.errors import NotUnderstoodError, QueryError
from netcouple.interpreter.functions import FUNCTIONS
from netcouple.interpreter.operators import OPERATORS
from netcouple.interpreter.procedures import PROCEDURES
from netcouple.interpreter.scope import Evaluate, Scope
from netcouple.interpreter.unsupported import unknown_function

_CLOCKS: dict[str, Callable[[datetime], Any]] = {
    "datetime": lambda now: now,
    "date": datetime.date,
    "timestamp": lambda now: int(now.timestamp() * 1000),
}


def compile_expression(part: s.Syntax, scope: Scope) -> Evaluate:
    def inner(*parts: s.Syntax) -> list[Evaluate]:
        return [compile_expression(each, scope) for each in parts]

    if scope.computed and not isinstance(part, s.Literal) and part in scope.computed:
        return lambda batch: batch[scope.computed[part]]
    match part:
        case s.Literal(value):
            return lambda batch: Column.constant(value, batch.size)
        case s.Parameter(name) if name not in scope.parameters:
            raise QueryError(f"the query needs a value for ${name}")
        case s.Parameter(name):
            return lambda batch: Column.constant(scope.parameters[name], batch.size)
        case s.Variable(name) if name in scope.names:
            return lambda batch: batch[name]
        case s.Variable(name):
            raise NotUnderstoodError(f"the variable {name} is not defined where it is used")
        case s.Property(subject, key):
            return partial(access.property_column, inner(subject)[0], key)
        case s.Operation("index", (subject, s.Parameter(name))) if (
            type(scope.parameters.get(name)) is str
        ):
            return partial(access.property_column, inner(subject)[0], scope.parameters[name])
        case s.Operation("/", (s.Literal(float()) as top, s.Literal(0))):
            # Neo4j works out constants first, and there a float may be divided by an integer 0.
            return _operation("/", inner(top, s.literal(0.0)))
        case s.Operation(operator, operands) if operator in s.COMPARISONS:
            return ladybugisms.guarded(part, _operation(operator, inner(*operands)), scope)
        case s.Operation(operator, operands):
            return _operation(operator, inner(*operands))
        case s.Call("datetime" | "date" | "timestamp" as name, ()):
            now = _CLOCKS[name](scope.graph.started)
            return lambda batch: Column.constant(now, batch.size)
        case s.Listing(procedure):
            scope.graph.use_types(None)
            listed = PROCEDURES[procedure].values
            return lambda batch: Column.constant(sorted(listed(scope.graph)), batch.size)
        case s.SetProperties():
            raise QueryError("a pattern cannot match a map whole: write {key: $map.key}")
        case s.Call():
            return _call(part, scope)
        case s.MapLiteral(keys, values, subject, everything):
            make = partial(access.projected, keys, everything)
            return _rowwise(make, inner(subject or s.literal({}), *values))
        case s.HasLabels(subject, labels):
            return access.has_labels(inner(subject)[0], scope.graph.labels(labels), scope)
        case s.Case(branches, otherwise):
            return partial(
                branching.case, [inner(*each) for each in (*branches, (s.literal(True), otherwise))]
            )
    return _once_for_equal_rows(_nested(part, scope), part, scope)


def compile_condition(part: s.Syntax, scope: Scope) -> Callable[[Batch], Batch]:
    """A function that keeps the rows for which `part` is true."""
    evaluate = compile_expression(part, scope)
    return lambda batch: (
        batch.where(logic.truth(evaluate(batch)) == logic.TRUE) if batch.size else batch
    )


def _nested(part: s.Syntax, scope: Scope) -> Evaluate:
    """An expression with variables of its own."""
    if isinstance(part, s.Subquery):
        inside = Scope(scope.graph, scope.parameters, scope.subquery, scope.names, scope.names)
        query = part.query
        if s.names_in(query) & scope.names:
            query = replace(query, parts=tuple(tuple(map(_keyed, each)) for each in query.parts))
        pipeline, columns = scope.subquery(query, inside, part.kind == "EXISTS")
        if part.kind == "COLLECT" and len(columns) != 1:
            raise NotUnderstoodError("COLLECT { } must return one column")
        return partial(iteration.subquery, part.kind, pipeline, columns)
    assert isinstance(part, s.Comprehension | s.Reduce)
    source = compile_expression(part.source, scope)
    if isinstance(part, s.Reduce):
        step = compile_expression(part.step, scope.plus([part.total, part.variable]))
        return partial(iteration.reduce, part, compile_expression(part.start, scope), source, step)
    where, result = (
        compile_expression(each, scope.plus([part.variable]))
        for each in (part.where, part.result or s.Variable(part.variable))
    )
    if part.kind == "list":
        return partial(iteration.comprehension, part.variable, source, where, result)
    return partial(iteration.quantifier, part.kind, part.variable, source, where)


def _keyed(clause: s.Syntax) -> s.Syntax:
    """In EXISTS, COUNT or COLLECT, Neo4j groups a WITH by the outer variables too, so that
    `WITH count(*) AS n` gives no row where nothing matched.
    """
    if isinstance(clause, s.Projection) and not clause.final and aggregates_in(clause.items):
        return replace(clause, items=(*clause.items, (s.HIDDEN + "outer", s.literal(True))))
    return clause


def _once_for_equal_rows(evaluate: Evaluate, part: s.Syntax, scope: Scope) -> Evaluate:
    if scope.computed or s.is_random(part):
        return evaluate
    names = sorted(s.names_in(part) & scope.names)

    def once(batch: Batch) -> Column:
        first, places = distinct([batch[name] for name in names], batch.size)
        return evaluate(batch.take(first)).take(places)

    return once


def _rowwise(function: Callable[..., Any], operands: Sequence[Evaluate]) -> Evaluate:
    if not operands:
        return lambda batch: Column.constant(function(), batch.size)
    return lambda batch: apply(function, *(operand(batch) for operand in operands))


def _operation(operator: str, operands: list[Evaluate]) -> Evaluate:
    if operator in ("AND", "OR", "XOR"):
        return partial(logic.connective, operator, operands)
    if operator == "NOT":
        return lambda batch: logic.negation(operands[0](batch))
    if operator == "<>":
        return _operation("NOT", [_operation("=", operands)])
    if operator == "=" or operator in INEQUALITIES:
        return lambda batch: logic.comparison(operator, operands[0](batch), operands[1](batch))
    if operator == "IN":
        return lambda batch: _rowwise(Membership(), operands)(batch)
    return _rowwise(OPERATORS[operator], operands)


def _call(call: s.Call, scope: Scope) -> Evaluate:
    name, function = call.name, FUNCTIONS.get(call.name)
    if name in AGGREGATES:
        raise NotUnderstoodError(f"{name}() aggregates, so it belongs in an item of WITH or RETURN")
    if not function and name != "coalesce":
        raise unknown_function(name)
    if name == "size" and getattr(call.arguments and call.arguments[0], "kind", "") == "EXISTS":
        raise NotUnderstoodError("size() cannot take a pattern (write COUNT { pattern })")
    arguments = [compile_expression(argument, scope) for argument in call.arguments]
    if not function:
        return partial(branching.coalesce, arguments)
    if call.distinct or not 0 <= len(function.types) - len(arguments) <= function.optional:
        raise NotUnderstoodError(f"{name}() cannot take these {len(arguments)} arguments")
    if s.is_random(call) and not arguments:
        return lambda batch: Column.of([function.compute() for _ in range(batch.size)])
    compute = partial(function.call, name)
    if name == "length":
        return lambda batch: access.path_lengths(arguments[0](batch), compute)
    return _rowwise(compute, arguments)
