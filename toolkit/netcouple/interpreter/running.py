"""Answering one statement."""

from collections.abc import Callable, Mapping
from typing import Any

from netcouple.interpreter import memory
from netcouple.interpreter import syntax as s
from netcouple.interpreter.clauses import compile_query
from netcouple.interpreter.columns import Batch, apply
from netcouple.interpreter.conversions import from_python, to_plain
from netcouple.interpreter.elements import OWN_NUMBERS
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.scope import Outer, Scope
from netcouple.interpreter.values import Rows
from netcouple.interpreter.writing.clauses import check_patterns_are_tests
from netcouple.interpreter.writing.deleting import check_no_loose_ends


def interpret(
    query: s.Query,
    parameters: Mapping[str, Any],
    graph: StoredGraph,
    shown: Callable[[Any], Any] = to_plain,
) -> Rows:
    """The rows of `query`, each value as `shown`. What it writes is in `graph`, to be saved."""
    graph.expect(query)
    if graph.writes:
        check_patterns_are_tests(query)
    pipeline, columns = compile_query(
        query, Scope(graph, from_python(parameters), compile_query, strict=graph.exact)
    )
    if not (columns or graph.writes):
        raise NotUnderstoodError("the query does not end by returning something")
    if _depends_on_ids(query):
        graph.may_differ(OWN_NUMBERS)
    rows: list[list[Any]] = []
    for batch in pipeline(Outer.of(Batch(1, {}))):
        memory.reserve(batch.size * (1 + len(columns)))
        values = (apply(shown, batch[name]).tolist() for name in columns)
        rows += map(list, zip(*values, strict=True))
    if graph.changes:
        check_no_loose_ends(graph)
    return Rows(columns, rows)


def _depends_on_ids(query: s.Query) -> bool:
    """Testing two ids for equality, or counting them, gives the same in any database."""

    def is_id(part: s.Syntax) -> bool:
        return isinstance(part, s.Call) and part.name in ("id", "elementid")

    uses = 0
    for part in s.walk(query):
        uses += is_id(part)
        if isinstance(part, s.Operation) and part.operator in ("=", "<>"):
            uses -= 2 * all(map(is_id, part.operands))
        elif isinstance(part, s.Call) and part.name == "count":
            uses -= sum(map(is_id, part.arguments))
    return uses > 0
