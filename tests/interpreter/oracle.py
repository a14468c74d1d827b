"""Comparing an answer with Neo4j's."""

import re


def comparable(value):
    """Types count, as 1 is not 1.0; a float's last digits depend on the order of a sum."""
    if isinstance(value, float):
        return f"float {value + 0.0:.9g}"
    if isinstance(value, dict):
        return repr(sorted((key, comparable(item)) for key, item in value.items()))
    return repr([comparable(item) for item in value]) if isinstance(value, list) else repr(value)


def outcome(answer, cypher):
    """The columns and rows. Their order counts only if the last RETURN sets it."""
    rows = [comparable(row) for row in answer.rows]
    ordered = re.search(r"ORDER BY(?!.*(RETURN|\}))", cypher, re.DOTALL)
    return answer.columns, rows if ordered else sorted(rows)


def whole_graph(store):
    """Every node and relationship, but for what each engine has of its own."""
    shown = "[labels({0}), {0} {{.*, created: null}}]"
    found = store.query(
        f"MATCH (n) WHERE NOT n:NetcoupleSchema OPTIONAL MATCH (n)-[r]->(m) "
        f"RETURN {shown.format('n')}, r, {shown.format('m')}"
    )
    return sorted(
        comparable([sorted(start[0]), start[1], link, sorted(end[0] or []), end[1]])
        for start, link, end in found.rows
    )
