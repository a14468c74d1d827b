"""Compiling a query, clause by clause, into a pipeline of batches."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.aggregates import AGGREGATES, aggregates_in
from netcouple.interpreter.columns import BATCH, Batch, Column, stack
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.expressions import compile_expression
from netcouple.interpreter.grouping import without_repeats
from netcouple.interpreter.iteration import unwound
from netcouple.interpreter.matching import Matcher
from netcouple.interpreter.projection import compile_projection
from netcouple.interpreter.scope import ORIGIN, Evaluate, Outer, Pipeline, Scope
from netcouple.interpreter.writing.clauses import compile_write
from netcouple.interpreter.writing.rows import Change, single_rows

KEPT_IN_ORDER = 16 * BATCH  # rows of a subquery or an OPTIONAL MATCH that wait to be put in order


def compile_query(query: s.Query, scope: Scope, exists: bool = False) -> tuple[Pipeline, list[str]]:
    """The pipeline and its columns. With `exists`, all that matters is whether it has a row."""
    parts = [_compile_part(clauses, scope, exists) for clauses in query.parts]
    columns = parts[0][1]
    if any(set(others) != set(columns) for _, others in parts):
        raise NotUnderstoodError("each side of a UNION must return the same column names")

    def union(outer: Outer) -> Iterator[Batch]:
        for pipeline, _ in parts:
            yield from pipeline(outer)

    return partial(without_repeats, union, columns) if query.distinct else union, columns


def _compile_part(
    clauses: Sequence[s.Syntax], scope: Scope, exists: bool
) -> tuple[Pipeline, list[str]]:
    pipeline: Pipeline = _outer_rows
    columns: list[str] = []
    writes: list[_Write] = []
    for place, clause in enumerate(clauses):
        if s.writes(clause):
            names = [ORIGIN, *scope.names]
            if isinstance(clause, s.CallSubquery):
                change, scope = _call_in_turn(clause, scope)
            else:
                assert isinstance(clause, s.Write)
                change, scope = compile_write(clause, scope)
            writes.append(_Write(pipeline, names, change, []))
            pipeline = writes[-1].results
        elif isinstance(clause, s.Projection):
            pipeline, scope, names = compile_projection(pipeline, clause, scope)
            columns = names if clause.final else []
        elif isinstance(clause, s.Unwind):
            source = compile_expression(clause.source, scope)
            pipeline = partial(_unwind, pipeline, source, clause.variable)
            scope = scope.plus([clause.variable])
        elif isinstance(clause, s.CallSubquery):
            pipeline, scope = _call(pipeline, clause, scope)
        else:
            assert isinstance(clause, s.Match)
            later = clauses[place + 1 :]
            matcher = Matcher(clause, scope, None if _repeats_matter(later, exists) else later)
            if clause.optional or (scope.ordered and matcher.reorders):
                inner = partial(matcher.rows, _outer_rows)
                pipeline = partial(_joined, pipeline, inner, matcher.new_names, clause.optional)
            else:
                pipeline = partial(matcher.rows, pipeline)
            scope = scope.plus(matcher.new_names)
    if not writes:
        return pipeline, columns
    if not (columns or s.writes(clauses[-1])):
        raise NotUnderstoodError("a query ends with RETURN, or with a clause that writes")
    return partial(_after_writes, writes, pipeline), columns


class _Write(NamedTuple):
    """A clause that writes, with the clauses that give its rows and the variables in those."""

    upstream: Pipeline
    names: list[str]
    change: Change
    rows: list[Batch]

    def run(self, outer: Outer) -> None:
        batches = [batch.only(self.names) for batch in self.upstream(outer)]
        self.rows[:] = [self.change(stack(batches, self.names))] if batches else []

    def results(self, _: Outer) -> Iterator[Batch]:
        return (batch for batch in self.rows if batch.size)


def _after_writes(writes: Sequence[_Write], last: Pipeline, outer: Outer) -> Iterator[Batch]:
    """Every write is done, however few rows the clauses after it ask for."""
    for write in writes:
        write.run(Outer.of(outer.batch))
    yield from last(outer)


def _call_in_turn(clause: s.CallSubquery, scope: Scope) -> tuple[Change, Scope]:
    """A subquery that writes runs for one row at a time, and sees its earlier writes."""
    pipeline, after = _call(_outer_rows, clause, scope)
    names = [ORIGIN, *after.names]

    def change(batch: Batch) -> Batch:
        found = [
            each.only(names)
            for row in single_rows(batch)
            for each in pipeline(Outer(row, np.zeros(1, bool)))
        ]
        if after.names == scope.names:
            return batch
        return stack(found, names) if found else Batch(0, {})

    return change, after


def _repeats_matter(later: Sequence[s.Syntax], exists: bool) -> bool:
    """Whether the answer could change if a row came to these clauses once instead of twice."""
    if s.is_random(later) or s.writes(later):
        return True
    for clause in later:
        if isinstance(clause, s.Projection):
            if calls := aggregates_in(clause.items) + aggregates_in(clause.order):
                return not all(c.distinct or AGGREGATES[c.name]().ignores_repeats for c in calls)
            if clause.distinct or clause.skip or clause.limit:
                return not clause.distinct
    return not exists


def _outer_rows(outer: Outer) -> Iterator[Batch]:
    yield outer.batch


def _unwind(upstream: Pipeline, source: Evaluate, variable: str, outer: Outer) -> Iterator[Batch]:
    for batch in upstream(outer):
        for _, items in unwound(batch, source(batch), variable):
            yield items


def _call(upstream: Pipeline, clause: s.CallSubquery, scope: Scope) -> tuple[Pipeline, Scope]:
    imported = scope.names if clause.star else frozenset(s.names_in(clause.imports))
    if unknown := imported - scope.names:
        raise NotUnderstoodError(f"the variable {min(unknown)} is not defined where it is used")
    query, visible = clause.query, imported
    if clause.imports is None and not clause.star:
        # Only a WITH at the start sees the outer variables.
        query = replace(query, parts=tuple(map(_importing, query.parts)))
        visible = scope.names
    inner, columns = compile_query(query, replace(scope, names=visible, imported=imported))
    if not (columns or s.writes(query)) or scope.names.intersection(columns):
        raise NotUnderstoodError("CALL { } must return columns, under names that are not in use")
    return partial(_joined, upstream, inner, columns, clause.optional), scope.plus(columns)


def _importing(clauses: tuple[s.Syntax, ...]) -> tuple[s.Syntax, ...]:
    imports = isinstance(clauses[0], s.Projection) and not clauses[0].final
    return clauses if imports else (s.Projection(), *clauses)


def _joined(
    upstream: Pipeline, inner: Pipeline, names: Sequence[str], optional: bool, outer: Outer
) -> Iterator[Batch]:
    """Each row with the columns `names` of each row that `inner` gives for it."""
    for batch in upstream(outer):
        unmatched = np.full(batch.size, optional)
        held: list[Batch] = []
        for found in inner(Outer.of(batch)):
            unmatched[found[ORIGIN].codes] = False
            held.append(found.only([ORIGIN, *names]))
            if sum(each.size for each in held) > KEPT_IN_ORDER:
                yield _in_order(batch, held, names)
                held = []
        if (rows := np.flatnonzero(unmatched)).size:
            nulls = dict.fromkeys(names, Column.constant(None, rows.size))
            held.append(Batch(rows.size, {ORIGIN: Column(range(batch.size), rows), **nulls}))
        if held:
            yield _in_order(batch, held, names)


def _in_order(batch: Batch, found: Sequence[Batch], names: Sequence[str]) -> Batch:
    origins = np.concatenate([each[ORIGIN].codes for each in found])
    order = np.argsort(origins, kind="stable")
    rows = stack(found, names).take(order)
    return batch.take(origins[order], {name: rows[name] for name in names})
