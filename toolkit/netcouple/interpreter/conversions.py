"""Turning a value into another type."""

import math
import re
from collections.abc import Callable, Mapping
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

import numpy as np

from netcouple.interpreter import values
from netcouple.interpreter.arithmetic import checked, float_text
from netcouple.interpreter.comparing import NUMBERS, mismatch
from netcouple.interpreter.elements import GraphPath, Node, Relationship
from netcouple.interpreter.errors import NotUnderstoodError

_DECIMAL = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_FLOAT = re.compile(rf"\s*(?:({_DECIMAL})[dDfF]?|([+-]?(?:NaN|Infinity)))\s*", re.ASCII)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d{1,6})?)?(Z|[+-]\d\d:\d\d)?)?")


def to_string(value: Any) -> str:
    if type(value) is float:
        return float_text(value)
    if type(value) is bool:
        return str(value).lower()
    if type(value) is datetime:
        return re.sub(r"(\.\d*[1-9])0*", r"\1", value.isoformat()).replace("+00:00", "Z")
    return str(value) if type(value) in (str, int, date) else mismatch("toString()", value)


def to_integer(value: Any) -> int | None:
    if type(value) is str:
        if not re.fullmatch(_DECIMAL, value):
            return None
        return checked(int(max(min(Decimal(value), Decimal(2**64)), Decimal(-(2**64)))))
    if type(value) is float:
        return 0 if math.isnan(value) else int(max(min(value, 2**63 - 1), -(2**63)))
    return int(value) if type(value) in (int, bool) else mismatch("toInteger()", value)


def to_float(value: Any) -> float | None:
    if type(value) is str:
        found = _FLOAT.fullmatch(value)
        return float(found[1] or found[2]) if found else None
    return float(value) if type(value) in NUMBERS else mismatch("toFloat()", value)


def to_boolean(value: Any) -> bool | None:
    if type(value) is str:
        return {"true": True, "false": False}.get(value.strip().lower())
    return bool(value) if type(value) in (int, bool) else mismatch("toBoolean()", value)


def or_null(convert: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def lenient(value: Any) -> Any:
        try:
            return convert(value)
        except NotUnderstoodError:
            return None

    return lenient


def to_datetime(value: Any) -> datetime:
    """Of ISO 8601 text. Without an offset it is in UTC."""
    if type(value) is str and _ISO.fullmatch(value):
        try:
            value = datetime.fromisoformat(value)
        except ValueError as error:
            raise NotUnderstoodError(f"{value!r} is no date: {error}") from None
    if type(value) is not datetime:
        raise NotUnderstoodError("date() and datetime() take text such as '2026-01-31T12:00:00Z'")
    return value if value.tzinfo else value.replace(tzinfo=UTC)


def to_date(value: Any) -> date:
    return value if type(value) is date else to_datetime(value).date()


def from_python(value: Any) -> Any:
    """A parameter as the Neo4j driver would send it."""
    if isinstance(value, Mapping):
        return {str(key): from_python(item) for key, item in value.items()}
    if isinstance(value, np.generic | np.ndarray) or hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | set | frozenset | range):
        return [from_python(item) for item in value]
    return checked(value)


def to_plain(value: Any) -> Any:
    """A value of the answer."""
    if isinstance(value, GraphPath):
        return {name: to_plain(list(items)) for name, items in value._asdict().items()}
    if isinstance(value, Node | Relationship):
        gone = value.owner.deleted[value.number]  # Neo4j shows what was deleted as empty
        properties = {} if gone else to_plain(value.owner.properties(value.number))
        if isinstance(value, Node):
            return values.node([] if gone else value.owner.shown_labels(value.number), properties)
        return values.relationship(value.owner.table(value.number).name, properties)
    if isinstance(value, list):
        return [to_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: to_plain(item) for key, item in value.items()}
    return values.plain(value, lambda same: same)
