"""The checks on options, whether they come from flags, TOML or Python.

Each takes an option's name and its value, and returns the value in its plain form.
"""

import math
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from netcouple.errors import UsageError
from netcouple_importers.suggest import nearest

Check = Callable[[str, Any], Any]


def whole(least: int | None = None, most: int | None = None) -> Callable[[str, Any], int]:
    """A whole number within these limits."""
    limits = "" if least is None else f" of at least {least}"
    limits = limits if most is None else f" from {least} to {most:,}"

    def check(name: str, value: Any) -> int:
        number = int(value) if isinstance(value, Integral) else None
        too_small = number is None or (least is not None and number < least)
        if number is None or too_small or (most is not None and number > most):
            raise UsageError(f"{name} must be a whole number{limits}, not {value!r}")
        return number

    return check


def is_number(value: Any) -> bool:
    """Whether `value` is a real number, which True and False are not."""
    return isinstance(value, float | Real | Decimal) and not isinstance(value, bool)


def _number(value: Any) -> float:
    try:
        return float(value) if isinstance(value, Real) else math.nan
    except OverflowError:
        return math.inf


def positive(name: str, value: Any) -> float:
    if not 0 < _number(value) < math.inf:
        raise UsageError(f"{name} must be a positive number, not {value!r}")
    return float(value)


def not_negative(name: str, value: Any) -> float:
    if not 0 <= _number(value) < math.inf:
        raise UsageError(f"{name} must be a number of at least 0, not {value!r}")
    return float(value)


def share(name: str, value: Any) -> float:
    if not 0 <= _number(value) <= 1:
        raise UsageError(f"{name} must be a share from 0 to 1, not {value!r}")
    return float(value)


def switch(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise UsageError(f"{name} must be true or false, not {value!r}")
    return value


def one_of(choices: Collection[str]) -> Callable[[str, Any], str]:
    """One of these words, in any letter case."""

    def check(name: str, value: Any) -> str:
        word = str(value).lower()
        if word not in choices:
            hint = nearest(word, list(choices)) or f" (choose from {', '.join(choices)})"
            raise UsageError(f"unknown {name.lstrip('-')} {value!r}{hint}")
        return word

    return check


def several(value: Any) -> tuple[Any, ...]:
    """The items of a collection. Text is one item, and not its letters."""
    return (
        tuple(value)
        if isinstance(value, Iterable) and not isinstance(value, str | bytes)
        else (value,)
    )
