"""Numbers as Neo4j has them: integers of 64 bits, and Java's doubles."""

import math
import operator
from collections.abc import Callable
from decimal import Context, Decimal
from typing import Any

import numpy as np

from netcouple.interpreter.errors import QueryError

Number = int | float

ROUNDING = {
    **{mode: f"ROUND_{mode}" for mode in ("UP", "DOWN", "CEILING", "FLOOR")},
    **{mode: f"ROUND_{mode}" for mode in ("HALF_UP", "HALF_DOWN", "HALF_EVEN")},
}


def checked(value: Any) -> Any:
    if type(value) is int and not -(2**63) <= value < 2**63:
        raise QueryError("an integer overflows 64 bits: use toFloat()")
    return value


def floating(exact: Callable[..., float], ieee: np.ufunc) -> Callable[..., float]:
    """`exact`, but with NaN or an infinity where Python would raise."""

    def function(*numbers: Number) -> float:
        try:
            return float(exact(*map(float, numbers)))
        except (ValueError, OverflowError, ZeroDivisionError):
            with np.errstate(all="ignore"):
                return float(ieee(*map(float, numbers)))

    return function


_float_quotient = floating(operator.truediv, np.divide)
_float_remainder = floating(math.fmod, np.fmod)


def divide(a: Number, b: Number) -> Number:
    """Integers divide towards zero."""
    if type(b) is int and b == 0:
        raise QueryError("/ by zero")
    if type(a) is float or type(b) is float:
        return _float_quotient(a, b)
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def remainder(a: Number, b: Number) -> Number:
    if type(a) is float or type(b) is float:
        return _float_remainder(a, b)
    return a - b * divide(a, b)


ARITHMETIC: dict[str, Callable[[Number, Number], Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "%": remainder,
    "^": floating(math.pow, np.power),
}


def rounded(value: Number, places: Number = 0, mode: str | None = None) -> float:
    """To a whole number, a half goes up, as Java's Math.round has it; otherwise away from zero."""
    if mode is not None and mode not in ROUNDING:
        raise QueryError(f"round() takes one of the modes {', '.join(ROUNDING)}, not {mode!r}")
    if places < 0:
        raise QueryError("round() takes a precision of 0 or more")
    if not math.isfinite(value) or places > 400:
        return float(value)
    if mode is None:
        mode = "HALF_DOWN" if places == 0 and value < 0 else "HALF_UP"
    context = Context(prec=800, rounding=ROUNDING[mode])
    return float(context.quantize(Decimal(repr(value)), Decimal(1).scaleb(-int(places)))) + 0.0


def float_text(value: float) -> str:
    """As Java writes it: 0.001 and 1234567.0, but 1.0E-4 and 1.2345678E7."""
    if not math.isfinite(value):
        return {math.inf: "Infinity", -math.inf: "-Infinity"}.get(value, "NaN")
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return repr(value)
    mantissa, exponent = np.format_float_scientific(value, trim="0").split("e")
    return f"{mantissa}E{int(exponent)}"
