"""Keeping statements away from the plans with which Ladybug 0.22 loses rows or crashes."""

import re
from collections.abc import Callable

from netcouple.errors import InputError
from netcouple.store.embedded.dialect.hops import one_hop_at_a_time
from netcouple.store.engine import Rows
from netcouple.store.errors import StoreError

REFUSAL = (
    "Ladybug would run this with a plan that can lose rows. Match one relationship at a time, "
    "with WITH * between them: MATCH (a)-[r]->(b) WITH * MATCH (b)-[s]->(c). A query in "
    "Neo4j's Cypher needs no such care"
)


def safe_form(statement: str, execute: Callable[[str], Rows]) -> str:
    """The statement, or one that means the same and has a safe plan."""
    if not re.search(r"\bMATCH\b", statement, re.I) or re.match("EXPLAIN", statement, re.I):
        return statement

    def is_safe(text: str) -> bool:
        plan = execute("EXPLAIN " + re.sub(r"^PROFILE\b", "", text, flags=re.I))
        return not is_faulty(plan.rows[0][0])

    try:
        if is_safe(statement):
            return statement
    except StoreError:
        return statement  # to fail in its own words
    try:
        if is_safe(divided := one_hop_at_a_time(statement)):
            return divided
    except StoreError:
        pass
    raise InputError(REFUSAL)


def is_faulty(drawing: str) -> bool:
    """Whether a plan has an INTERSECT, or two scans of relationships with no join between."""
    stacked: dict[int, int] = {}  # an operator is drawn above its first input
    for line in drawing.splitlines():
        for box in re.finditer(r"│ *([A-Z_]+)\[\d+\]", line):
            place, operator = box.start(), box[1]
            if operator == "SCAN_REL_TABLE":
                stacked[place] = stacked.get(place, 0) + 1
            elif operator not in ("FILTER", "FLATTEN", "PROJECTION", "SEMI_MASKER"):
                stacked[place] = 0
            if operator == "INTERSECT" or stacked.get(place, 0) > 1:
                return True
    return False
