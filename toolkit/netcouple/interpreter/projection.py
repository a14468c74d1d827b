"""WITH and RETURN."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from netcouple.interpreter import syntax as s
from netcouple.interpreter.aggregates import AGGREGATES, aggregates_in
from netcouple.interpreter.columns import Batch
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.expressions import compile_condition, compile_expression
from netcouple.interpreter.grouping import AggregateCall, aggregated, without_repeats
from netcouple.interpreter.ordering import sorted_rows, window
from netcouple.interpreter.scope import Outer, Pipeline, Scope


def compile_projection(
    upstream: Pipeline, clause: s.Projection, scope: Scope
) -> tuple[Pipeline, Scope, list[str]]:
    """The pipeline, the scope after the clause, and its columns."""
    items = _items(clause, scope)
    after = replace(
        scope, names=scope.imported | set(items), ordered=scope.ordered or bool(clause.order)
    )
    if clause.distinct or aggregates_in(clause.items):
        upstream, scope = _grouped(upstream, clause, items, scope)
    pipeline = _with_columns(upstream, items, scope)

    # ORDER BY and WHERE see the new variables, and also those before unless rows were grouped.
    both = scope.plus(name for name, item in items.items() if item != s.Variable(name))
    aliases = {item: s.Variable(name) for name, item in items.items()}
    aliases |= {s.Variable(name): s.Variable(name) for name in items}
    condition = clause.where and compile_condition(aliases.get(clause.where, clause.where), both)
    skip = _count(clause.skip, scope) if clause.skip else 0
    stop = skip + _count(clause.limit, scope) if clause.limit else math.inf
    if clause.order:
        keys = {f"{s.HIDDEN}order{place}": key for place, key in enumerate(clause.order)}
        columns = {name: aliases.get(key, key) for name, (key, _) in keys.items()}
        pipeline = _with_columns(pipeline, columns, both)
        kept = [*items, *(s.names_in(clause.where) & both.names), *scope.computed.values()]
        directions = [(name, descending) for name, (_, descending) in keys.items()]
        pipeline = partial(sorted_rows, pipeline, directions, kept, stop)
    if clause.skip or clause.limit:
        pipeline = partial(window, pipeline, skip, stop)
    return partial(each_batch, pipeline, condition) if condition else pipeline, after, list(items)


def each_batch(
    upstream: Pipeline, change: Callable[[Batch], Batch], outer: Outer
) -> Iterator[Batch]:
    return (batch for batch in map(change, upstream(outer)) if batch.size)


def _items(clause: s.Projection, scope: Scope) -> dict[str, s.Syntax]:
    if len(dict(clause.items)) < len(clause.items):
        raise NotUnderstoodError("two columns have the same name: give one another with AS")
    visible = sorted(scope.names - scope.imported) if clause.star else []
    named = {name: s.Variable(name) for name in visible if not name.startswith(s.HIDDEN)}
    return named | dict(clause.items)


def _with_columns(upstream: Pipeline, items: Mapping[str, s.Syntax], scope: Scope) -> Pipeline:
    compiled = {name: compile_expression(item, scope) for name, item in items.items()}

    def extended(batch: Batch) -> Batch:
        return batch.plus({name: evaluate(batch) for name, evaluate in compiled.items()})

    return partial(each_batch, upstream, extended)


def _grouped(
    upstream: Pipeline, clause: s.Projection, items: Mapping[str, s.Syntax], scope: Scope
) -> tuple[Pipeline, Scope]:
    """A row for each group, and a scope in which its keys and aggregates are columns."""
    keys = {
        item: item.name if isinstance(item, s.Variable) else f"{s.HIDDEN}key{place}"
        for place, item in enumerate(items.values())
        if not aggregates_in(item)
    }
    pipeline = _with_columns(upstream, {name: key for key, name in keys.items()}, scope)
    calls: dict[s.Syntax, str] = {}
    if found := aggregates_in(clause.items):
        found += aggregates_in(clause.order)
        calls = {call: f"{s.HIDDEN}aggregate{place}" for place, call in enumerate(found)}
        compiled = {calls[call]: _aggregate_call(call, scope) for call in found}
        pipeline = partial(aggregated, pipeline, list(keys.values()), compiled)
    else:
        pipeline = partial(without_repeats, pipeline, list(keys.values()))
    names = scope.imported | {key.name for key in keys if isinstance(key, s.Variable)}
    computed = {key: name for key, name in keys.items() if not isinstance(key, s.Variable)}
    return pipeline, replace(scope, names=names, computed={**computed, **calls})


def _aggregate_call(call: s.Call, scope: Scope) -> AggregateCall:
    if len(call.arguments) != AGGREGATES[call.name]().arguments:
        raise NotUnderstoodError(f"{call.name}() cannot take {len(call.arguments)} arguments")
    arguments = [compile_expression(argument, scope) for argument in call.arguments]
    return AggregateCall(call.name, arguments, call.distinct)


def _count(part: s.Syntax, scope: Scope) -> int:
    if any(isinstance(each, s.Subquery) for each in s.walk(part)):
        raise NotUnderstoodError("SKIP and LIMIT cannot look at the graph")
    (value,) = compile_expression(part, replace(scope, names=frozenset(), computed={}))(
        Batch(1, {})
    ).tolist()
    if type(value) is not int or value < 0:
        raise NotUnderstoodError(f"SKIP and LIMIT take a whole number, 0 or more, not {value!r}")
    return value
