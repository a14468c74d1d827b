"""The functions that are known to agree with Neo4j's. Aggregates are in aggregates.py."""

import math
import random
import re
import uuid
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from netcouple.interpreter import conversions, memory
from netcouple.interpreter.arithmetic import checked, floating, rounded
from netcouple.interpreter.comparing import NUMBERS, equal, mismatch
from netcouple.interpreter.elements import GraphPath, Node, Relationship
from netcouple.interpreter.errors import QueryError

ANY = ()
TEXT, LIST, INTEGER = (str,), (list,), (int,)
ELEMENT = (Node, Relationship)
# What Java takes for white space: Python also strips the spaces that do not break.
_SPACE = " \t\n\v\f\r\x1c\x1d\x1e\x1f\u1680\u2028\u2029\u205f\u3000" + "".join(
    chr(code) for code in range(0x2000, 0x200B) if code != 0x2007
)


class Function(NamedTuple):
    """`types` has the types allowed for each argument. The last `optional` may be left out."""

    compute: Callable[..., Any]
    types: tuple[tuple[type, ...], ...] = ()
    optional: int = 0
    takes_null: bool = False  # otherwise a null argument gives null

    def call(self, name: str, *arguments: Any) -> Any:
        for argument, types in zip(arguments, self.types, strict=False):
            if argument is None:
                if not self.takes_null:
                    return None
            elif types and type(argument) not in types:
                mismatch(f"{name}()", *arguments)
        return self.compute(*arguments)


def _range(start: int, stop: int, step: int = 1) -> list[int]:
    if step == 0:
        raise QueryError("the step of range() cannot be 0")
    memory.reserve(max((stop - start) // step, 0))
    return list(range(start, stop + (1 if step > 0 else -1), step))


def _substring(text: str, start: int, length: int = 2**62) -> str:
    if start < 0 or length < 0:
        raise QueryError("a position or a length in a text cannot be negative")
    return text[start : start + length]


def _split(text: str, separators: str | list[Any]) -> list[str]:
    if separators == "":
        return list(text) or [""]
    if isinstance(separators, str):
        return text.split(separators)
    if not separators or not all(type(each) is str and each for each in separators):
        mismatch("split()", text, separators)
    return re.split("|".join(map(re.escape, separators)), text)


def _replace(text: str, old: str, new: str) -> str:
    memory.reserve(text.count(old) * len(new) // 8)
    return text.replace(old, new)


def properties(subject: Any) -> dict[str, Any]:
    return subject if type(subject) is dict else subject.owner.properties(subject.number)


def labels_of(element: Node | Relationship) -> list[str]:
    """A relationship's only label is its type."""
    if isinstance(element, Relationship):
        return [element.owner.table(element.number).name]
    element.owner.check_present(element.number)
    return element.owner.labels_at(element.number)


def _end(side: int, link: Relationship) -> Node:
    link.owner.check_present(link.number)
    return link.end(side)


def _identity(element: Node | Relationship) -> int:
    return element.number - 1


def _converters(name: str, convert: Callable[[Any], Any]) -> dict[str, Function]:
    lenient = conversions.or_null(convert)
    return {
        f"to{name}": Function(convert, (ANY,)),
        f"to{name}ornull": Function(lenient, (ANY,)),
        f"to{name}list": Function(lambda items: list(map(lenient, items)), (LIST,)),
    }


def _trim(strip: Callable[[str, str], str]) -> Function:
    return Function(lambda text, characters=_SPACE: strip(text, characters), (TEXT, TEXT), 1)


_REAL = {
    **{name: name for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan")},
    **{name: name for name in ("degrees", "radians")},
    **{name: f"arc{name[1:]}" for name in ("asin", "acos", "atan")},
}

FUNCTIONS: dict[str, Function] = {
    **{
        name: Function(floating(getattr(math, name), getattr(np, ieee)), (NUMBERS,))
        for name, ieee in _REAL.items()
    },
    "ceil": Function(lambda x: float(np.ceil(x)), (NUMBERS,)),
    "floor": Function(lambda x: float(np.floor(x)), (NUMBERS,)),
    "atan2": Function(math.atan2, (NUMBERS, NUMBERS)),
    "haversin": Function(lambda x: (1 - floating(math.cos, np.cos)(x)) / 2, (NUMBERS,)),
    "abs": Function(lambda x: checked(abs(x)), (NUMBERS,)),
    "sign": Function(lambda x: (x > 0) - (x < 0), (NUMBERS,)),
    "round": Function(rounded, (NUMBERS, NUMBERS, TEXT), 2),
    "isnan": Function(math.isnan, (NUMBERS,)),
    "pi": Function(lambda: math.pi),
    "e": Function(lambda: math.e),
    "rand": Function(random.Random().random),
    "randomuuid": Function(lambda: str(uuid.uuid4())),
    **_converters("string", conversions.to_string),
    **_converters("integer", conversions.to_integer),
    **_converters("float", conversions.to_float),
    **_converters("boolean", conversions.to_boolean),
    "date": Function(conversions.to_date, (ANY,)),
    "datetime": Function(conversions.to_datetime, (ANY,)),
    **dict.fromkeys(("tolower", "lower"), Function(str.lower, (TEXT,))),
    **dict.fromkeys(("toupper", "upper"), Function(str.upper, (TEXT,))),
    **dict.fromkeys(("char_length", "character_length"), Function(len, (TEXT,))),
    "trim": Function(lambda text: text.strip(_SPACE), (TEXT,)),
    "btrim": _trim(str.strip),
    "ltrim": _trim(str.lstrip),
    "rtrim": _trim(str.rstrip),
    "substring": Function(_substring, (TEXT, INTEGER, INTEGER), 1),
    "left": Function(lambda text, length: _substring(text, 0, length), (TEXT, INTEGER)),
    "right": Function(
        lambda text, length: _substring(text[::-1], 0, length)[::-1], (TEXT, INTEGER)
    ),
    "replace": Function(_replace, (TEXT, TEXT, TEXT)),
    "split": Function(_split, (TEXT, TEXT + LIST)),
    "size": Function(len, (TEXT + LIST,)),
    "isempty": Function(lambda items: not items, ((str, list, dict),)),
    "reverse": Function(lambda items: items[::-1], (TEXT + LIST,)),
    "head": Function(lambda items: items[0] if items else None, (LIST,)),
    "last": Function(lambda items: items[-1] if items else None, (LIST,)),
    "tail": Function(lambda items: items[1:], (LIST,)),
    "range": Function(_range, (INTEGER, INTEGER, INTEGER), 1),
    "nullif": Function(lambda a, b: None if equal(a, b) else a, (ANY, ANY), takes_null=True),
    "keys": Function(lambda subject: list(properties(subject)), ((*ELEMENT, dict),)),
    "properties": Function(properties, ((*ELEMENT, dict),)),
    "labels": Function(labels_of, ((Node,),)),
    "type": Function(lambda link: labels_of(link)[0], ((Relationship,),)),
    "id": Function(_identity, (ELEMENT,)),
    "elementid": Function(lambda each: f"{type(each).__name__}:{_identity(each)}", (ELEMENT,)),
    "startnode": Function(partial(_end, 0), ((Relationship,),)),
    "endnode": Function(partial(_end, 1), ((Relationship,),)),
    "nodes": Function(lambda path: list(path.nodes), ((GraphPath,),)),
    "relationships": Function(lambda path: list(path.relationships), ((GraphPath,),)),
    "length": Function(lambda path: len(path.relationships), ((GraphPath,),)),
}
