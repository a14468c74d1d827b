"""The saved queries of cypher/queries.

A file opens with its question, then a line `// $name = DEFAULT: meaning` for each parameter.
"""

import json
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Any, Self

from netcouple.errors import InputError, UsageError
from netcouple.queries.arguments import checked
from netcouple.resources import cypher_folder
from netcouple.store import Store
from netcouple_importers.suggest import nearest

_PARAMETER = re.compile(r'^// \$(\w+) = ("[^"]*"|\d+(?:\.\d+)?|\[\]): (.+)\n', re.MULTILINE)
Value = str | int | float | list[str]


@dataclass(frozen=True)
class Parameter:
    """A saved query's parameter. Its `default` also sets its type."""

    name: str
    default: Value
    meaning: str

    def accept(self, value: Any) -> Value:
        """`value` in the parameter's type. Text stays text, so a network may be called 2012."""
        if value is None or value == "":
            return self.default
        if isinstance(self.default, list):
            return _names(value)
        if isinstance(self.default, str):
            return str(value)
        if isinstance(self.default, float):
            return self._above_zero(value)
        if isinstance(value, str | Integral) and re.fullmatch(r"[0-9]+", str(value)):
            return min(int(str(value)[:19]), 2**31 - 1)
        raise UsageError(f"{self.name} must be a whole number, 0 or more, not {value!r}")

    def _above_zero(self, value: Any) -> float:
        with suppress(ValueError):
            if 0 < (number := float(str(value))) < math.inf:
                return number
        raise UsageError(f"{self.name} must be a number above 0, such as 0.8 or 2, not {value!r}")


@dataclass(frozen=True)
class SavedQuery:
    """A file of cypher/queries: its `name`, `question`, `parameters` and whole text, `cypher`."""

    name: str
    question: str
    parameters: tuple[Parameter, ...]
    cypher: str

    @classmethod
    def read(cls, path: Path) -> Self:
        """The query in the file `path`."""
        text = path.read_text(encoding="utf-8")
        parameters = tuple(
            Parameter(name, json.loads(default), meaning)
            for name, default, meaning in _PARAMETER.findall(text)
        )
        return cls(path.stem, text.partition("\n")[0].removeprefix("// "), parameters, text)

    def values(self, given: Mapping[str, Any]) -> dict[str, Value]:
        """A value for every parameter: the `given` one, or its default."""
        names = [parameter.name for parameter in self.parameters]
        for name in given:
            if name not in names:
                raise UsageError(
                    f"{self.name} has no parameter {name!r}: it takes {', '.join(names)}"
                )
        return {each.name: each.accept(given.get(each.name)) for each in self.parameters}

    def adapted(self, store: Store) -> Self:
        """The query in the property names of `store`, which may have had to avoid someone's own."""
        return replace(self, cypher=store.adapted(self.cypher))

    def prepared(self, store: Store, given: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
        """The Cypher and the parameters to run on `store`, once the `given` ones are checked."""
        values = checked(store, self.name, self.values(given))
        return self.adapted(store).cypher, values

    def filled_in(self, given: Mapping[str, Any]) -> str:
        """The query with literals for its parameters, `given` or default, for Browser's editor."""
        values = self.values(given)
        body = _PARAMETER.sub("", self.cypher)
        return re.sub(r"\$(\w+)", lambda gap: _literal(values[gap[1]]), body)


def _names(value: Any) -> list[str]:
    """From a list, or from text with commas. A list in JSON can hold a name that has one."""
    if isinstance(value, str) and value.startswith("["):
        with suppress(ValueError):
            value = json.loads(value)
    names = value if isinstance(value, list | tuple) else map(str.strip, str(value).split(","))
    return [str(name) for name in names]


def _literal(value: Value) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, int | float):
        return str(value).replace("e+", "e")
    quoted = re.sub(r"['\\]", r"\\\g<0>", value)
    # Browser decodes its address before it splits it, so these would cut the query short.
    return "'" + re.sub(r"[&#%]", lambda mark: f"\\u{ord(mark[0]):04x}", quoted) + "'"


def saved_queries() -> dict[str, SavedQuery]:
    """All of them, by name."""
    paths = sorted((cypher_folder() / "queries").glob("*.cypher"))
    return {path.stem: SavedQuery.read(path) for path in paths}


def saved_query(name: str) -> SavedQuery:
    """The one called `name`, in any case, and with _ for - if need be."""
    known = saved_queries()
    if found := known.get(name.lower().replace("_", "-").removesuffix(".cypher")):
        return found
    hint = nearest(name, list(known)) or f": there are {', '.join(known)}"
    raise InputError(f"no saved query is called {name!r}{hint}")
