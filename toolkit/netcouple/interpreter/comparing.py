"""Cypher's four ways to compare values: equality, comparison, equivalence and sort order."""

import math
import operator
from collections.abc import Callable, Hashable, Iterable
from datetime import date, datetime, timedelta
from typing import Any, NoReturn

from netcouple.interpreter.elements import OWN_NUMBERS, GraphPath, Node, Relationship
from netcouple.interpreter.errors import NotUnderstoodError, QueryError

NUMBERS = (int, float)  # tested by type(), since a bool is no number
INEQUALITIES = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

# In the order in which ORDER BY puts the types.
TYPE_NAMES = {
    dict: "MAP",
    Node: "NODE",
    Relationship: "RELATIONSHIP",
    list: "LIST",
    GraphPath: "PATH",
    datetime: "DATETIME",
    date: "DATE",
    timedelta: "DURATION",
    str: "STRING",
    bool: "BOOLEAN",
    int: "INTEGER",
    float: "FLOAT",
    type(None): "NULL",
}
_RANKS = {kind: rank for rank, kind in enumerate(TYPE_NAMES)}


def mismatch(what: str, *values: Any) -> NoReturn:
    types = " and ".join(TYPE_NAMES.get(type(value), type(value).__name__) for value in values)
    raise NotUnderstoodError(f"{what} cannot take {types}")


def _same_kind(a: Any, b: Any) -> bool:
    if type(a) not in _RANKS or type(b) not in _RANKS:  # a type of Ladybug's own, such as UUID
        mismatch("a comparison", a, b)
    if type(a) is type(b) is datetime:
        if a == b and a.utcoffset() != b.utcoffset():  # to Neo4j these differ
            raise QueryError("one instant is written in two time zones: use the same zone for both")
        return (a.tzinfo is None) == (b.tzinfo is None)
    return type(a) is type(b) or (type(a) in NUMBERS and type(b) in NUMBERS)


def all_true(results: Iterable[bool | None]) -> bool | None:
    found = set(results)
    return False if False in found else None if None in found else True


def equal(a: Any, b: Any) -> bool | None:
    """`=`: null where a null leaves it open."""
    if a is None or b is None:
        return None
    if not _same_kind(a, b):
        return False
    if type(a) is list:
        return len(a) == len(b) and all_true(map(equal, a, b))
    if type(a) is dict:
        return a.keys() == b.keys() and all_true(equal(a[key], b[key]) for key in a)
    return a == b


def compare(holds: Callable[[Any, Any], bool], a: Any, b: Any) -> bool | None:
    """`<` and its kin: null for values of different types."""
    if a is None or b is None or not _same_kind(a, b):
        return None
    if type(a) is list:
        for one, other in zip(a, b, strict=False):
            if not equal(one, other):
                return compare(holds, one, other)
        return holds(len(a), len(b))
    if type(a) in (Node, Relationship):
        return holds(_rank(a), _rank(b))
    if type(a) in (dict, GraphPath, timedelta):
        mismatch("an inequality", a, b)
    return holds(a, b)


def _rank(element: Node | Relationship) -> int:
    element.owner.may_differ(OWN_NUMBERS)
    return element.number


def group_key(value: Any) -> Hashable:
    """Equal for values that DISTINCT and grouping take for the same, as two nulls are."""
    kind = type(value)
    if kind is list:
        return kind, *map(group_key, value)
    if kind is dict:
        return kind, frozenset((key, group_key(item)) for key, item in value.items())
    if kind is bool or value != value:
        return kind.__name__, str(value)
    return value


def sort_key(value: Any) -> tuple[Any, ...]:
    """ORDER BY's order, which holds across types and puts null last."""
    kind = type(value)
    if kind in NUMBERS:
        return (_RANKS[float],) if math.isnan(value) else (_RANKS[int], value)
    if kind not in _RANKS:
        mismatch("ORDER BY", value)
    if kind is list:
        return _RANKS[kind], *map(sort_key, value)
    if kind is dict:
        keys = sorted(value)
        return _RANKS[kind], len(keys), keys, [sort_key(value[key]) for key in keys]
    if kind is GraphPath:
        return _RANKS[kind], [_rank(each) for each in (*value.nodes[:1], *value.relationships)]
    if kind is datetime:
        return _RANKS[kind], value.tzinfo is None, value
    return _RANKS[kind], _rank(value) if kind in (Node, Relationship) else value


class Membership:
    """`IN`, which hashes each list once, as one long list often meets many values."""

    def __init__(self) -> None:
        self._keys: dict[int, tuple[list[Any], set[Hashable]]] = {}  # the list keeps its id alive

    def __call__(self, value: Any, items: Any) -> bool | None:
        if items is None:
            return None
        if type(items) is not list:
            return equal(value, items)
        if type(value) in (str, int, Node, Relationship) and len(items) > 8:
            if id(items) not in self._keys:
                self._keys[id(items)] = items, set(map(group_key, items))
            keys = self._keys[id(items)][1]
            return value in keys or (None if None in keys else False)
        found = {equal(value, item) for item in items}
        return True in found or (None if None in found else False)
