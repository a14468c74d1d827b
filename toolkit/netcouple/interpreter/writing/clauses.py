"""Compiling a clause that writes."""

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch, Column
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
