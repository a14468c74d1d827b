"""Operators on single values. AND, OR, NOT and comparisons work on columns: see logic.py."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from netcouple.interpreter import memory, regex
from netcouple.interpreter.arithmetic import ARITHMETIC, checked
from netcouple.interpreter.comparing import NUMBERS, TYPE_NAMES, mismatch
from netcouple.interpreter.conversions import to_string
from netcouple.interpreter.elements import Node, Relationship

_DATE_PARTS = ("year", "month", "day", "hour", "minute", "second", "microsecond")


def _arithmetic(sign: str, a: Any, b: Any) -> Any:
    if type(a) in NUMBERS and type(b) in NUMBERS:
        return checked(ARITHMETIC[sign](a, b))
    if a is None or b is None:
        return None
    if sign == "+" and list in (type(a), type(b)):
        return _concatenate(*(each if type(each) is list else [each] for each in (a, b)))
    if sign == "+" and str in (type(a), type(b)):
        return _concatenate(to_string(a), to_string(b))
    return mismatch(sign, a, b)


def _concatenate(a: Any, b: Any) -> Any:
    if a is None or b is None:
        return None
    if type(a) is not type(b) or type(a) not in (str, list):
        mismatch("||", a, b)
    memory.reserve((len(a) + len(b)) // 8)
    return a + b


def property_of(subject: Any, key: str) -> Any:
    if isinstance(subject, Node | Relationship):
        return subject.owner.value(subject.number, key)
    if isinstance(subject, date) and key in _DATE_PARTS and hasattr(subject, key):
        return getattr(subject, key)
    if subject is None:
        return None
    return subject.get(key) if type(subject) is dict else mismatch(f".{key}", subject)


def _index(subject: Any, index: Any) -> Any:
    if subject is None or index is None:
        return None
    if type(subject) is list and type(index) is int:
        return subject[index] if -len(subject) <= index < len(subject) else None
    return property_of(subject, index) if type(index) is str else mismatch("[]", subject, index)


def _slice(items: Any, start: Any, stop: Any) -> Any:
    if items is None or start is None or stop is None:
        return None
    if (type(items), type(start), type(stop)) != (list, int, int):
        mismatch("[..]", items, start, stop)
    part = items[start:stop]
    memory.reserve(len(part) // 8)
    return part


def _negate(value: Any) -> Any:
    if value is None:
        return None
    return checked(-value) if type(value) in NUMBERS else mismatch("-", value)


def _on_text(test: Callable[[str, str], bool]) -> Callable[[Any, Any], bool | None]:
    return lambda a, b: test(a, b) if type(a) is type(b) is str else None


def _is_typed(value: Any, name: str, nullable: bool) -> bool:
    return nullable if value is None else TYPE_NAMES.get(type(value)) == name


OPERATORS: dict[str, Callable[..., Any]] = {
    **{sign: partial(_arithmetic, sign) for sign in ARITHMETIC},
    "||": _concatenate,
    "negate": _negate,
    "index": _index,
    "slice": _slice,
    "list": lambda *items: list(items),
    "IS NULL": lambda value: value is None,
    "::": _is_typed,
    "STARTS WITH": _on_text(str.startswith),
    "ENDS WITH": _on_text(str.endswith),
    "CONTAINS": _on_text(str.__contains__),
    "=~": _on_text(lambda text, pattern: bool(regex.compiled(pattern).fullmatch(text))),
}
