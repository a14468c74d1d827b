"""Compiling a clause that writes."""

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch, Column
from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.expressions import compile_expression
from netcouple.interpreter.scope import Scope
from netcouple.interpreter.writing.creating import compile_create
from netcouple.interpreter.writing.deleting import compile_delete
from netcouple.interpreter.writing.merging import Merger
from netcouple.interpreter.writing.rows import Change, single_rows
from netcouple.interpreter.writing.setting import compile_set


def compile_write(clause: s.Write, scope: Scope) -> tuple[Change, Scope]:
    """What the clause does, and the scope after it."""
    match clause:
        case s.Create(patterns):
            return compile_create(patterns, scope)
        case s.Merge():
            merger = Merger(clause, scope)
            return merger.change, merger.scope
        case s.Set():
            return compile_set(clause, scope), scope
        case s.Delete():
            return compile_delete(clause, scope), scope
    assert isinstance(clause, s.Foreach)
    return _foreach(clause, scope), scope


def check_patterns_are_tests(query: s.Query) -> None:
    """Refuse, as Neo4j does, a bare pattern that is stored, returned or given to a function."""
    for part in s.walk(query):
        match part:
            case s.Call(arguments=values) | s.MapLiteral(values=values):
                pass
            case s.SetProperty(value=value):
                values = (value,)
            case s.Projection(items=items):
                values = tuple(value for _, value in items)
            case _:
                continue
        if any(isinstance(each, s.PatternTest) for each in values):
            raise QueryError(
                "a pattern alone can only be a condition: write EXISTS { pattern }, "
                "COUNT { pattern } or [p = pattern | p]"
            )


def _foreach(clause: s.Foreach, scope: Scope) -> Change:
    source = compile_expression(clause.source, scope)
    steps, inside = [], scope.plus([clause.variable])
    for each in clause.clauses:
        step, inside = compile_write(each, inside)
        steps.append(step)

    def change(batch: Batch) -> Batch:
        for row, items in zip(single_rows(batch), source(batch).tolist(), strict=True):
            for item in items if type(items) is list else [] if items is None else [items]:
                rows = row.plus({clause.variable: Column.constant(item, 1)})
                for step in steps:
                    rows = step(rows)
        return batch

    return change
